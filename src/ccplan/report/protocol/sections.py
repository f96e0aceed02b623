"""The protocol, in STROBE order. Nothing is invented, and a section with nothing to say is left out."""

from collections.abc import Iterator, Sequence
from itertools import count

from ccplan.i18n import N_, _, language
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import ITEMS, SECTIONS, SOURCE_QUESTIONS
from ccplan.plan.evaluation import Evaluation
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.answer import bias_text, curve_text, summary, tables
from ccplan.report.answer.command_line import command_for
from ccplan.report.answer.grid_table import grid_table
from ccplan.report.designs import text_of
from ccplan.report.document import Block, Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.protocol import study_size
from ccplan.report.protocol.analysis import analysis
from ccplan.report.protocol.material import Material, as_in_protocol
from ccplan.report.protocol.prose import handled, note, prose
from ccplan.report.references import REFERENCES

Numbers = Iterator[int]  # for the tables, as they come

_ON_SIZE = ("r2", "variables.share", "phi", "case_loss", "control_loss")
_MATCHED_ON = {
    "individual": N_("Each case will have its own controls, matched on {names}."),
    "frequency": N_("Controls will be frequency-matched to cases on {names}."),
}


def protocol(material: Material, figure_png: bytes) -> Document:
    plan = material.evaluation.plan
    with as_in_protocol(plan):
        blocks = _short(material) if plan.protocol.form == "short" else _full(material, figure_png)
        byline = tuple(filter(None, [plan.investigators.strip()]))
        return Document(
            plan.title.strip() or _("Case-control study protocol"), byline, tuple(blocks), language().code
        )


def _short(material: Material) -> list[Block]:
    """For a grant or an ethics form. It has only a table that the calculation cannot do without."""
    words = text_of(material.answer)
    table = words.table() if material.answer.parts else None
    said = study_size.paragraphs(
        material.evaluation, material.sensitivity, _(words.table_pointer).format(number=1) if table else ""
    )
    body = [*_section(_("Study size"), *said, table), *_undecided(material.evaluation, is_short=True)]
    return [*body, *_references(body)]


def _full(material: Material, figure_png: bytes) -> list[Block]:
    plan, numbers = material.evaluation.plan, count(1)
    limitations = (
        Paragraph(summary.finding(one), terms.as_sentence(one.title))
        for one in material.evaluation.findings
        if one.is_limitation
    )
    body = [
        *_design(plan, material.answer),
        *_participants(plan, numbers),
        *_section(
            _("Measurement of exposure"),
            prose(plan, "exposure_method", "same_instrument", "blinding", "record_quality"),
        ),
        *_bias(material),
        *_size(material, figure_png, numbers),
        *_section(_("Statistical analysis"), *analysis(plan, material.answer)),
        *_section(_("Limitations"), *limitations),
        *_undecided(material.evaluation),
    ]
    how = _("This command, typed on one line, gives the numbers in the section on study size.")
    return [
        *body,
        *_references(body),
        *_section(_("Reproducing the numbers"), how, Command(command_for(plan.inputs))),
    ]


def _section(title: str, *content: Block | str | None) -> list[Block]:
    blocks = [Paragraph(part) if isinstance(part, str) else part for part in content if part]
    return [Heading(title), *blocks] if blocks else []


def _led(lead: str, text: str) -> Paragraph | None:
    return Paragraph(text, terms.as_sentence(lead)) if text else None


def _design(plan: StudyPlan, answer: Answer) -> list[Block]:
    opening = _(
        "We will carry out a case-control study, set out here in the order of the STROBE statement "
        "({citation})."
    )
    opening = opening.format(citation=REFERENCES["strobe"].short)
    facts = [
        _led(_(ITEMS[name].topic), note(plan, name))
        for name in ("outcome", "exposure", "population", "setting")
    ]
    about = prose(plan, "outcome_frequency", "temporality")
    if not (about or any(facts)):
        return []
    if len(answer.parts) > 1:
        names = terms.names_in_sentence(part.name for part in answer.parts)
        opening = terms.sentences(opening, _("The risk factors under study are {names}.").format(names=names))
    return _section(_("Study design and setting"), opening, *facts, about)


def _participants(plan: StudyPlan, numbers: Numbers) -> list[Block]:
    table, matched = tables.variables(plan), handled(plan, "matched")
    matching = prose(plan, "matching")
    if matched and (joined := _MATCHED_ON.get(plan.checklist.answers.get("matching", ""))):
        matching = terms.sentences(_(joined).format(names=matched), note(plan, "matching"))
    pointer = (
        _("Table {number} shows how each of the other variables will be handled.").format(
            number=next(numbers)
        )
        if table
        else ""
    )
    return _section(
        _("Participants"),
        prose(plan, "case_source", "case_timing", "case_sampling", "case_definition"),
        prose(plan, "control_source", "same_base", "at_risk", "exclusions"),
        terms.sentences(matching, pointer, note(plan, "variables")),
        table,
    )


def _bias(material: Material) -> list[Block]:
    answer, what_ifs, plan = material.answer, material.evaluation.what_ifs, material.evaluation.plan
    participation = prose(plan, "case_response", "control_response", "referral")
    said = [
        _led(_("Participation"), terms.sentences(participation, bias_text.selection(answer, what_ifs))),
        _led(_("Measurement error"), bias_text.measurement(answer, what_ifs)),
        _led(_("Recall bias"), bias_text.recall(answer, what_ifs)),
        _led(_("Interpreting the odds ratio"), bias_text.risk(answer, what_ifs, only_if_wanted=True)),
    ]
    if (
        any(said)
        or handled(plan, "not_measured")
        or plan.checklist.answers.get("sensitivity_analyses") == "bias"
    ):
        said.insert(3, _led(_("Unmeasured confounding"), bias_text.confounding(answer, what_ifs)))
    return _section(_("Bias"), *said)


def _size(material: Material, figure_png: bytes, numbers: Numbers) -> list[Block]:
    answer, evaluation, words = material.answer, material.evaluation, text_of(material.answer)
    has_effect_to_vary = answer.inputs.find != "detect" or any(answer.detectable)
    basis = [
        (words.table(), _(words.table_pointer)),
        (
            tables.confounders(answer, evaluation.confounder_costs),
            _("Table {number} gives what each confounder costs."),
        ),
    ]
    outlook = [
        (
            tables.sensitivity(answer, material.sensitivity) if has_effect_to_vary else None,
            _("Table {number} shows other departures from the assumptions; see also Figure 1."),
        ),
        (
            grid_table(answer.inputs, material.grid) if material.grid else None,
            _("Table {number} gives further sizes."),
        ),
    ]

    def pointers(some: Sequence[tuple[Table | None, str]]) -> str:
        return terms.sentences(*(pointer.format(number=next(numbers)) for table, pointer in some if table))

    said = study_size.paragraphs(evaluation, material.sensitivity, pointers(basis), pointers(outlook))
    figure = Figure(curve_text.caption(material.curves), figure_png) if has_effect_to_vary else None
    return _section(_("Study size"), *said, *(table for table, _pointer in (*basis, *outlook)), figure)


def _undecided(evaluation: Evaluation, is_short: bool = False) -> list[Block]:
    plan = evaluation.plan
    faults = [one for one in evaluation.findings if not one.is_limitation and one.severity != "note"]
    topics = {_(section.title): [_(item.topic) for item in section.undecided(plan)] for section in SECTIONS}
    if is_short:
        faults = [
            one for one in faults if one.is_beside_answer or one.severity == "serious" or one.item in _ON_SIZE
        ]
        topics = {
            _("Sources"): [
                _(item.topic)
                for section in SECTIONS
                for item in section.undecided(plan)
                if item.id in SOURCE_QUESTIONS
            ]
        }
    items = [terms.sentences(one.text, one.remedy) for one in faults] + [
        _("{section}, not yet stated: {topics}").format(
            section=title,
            topics=terms.as_sentence("; ".join(topic[:1].lower() + topic[1:] for topic in found)),
        )
        for title, found in topics.items()
        if found
    ]
    return _section(
        _("Still to decide"), Items(tuple(items)) if items and plan.protocol.lists_undecided else None
    )


def _references(body: list[Block]) -> list[Block]:
    """Exactly the works that the text cites."""
    text = " ".join(block.text for block in body if isinstance(block, Paragraph))
    cited = sorted((work.full for work in REFERENCES.values() if f"{work.short})" in text), key=str.casefold)
    return _section(_("References"), Items(tuple(cited), numbered=True) if cited else None)
