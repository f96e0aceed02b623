"""The live findings, each leading to the item that it concerns."""

from PySide6.QtWidgets import QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Label, SmallButton, column, holding, scrolling
from ccplan.gui.widgets.offer import Offer
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.evaluation import Evaluation
from ccplan.plan.finding import Finding
from ccplan.report import terms
from ccplan.report.answer import bias_text, summary

# The what-if that puts a number on a finding: its first input, and its sentence.
_WHAT_IFS = {
    "unvalidated_measure": ("sensitivity", bias_text.measurement),
    **dict.fromkeys(
        ("recall_bias", "unblinded_assessors", "different_instruments", "unequal_records"),
        ("case_sensitivity", bias_text.recall),
    ),
    **dict.fromkeys(
        ("low_response", "hospital_controls", "detection_bias"),
        ("exposed_case_response", bias_text.selection),
    ),
    "confounder_unmeasured": ("unexposed_risk", bias_text.confounding),
    "common_outcome": ("unexposed_risk", bias_text.risk),
}


class FindingCard(Card):
    def __init__(self, session: Session, finding: Finding) -> None:
        self.finding = finding
        self.title, self.text, self.remedy = Label(bold=True), Label(), Label(tone=theme.MUTED)
        self.number = Label(tone=theme.ACCENT)
        self.go = SmallButton(_("Go to it"), lambda: session.wanted.emit(self.finding.item))
        self.act = Offer(session, is_narrow=True)
        links = column(self.go, spacing=0)
        if finding.id in _WHAT_IFS:
            self.quantify = SmallButton(
                _("Put a number on it"), lambda: session.wanted.emit(_WHAT_IFS[finding.id][0])
            )
            links.addWidget(self.quantify)
        super().__init__(
            column(self.title, self.text, self.remedy, self.number, self.act, links, spacing=4, margin=8)
        )
        self.setFocusProxy(self.go)

    def show_finding(self, finding: Finding, evaluation: Evaluation) -> None:
        self.finding = finding
        self.title.setText(
            _("{severity}: {title}").format(
                severity=_(terms.SEVERITIES[finding.severity]), title=finding.title
            )
        )
        self.title.setForegroundRole(theme.SEVERITIES[finding.severity])
        self.text.setText(summary.finding(finding))
        self.remedy.setText(finding.remedy)
        self.go.setAccessibleDescription(terms.sentences(self.title.text(), self.text.text(), finding.remedy))
        answer = evaluation.answer
        self.number.say(
            _WHAT_IFS[finding.id][1](answer, evaluation.what_ifs)
            if answer and not answer.is_provisional and finding.id in _WHAT_IFS
            else ""
        )
        self.act.offer("", finding.offers)


class FindingsPanel(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.cards: dict[str, FindingCard] = {}
        self.heading = Label(bold=True)
        self.none = Label(_("Nothing to report so far. Findings appear here as you answer."), theme.MUTED)
        self._list = column()
        self.setLayout(column(self.heading, scrolling(holding(column(self.none, self._list, None)))))

    @property
    def first(self) -> QWidget | None:
        return next(
            (self.cards[one.id] for one in self.session.evaluation.findings if one.id in self.cards), None
        )

    def refresh(self) -> None:
        evaluation = self.session.evaluation
        current = {finding.id: finding for finding in evaluation.findings}
        self.heading.setText(_("Findings ({count})").format(count=len(current)))
        self.none.setVisible(not current)
        for key in self.cards.keys() - current.keys():
            card = self.cards.pop(key)
            self._list.removeWidget(card)
            card.hide()
            card.deleteLater()
        for place, finding in enumerate(current.values()):
            if finding.id not in self.cards:
                self.cards[finding.id] = FindingCard(self.session, finding)
            card = self.cards[finding.id]
            if self._list.indexOf(card) != place:
                self._list.removeWidget(card)
                self._list.insertWidget(place, card)
            card.show_finding(finding, evaluation)
