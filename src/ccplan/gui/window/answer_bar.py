"""The answer, in view above every tab."""

from itertools import zip_longest

from PySide6.QtCore import Qt

from ccplan.gui import theme
from ccplan.gui.state.session import FINDINGS, Session
from ccplan.gui.widgets.basic import Button, Label, SmallButton, column, emphasised, row, set_tip
from ccplan.gui.widgets.offer import Offer
from ccplan.gui.widgets.view import View
from ccplan.i18n import _, ngettext
from ccplan.plan.designs import Inputs
from ccplan.plan.finding import Finding
from ccplan.report import terms
from ccplan.report.answer import summary, too_few_text


class AnswerBar(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline = Label(bold=True, scale=1.7)
        self.headline.setObjectName("answer")
        self.assumptions, self.details = Label(), Label()
        for label in (self.headline, self.assumptions, self.details):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.action = Button("", lambda: session.wanted.emit(session.evaluation.problems[0].field))
        words = column(self.headline, self.assumptions, self.details, spacing=1)
        self.count = SmallButton("", lambda: session.wanted.emit(FINDINGS))
        self.count.tone = theme.CAUTION
        self.count.setFont(emphasised(self.font()))
        set_tip(self.count, _("Show the findings, beside the checklist."))
        self.way_forward = Offer(session)
        layout = row(words, self.action, column(self.count, None))
        layout.setStretch(0, 1)
        layout.setContentsMargins(6, 8, 10, 6)
        self.cautions: list[Offer] = []
        self._below = column(self.way_forward, spacing=2)
        self._below.setContentsMargins(6, 0, 10, 0)
        self.setLayout(column(layout, self._below, spacing=0))

    def refresh(self) -> None:
        evaluation = self.session.evaluation
        answer, action = evaluation.answer, ""
        is_provisional = answer is not None and answer.is_provisional
        if answer:
            lines = (
                summary.headline(answer),
                summary.assumptions(answer),
                terms.sentences(
                    summary.true_power(answer),
                    summary.expected_power(evaluation),
                    summary.adjustments(answer),
                ),
            )
        elif evaluation.is_out_of_reach:
            few = evaluation.too_few
            lines = (
                too_few_text.headline(evaluation.plan.inputs),
                too_few_text.what_they_can_do(few) if few else str(evaluation.problems[0]),
                "",
            )
        elif evaluation.problems:
            problem = evaluation.problems[0]
            named = _("{input}: {problem}").format(input=Inputs.label_of(problem.field), problem=problem)
            lines = _("No answer yet"), named if problem.field else str(problem), ""
            action = _("Go to it") if problem.field else ""
        else:
            lines = (
                _("Working out the answer…"),
                _("You can go on typing; a change starts it afresh."),
                "",
            )
        self.headline.setForegroundRole(theme.ACCENT if answer and not is_provisional else theme.MUTED)
        if evaluation.is_out_of_reach:
            self.headline.setForegroundRole(theme.CAUTION)
        self.assumptions.setForegroundRole(
            theme.ERROR if evaluation.problems and not evaluation.is_out_of_reach else theme.Role.WindowText
        )
        self.details.setVisible(not evaluation.too_few)
        self.way_forward.offer(
            *too_few_text.what_is_lacking(evaluation.too_few) if evaluation.too_few else ("", [])
        )
        self.details.setForegroundRole(theme.CAUTION if is_provisional else theme.MUTED)
        for label, text in zip((self.headline, self.assumptions, self.details), lines, strict=True):
            label.setText(text or " ")
        self.action.setText(action)
        self.action.setVisible(bool(action))
        self._show_cautions(evaluation.cautions)
        self._show_count([one for one in evaluation.findings if one.severity != "note"])

    def _show_count(self, grave: list[Finding]) -> None:
        self.count.setText(
            ngettext("{count} caution", "{count} cautions", len(grave)).format(count=len(grave))
        )
        self.count.tone = theme.SEVERITIES[grave[0].severity] if grave else theme.MUTED
        self.count.setVisible(bool(grave))
        self.count.update()

    def _show_cautions(self, found: list[Finding]) -> None:
        while len(self.cautions) < len(found):
            self.cautions.append(Offer(self.session))
            self._below.addWidget(self.cautions[-1])
        for line, finding in zip_longest(self.cautions, found):
            if finding is None:
                line.offer("")
            else:
                line.text.setForegroundRole(theme.SEVERITIES[finding.severity])
                line.offer(
                    terms.sentences(finding.text, "" if finding.offers else finding.remedy), finding.offers
                )
