"""`ccplan size`, `power`, `detect` and `controls`."""

import argparse
from functools import partial
from typing import Any

import msgspec

from ccplan.cli.command import Commands, Output, Parser
from ccplan.i18n import _
from ccplan.plan.evaluation import Evaluation, evaluate
from ccplan.plan.fields import FIELDS
from ccplan.plan.model import Find, Inputs, StudyPlan
from ccplan.plan.options import CHOICES, OPTIONS, flag_of, inputs_from
from ccplan.report import summary, tables, terms
from ccplan.report.document import Block, Paragraph
from ccplan.report.plain import as_text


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
    helps = {
        "design": _("The study design."),
        "method": _("The method, for the unmatched design."),
        "sides": _("A one-sided test looks in the direction of the stated effect."),
        "share": _("For strata: each one’s share of the cases, separated by commas."),
        "p0": _(
            "The share of controls exposed, as 0.2 or 20%. A list for strata; for levels, the controls’ "
            "shares."
        ),
        "odds_ratio": _(
            "The odds ratio. Per standard deviation for a continuous exposure; a list for levels."
        ),
        "p1": _("The share of cases exposed, in place of --or."),
    }
    defaults = Inputs()
    for name in OPTIONS:
        text = helps.get(name) or _(FIELDS[name].help)
        if name not in ("p0", "odds_ratio", "p1", "ci_ratio") and getattr(defaults, name, "") != "":
            text = terms.sentences(text, _("Default: {value}.").format(value=getattr(defaults, name)))
        shape = "|".join(map(str, CHOICES[name])) if name in CHOICES else "X"
        parser.add_argument(flag_of(name), dest=name, metavar=shape, help=text.replace("%", "%%"))


def evaluated(find: Find, arguments: argparse.Namespace) -> Evaluation:
    evaluation = evaluate(
        StudyPlan(inputs=inputs_from(find, {name: getattr(arguments, name) for name in OPTIONS}))
    )
    for problem in evaluation.problems:
        raise problem
    return evaluation


def _run(find: Find, arguments: argparse.Namespace) -> Output:
    evaluation = evaluated(find, arguments)
    return Output(answer_data(evaluation), as_text(answer_blocks(evaluation)))


def answer_data(evaluation: Evaluation) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.to_builtins(evaluation.result)
    if evaluation.dips:
        data["dips"] = evaluation.dips.sizes
    if evaluation.cheapest:
        data |= {"cheapest_ratio": evaluation.cheapest.ratio, "cheapest_cost": evaluation.cheapest.cost}
    return data


def answer_blocks(evaluation: Evaluation) -> list[Block]:
    answer = evaluation.answer
    assert answer
    details = [summary.assumptions(answer), summary.true_power(answer), summary.adjustments(answer)]
    if evaluation.dips:
        details.append(summary.dips(evaluation.dips))
    if evaluation.remedy:
        details[1] = terms.sentences(
            summary.shortfall(answer), terms.as_sentence(summary.remedy(evaluation.remedy))
        )
    blocks: list[Block] = [
        Paragraph(summary.headline(answer)),
        Paragraph(terms.sentences(*details, summary.cheapest(evaluation))),
        tables.methods({answer.method: answer}, answer.method, answer.inputs.find),
        Paragraph(summary.true_power_basis(answer)),
    ]
    return blocks + [table for table in [tables.of_design(answer)] if table]
