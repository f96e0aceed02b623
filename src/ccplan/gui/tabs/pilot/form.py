"""What the forms for each kind of evidence have in common."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ccplan.errors import InputError
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Label, Part, column, set_tip
from ccplan.gui.widgets.inputs import Complaint
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.i18n import _
from ccplan.parsing import parse
from ccplan.plan.pilot_work import EvidenceKind, FormEntries
from ccplan.report.pilot.description import Description

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

Analysis = Callable[[], "Evidence"]


class NotReady(Exception):
    """Nothing is wrong, but there is nothing to analyse yet. Its text says what comes next."""


class OnlySaved(Exception):
    """There is nothing to analyse, but the plan holds an earlier summary. Its text says why."""

    def __init__(self, reason: str, description: Description) -> None:
        super().__init__(reason)
        self.description = description


class Form(QWidget):
    kind: ClassVar[EvidenceKind]
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.is_example = False
        self.source = LineBox(_("Source, for the protocol (optional)"))
        self.source.setObjectName("source")
        self.source.setPlaceholderText(_("Authors, year and table, or your own words"))
        self.source.typed.connect(lambda: self.keep("source"))
        self.source.editingFinished.connect(session.end_typing)
        self._shown = FormEntries()

    def entered(self) -> FormEntries:
        """What stands in the form now."""
        raise NotImplementedError

    def show_entered(self, entries: FormEntries) -> None:
        raise NotImplementedError

    def keep(self, typing_in: str | None = None) -> None:
        """Put the researcher's edit into the plan."""
        self._shown = self.entered()
        plan = self.session.plan
        work = plan.pilot_work.with_entries(self.kind, self._shown)
        self.session.edit(plan.with_pilot_work(work), typing_in and f"pilot.{self.kind}.{typing_in}")

    def follow(self) -> None:
        """Take up a change that was not made here, as by Undo or by opening a plan."""
        entries = self.session.plan.pilot_work.entries(self.kind)
        if entries != self._shown:
            self._shown = entries
            self.source.show_value(entries.source)
            self.show_entered(entries)
            self.changed.emit()

    def start_afresh(self) -> None:
        """Another plan has been opened."""

    def remember(self, description: Description) -> None:
        """Told of each result, for a form that could not work it out again from the plan alone."""

    def analysis(self) -> Analysis:
        """Work for another thread, on the present entries. Raises NotReady, OnlySaved or InputError."""
        raise NotImplementedError

    def mark(self, problem: InputError | None) -> bool:
        """Show the problem at its field; False if it belongs to none."""
        raise NotImplementedError

    def lay_out(self, *parts: Part) -> None:
        source = column(Label(self.source.accessibleName()), self.source, spacing=2)
        self.setLayout(column(*parts, source, spacing=8))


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

    def take_typing(self, name: str, box: NumberBox) -> None:
        self.add_box(name, box)
        box.typed.connect(lambda: self.edit(name))
        box.editingFinished.connect(self.session.end_typing)

    def edit(self, typing_in: str | None = None) -> None:
        self.changed.emit()
        self.keep(typing_in)

    def entered(self) -> FormEntries:
        return FormEntries(texts_in(self.boxes), source=self.source.text())

    def show_entered(self, entries: FormEntries) -> None:
        for name, box in self.boxes.items():
            show_text(box, entries.texts.get(name, ""))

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


def texts_in(boxes: Mapping[str, LineBox]) -> dict[str, str]:
    return {name: box.text() for name, box in boxes.items() if box.text()}


def show_text(box: LineBox, text: str) -> None:
    """As it was typed, where `show_value` would spell a number its own way."""
    if box.text() != text:
        box.setText(text)
        box.setCursorPosition(len(text) if box.hasFocus() else 0)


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
