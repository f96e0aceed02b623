"""The protocol section, in STROBE order, from the checklist and the numbers. Nothing is invented."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.curves import Curves, curves
from ccplan.plan.calculation.sensitivity import Sensitivity, sensitivity
from ccplan.plan.checklist.questions import ITEMS, REGRESSION_ANSWERS, SECTIONS
from ccplan.plan.designs import Inputs, in_its_words
from ccplan.plan.evaluation import Evaluation, evaluate
from ccplan.plan.model import CurveSettings, StudyPlan
from ccplan.report import terms
from ccplan.report.answer import bias_text, curve_text, summary, tables
from ccplan.report.answer.command_line import command_for
from ccplan.report.answer.grid_table import grid_table
from ccplan.report.designs import text_of
from ccplan.report.document import Block, Command, Document, Figure, Heading, Items, Paragraph
from ccplan.report.protocol import study_size
from ccplan.report.protocol.study_size.sources import is_sourced
from ccplan.report.references import REFERENCES

_ANALYSIS = ("crude_and_adjusted", "exposure_count", "model_fit", "missing_data", "sensitivity_analyses")


@dataclass(frozen=True)
class Material:
    """All the numbers of a protocol; working them out is the slow part."""

    evaluation: Evaluation
    answer: Answer
    sensitivity: Sensitivity
    curves: Curves
    grid: list[grid.GridRow]


def material_for(plan: StudyPlan) -> Material:
    with in_its_words(plan.inputs):
        return _material_for(plan)


def _material_for(plan: StudyPlan) -> Material:
    evaluation = evaluate(plan)
    answer = evaluation.answer
    for problem in evaluation.all_problems.values():
        message = _("The protocol cannot be written until this input is mended. {input}: {problem}")
        raise InputError("", message.format(input=Inputs.label_of(problem.field), problem=problem))
    assert answer
    try:
        drawn = curves(answer, plan.curves)
    except InputError:
        drawn = curves(answer, CurveSettings())
    return Material(evaluation, answer, sensitivity(answer), drawn, _grid(plan))


def _grid(plan: StudyPlan) -> list[grid.GridRow]:
    if not (plan.grid.in_protocol and grid.axes(plan.inputs)):
        return []
    try:
        return grid.rows_for(plan.inputs, grid.combinations(plan.inputs, plan.grid.values))
    except InputError as error:
        message = _("The protocol cannot be written until its table of sizes is mended. {input}: {problem}")
        raise InputError("", message.format(input=Inputs.label_of(error.field), problem=error)) from None


def protocol(material: Material, figure_png: bytes) -> Document:
    with in_its_words(material.answer.inputs):
        return _protocol(material, figure_png)


def _protocol(material: Material, figure_png: bytes) -> Document:
    plan = material.evaluation.plan
    body = [
        *_design(plan),
        *_participants(plan),
        *_section(_("Measurement of exposure"), plan, *_ids("measurement")),
        *_bias(material),
        *_size(material, figure_png),
        *_analysis(plan, material.answer),
        *_limitations(material.evaluation),
        *_undecided(material.evaluation),
    ]
    blocks = [
        *body,
        *_references(body),
        Heading(_("Reproducing the numbers")),
        Paragraph(_("This command, typed on one line, gives the numbers in the section on study size.")),
        Command(command_for(plan.inputs)),
    ]
    byline = tuple(filter(None, [plan.investigators.strip()]))
    return Document(plan.title.strip() or _("Case-control study protocol"), byline, tuple(blocks))


def _ids(section_id: str) -> list[str]:
    return [item.id for section in SECTIONS if section.id == section_id for item in section.items]


def _prose(plan: StudyPlan, *ids: str) -> str:
    parts = []
    for item in (ITEMS[name] for name in ids):
        option = item.chosen(plan.checklist)
        parts += [_(option.statement) if option else "", terms.as_sentence(item.note(plan.checklist))]
    return terms.sentences(*parts)


def _section(title: str, plan: StudyPlan, *ids: str, level: int = 1) -> Iterator[Block]:
    yield Heading(title, level)
    yield Paragraph(_prose(plan, *ids) or _("Not yet decided."))


def _design(plan: StudyPlan) -> Iterator[Block]:
    yield Heading(_("Study design and setting"))
    opening = _(
        "This is a case-control study, described here in the order of the STROBE statement ({citation})."
    )
    opening = opening.format(citation=REFERENCES["strobe"].short)
    yield Paragraph(terms.sentences(opening, _prose(plan, "outcome_frequency", "temporality")))
    for item in (ITEMS[name] for name in ("outcome", "exposure", "population", "setting")):
        if note := item.note(plan.checklist):
            yield Paragraph(terms.as_sentence(note), lead=terms.as_sentence(_(item.topic)))


def _participants(plan: StudyPlan) -> Iterator[Block]:
    yield Heading(_("Participants"))
    yield from _section(
        _("Cases"), plan, "case_source", "case_timing", "case_definition", "case_sampling", level=2
    )
    yield from _section(_("Controls"), plan, *_ids("controls"), level=2)
    yield from _section(_("Matching and other variables"), plan, *_ids("matching"), level=2)
    if table := tables.variables(plan):
        yield table


def _bias(material: Material) -> Iterator[Block]:
    answer, what_ifs = material.answer, material.evaluation.what_ifs
    paragraphs = [
        (
            _("Participation."),
            terms.sentences(
                _prose(material.evaluation.plan, "case_response", "control_response", "referral"),
                bias_text.selection(answer, what_ifs),
            ),
        ),
        (_("Measurement error."), bias_text.measurement(answer, what_ifs)),
        (_("Recall bias."), bias_text.recall(answer, what_ifs)),
        (_("Unmeasured confounding."), bias_text.confounding(answer, what_ifs)),
        (_("Interpreting the odds ratio."), bias_text.risk(answer, what_ifs, only_if_wanted=True)),
    ]
    yield Heading(_("Bias"))
    yield from [Paragraph(text, lead) for lead, text in paragraphs if text] or [
        Paragraph(_("Not yet decided."))
    ]


def _size(material: Material, figure_png: bytes) -> Iterator[Block]:
    answer, evaluation = material.answer, material.evaluation
    yield Heading(_("Study size"))
    yield from map(Paragraph, study_size.paragraphs(evaluation, material.sensitivity))
    words = text_of(answer)
    own = [
        (
            tables.confounders(answer, evaluation.confounder_costs),
            _("Table {number} gives what each confounder costs."),
        ),
        (words.table(), _(words.table_pointer)),
        (
            grid_table(answer.inputs, material.grid) if material.grid else None,
            _("Table {number} gives the size under other assumptions."),
        ),
    ]
    shown = [(table, pointer) for table, pointer in own if table]
    moves = _(
        "Table {number} shows what follows if the exposure or the odds ratio is not as assumed, and Figure 1 "
        "sets the planned study among its alternatives."
    )
    numbered = enumerate(
        [*(pointer for _table, pointer in shown), moves], 2 if evaluation.plan.variables else 1
    )
    yield Paragraph(terms.sentences(*(pointer.format(number=number) for number, pointer in numbered)))
    yield from (table for table, _pointer in shown)
    yield tables.sensitivity(answer, material.sensitivity)
    yield Figure(curve_text.caption(material.curves), figure_png)


def _analysis(plan: StudyPlan, answer: Answer) -> Iterator[Block]:
    """It names the test that the size is for, unless the checklist names another kind of analysis."""
    named, is_classical = plan.checklist.answers.get("analysis"), answer.study.design.analysis == "score"
    agrees = named == answer.design.classical_answer if is_classical else named in (None, *REGRESSION_ANSWERS)
    test = (
        _("The exposure will be tested by {test}.").format(test=text_of(answer).test()[1]) if agrees else ""
    )
    yield Heading(_("Statistical analysis"))
    yield Paragraph(
        terms.sentences(_prose(plan, "analysis"), test, _prose(plan, *_ANALYSIS)) or _("Not yet decided.")
    )


def _limitations(evaluation: Evaluation) -> Iterator[Block]:
    limitations = [finding for finding in evaluation.findings if finding.is_limitation]
    if limitations:
        yield Heading(_("Limitations"))
        yield from (
            Paragraph(summary.finding(found), terms.as_sentence(found.title)) for found in limitations
        )


def _undecided(evaluation: Evaluation) -> Iterator[Block]:
    plan = evaluation.plan
    faults = [found for found in evaluation.findings if not found.is_limitation and found.severity != "note"]
    undecided = [
        _("{section}: {topics}").format(section=_(section.title), topics=terms.as_sentence("; ".join(topics)))
        for section in SECTIONS
        if (
            topics := [
                _(item.topic)
                for item in section.items
                if not (is_sourced(plan, item.id) or item.is_decided(plan))
            ]
        )
    ]
    if faults or undecided:
        yield Heading(_("Still to be decided"))
    yield from (
        Paragraph(terms.sentences(found.text, found.remedy), terms.as_sentence(found.title))
        for found in faults
    )
    if undecided:
        yield Paragraph(_("These points of the design are undecided:"))
        yield Items(tuple(undecided))


def _references(body: list[Block]) -> Iterator[Block]:
    """Exactly the works that the text cites."""
    text = " ".join(block.text for block in body if isinstance(block, Paragraph))
    yield Heading(_("References"))
    yield Items(
        tuple(
            sorted((work.full for work in REFERENCES.values() if f"{work.short})" in text), key=str.casefold)
        ),
        numbered=True,
    )
