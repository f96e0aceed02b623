"""Use in plan: what would be carried, the size it leads to, and the button that carries it."""

from functools import partial

from PySide6.QtWidgets import QButtonGroup

from ccplan.core.analysis.summary import Sampling, Summary
from ccplan.core.work import Deferred, quick_only
from ccplan.gui import theme
from ccplan.gui.state.session import TYPING_PAUSE_MS, Session
from ccplan.gui.widgets.basic import Button, Card, Label, column, emphasised, row, set_tip
from ccplan.gui.widgets.outlined import CheckBox, RadioButton
from ccplan.gui.widgets.table import TableView
from ccplan.gui.widgets.view import View
from ccplan.i18n import N_, _
from ccplan.plan import evidence
from ccplan.plan.designs import design_of
from ccplan.plan.evidence import Basis, SizeRange
from ccplan.plan.model import StudyPlan
from ccplan.report.pilot import planning
from ccplan.report.pilot.description import Description

_BASES: dict[Basis, tuple[str, str]] = {
    "estimate": (
        N_("The estimate"),
        N_("The best guess, though small and first studies tend to overstate it."),
    ),
    "limit": (
        N_("The limit nearer 1"),
        N_("The cautious choice: the weakest effect that the interval allows."),
    ),
    "own": (N_("My own odds ratio"), N_("Keep the plan’s odds ratio, and carry only the other figures.")),
}
_ADVISED: tuple[Basis, ...] = ("limit", "own")


class UseCard(View):
    is_about_plan = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._description: Description | None = None
        self._is_example = False
        self._own_words = ""
        self._wanted: Basis = "limit"
        self._basis: Basis = "limit"
        self._ranged_for: object = None
        self._sizes: SizeRange | None = None
        self.bases = {basis: RadioButton(_(label)) for basis, (label, _about) in _BASES.items()}
        group = QButtonGroup(self)
        for basis, button in self.bases.items():
            group.addButton(button)
            set_tip(button, _(_BASES[basis][1]))
            button.clicked.connect(partial(self._choose, basis))
        self.like_cohort = CheckBox(_("My controls will be like this cohort’s non-cases"))
        set_tip(
            self.like_cohort,
            _("Tick this only if the cohort was not chosen by exposure, and is like your source population."),
        )
        self.like_cohort.clicked.connect(self.refresh)
        self.changes, self.sizes = TableView(), TableView()
        self.changes.copy_button.hide()
        self.warning, self.kept = Label(tone=theme.CAUTION), Label(tone=theme.CAUTION)
        self.remarks, self.pending = Label(tone=theme.MUTED), Label(tone=theme.MUTED)
        self.button = Button(_("Use in plan"), self._use)
        self.button.setFont(emphasised(self.font()))
        self.outcome = Label(tone=theme.ACCENT)
        action = row(self.button, self.outcome)
        action.setStretch(1, 1)
        heading = column(Label(_("Plan on"), bold=True, wrap=False), None)
        basis_row = row(heading, column(*self.bases.values(), spacing=0), None, spacing=12)
        inside = column(
            basis_row,
            self.warning,
            self.like_cohort,
            self.changes,
            self.kept,
            self.remarks,
            action,
            margin=10,
        )
        self.setLayout(column(Card(inside), self.sizes, self.pending, spacing=10))

    def help_topic(self) -> str:
        return "pilot-data.md#use-in-plan"

    def offer(self, description: Description | None, is_example: bool = False) -> None:
        self._description, self._is_example = description, is_example
        if description and description.summary.sampling != Sampling.COHORT:
            self.like_cohort.setChecked(False)
        self.refresh()

    def cite(self, own_words: str) -> None:
        if own_words != self._own_words:
            self._own_words = own_words
            self.refresh()

    def start_afresh(self) -> None:
        self.like_cohort.setChecked(False)
        self._choose(_ADVISED[0])

    def refresh(self) -> None:
        if self._description is None:
            self._runner.cancel()
            self._ranged_for = None
            self.button.setEnabled(False)
            return
        summary, inputs = self._summary(), self.session.plan.inputs
        self.like_cohort.setVisible(summary.non_cases_exposed is not None)
        available: list[Basis] = [*evidence.odds_ratios_on_offer(summary), "own"]
        self._basis = next(basis for basis in (self._wanted, *_ADVISED) if basis in available)
        for basis, button in self.bases.items():
            button.setEnabled(basis in available)
        self.bases[self._basis].setChecked(True)
        transfer = evidence.transfer_of(summary, inputs, self._basis)
        self.changes.show_table(planning.changes_table(inputs, transfer))
        self.warning.say(planning.range_warning(summary))
        self.kept.say(planning.left_standing(inputs, transfer))
        self.remarks.say(planning.remarks(summary, inputs, transfer))
        self.button.setEnabled(bool(transfer.carried) and not self._is_example)
        self.outcome.setText(self._outcome(transfer))
        if self._ranged_for != (summary, inputs):
            self._ranged_for = summary, inputs
            self._runner.cancel()
            try:
                with quick_only(0.03):
                    self._sizes = evidence.size_range(summary, inputs)
            except Deferred:
                self._sizes = None
                work = partial(evidence.size_range, summary, inputs)
                self._runner.start(work, self._show_sizes, delay_ms=TYPING_PAUSE_MS)
        self._show_sizes(self._sizes)

    def _summary(self) -> Summary:
        assert self._description
        summary = self._description.summary
        return summary.with_non_cases_as_controls() if self.like_cohort.isChecked() else summary

    def _outcome(self, transfer: evidence.Transfer) -> str:
        if self._is_example:
            return _("An example cannot go into the plan.")
        if not transfer.carried:
            return ""
        if transfer.design.exposure != (own := design_of(self.session.plan.inputs)).exposure:
            text = _("This also changes the kind of exposure, from “{now}” to “{then}”.")
            return text.format(now=_(own.exposure.label), then=_(transfer.design.exposure.label))
        if transfer.design is not own:
            return _("This also changes the design to {design}.").format(design=_(transfer.design.label))
        if self._plan_with_evidence() == self.session.plan:
            return _("These are in the plan, and the protocol cites their source.")
        return ""

    def _show_sizes(self, sizes: SizeRange | None) -> None:
        self._sizes = sizes
        self.sizes.show_table(planning.range_table(sizes, self._basis) if sizes else None)
        self.pending.say(_("Working out the size across the interval…") if self._runner.is_busy else "")

    def _choose(self, basis: Basis) -> None:
        self._wanted = basis
        self.refresh()

    def _plan_with_evidence(self) -> StudyPlan:
        assert self._description
        plan = self.session.plan
        transfer = evidence.transfer_of(self._summary(), plan.inputs, self._basis)
        return evidence.applied(
            plan, transfer, planning.origin(self._description, self._basis, self._own_words)
        )

    def _use(self) -> None:
        before, plan = self.session.plan, self._plan_with_evidence()
        if plan == before:
            return
        self.session.edit(plan)
        if design_of(plan.inputs) is design_of(before.inputs):
            message = _("The plan now uses this evidence. Undo takes it back.")
        else:
            message = _("The plan now uses this evidence, and its design is {design}. Undo takes it back.")
        self.session.announced.emit(message.format(design=_(design_of(plan.inputs).label)))
