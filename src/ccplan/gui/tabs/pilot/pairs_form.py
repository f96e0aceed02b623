"""Matched pairs."""

from typing import TYPE_CHECKING

from ccplan.core.analysis.counts import PairCounts
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import Analysis
from ccplan.gui.tabs.pilot.square import SquareForm
from ccplan.gui.widgets.basic import Label
from ccplan.i18n import _
from ccplan.pilot.pasted import parse_pair_counts

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

_EXAMPLE = 18, 24, 10, 48


class PairsForm(SquareForm):
    kind = "pairs"

    def __init__(self, session: Session) -> None:
        cells = {
            "both": _("Pairs with both exposed"),
            "case_only": _("Pairs with only the case exposed"),
            "control_only": _("Pairs with only the control exposed"),
            "neither": _("Pairs with neither exposed"),
        }
        rows = _("Case exposed"), _("Case unexposed")
        columns = _("Control exposed"), _("Control unexposed")
        super().__init__(session, cells, rows, columns, parse_pair_counts)
        self.lay_out(Label(_("Count pairs, not people."), theme.MUTED), self.square)

    def analysis(self) -> Analysis:
        counts = PairCounts(*self.counts(_EXAMPLE))

        def analyse() -> "Evidence":
            from ccplan.core.analysis.pairs import analyse_pairs

            return analyse_pairs(counts)

        return analyse
