"""Fields bound to the plan's inputs."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QWidget

from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Button, Choice, Label, column, holding, row, set_tip
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.parsing import Ambiguous
from ccplan.plan import edits
from ccplan.plan.designs import Inputs, offered
from ccplan.plan.inputs.fields import Field, Number, Value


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


class LabelledNumber(QWidget):
    """A number with its label, its help and any complaint about it."""

    def __init__(self, name: str, field: Number) -> None:
        super().__init__()
        self.name, self._field = name, field
        self.box = NumberBox(_(field.label), field.kind)
        self.box.setObjectName(name)
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 11 + 12)
        self.label = Label(_(field.label), wrap=False)
        self.label.setBuddy(self.box)
        self.complaint = Complaint(self.box.retype)
        line = row(self.label, self.box)
        line.setStretch(0, 1)
        self._worded = "", ""
        self._word()
        self.setLayout(column(line, self.complaint, spacing=2))
        self.setFocusProxy(self.box)

    def _word(self) -> None:
        """The words change with the kind of study."""
        label, explained = words = _(self._field.label), _(self._field.help)
        if words != self._worded:
            self._worded = words
            self.label.setText(label)
            self.box.setAccessibleName(label)
            for widget in (self.label, self.box):
                set_tip(widget, explained)

    def show_value(self, value: Value, problems: dict[str, InputError]) -> None:
        self._word()
        self.box.show_value(value)
        self.box.mark(self.name in problems)
        self.complaint.say(problems.get(self.name))


class NumberField(LabelledNumber):
    """One of the plan's numeric inputs."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(name, Inputs.number_field(name))
        self.box.typed.connect(
            lambda value: session.edit(edits.with_inputs(session.plan, **{name: value}), name)
        )
        self.box.editingFinished.connect(session.end_typing)

    def show_input(self, inputs: Inputs, problems: dict[str, InputError]) -> None:
        self.show_value(inputs[self.name], problems)


class ChoiceField(QWidget):
    def __init__(self, name: str, field: Field, choose: Callable[[Any], None], is_wide: bool) -> None:
        super().__init__()
        self.name, self._field, self.box = name, field, Choice(_(field.label), {})
        self.box.setObjectName(name)
        self.box.chosen.connect(choose)
        if is_wide:
            self.box.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 27)
        caption = Label(_(field.label), wrap=False)
        caption.setBuddy(self.box)
        self.setLayout(column(row(caption, None, self.box), spacing=2))
        self.setFocusProxy(self.box)

    def show_input(self, inputs: Inputs, problems: dict[str, InputError]) -> None:
        set_tip(self.box, _(self._field.help))
        self.box.offer({key: _(label) for key, label in offered(inputs, self.name).items()})
        self.box.select(inputs[self.name])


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
