"""The questions, whose wording is in resources/checklist.json. Plans store the ids, which never change."""

import msgspec

from ccplan.i18n import N_
from ccplan.plan.designs import design_of, in_use
from ccplan.plan.inputs.fields import Record
from ccplan.plan.model import Checklist, StudyPlan
from ccplan.shipped import CHECKLIST

# The inputs whose source each question asks for.
SOURCE_QUESTIONS = {
    "exposure_source": ("p0", "strata", "levels"),
    "effect_source": ("odds_ratio", "odds_ratio_per_sd", "odds_ratio_per_unit", "levels", "ve"),
}


class Option(Record, frozen=True):
    label: str
    statement: str  # what the protocol says when this is the answer


class Item(Record, frozen=True):
    """A question. One with no options is answered in the researcher's own words."""

    id: str
    topic: str
    question: str
    why: str
    options: dict[str, Option] = msgspec.field(default_factory=dict)
    prompt: str = ""  # for the researcher's own words, where they are wanted
    unless: dict[str, tuple[str, ...]] = msgspec.field(default_factory=dict)  # answers that settle it

    def chosen(self, checklist: Checklist) -> Option | None:
        return self.options.get(checklist.answers.get(self.id, ""))

    def note(self, checklist: Checklist) -> str:
        return checklist.notes.get(self.id, "").strip()

    def applies(self, plan: StudyPlan) -> bool:
        """One that has been answered stays, so that nothing that reaches the protocol is out of sight."""
        answers = plan.checklist.answers
        if self.id in answers or self.note(plan.checklist):
            return True
        is_settled = any(answers.get(item) in options for item, options in self.unless.items())
        return not (
            is_settled or self.id in design_of(plan.inputs).unasked(plan.inputs) or is_sourced(plan, self.id)
        )

    def is_decided(self, plan: StudyPlan) -> bool:
        checklist, named = plan.checklist, plan.variables
        if self.id == "variables":
            return bool(named) and all("undecided" not in (v.role, v.handling) for v in named)
        if (self.id, checklist.answers.get(self.id)) == ("sensitivity_analyses", "yes"):
            return bool(self.note(checklist))
        return self.chosen(checklist) is not None if self.options else bool(self.note(checklist))


class Section(Record, frozen=True):
    id: str
    title: str
    strobe: str
    newcastle_ottawa: str
    items: tuple[Item, ...]
    bears_on_size: bool = False

    def asked(self, plan: StudyPlan) -> list[Item]:
        return [item for item in self.items if item.applies(plan)]

    def undecided(self, plan: StudyPlan) -> list[Item]:
        return [item for item in self.asked(plan) if not item.is_decided(plan)]


def is_sourced(plan: StudyPlan, item: str) -> bool:
    """By evidence carried in from pilot data, or by the table of risk factors."""
    if item not in SOURCE_QUESTIONS:
        return False
    used = in_use(plan.inputs)
    if "factors" in used:
        return all(row.source.strip() for row in plan.inputs["factors"])
    return any(plan.source_of(name) for name in SOURCE_QUESTIONS[item] if name in used)


SECTIONS = msgspec.json.decode(CHECKLIST.read_bytes(), type=tuple[Section, ...])
ITEMS = {item.id: item for section in SECTIONS for item in section.items}

REGRESSION_ANSWERS = ("logistic", "conditional")  # to the question on analysis

ROLES = {
    "undecided": N_("Not decided"),
    "confounder": N_("Confounder"),
    "exposure_only": N_("Linked to exposure only"),
    "causal_path": N_("On the causal path"),
    "under_study": N_("Itself under study"),
}
HANDLINGS = {
    "undecided": N_("Not decided"),
    "matched": N_("Matched"),
    "restricted": N_("Restricted"),
    "stratified": N_("Stratified"),
    "adjusted": N_("Adjusted"),
    "not_measured": N_("Not measured"),
}
