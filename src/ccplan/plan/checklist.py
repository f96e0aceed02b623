"""The shape of the checklist, and a plan's progress through it. The wording is in `questions`."""

from dataclasses import dataclass

from ccplan.plan.model import Checklist


@dataclass(frozen=True)
class Option:
    label: str
    statement: str  # what the protocol says when this is the answer


@dataclass(frozen=True)
class Item:
    """A question. One with no options is answered in the researcher's own words."""

    id: str
    topic: str
    question: str
    why: str
    options: dict[str, Option]

    def chosen(self, checklist: Checklist) -> Option | None:
        return self.options.get(checklist.answers.get(self.id, ""))

    def note(self, checklist: Checklist) -> str:
        return checklist.notes.get(self.id, "").strip()

    def is_decided(self, checklist: Checklist) -> bool:
        if self.id == "variables":
            named = [variable for variable in checklist.variables if variable.name.strip()]
            return bool(named) and all("undecided" not in (v.role, v.handling) for v in named)
        return self.chosen(checklist) is not None if self.options else bool(self.note(checklist))


@dataclass(frozen=True)
class Section:
    id: str
    title: str
    strobe: str
    newcastle_ottawa: str
    items: tuple[Item, ...]

    def decided(self, checklist: Checklist) -> int:
        return sum(item.is_decided(checklist) for item in self.items)
