"""Which value of a column means "case" or "exposed"."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Floats
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.column import Column, ColumnKind, Groups, natural_order
from ccplan.pilot.encoding import Encoding
from ccplan.pilot.questions import Query, Question, Reply, StrayValue, as_missing, as_same

_MOST_WITH_STRAYS = 5
_MOST_OTHER_ANSWERS = 4


@dataclass(frozen=True)
class Coding:
    """The values of a two-valued column, by the side that each was put on."""

    column: str
    positive: tuple[str, ...]  # case, or exposed
    negative: tuple[str, ...]


def dichotomy(column: Column, role: str, field: str, chosen: str | None) -> tuple[Floats, Coding]:
    """1, 0 or NaN for each person. `role` names the column's option, `field` the option for `chosen`."""
    if column.kind is not ColumnKind.BINARY:
        raise _not_two_values(column, role, chosen)
    groups = column.groups
    sides = words.meanings(groups.keys)
    is_known = set(sides) == {True, False}
    choices = tuple(sorted(groups.labels, key=natural_order))
    names = {"column": words.quoted(column.name), "values": words.quoted_list(choices)}
    if chosen is not None:
        spelt = [words.key(label) for label in groups.labels]
        if words.key(chosen) not in spelt:
            message = _("The column {column} has no value {value}; it holds {values}.")
            raise Question(field, message.format(value=words.quoted(chosen), **names), choices)
        at = spelt.index(words.key(chosen))
        sides = [side == sides[at] if is_known else other == at for other, side in enumerate(sides)]
    elif not is_known or _is_named_for_the_other_side(column, role):
        if role == "outcome":
            message = _("The column {column} holds {values}: say which of them means a case.")
        else:
            message = _("The column {column} holds {values}: say which of them means exposed.")
        raise Question(field, message.format(**names), choices)
    positive, negative = (
        tuple(
            value
            for label, side in zip(groups.labels, sides, strict=True)
            if side is wanted
            for value in (label, *column.merged_into(label))
        )
        for wanted in (True, False)
    )
    return np.array([*sides, np.nan], dtype=np.float64)[groups.codes], Coding(column.name, positive, negative)


def _is_yes_or_no(groups: Groups) -> bool:
    """Perhaps with a few other answers, such as "former". Among many, Y and N are just letters."""
    sides = words.meanings(groups.keys)
    return {True, False} <= set(sides) and sides.count(None) <= _MOST_OTHER_ANSWERS


def check_no_unknowns(column: Column, role: str) -> None:
    """In a yes/no column, "unknown" is more likely a missing value than a third category."""
    groups = column.groups
    for at, key in enumerate(groups.keys if _is_yes_or_no(groups) else ()):
        if key.replace("’", "'") in words.UNKNOWN:
            message = _(
                "Row {row} has {word} in the yes/no column {column}: correct it, or declare it a code for a "
                "missing value."
            )
            row, word = column.first_row(groups.codes, at), groups.labels[at]
            shown = message.format(row=row, word=words.quoted(word), column=words.quoted(column.name))
            raise StrayValue(role, shown, column.name, word)


def categories(column: Column) -> Groups:
    """In reading order. Spellings of no and of yes become the first two categories."""
    groups = column.groups
    sides = words.meanings(groups.keys)
    if _is_yes_or_no(groups):
        others = [at for at, side in enumerate(sides) if side is None]
        others.sort(key=lambda at: natural_order(groups.labels[at]))
        order = [sides.index(False), sides.index(True), *others]
        own = [order.index(at) if side is None else int(side) for at, side in enumerate(sides)]
        places = np.array([*own, -1], dtype=np.intp)
    else:
        order = sorted(range(len(groups.labels)), key=lambda at: natural_order(groups.labels[at]))
        places = np.append(np.argsort(order), -1).astype(np.intp)
    return Groups(
        places[groups.codes], tuple(groups.labels[at] for at in order), tuple(groups.keys[at] for at in order)
    )


def levels(column: Column, reference: str, order: tuple[str, ...]) -> Groups:
    """An exposure's categories, with the reference first, and the others in any order that was given."""
    groups = categories(column)
    spelt, names = [words.key(label) for label in groups.labels], groups.labels
    places = {"column": words.quoted(column.name), "values": words.quoted_list(names)}
    if words.key(reference) not in spelt:
        message = _("The column {column} has no value {value}; it holds {values}.")
        raise Question("reference", message.format(value=words.quoted(reference), **places), names)
    first, wanted = words.key(reference), [words.key(label) for label in order]
    if order and (sorted(wanted) != sorted(spelt) or wanted[0] != first):
        message = _(
            "The order needs each value of the column {column} once, from the reference on: {values}."
        )
        raise Query("order", message.format(**places), column.name, [])
    ranked = [spelt.index(key) for key in wanted or sorted(spelt, key=lambda key: key != first)]
    codes = np.append(np.argsort(ranked), -1).astype(np.intp)[groups.codes]
    return Groups(codes, tuple(names[at] for at in ranked), tuple(groups.keys[at] for at in ranked))


def as_categories(labels: Sequence[str]) -> Reply:
    """Against the likeliest reference, which can then be changed."""
    ranked = sorted(labels, key=lambda label: (not _could_be_unexposed(label), natural_order(label)))
    text = _("Categories, against {value}")
    return Reply(text.format(value=words.quoted(ranked[0])), {"reference": ranked[0]})


def _could_be_unexposed(label: str) -> bool:
    return words.key(label) in words.NEGATIVE - {"f"} | {"never", "none", "low", "non-smoker", "nonsmoker"}


def check_code_page(column: Column, encoding: Encoding | None) -> None:
    """Ask for the code page where another likely one would group this column's people differently."""
    if encoding is None or not encoding.alternatives:
        return
    typed = [spelling.encode(encoding.name) for spelling in column.spellings[0]]
    if all(map(bytes.isascii, typed)):
        return

    def grouping(name: str) -> list[tuple[int, bool | None]]:
        places: dict[str, int] = {}
        keys = (words.key(spelling.decode(name, "replace")) for spelling in typed)
        return [(places.setdefault(key, len(places)), words.meaning(key)) for key in keys]

    usual = grouping(encoding.name)
    # A reading that tells apart only what this one merges, such as SÍ and sí, is the worse one.
    rivals = [name for name in encoding.alternatives if len(set(grouping(name))) < len(set(usual))]
    if rivals:
        message = _("The values in the column {column} depend on the file's encoding: choose one of {names}.")
        choices = (encoding.name, *rivals)
        message = message.format(column=words.quoted(column.name), names=formatting.listed(choices))
        raise Question("encoding", message, choices)


def _is_named_for_the_other_side(column: Column, role: str) -> bool:
    """In a column named "control", a 1 is unlikely to be a case."""
    is_yes_or_no = set(column.groups.keys) <= words.YES | words.NO
    name = words.key(column.name).removeprefix("is_").removeprefix("is ")
    others = words.UNEXPOSED | (words.CONTROL | {"healthy", "well"} if role == "outcome" else set())
    return is_yes_or_no and name in others


def _not_two_values(column: Column, role: str, chosen: str | None) -> InputError:
    groups, name = column.groups, words.quoted(column.name)
    if not groups.labels:
        return InputError(role, _("The column {column} is empty.").format(column=name))
    if len(groups.labels) == 1:
        message = _("Everybody has {value} in the column {column}, so there is nothing to compare.")
        return InputError(role, message.format(value=words.quoted(groups.labels[0]), column=name))
    sides = words.meanings(groups.keys)
    unknown = [at for at, side in enumerate(sides) if side is None]
    unsettled = [at for at in unknown if groups.keys[at] != words.key(chosen or "")]
    rarest = min(
        unsettled or range(len(groups.keys)),
        key=lambda at: (
            groups.keys[at] not in words.UNKNOWN,
            _could_be_unexposed(groups.labels[at]),
            groups.sizes[at],
        ),
    )
    message = _("The column {column} must hold two values, but it holds {values}; row {row} has {value}.")
    message = message.format(
        column=name,
        values=words.quoted_list(groups.labels),
        row=column.first_row(groups.codes, rarest),
        value=words.quoted(groups.labels[rarest]),
    )
    can_be_levels = role == "exposure" and chosen is None and len(groups.labels) <= limits.CATEGORIES
    others = [as_categories(groups.labels)] if can_be_levels else []
    is_all_words = len(unknown) == len(groups.labels)
    if can_be_levels and is_all_words:
        message = _(
            "The column {column} holds {values}: compare them as categories, or bring them down to two."
        )
        message = message.format(column=name, values=words.quoted_list(groups.labels))
    if len(groups.labels) > _MOST_WITH_STRAYS and is_all_words:
        return Query(role, message, column.name, others)  # or the wrong column, such as names
    stray = groups.labels[rarest]
    commonest = [groups.labels[at] for at in np.argsort(-groups.sizes, kind="stable") if at != rarest]
    others += [as_same(column.name, stray, label) for label in commonest[:_MOST_OTHER_ANSWERS]]
    if can_be_levels and is_all_words and groups.keys[rarest] not in words.UNKNOWN:
        return Query(role, message, column.name, [*others, as_missing(column.name, [stray])])
    return StrayValue(role, message, column.name, stray, others)
