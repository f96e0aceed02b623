"""Codes that the researcher typed, as they apply to one file."""

from dataclasses import replace

from ccplan.pilot.choices import Choices
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.numerals import read_numeral


def for_file(data: DataFile, choices: Choices) -> Choices:
    return _by_labels(data, _with_no_set(data, choices))


def _with_no_set(data: DataFile, choices: Choices) -> Choices:
    """A code for every column spares set 9 of 60, but not a set 999."""
    codes = [(code, int(code)) for code in choices.missing if code.strip().isdecimal()]
    if not (codes and choices.sets):
        return choices
    numerals = map(read_numeral, data.column(choices.sets, field="sets").groups.labels)
    numbers = {one.value for one in numerals if one} - {number for _code, number in codes}
    apart = tuple((choices.sets, code) for code, number in codes if number > 2 * max(numbers, default=number))
    return choices.answered({"missing_in": apart})


def _by_labels(data: DataFile, choices: Choices) -> Choices:
    """A code that has a label in Stata or SPSS is seen only as that label."""
    exposure, label = (
        (choices.case_exposure or "") if choices.row == "pair" else choices.exposure,
        data.label_of,
    )
    missing = [(name, code) for _role, name in choices.columns for code in choices.notation(name).missing]
    labelled = [(name, label(name, code)) for name, code in missing if label(name, code) != code]
    return replace(
        choices,
        case_value=choices.case_value and label(choices.outcome, choices.case_value),
        exposed_value=choices.exposed_value and label(exposure, choices.exposed_value),
        reference=choices.reference and label(exposure, choices.reference),
        order=tuple(label(exposure, level) for level in choices.order),
        missing_in=(*choices.missing_in, *labelled),
        same=tuple((name, label(name, one), label(name, other)) for name, one, other in choices.same),
        leave_out=tuple((name, label(name, value)) for name, value in choices.leave_out),
    )
