"""The answer, in view above every tab."""

from PySide6.QtCore import Qt

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Button, Label, column, row
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.checklist.findings.numbers import NOTABLE_SHORTFALL
from ccplan.plan.designs import Inputs
from ccplan.report import terms
from ccplan.report.answer import summary


class AnswerBar(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline = Label(bold=True, scale=1.7)
        self.headline.setObjectName("answer")
        self.assumptions, self.details = Label(), Label()
        for label in (self.headline, self.assumptions, self.details):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.action = Button("", self._act)
        words = column(self.headline, self.assumptions, self.details, spacing=1)
        layout = row(words, self.action)
        layout.setStretch(0, 1)
        layout.setContentsMargins(6, 8, 10, 6)
        self.setLayout(layout)

    def refresh(self) -> None:
        evaluation = self.session.evaluation
        answer, action, tone = evaluation.answer, "", theme.MUTED
        if answer:
            lines = (
                summary.headline(answer),
                summary.assumptions(answer),
                terms.sentences(summary.true_power(answer), summary.adjustments(answer)),
            )
            if answer.shortfall > NOTABLE_SHORTFALL:
                tone = theme.ERROR
                lines = (*lines[:2], terms.sentences(summary.shortfall(answer), summary.adjustments(answer)))
                action = summary.remedy(evaluation.remedy) if evaluation.remedy else ""
        elif evaluation.problems:
            problem = evaluation.problems[0]
            named = _("{input}: {problem}").format(input=Inputs.label_of(problem.field), problem=problem)
            lines = _("No answer yet"), named if problem.field else str(problem), ""
            action = _("Go to it") if problem.field else ""
        else:
            lines = (
                _("Working out the exact answer…"),
                _("You can go on typing; a change starts it afresh."),
                "",
            )
        self.headline.setForegroundRole(theme.ACCENT if answer else theme.MUTED)
        self.assumptions.setForegroundRole(theme.ERROR if evaluation.problems else theme.Role.WindowText)
        self.details.setForegroundRole(tone)
        for label, text in zip((self.headline, self.assumptions, self.details), lines, strict=True):
            label.setText(text or " ")
        self.action.setText(action)
        self.action.setVisible(bool(action))

    def _act(self) -> None:
        evaluation = self.session.evaluation
        if evaluation.problems:
            self.session.wanted.emit(evaluation.problems[0].field)
        elif evaluation.remedy:
            self.session.set_inputs(**evaluation.remedy.changes)
