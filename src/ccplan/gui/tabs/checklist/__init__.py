"""The Matching & bias tab: its sections, one section at a time, and the findings beside it."""

from functools import partial
from typing import Any

from PySide6.QtCore import QTimer

from ccplan.gui.state.session import FINDINGS, Session
from ccplan.gui.tabs.checklist.findings import FindingsPanel
from ccplan.gui.tabs.checklist.sections import BIAS, SectionList, SectionPage
from ccplan.gui.widgets.basic import bring_into_view, column, row
from ccplan.gui.widgets.view import View
from ccplan.plan.calculation import what_if
from ccplan.plan.checklist.questions import ITEMS, SECTIONS
from ccplan.plan.designs import design_of


class ChecklistTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sections, self.findings = SectionList(), FindingsPanel(session)
        self._pages: dict[str, Any] = {}
        self._wording: object = None
        self._stack = column()
        layout = row(self.sections, self._stack, self.findings, spacing=8, margin=8)
        layout.setStretch(1, 2)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.sections.setCurrentItem(self.sections.rows[SECTIONS[0].id])
        self.sections.chosen.connect(self.redraw)
        session.wanted.connect(self._bring_forward)

    def help_topic(self) -> str:
        return "checklist.md"

    @property
    def page(self) -> Any:
        return self._pages[self.sections.current]

    def refresh(self) -> None:
        self.sections.show_progress(self.session.plan)
        if (wording := design_of(self.session.plan.inputs).scale.wording) != self._wording:
            self._wording = wording
            while self._pages:
                page = self._pages.popitem()[1]
                page.hide()
                page.deleteLater()
        current = self.sections.current
        if current not in self._pages:
            self._pages[current] = self._built(current)
            self._stack.addWidget(self._pages[current])
        for name, page in sorted(self._pages.items(), key=lambda entry: entry[0] == current):
            page.setVisible(name == current)

    def go_to(self, section: str) -> Any:
        self.sections.setCurrentItem(self.sections.rows[section])
        self.redraw()
        return self.page

    def _built(self, name: str) -> View:
        if name == BIAS:
            from ccplan.gui.tabs.checklist.what_ifs import WhatIfPanel  # its plot is slow to load

            return WhatIfPanel(self.session)
        names = [*self.sections.rows]
        following = names[names.index(name) + 1]
        title = self.sections.rows[following].text(0)
        return SectionPage(
            self.session, SECTIONS[names.index(name)], title, lambda: self.go_to(following).focus_first()
        )

    def _bring_forward(self, name: str) -> None:
        if name in ITEMS:
            target = card = self.go_to(
                next(one.id for one in SECTIONS if ITEMS[name] in one.items)
            ).questions[name]
        elif name in what_if.INPUTS:
            target, card = self.go_to(BIAS).fields[name], self.page.card_of(name)
        elif name == FINDINGS and self.findings.first:
            target = card = self.findings.first
        else:
            return
        target.setFocus()
        QTimer.singleShot(30, card, partial(bring_into_view, card))  # once the page is laid out
