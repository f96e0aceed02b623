"""For those who have seen another number: more formulas, and a check of the number itself."""

from PySide6.QtCore import Qt

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.size.methods import MethodTable
from ccplan.gui.widgets.basic import Card, Label, column, row
from ccplan.gui.widgets.inputs import ChoiceField, NumberField
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.designs import Inputs
from ccplan.report.answer import quoted_text, tables


class OtherNumbers(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.methods = MethodTable(session, has_caption=False)
        self.size_field = NumberField(session, "quoted_size")
        self.counts = ChoiceField(
            "quoted_as", Inputs.fields()["quoted_as"], lambda key: session.set_inputs(quoted_as=key), False
        )
        self.verdict = Label()
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.mention = CheckBox(_("Mention it in the protocol"))
        self.mention.clicked.connect(lambda is_checked: session.set_inputs(report_quoted=is_checked))
        asked = row(self.size_field, self.counts, None, self.mention, spacing=16)
        self.check = Card(column(asked, self.verdict, margin=9))
        self.setLayout(column(self.check, self.methods))
        self.setFocusProxy(self.size_field)

    def help_topic(self) -> str:
        return "questions.md#check-a-number"

    def refresh(self) -> None:
        evaluation, inputs = self.session.evaluation, self.session.plan.inputs
        further, problems = evaluation.further_methods, evaluation.all_problems
        self.methods.show_methods(
            tables.methods(further, "", inputs.find) if further else None, list(further), ""
        )
        self.check.setVisible(inputs.find == "size")
        for field in (self.size_field, self.counts):
            field.show_input(inputs, problems)
        self.mention.setChecked(inputs.quoted.report_quoted)
        self.mention.setEnabled(inputs.quoted.quoted_size != "")
        waiting = _(
            "Put in the assumptions behind that number, then type it here to see where it comes from."
        )
        if inputs.quoted.quoted_size != "":
            waiting = "" if problems else _("Looking for it…")
        self.verdict.say(
            "\n".join(quoted_text.explained(evaluation.quoted)) if evaluation.quoted else waiting
        )
        self.verdict.setForegroundRole(theme.ACCENT if evaluation.quoted else theme.MUTED)
