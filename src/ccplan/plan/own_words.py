"""Text that ccplan itself puts into a plan, such as Age, or an example's notes, in another language."""

from collections.abc import Callable
from functools import cache

from msgspec.structs import asdict, replace

from ccplan.i18n import ENGLISH, language_codes, language_of, speaking, translated
from ccplan.plan import edits
from ccplan.plan.designs.starting_points import starting_points
from ccplan.plan.file import load
from ccplan.plan.inputs.fields import Listed
from ccplan.plan.model import StudyPlan
from ccplan.shipped import EXAMPLES

_TEXT_COLUMNS = ("name", "detail", "source")


def with_text(plan: StudyPlan, change: Callable[[str], str]) -> StudyPlan:
    """With `change` applied to the title, the notes and the words in each table."""
    tables = {
        name: tuple(
            replace(row, **{key: change(text) for key, text in asdict(row).items() if key in _TEXT_COLUMNS})
            for row in plan.inputs[name]
        )
        for name, about in plan.inputs.fields().items()
        if isinstance(about, Listed)
    }
    plan = edits.with_checklist(
        plan, notes={item: change(text) for item, text in plan.checklist.notes.items()}
    )
    return replace(plan, title=change(plan.title), inputs=plan.inputs.changed(**tables))


@cache
def own_words() -> frozenset[str]:
    """In English: those of the starting points and the examples."""
    found: set[str] = set()

    def keep(text: str) -> str:
        found.add(text)
        return text

    with speaking(ENGLISH):
        plans = [edits.with_inputs(StudyPlan(), **point.changes) for point in starting_points().values()]
    for plan in (*plans, *(load(path).plan for path in EXAMPLES.glob("*.json"))):
        with_text(plan, keep)
    return frozenset(found - {""})


def in_language(plan: StudyPlan) -> StudyPlan:
    """Whatever the researcher wrote, or changed by a letter, stays as it is."""
    english = {
        language_of(code).messages.get(text) or text: text
        for code in language_codes()
        for text in own_words()
    }
    return with_text(plan, lambda text: translated(english[text]) if text in english else text)
