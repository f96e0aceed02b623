"""`ccplan size`, `power`, `detect` and `controls`."""

import argparse
from functools import partial
from typing import Any

import msgspec

from ccplan.cli.command import Commands, Output, Parser
from ccplan.i18n import _
from ccplan.plan.calculation import alternatives
from ccplan.plan.designs import Inputs, in_its_words
from ccplan.plan.evaluation import Evaluation, evaluate
from ccplan.plan.inputs.covariates import Confounders
from ccplan.plan.inputs.fields import Choice, Rows, Switch
from ccplan.plan.inputs.records import Find
from ccplan.plan.model import StudyPlan
from ccplan.plan.options import OPTIONS, flag_of, inputs_from
from ccplan.report import terms
from ccplan.report.answer import notes, quoted_text, summary, tables
from ccplan.report.designs import text_of
from ccplan.report.document import Block, Paragraph
from ccplan.report.formats.plain import as_text


def register(commands: Commands) -> None:
    finds: dict[Find, str] = {
        "size": _("the cases and controls needed"),
        "power": _("the power of a study of given size"),
        "detect": _("the odds ratios that a study of given size can detect"),
        "controls": _("the controls needed for a fixed number of cases"),
    }
    for find, about in finds.items():
        add_planning_flags(commands.add(find, about, partial(_run, find)))


def add_planning_flags(parser: Parser) -> None:
    defaults = Inputs()
    for name, field in OPTIONS.items():
        text = _(field.option_help or field.help)
        if (
            name in defaults.fields()
            and not field.is_example
            and defaults[name] != ""
            and not isinstance(field, Switch)
        ):
            text = terms.sentences(text, _("Default: {value}.").format(value=defaults[name]))
        shape = "|".join(map(str, field.options)) if isinstance(field, Choice) else "X"
        how: dict[str, Any] = {"metavar": shape}
        if isinstance(field, Switch):
            how = {"action": "store_true", "default": None}
        elif isinstance(field, Confounders):
            how = {"action": "append", "metavar": "SHARE,G,H"}
        elif isinstance(field, Rows):
            how = {"action": "append", "metavar": "NAME,P0,OR"}
        parser.add_argument(flag_of(name), dest=name, help=text.replace("%", "%%"), **how)


def evaluated(find: Find, arguments: argparse.Namespace) -> Evaluation:
    evaluation = evaluate(
        StudyPlan(inputs=inputs_from(find, {name: getattr(arguments, name) for name in OPTIONS}))
    )
    for problem in (*evaluation.problems, *evaluation.side_problems):
        raise problem
    return evaluation


def _run(find: Find, arguments: argparse.Namespace) -> Output:
    evaluation = evaluated(find, arguments)
    return Output(answer_data(evaluation), as_text(answer_blocks(evaluation)))


def answer_data(evaluation: Evaluation) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.to_builtins(evaluation.result)
    data["cautions"] = [summary.caution(found, evaluation.plan.inputs) for found in evaluation.cautions]
    if evaluation.dips:
        data["dips"] = evaluation.dips.sizes
    if evaluation.confounder_costs:
        data["confounder_costs"] = evaluation.confounder_costs.each
    if evaluation.cheapest:
        data |= {"cheapest_ratio": evaluation.cheapest.ratio, "cheapest_cost": evaluation.cheapest.cost}
    return data


def answer_blocks(evaluation: Evaluation) -> list[Block]:
    with in_its_words(evaluation.plan.inputs):
        return _answer_blocks(evaluation)


def _answer_blocks(evaluation: Evaluation) -> list[Block]:
    answer = evaluation.answer
    assert answer
    details = [
        summary.assumptions(answer),
        summary.true_power(answer),
        summary.expected_power(evaluation),
        summary.adjustments(answer),
    ]
    if evaluation.dips:
        details.append(notes.dips(evaluation.dips))
    if answer.months_for(answer.groups):
        details.append(notes.time_saved(answer, alternatives.by_ratio(answer)))
    blocks: list[Block] = [
        Paragraph(summary.headline(answer)),
        Paragraph(terms.sentences(*details, text_of(answer).beside(), notes.cheapest(evaluation))),
        *(
            Paragraph(summary.caution(found, evaluation.plan.inputs), _("Caution:"))
            for found in evaluation.cautions
        ),
        *map(Paragraph, quoted_text.explained(evaluation.quoted) if evaluation.quoted else ()),
        tables.methods({answer.method: answer}, answer.method, answer.inputs.find),
        Paragraph(notes.true_power_basis(answer)),
    ]
    return blocks + [
        table
        for table in [tables.confounders(answer, evaluation.confounder_costs), text_of(answer).table()]
        if table
    ]
