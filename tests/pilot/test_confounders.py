import numpy as np
import pytest
import statsmodels.api as sm
from plans import plan_with, size_text

from ccplan.pilot.analysis import analyse
from ccplan.pilot.choices import Choices
from ccplan.pilot.datafile import read_file
from ccplan.plan import evidence
from ccplan.report.pilot.planning import left_standing

RANDOM = np.random.RandomState(4)
AGE, MALE, REGION = RANDOM.normal(50, 10, 600), RANDOM.binomial(1, 0.4, 600), RANDOM.randint(3, size=600)
SMOKER = RANDOM.binomial(1, 1 / (1 + np.exp(2 - 0.02 * AGE - 0.6 * MALE)))
CASE = RANDOM.binomial(1, 1 / (1 + np.exp(3 - 0.04 * AGE - 0.5 * MALE - SMOKER)))


@pytest.fixture
def adjusted_for(tmp_path):
    rows = zip(CASE, SMOKER, AGE, MALE, np.array(["East", "North", "West"])[REGION], strict=True)
    path = tmp_path / "pilot.csv"
    path.write_text("case,smoker,age,male,region\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return lambda *names: analyse(read_file(path), Choices("case", "smoker", adjust=names)).summary


def used(plan, summary, origin):
    return evidence.applied(plan, evidence.transfer_of(summary, plan.inputs, "estimate"), origin)


def test_the_figures_are_those_of_two_regressions(adjusted_for):
    age, male = adjusted_for("age", "male").confounders
    controls, others = CASE == 0, sm.add_constant(np.column_stack([AGE, MALE]))
    to_exposure = sm.Logit(SMOKER[controls], others[controls]).fit(disp=0).params[1:]
    to_outcome = sm.Logit(CASE, np.column_stack([others, SMOKER])).fit(disp=0).params[1:3]
    units = [AGE[controls].std(ddof=1), 1]
    assert [age.with_exposure, male.with_exposure] == pytest.approx(np.exp(to_exposure * units))
    assert [age.with_outcome, male.with_outcome] == pytest.approx(np.exp(to_outcome * units))
    assert (age.share, male.share) == (None, pytest.approx(MALE[controls].mean()))


def test_categories_are_not_passed_off_as_independent_confounders(adjusted_for):
    transfer = evidence.transfer_of(adjusted_for("age", "region"), plan_with().inputs, "estimate")
    assert not transfer.confounders and "r2" in transfer.carried
    assert evidence.Remark.CONFOUNDERS_UNUSABLE in transfer.remarks


def test_confounders_from_earlier_evidence_are_pointed_out_and_cited_to_it(adjusted_for):
    plan = used(plan_with(), adjusted_for("age", "male"), "First.")
    later = adjusted_for("age")
    assert "figures for male stay" in left_standing(
        plan.inputs, evidence.transfer_of(later, plan.inputs, "estimate")
    )
    plan = used(plan, later, "Second.")
    text = size_text(plan)
    assert "the figures for male from earlier evidence. First." in text
    assert "the figures for Age from earlier evidence. Second." in text
