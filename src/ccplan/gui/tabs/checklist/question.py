"""One question: its answers, why it matters, and room for the researcher's own words."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Label, SmallButton, column, row
from ccplan.gui.widgets.outlined import RadioButton
from ccplan.gui.widgets.rows import Column, RowsEditor
from ccplan.gui.widgets.text import NoteBox
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.plan import edits
from ccplan.plan.checklist.questions import HANDLINGS, ROLES, Item
from ccplan.plan.inputs.covariates import MOST_VARIABLES, Variable
from ccplan.plan.model import StudyPlan

_LETTERS_IN_LINE = 42


def _variables_editor() -> RowsEditor:
    columns = [
        Column("name", _("Variable"), _("Such as age, smoking or income."), 4),
        Column(
            "role",
            _("Role"),
            _("How it relates to the exposure and the outcome."),
            options={k: _(v) for k, v in ROLES.items()},
        ),
        Column(
            "handling",
            _("Handling"),
            _("What the design or the analysis does about it."),
            options={k: _(v) for k, v in HANDLINGS.items()},
        ),
        Column(
            "parameters",
            _("Terms"),
            _("Its terms in a model: 1 for a number or a yes/no, else its categories less one."),
            1,
            Kind.COUNT,
        ),
        Column(
            "detail",
            _("Tolerance or detail"),
            _(
                "How close a match must be, with its unit, such as 5 years; or the restriction or the "
                "categories."
            ),
            is_below=True,
        ),
    ]
    return RowsEditor(columns, Variable, _("Add a variable"), MOST_VARIABLES)


class Answers(QWidget):
    """A question's few answers, all in view. They stand in a line if they are short."""

    chosen = Signal(str)

    def __init__(self, item: Item) -> None:
        super().__init__()
        self.buttons = {
            key: RadioButton(_(option.label).replace("&", "&&")) for key, option in item.options.items()
        }
        self._group = QButtonGroup(self)
        for key, button in self.buttons.items():
            self._group.addButton(button)
            button.setObjectName(f"{item.id}.{key}")
            button.setAccessibleDescription(_(item.question))
            button.toggled.connect(partial(self._toggled, key))
        is_short = sum(len(button.text()) + 5 for button in self.buttons.values()) < _LETTERS_IN_LINE
        self.setLayout(
            row(*self.buttons.values(), None, spacing=14)
            if is_short
            else column(*self.buttons.values(), spacing=1)
        )

    def select(self, answer: str) -> None:
        self.blockSignals(True)
        self._group.setExclusive(False)
        for key, button in self.buttons.items():
            button.setChecked(key == answer)
        self._group.setExclusive(True)
        self.blockSignals(False)
        self.setFocusProxy(self.buttons.get(answer) or next(iter(self.buttons.values())))

    def _toggled(self, key: str, is_checked: bool) -> None:
        if is_checked:
            self.chosen.emit(key)


class Question(Card):
    def __init__(self, session: Session, item: Item) -> None:
        self._item, self._is_note_wanted = item, bool(item.prompt)
        self.answers: Answers | None = None
        self.variables: RowsEditor | None = None
        is_open_question = not item.options and item.id != "variables"
        name = _(item.question) if is_open_question else _("Notes on: {topic}").format(topic=_(item.topic))
        self.note = NoteBox(name, _(item.prompt) or _("Your own sentences, for the protocol"))
        self.note.setObjectName(f"{item.id}.note")
        self.note.typed.connect(
            lambda text: session.edit(edits.with_note(session.plan, item.id, text), f"{item.id}.note")
        )
        self.note.editingFinished.connect(session.end_typing)
        self.add_note = SmallButton(_("Add a note"), self._open_note)
        self.clear = SmallButton(
            _("Clear"), lambda: session.edit(edits.with_answer(session.plan, item.id, ""))
        )
        layout = column(
            Label(_(item.question), bold=True), Label(_(item.why), theme.MUTED), spacing=4, margin=9
        )
        super().__init__(layout)
        first: QWidget = self.note
        if item.options:
            first = self.answers = Answers(item)
            self.answers.chosen.connect(
                lambda option: session.edit(edits.with_answer(session.plan, item.id, option))
            )
        elif item.id == "variables":
            first = self.variables = _variables_editor()
            self.variables.edited.connect(
                lambda rows, cell: session.edit(edits.with_inputs(session.plan, variables=rows), cell)
            )
            self.variables.typing_ended.connect(session.end_typing)
        links = column(None, row(self.clear, self.add_note, spacing=0), spacing=0)
        if first is self.note:
            layout.addLayout(links)
        elif self.variables:
            self.variables.buttons.addLayout(links)
            layout.addWidget(first)
        else:
            beside = row(first, links, spacing=0)
            beside.setStretch(0, 1)
            layout.addLayout(beside)
        layout.addWidget(self.note)
        self.setFocusProxy(first)

    def show_plan(self, plan: StudyPlan) -> None:
        note, answer = (
            plan.checklist.notes.get(self._item.id, ""),
            plan.checklist.answers.get(self._item.id, ""),
        )
        self._is_note_wanted |= bool(note)
        self.note.show_value(note)
        self.note.setVisible(self._is_note_wanted)
        self.add_note.setVisible(not self._is_note_wanted)
        if not answer and self.clear.hasFocus():
            self.setFocus()
        self.clear.setVisible(bool(answer))
        if self.answers is not None:
            self.answers.select(answer)
        if self.variables is not None:
            self.variables.show_rows(plan.inputs.covariates.variables)

    def _open_note(self) -> None:
        self._is_note_wanted = True
        self.note.show()
        self.note.setFocus()
        self.add_note.hide()
