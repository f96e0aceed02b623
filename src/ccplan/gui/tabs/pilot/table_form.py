"""One 2x2 table."""

from typing import TYPE_CHECKING

from msgspec.structs import replace

from ccplan.core.analysis.counts import Counts
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import Analysis, cohort_box
from ccplan.gui.tabs.pilot.square import SquareForm
from ccplan.i18n import N_, _
from ccplan.pilot.pasted import parse_counts
from ccplan.plan.pilot_work import FormEntries

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

CELLS = {
    "exposed_cases": N_("Exposed cases"),
    "exposed_controls": N_("Exposed controls"),
    "unexposed_cases": N_("Unexposed cases"),
    "unexposed_controls": N_("Unexposed controls"),
}
_EXAMPLE = 30, 18, 20, 32


class TableForm(SquareForm):
    kind = "table"

    def __init__(self, session: Session) -> None:
        cells = {name: _(label) for name, label in CELLS.items()}
        rows, columns = (_("Exposed"), _("Unexposed")), (_("Cases"), _("Controls"))
        super().__init__(session, cells, rows, columns, parse_counts)
        self.cohort = cohort_box()
        self.cohort.toggled.connect(self._name_controls)
        self.cohort.clicked.connect(lambda: self.edit())
        self.lay_out(self.square, self.cohort)

    def analysis(self) -> Analysis:
        counts, cohort = Counts(*self.counts(_EXAMPLE)), self.cohort.isChecked()

        def analyse() -> "Evidence":
            from ccplan.core.analysis.two_by_two import analyse_table

            return analyse_table(counts, cohort)

        return analyse

    def entered(self) -> FormEntries:
        return replace(super().entered(), cohort=self.cohort.isChecked())

    def show_entered(self, entries: FormEntries) -> None:
        super().show_entered(entries)
        self.cohort.setChecked(entries.cohort)

    def _name_controls(self, is_cohort: bool) -> None:
        self.headings[1].setText(_("Non-cases") if is_cohort else _("Controls"))
