"""The questions, whose wording is in resources/checklist.json. Plans store the ids, which never change."""

import msgspec

from ccplan.i18n import N_
from ccplan.plan.inputs.fields import Record
from ccplan.plan.model import Checklist, StudyPlan
from ccplan.shipped import CHECKLIST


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

    def chosen(self, checklist: Checklist) -> Option | None:
        return self.options.get(checklist.answers.get(self.id, ""))

    def note(self, checklist: Checklist) -> str:
        return checklist.notes.get(self.id, "").strip()

    def is_decided(self, plan: StudyPlan) -> bool:
        checklist, named = plan.checklist, plan.variables
        if self.id == "variables":
            return bool(named) and all("undecided" not in (v.role, v.handling) for v in named)
        return self.chosen(checklist) is not None if self.options else bool(self.note(checklist))


class Section(Record, frozen=True):
    id: str
    title: str
    strobe: str
    newcastle_ottawa: str
    items: tuple[Item, ...]

    def decided(self, plan: StudyPlan) -> int:
        return sum(item.is_decided(plan) for item in self.items)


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
