"""What every registered design must do. A new design is tested here as soon as it is in the tables."""

import json
import math
import re
from pathlib import Path

import pytest
from independent import simulated_power
from plans import DESIGNS, FACTORS, plan_with, size_text

import ccplan
from ccplan.cli.main import main
from ccplan.gui.export.writing import FORMATS, export_without_window
from ccplan.plan import designs, edits, file
from ccplan.plan.calculation import curves
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import Inputs
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.fields import Record
from ccplan.plan.model import CurveSettings
from ccplan.plan.options import options_of
from ccplan.report.answer import summary, tables
from ccplan.report.answer.command_line import command_for
from ccplan.report.answer.working import working
from ccplan.report.designs import TEXTS
from ccplan.report.formats.plain import as_text

SOURCE = Path(ccplan.__file__).parent
every_design = pytest.mark.parametrize("name", DESIGNS)
both_directions = pytest.mark.parametrize("odds_ratio", [2.2, 0.45])


def planned(name, odds_ratio=2.2, **inputs):
    plan = plan_with(name, ratio=2, **{"method": "formula"} | inputs)
    design = solve(plan.inputs).study.design.with_odds_ratio(odds_ratio)
    return edits.with_inputs(plan, **DESIGNS[name].effect_changes(plan.inputs, design))


@every_design
@both_directions
def test_each_unknown_gives_the_others_back(name, odds_ratio):
    inputs = planned(name, odds_ratio).inputs
    size = solve(inputs).groups
    inputs = inputs.changed(cases=size.cases, controls=size.controls)
    assert 0.8 <= solve(inputs.changed(find="power")).power < 0.84
    fewer = math.floor(size.cases * 0.93) - 1
    assert solve(inputs.changed(find="power", cases=fewer, controls=2 * fewer)).power < 0.8
    if "detect" in DESIGNS[name].finds:
        detectable = solve(inputs.changed(find="detect")).detectable[odds_ratio > 1]
        assert math.log(detectable) == pytest.approx(math.log(odds_ratio), rel=0.05)
    assert solve(inputs.changed(find="controls")).groups.controls == pytest.approx(size.controls, rel=0.2)


def every_analysis(**odds_ratios):
    cases = [
        (name, analysis, odds_ratios[analysis])
        for name, design in DESIGNS.items()
        for analysis in design.analyses(Inputs())
    ]
    return pytest.mark.parametrize("name, analysis, odds_ratio", cases)


@every_analysis(score=0.4, wald=0.4, lr=2.5)
def test_true_power_gives_each_unknown_back_for_every_analysis(name, analysis, odds_ratio):
    inputs = planned(name, odds_ratio).inputs.changed(analysis=analysis, method="true-power")
    size = solve(inputs)
    assert 0.8 <= size.true_power.value == size.power < 0.83
    inputs = inputs.changed(cases=size.groups.cases, controls=size.groups.controls)
    assert solve(inputs.changed(find="power")).power == size.power
    if "detect" in DESIGNS[name].finds:
        detectable = solve(inputs.changed(find="detect"))
        assert math.log(detectable.detectable[odds_ratio > 1]) == pytest.approx(
            math.log(odds_ratio), rel=0.05
        )
        assert detectable.lowest_true_power >= 0.8
    controls = solve(inputs.changed(find="controls"))
    assert controls.groups.controls == pytest.approx(size.groups.controls, rel=0.2) and controls.power >= 0.8


@every_design
def test_it_is_saved_reopened_and_given_again_by_its_command(name, tmp_path, capsys):
    plan = planned(name, case_loss=0.1)
    result = evaluate(plan).result
    file.save(tmp_path / "plan.json", plan, result)
    saved = file.load(tmp_path / "plan.json")
    assert (saved.plan, saved.results) == (plan, result)
    words = command_for(plan.inputs).split()[1:]
    for choices in ([], ["--design", plan.inputs.design, "--exposure", plan.inputs.exposure]):
        assert main([*words, *choices, "--json"]) == 0
        printed = json.loads(capsys.readouterr().out)
        assert (printed["invite_cases"], printed["true_power"]) == (result.invite_cases, result.true_power)


@every_design
@both_directions
def test_every_curve_is_drawn_through_the_plan(name, odds_ratio):
    answer = solve(planned(name, odds_ratio).inputs)
    for kind in curves.kinds_for(answer.inputs):
        drawn = curves.curves(answer, CurveSettings(kind))
        (series,) = drawn.series
        assert series.y[series.x.index(drawn.planned[0])] == pytest.approx(drawn.planned[1], rel=0.02)
        assert sum(not math.isnan(y) for y in series.y) >= 8


@every_design
@both_directions
def test_every_unknown_is_put_into_words(name, odds_ratio):
    for find in DESIGNS[name].finds:
        size = solve((plan := planned(name, odds_ratio)).inputs).groups
        plan = edits.with_inputs(plan, find=find, cases=size.cases, controls=size.controls)
        answer = solve(plan.inputs)
        text = as_text([working(answer), tables.methods({answer.method: answer}, answer.method, find)])
        text += summary.headline(answer) + summary.assumptions(answer) + size_text(plan)
        assert f"{answer.groups.cases:,} cases" in text and not re.search(r"[{}]|\bnan\b|\binf\b", text)


@every_design
@pytest.mark.parametrize("ending", FORMATS)
def test_it_exports(qapp, tmp_path, name, ending):
    export_without_window(planned(name), tmp_path / f"out{ending}")
    assert (tmp_path / f"out{ending}").stat().st_size > 20_000  # the figure alone is larger


@every_design
def test_switching_to_it_and_back_loses_nothing(name):
    plan = plan_with(p0=0.37, odds_ratio=2.6, phi=0.31, odds_ratio_per_sd=1.7, ratio=3)
    there = edits.with_inputs(plan, **designs.choices_of(DESIGNS[name]))
    back = edits.with_inputs(there, design="unmatched", exposure="yes-no", analysis="score")
    assert back.inputs == plan.inputs


def test_the_tables_of_the_layers_agree():
    assert TEXTS.keys() == designs.DESIGNS.keys()


def test_no_two_inputs_share_a_name():
    parts = (getattr(Inputs(), key) for key in Inputs.__struct_fields__)
    assert sum(len(part.__struct_fields__) if isinstance(part, Record) else 1 for part in parts) == len(
        Inputs.homes()
    )


def test_few_files_outside_the_design_folders_name_a_design():
    """The words matched and stratified are also ways to handle a variable, in the checklist."""
    names = {"trend", "continuous", "unmatched", "matched", "stratified"}
    either = "|".join(names)
    pattern = rf'"(trend|continuous|unmatched)"|designs\.({either})|design [!=]= "|design (not )?in \("'
    naming = {
        path.relative_to(SOURCE).as_posix()
        for path in SOURCE.rglob("*.py")
        if "designs" not in path.parts and re.search(pattern, path.read_text(encoding="utf-8"))
    }
    assert naming == {
        "core/analysis/summary.py",
        "plan/evidence.py",
        "plan/file/migration.py",
        "plan/model.py",
    }


@every_analysis(score=2.5, wald=0.35, lr=0.4)
def test_its_true_power_is_that_of_a_simulation_that_shares_no_code(name, analysis, odds_ratio):
    inputs = planned(name, odds_ratio).inputs.changed(analysis=analysis, find="power", cases=30, controls=60)
    answer, design = solve(inputs), DESIGNS[name]
    options = dict(options_of(inputs)) | {"design": design.controls.name, "exposure": design.exposure.name}
    if "ve" in options or "factor" in options:
        options |= {"exposure": "yes-no", "odds_ratio": odds_ratio, "p0": options.get("p0", FACTORS[0].p0)}
    groups = answer.groups.cases_by_stratum, answer.groups.controls_by_stratum
    assert answer.true_power.value == pytest.approx(simulated_power(options, *groups, 12_000, 1), abs=0.016)
