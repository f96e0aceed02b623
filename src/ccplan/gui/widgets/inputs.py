"""Fields bound to the plan's inputs."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QWidget

from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.session import Session
from ccplan.gui.widgets.basic import Button, Choice, Label, column, holding, row, set_tip
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.parsing import Ambiguous
from ccplan.plan import edits
from ccplan.plan.fields import FIELDS
from ccplan.plan.model import Value


class Complaint(QWidget):
    """What is wrong with a value; for ambiguous text, a button for each reading."""

    def __init__(self, settle: Callable[[str], None]) -> None:
        super().__init__()
        self.message = Label(tone=theme.ERROR)
        self._settle = settle
        self.readings: list[Button] = []
        self._layout = column(self.message, spacing=2)
        self.setLayout(self._layout)
        self._buttons: QWidget | None = None
        self.hide()

    def say(self, problem: InputError | None, text: str = "") -> None:
        self.message.setText(text or str(problem or ""))
        if isinstance(problem, Ambiguous):
            if self._buttons is None:
                self.readings = [Button("", partial(self._choose, index)) for index in (0, 1)]
                self._buttons = holding(row(None, *self.readings))
                self._layout.addWidget(self._buttons)
            for button, reading in zip(self.readings, problem.choices, strict=True):
                button.setText(reading)
        if self._buttons is not None:
            self._buttons.setVisible(isinstance(problem, Ambiguous))
        self.setVisible(problem is not None)

    def _choose(self, index: int) -> None:
        self._settle(self.readings[index].text())


class NumberField(QWidget):
    """One of the plan's numeric inputs, with its label, its help and any complaint about it."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self.name = session, name
        field = FIELDS[name]
        self.box = NumberBox(_(field.label), field.kind)
        self.box.setObjectName(name)
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 11 + 12)
        self.label = Label(_(field.label), wrap=False)
        self.label.setBuddy(self.box)
        self.complaint = Complaint(self.box.retype)
        for widget in (self.label, self.box):
            set_tip(widget, _(field.help))
        self.setLayout(column(row(self.label, None, self.box), self.complaint, spacing=2))
        self.setFocusProxy(self.box)
        self.box.typed.connect(self._edit)
        self.box.editingFinished.connect(session.end_typing)

    def show_value(self, value: Value, problem: InputError | None) -> None:
        self.box.show_value(value)
        self.box.mark(problem is not None)
        self.complaint.say(problem)

    def _edit(self, value: Value) -> None:
        self._session.edit(edits.with_inputs(self._session.plan, **{self.name: value}), self.name)


class ChoiceField(QWidget):
    def __init__(
        self, name: str, label: str, help_text: str, options: Mapping[Any, str], choose: Callable[[Any], None]
    ) -> None:
        super().__init__()
        self.box = Choice(label, options)
        self.box.setObjectName(name)
        self.box.chosen.connect(choose)
        set_tip(self.box, help_text)
        caption = Label(label, wrap=False)
        caption.setBuddy(self.box)
        self.setLayout(row(caption, None, self.box))
        self.setFocusProxy(self.box)


class TitleFields(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.boxes = {"title": LineBox(_("Study title")), "investigators": LineBox(_("Investigators"))}
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        for name, box in self.boxes.items():
            box.setObjectName(name)
            box.typed.connect(partial(self._edit, name))
            box.editingFinished.connect(session.end_typing)
            layout.addRow(box.accessibleName(), box)

    def refresh(self) -> None:
        for name, box in self.boxes.items():
            box.show_value(getattr(self.session.plan, name))

    def _edit(self, name: str, text: str) -> None:
        self.session.edit(replace(self.session.plan, **{name: text}), name)
