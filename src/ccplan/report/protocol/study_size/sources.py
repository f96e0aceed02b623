"""Where the assumptions come from."""

from collections.abc import Iterator

from ccplan.formatting import listed
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import ITEMS, is_sourced
from ccplan.plan.designs import in_use
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.protocol.study_size.decision import says_effect_matters

_NAMES = {
    "p0": N_("the exposure among controls"),
    "strata": N_("the strata"),
    "levels": N_("the levels’ shares and odds ratios"),
    "phi": N_("phi"),
    "r2": N_("R²"),
    **dict.fromkeys(("odds_ratio", "odds_ratio_per_sd", "odds_ratio_per_unit", "ve"), N_("the odds ratio")),
    "sd": N_("the standard deviation"),
}


def sources(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    used = in_use(plan.inputs)
    taken: dict[str, list[str]] = {}  # by description, as the same evidence may have been used twice
    for source in plan.sources:
        cited = taken.setdefault(source.description, [])
        cited += [_(_NAMES[name]) for name in used if name in _NAMES and plan.source_of(name) is source]
        if "variables" in used and (confounders := plan.confounders_from(source)):
            cited.append(_("the figures for {names}").format(names=listed(confounders)))
    for description, cited in taken.items():
        if cited:
            text = _("We took {inputs} from earlier evidence. {source}")
            yield text.format(inputs=listed(cited), source=terms.as_sentence(description))
    for item, name, applies in (
        (ITEMS["exposure_source"], "p0", bool(answer.study.design.expected_counts(answer.groups))),
        (ITEMS["effect_source"], "odds_ratio", plan.inputs.find != "detect"),
    ):
        option, note = item.chosen(plan.checklist), item.note(plan.checklist)
        is_said = is_sourced(plan, item.id) or (name == "odds_ratio" and says_effect_matters(plan, answer))
        if applies and option and not is_said:
            statement = _(option.statement)
            yield f"{statement.removesuffix('.')} ({note.removesuffix('.')})." if note else statement
        elif applies and note:
            yield _("Source for {input}: {note}").format(input=_(_NAMES[name]), note=terms.as_sentence(note))
