"""`ccplan new`, `check` and `export`."""

import argparse
import os
from pathlib import Path

from msgspec.structs import replace

from ccplan.cli.command import Commands, Output
from ccplan.cli.planning import add_planning_flags, answer_blocks, answer_data, evaluated
from ccplan.errors import InputError
from ccplan.i18n import _, language_codes
from ccplan.plan import edits, file
from ccplan.plan.calculation.result import differences
from ccplan.plan.designs import Inputs, in_its_words
from ccplan.plan.evaluation import evaluate
from ccplan.plan.model import StudyPlan
from ccplan.plan.options import OPTIONS
from ccplan.report import terms
from ccplan.report.answer import summary
from ccplan.report.document import Heading, Items, Paragraph
from ccplan.report.formats.plain import as_text


def register(commands: Commands) -> None:
    new = commands.add("new", _("write a study plan; with no flags, the opening example"), _new)
    new.add_argument("plan", metavar="PLAN", type=Path)
    new.add_argument("--title", default="", help=_("The study’s title."))
    new.add_argument("--force", action="store_true", help=_("Replace the file if it exists."))
    add_planning_flags(new)
    commands.add("check", _("recompute and review a plan"), _check).add_argument(
        "plan", metavar="PLAN", type=Path
    )
    export = commands.add(
        "export", _("write a plan’s protocol as .docx, .pdf, .html or .md, or its R script as .R"), _export
    )
    export.add_argument("plan", metavar="PLAN", type=Path)
    export.add_argument("out", metavar="OUT", type=Path)
    export.add_argument(
        "--form",
        choices=("full", "short"),
        help=_("The short form is the study size alone. Default: the plan’s."),
    )
    export.add_argument(
        "--language", choices=language_codes(), help=_("The protocol’s language. Default: the plan’s.")
    )
    export.add_argument(
        "--no-undecided", action="store_true", help=_("Leave out the list of what is still to decide.")
    )


def _new(arguments: argparse.Namespace) -> Output:
    is_bare = all(getattr(arguments, name) is None for name in OPTIONS)
    evaluation = evaluate(StudyPlan()) if is_bare else evaluated("size", arguments)
    if os.path.lexists(arguments.plan) and not arguments.force:
        message = _("“{name}” exists already: choose another name, or add --force to replace it.")
        raise InputError("", message.format(name=arguments.plan))
    plan = edits.with_all_inputs(StudyPlan(title=arguments.title), evaluation.plan.inputs)
    file.save(arguments.plan, plan, evaluation.result)
    written = Paragraph(_("Wrote {name}.").format(name=arguments.plan))
    return Output(answer_data(evaluation), as_text([*answer_blocks(evaluation), written]))


def _check(arguments: argparse.Namespace) -> Output:
    saved = file.load(arguments.plan)
    evaluation = evaluate(saved.plan)
    for problem in (*evaluation.problems, *evaluation.all_problems.values()):
        message = _("“{name}” is an unfinished draft. {input} ({key}): {problem}")
        place = {"name": arguments.plan.name, "input": Inputs.label_of(problem.field), "key": problem.field}
        raise InputError("", message.format(problem=problem, **place))
    changed = differences(saved.results, evaluation.result)
    keys = ("id", "severity", "item", "title", "text", "direction", "remedy")
    data = answer_data(evaluation) | {
        "findings": [{key: getattr(found, key) for key in keys} for found in evaluation.findings],
        "differences": [{"key": key, "stored": old, "recomputed": new} for key, old, new in changed],
    }
    blocks = answer_blocks(evaluation)
    if changed:
        blocks.insert(0, Paragraph(summary.differences(changed, saved.program_version)))
    with in_its_words(saved.plan.inputs):
        lines = tuple(
            terms.sentences(
                f"[{_(terms.SEVERITIES[found.severity])}] {found.title}.",
                summary.finding(found),
                found.remedy,
            )
            for found in evaluation.findings
        )
    blocks += [Heading(_("Findings")), Items(lines)] if lines else [Paragraph(_("There are no findings."))]
    return Output(data, as_text(blocks))


def _export(arguments: argparse.Namespace) -> Output:
    from ccplan.gui.export.writing import export_without_window

    saved = file.load(arguments.plan)
    if arguments.out.exists() and arguments.out.samefile(arguments.plan):
        raise InputError("OUT", _("This is the plan itself: choose another name."))
    settings = saved.plan.protocol
    settings = replace(
        settings,
        form=arguments.form or settings.form,
        language=arguments.language or settings.language,
        lists_undecided=settings.lists_undecided and not arguments.no_undecided,
    )
    result = export_without_window(replace(saved.plan, protocol=settings), arguments.out)
    lines = [_("Wrote {name}.").format(name=arguments.out)]
    if changed := differences(saved.results, result):
        lines.insert(0, summary.differences(changed, saved.program_version))
    return Output({"written": str(arguments.out)}, "\n".join(lines))
