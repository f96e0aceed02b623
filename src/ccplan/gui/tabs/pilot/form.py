"""What the forms for each kind of evidence have in common."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QWidget

from ccplan.errors import InputError
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Label, Part, column, set_tip
from ccplan.gui.widgets.inputs import Complaint
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.i18n import _
from ccplan.parsing import parse

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

Analysis = Callable[[], "Evidence"]


class NotReady(Exception):
    """Nothing is wrong, but there is nothing to analyse yet. Its text says what comes next."""


class Form(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.is_example = False
        self.source = LineBox(_("Source, for the protocol (optional)"))
        self.source.setObjectName("source")
        self.source.setPlaceholderText(_("Authors, year and table, or your own words"))
        self.source.installEventFilter(self)

    def analysis(self) -> Analysis:
        """Work for another thread, on the entries as they stand. Raises NotReady or InputError."""
        raise NotImplementedError

    def mark(self, problem: InputError | None) -> bool:
        """Show the problem at its field; False if it belongs to none."""
        raise NotImplementedError

    def lay_out(self, *parts: Part) -> None:
        source = column(Label(self.source.accessibleName()), self.source, spacing=2)
        self.setLayout(column(*parts, source, spacing=8))

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        """Typing here is not in the plan's history, so a box undoes its own before the plan gets the key."""
        if not isinstance(box, QLineEdit) or not isinstance(event, QKeyEvent):
            return False
        for key, is_available, step in (
            (QKeySequence.StandardKey.Undo, box.isUndoAvailable, box.undo),
            (QKeySequence.StandardKey.Redo, box.isRedoAvailable, box.redo),
        ):
            if event.matches(key) and is_available():
                if event.type() == QEvent.Type.KeyPress:
                    step()
                event.accept()
                return True
        return False


class TypedForm(Form):
    """Boxes of numbers. While all are empty they show an example in grey, which is never taken for data."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.boxes: dict[str, NumberBox] = {}
        self.complaint = Complaint(self._settle)
        self._at_fault = ""

    def add_box(self, name: str, box: NumberBox) -> None:
        self.boxes[name] = box
        box.setObjectName(f"pilot.{name}")
        box.installEventFilter(self)

    def numbers(self, example: Mapping[str, str], names: list[str] | None = None) -> dict[str, float]:
        """Those of the boxes, or of the boxes named, that are filled in."""
        boxes = {name: self.boxes[name] for name in (self.boxes if names is None else names)}
        texts = {name: box.text() for name, box in boxes.items() if box.text().strip()}
        self.is_example = not texts
        for name, box in self.boxes.items():
            box.setPlaceholderText(example.get(name, "") if self.is_example else "")
        return {name: parse(text, self.boxes[name].kind, name) for name, text in (texts or example).items()}

    def mark(self, problem: InputError | None) -> bool:
        self._at_fault = problem.field if problem else ""
        for name, box in self.boxes.items():
            box.mark(name == self._at_fault)
        if self._at_fault not in self.boxes:
            self.complaint.say(None)
            return False
        name = self.boxes[self._at_fault].accessibleName()
        self.complaint.say(problem, _("{input}: {problem}").format(input=name, problem=problem))
        return True

    def _settle(self, text: str) -> None:
        self.boxes[self._at_fault].retype(text)


def cohort_box() -> CheckBox:
    box = CheckBox(_("These people are a cohort"))
    box.setObjectName("cohort")
    set_tip(
        box,
        _(
            "Tick this if people were not chosen for being ill or well, as with all the guests at a meal. "
            "Only a cohort shows risks, and so gives a risk ratio."
        ),
    )
    return box


def is_one_cell(pasted: str) -> bool:
    """A spreadsheet ends even a single copied cell with a line break."""
    return len(pasted.strip().splitlines()) == 1 and "\t" not in pasted.strip() and len(pasted.split()) < 4
