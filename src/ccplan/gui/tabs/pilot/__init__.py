"""The Pilot data tab: the evidence on the left; what it says, and what it gives the plan, on the right."""

import importlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QWidget

from ccplan.errors import InputError
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import Form, NotReady, OnlySaved
from ccplan.gui.tabs.pilot.result import ResultPane
from ccplan.gui.widgets.basic import Choice, Label, bring_into_view, column, holding, row, scrolling
from ccplan.gui.widgets.view import View
from ccplan.i18n import N_, _
from ccplan.plan.pilot_work import EvidenceKind
from ccplan.report.pilot.description import Description

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

# Each form's module is imported, and the form built, when it is first chosen.
KINDS: dict[EvidenceKind, tuple[str, str]] = {
    "table": (N_("A 2×2 table"), "TableForm"),
    "strata": (N_("A table in several strata"), "StrataForm"),
    "pairs": (N_("Matched pairs"), "PairsForm"),
    "published": (N_("A published odds ratio"), "PublishedForm"),
    "file": (N_("A data file"), "FileForm"),
}


def _described(analyse: Callable[[], "Evidence"]) -> tuple["Evidence", Description]:
    from ccplan.report.pilot.evidence import describe  # loads scipy, which is slow

    evidence = analyse()
    return evidence, describe(evidence)


class PilotTab(View):
    is_about_plan = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._forms: dict[EvidenceKind, Form] = {}
        self.kind = Choice(_("Evidence"), {key: _(label) for key, (label, _form) in KINDS.items()})
        self.kind.setObjectName("evidence")
        self.kind.chosen.connect(self._choose)
        self.result = ResultPane(session)
        heading = row(Label(_("Evidence"), bold=True, wrap=False), self.kind)
        heading.setStretch(1, 1)
        self._shelf = column()
        forms = scrolling(holding(column(heading, self._shelf, None, spacing=10, margin=12)))
        forms.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 44 + 48)
        layout = row(forms, self.result, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._show_form(session.plan.pilot_work.kind)
        # Even while hidden, lest work begun for one plan be delivered to the next.
        session.changed.connect(self._follow)
        session.replaced.connect(self._start_afresh)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    def help_topic(self) -> str:
        return "pilot-data.md"

    def refresh(self) -> None:
        """The forms follow the plan at all times, and the card is a view of its own."""

    def open_file(self, path: Path) -> None:
        self._choose("file")
        form: Any = self.form
        form.open(path)

    def _choose(self, kind: EvidenceKind) -> None:
        plan = self.session.plan
        self.session.edit(plan.with_pilot_work(replace(plan.pilot_work, kind=kind)))

    def _follow(self) -> None:
        for form in self._forms.values():
            form.follow()
        if (kind := self.session.plan.pilot_work.kind) != self.form.kind:
            self._show_form(kind)
        self.result.card.cite(self.form.source.text())

    def _start_afresh(self) -> None:
        self.result.card.start_afresh()
        for form in self._forms.values():
            form.start_afresh()

    def _show_form(self, kind: EvidenceKind) -> None:
        if kind not in self._forms:
            form = getattr(importlib.import_module(f"{__name__}.{kind}_form"), KINDS[kind][1])(self.session)
            form.follow()
            form.changed.connect(partial(self._analyse_if_chosen, kind))
            self._forms[kind] = form
            self._shelf.addWidget(form)
        self.kind.select(kind)
        self.form = self._forms[kind]
        for form in self._forms.values():
            form.hide()
        self.form.show()
        self.result.card.cite(self.form.source.text())
        self.result.scroll_to_top()
        self._analyse_if_chosen(kind)

    def _analyse_if_chosen(self, kind: EvidenceKind) -> None:
        if self._forms[kind] is not self.form:
            return
        self._runner.cancel()
        self.form.mark(None)
        try:
            analyse = self.form.analysis()
        except NotReady as reason:
            self.result.withdraw(str(reason))
        except OnlySaved as saved:
            self.result.show_description(saved.description, False, str(saved))
        except InputError as error:
            self._refuse(error)
        else:
            self.result.withdraw(_("Analysing…"))
            self._runner.start(partial(_described, analyse), self._show, self._refuse)

    def _show(self, found: tuple["Evidence", Description]) -> None:
        self.result.show_description(found[1], self.form.is_example)
        self.form.remember(found[1])

    def _refuse(self, error: InputError) -> None:
        if self.form.mark(error):
            self.result.withdraw(_("The result comes once the marked entry is settled."))
        else:
            self.result.withdraw(str(error), is_fault=True)

    def _follow_focus(self, _before: QWidget | None, now: QWidget | None) -> None:
        # Not for a click, which must end on the widget that it began on.
        if now is not None and self.isAncestorOf(now) and not QApplication.mouseButtons():
            bring_into_view(now)
