import re
from string import Formatter

import pytest
from messages import messages
from plans import CONFOUNDERS, plan_with, size_text

from ccplan.cli.planning import answer_blocks
from ccplan.plan import edits
from ccplan.plan.calculation import curves
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import in_its_words
from ccplan.plan.designs.vaccine_wording import twins
from ccplan.plan.model import CurveSettings
from ccplan.report.answer import curve_text
from ccplan.report.formats.plain import as_text
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol

# Effectiveness is defined by an odds ratio, and a confounder's ties are odds ratios.
ALLOWED = (
    r"one minus the [\w -]*odds ratio|log odds ratio"
    r"|odds ratios? (of|per|with|are per|for the risk|stands for)(?! \d+(\.\d+)?[,.])"
    r"|adjusted odds ratio|from the odds ratio|odds ratio lies further|--exposure"
)


def fields(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


def test_each_twin_is_of_a_sentence_in_use_and_takes_its_figures():
    assert twins().keys() - set(messages()) == set()
    assert [twin for general, twin in twins().items() if fields(twin) != fields(general)] == []


@pytest.mark.parametrize(
    "design, inputs",
    [
        ("unmatched-vaccine", {"random_split": True, "ve_low": 0.2, "ve_high": 0.75, "ve": 0.9}),
        (
            "unmatched-vaccine",
            {"null_ve": 0.3, "sensitivity": 0.9, "case_sensitivity": 0.95, "unexposed_risk": 0.2},
        ),
        ("unmatched-vaccine", {"find": "precision", "population_exposure": 0.4}),
        ("unmatched-vaccine", {"find": "detect", "cases": 100, "controls": 300}),
        ("unmatched-vaccine", {"find": "power", "cases": 100, "controls": 300, "variables": CONFOUNDERS[:1]}),
        ("matched-vaccine", {"sides": 1}),
        ("stratified-vaccine", {"find": "controls", "cases": 200}),
    ],
)
def test_a_vaccine_plan_speaks_of_effectiveness_and_coverage(design, inputs):
    answers = {
        item.id: list(item.options)[-1] for item in ITEMS.values() if item.options and item.id != "matching"
    }
    material = material_for(plan := edits.with_checklist(plan_with(design, **inputs), answers=answers))
    text = as_text([*protocol(material, b"").blocks, *answer_blocks(material.evaluation)])
    with in_its_words(plan.inputs):
        for kind in curves.kinds_for(plan.inputs):
            text += curve_text.caption(
                drawn := curves.curves(material.answer, CurveSettings(kind))
            ) + curve_text.x_label(drawn)
    text = re.sub(
        ALLOWED + "|[Ss]everal exposures",
        "",
        " ".join(text.split("References")[0].split()) + text.split("Reproducing")[1],
        flags=re.IGNORECASE,
    )
    assert re.findall(r".{0,40}(?:odds ratio|expos).{0,40}", text, re.IGNORECASE) == []


def test_limits_change_places():
    """Woolf's interval for the expected counts of 103 cases and 309 controls is 0.25 to 0.65."""
    plan = plan_with("unmatched-vaccine", find="precision", p0=0.5, ratio=3, ve_width=0.403)
    assert "from 35% to 75%" in size_text(plan)
