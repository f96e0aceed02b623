"""The Matching & bias tab: the checklist on the left, its findings on the right."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.checklist.findings import FindingsPanel
from ccplan.gui.tabs.checklist.question import Question
from ccplan.gui.tabs.checklist.what_ifs import WhatIfPanel
from ccplan.gui.widgets.basic import Fold, Label, bring_into_view, column, holding, row, scrolling
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.calculation import what_if
from ccplan.plan.checklist.questions import ITEMS, SECTIONS, Section
from ccplan.plan.designs import in_use


class ChecklistTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.questions: dict[str, Question] = {}
        self.progress = QProgressBar(textVisible=False, maximum=len(ITEMS))
        self.progress.setAccessibleName(_("Questions decided"))
        self.progress.setFixedHeight(8)
        self.tally = Label(wrap=False)
        self.folds = {
            section.id: Fold(_(section.title), partial(self._section, section)) for section in SECTIONS
        }
        self.what_ifs = Fold(_("Bias in numbers"), partial(WhatIfPanel, session))
        self.findings = FindingsPanel(session)
        page = column(*self.folds.values(), self.what_ifs, None, spacing=8)
        page.setContentsMargins(0, 0, 8, 0)
        layout = row(
            column(row(self.tally, self.progress), scrolling(holding(page))),
            self.findings,
            spacing=10,
            margin=10,
        )
        layout.setStretch(0, 2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.folds[SECTIONS[0].id].set_open(True)
        session.wanted.connect(self._bring_forward)

    def help_topic(self) -> str:
        return "checklist.md"

    def refresh(self) -> None:
        decided = {section.id: section.decided(self.session.plan) for section in SECTIONS}
        for section in SECTIONS:
            text = _("{decided} of {all} decided").format(decided=decided[section.id], all=len(section.items))
            self.folds[section.id].remark.setText(text)
        self.progress.setValue(sum(decided.values()))
        self.tally.setText(
            _("{decided} of {all} questions decided").format(decided=sum(decided.values()), all=len(ITEMS))
        )
        self.what_ifs.remark.setText(
            _("in effect") if "sensitivity" in in_use(self.session.plan.inputs) else ""
        )

    def _section(self, section: Section) -> QWidget:
        pointer = _("STROBE items: {strobe}.")
        if section.newcastle_ottawa:
            pointer = _("STROBE items: {strobe}. Newcastle-Ottawa scale: {scale}.")
        self.questions |= {item.id: Question(self.session, item) for item in section.items}
        sources = Label(pointer.format(strobe=section.strobe, scale=_(section.newcastle_ottawa)), theme.MUTED)
        return holding(column(*(self.questions[item.id] for item in section.items), sources))

    def _bring_forward(self, name: str) -> None:
        target: QWidget
        card: QWidget
        if name in ITEMS:
            self.folds[next(section.id for section in SECTIONS if ITEMS[name] in section.items)].set_open(
                True
            )
            target = card = self.questions[name]
        elif name in what_if.INPUTS:
            self.what_ifs.set_open(True)
            assert isinstance(self.what_ifs.content, WhatIfPanel)
            target = self.what_ifs.content.fields[name]
            card = self.what_ifs.content.card_of(name)
        else:
            return
        target.setFocus()
        QTimer.singleShot(30, card, partial(bring_into_view, card))  # once the opened section is laid out
