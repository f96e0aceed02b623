"""The one way in: any evidence to its description."""

from ccplan.core.analysis.pairs import PairsAnalysis
from ccplan.core.analysis.published import Published
from ccplan.core.analysis.strata import StrataAnalysis
from ccplan.core.analysis.two_by_two import TableAnalysis
from ccplan.pilot.results import DataAnalysis
from ccplan.report.pilot.counted import describe_pairs, describe_published, describe_strata, describe_table
from ccplan.report.pilot.description import Description
from ccplan.report.pilot.modelled import describe_data

Evidence = TableAnalysis | StrataAnalysis | PairsAnalysis | Published | DataAnalysis


def describe(evidence: Evidence) -> Description:
    match evidence:
        case TableAnalysis():
            return describe_table(evidence)
        case StrataAnalysis():
            return describe_strata(evidence)
        case PairsAnalysis():
            return describe_pairs(evidence)
        case Published():
            return describe_published(evidence)
        case DataAnalysis():
            return describe_data(evidence)
