"""The checklist's answers as sentences. Usual combinations have one sentence between them."""

from functools import cache

import msgspec

from ccplan.i18n import _
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.shipped import JOINED_STATEMENTS


class _Joined(msgspec.Struct, frozen=True):
    answers: dict[str, str]
    statement: str


@cache
def _joined() -> list[_Joined]:
    """The fullest first."""
    found = msgspec.json.decode(JOINED_STATEMENTS.read_bytes(), type=list[_Joined])
    return sorted(found, key=lambda one: -len(one.answers))


def prose(plan: StudyPlan, *ids: str) -> str:
    """The researcher's own words follow the sentence that holds their question's answer."""
    left, parts = {name: plan.checklist.answers.get(name, "") for name in ids}, []
    while left:
        name = next(iter(left))
        option = ITEMS[name].chosen(plan.checklist)
        alone = _Joined({name: left[name]}, option.statement if option else "")
        said = next(
            (one for one in _joined() if name in one.answers and one.answers.items() <= left.items()), alone
        )
        parts += [_(said.statement), *(note(plan, item) for item in said.answers)]
        left = {item: answer for item, answer in left.items() if item not in said.answers}
    return terms.sentences(*parts)


def note(plan: StudyPlan, item: str) -> str:
    return terms.as_sentence(ITEMS[item].note(plan.checklist))


def handled(plan: StudyPlan, *handlings: str) -> str:
    """The variables that are handled in one of these ways."""
    return terms.names_in_sentence(one.name for one in plan.variables if one.handling in handlings)
