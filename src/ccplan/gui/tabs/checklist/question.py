"""One question: its answers, why it matters, and room for the researcher's own words."""

from PySide6.QtWidgets import QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Choice, Label, column, row
from ccplan.gui.widgets.rows import Column, RowsEditor
from ccplan.gui.widgets.text import NoteBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.plan import edits
from ccplan.plan.checklist.questions import HANDLINGS, ROLES, Item
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.covariates import MOST_VARIABLES, Variable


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
            "detail",
            _("Tolerance"),
            _(
                "How close a match must be, with its unit, such as 5 years; or the restriction or the "
                "categories."
            ),
            4,
        ),
        Column(
            "parameters",
            _("Terms"),
            _("Its terms in a model: 1 for a number or a yes/no, else its categories less one."),
            1,
            Kind.COUNT,
        ),
    ]
    return RowsEditor(columns, Variable, _("Add a variable"), MOST_VARIABLES)


class Question(View):
    def __init__(self, session: Session, item: Item) -> None:
        super().__init__(session)
        self._item = item
        self.choice: Choice | None = None
        self.variables: RowsEditor | None = None
        is_open_question = not item.options and item.id != "variables"
        placeholder = (
            _("Not decided: answer in your own words")
            if is_open_question
            else _("Your own words, for the protocol")
        )
        name = _(item.question) if is_open_question else _("Notes on: {topic}").format(topic=_(item.topic))
        self.note = NoteBox(name, placeholder)
        self.note.setObjectName(f"{item.id}.note")
        self.note.typed.connect(
            lambda text: session.edit(edits.with_note(session.plan, item.id, text), f"{item.id}.note")
        )
        self.note.editingFinished.connect(session.end_typing)
        layout = column(
            Label(_(item.question), bold=True), Label(_(item.why), theme.MUTED), spacing=5, margin=9
        )
        first: QWidget = self.note
        if item.options:
            options = {"": _("Not decided")} | {key: _(option.label) for key, option in item.options.items()}
            first = self.choice = Choice(_(item.question), options)
            self.choice.setObjectName(f"{item.id}.answer" if item.id in Inputs.fields() else item.id)
            self.choice.chosen.connect(
                lambda option: session.edit(edits.with_answer(session.plan, item.id, option))
            )
            layout.addLayout(row(self.choice, None))
        elif item.id == "variables":
            first = self.variables = _variables_editor()
            self.variables.edited.connect(
                lambda rows, cell: session.edit(edits.with_inputs(session.plan, variables=rows), cell)
            )
            self.variables.typing_ended.connect(session.end_typing)
            layout.addWidget(self.variables)
        layout.addWidget(self.note)
        self.setLayout(column(Card(layout)))
        self.setFocusProxy(first)

    def refresh(self) -> None:
        checklist = self.session.plan.checklist
        self.note.show_value(checklist.notes.get(self._item.id, ""))
        if self.choice is not None:
            self.choice.select(checklist.answers.get(self._item.id, ""))
        if self.variables is not None:
            self.variables.show_rows(self.session.plan.inputs.covariates.variables)
