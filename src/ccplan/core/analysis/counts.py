"""Counts of people, checked once."""

from dataclasses import dataclass, fields
from numbers import Integral

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.i18n import _

LARGEST_COUNT = 10_000_000


@dataclass(frozen=True)
class _Checked:
    def __post_init__(self) -> None:
        for field in fields(self):
            count = getattr(self, field.name)
            is_whole = isinstance(count, Integral) or (isinstance(count, float) and count.is_integer())
            if not is_whole or count < 0:
                raise InputError(field.name, _("A count must be a whole number, 0 or more."))
            if count > LARGEST_COUNT:
                message = _("A count can be at most {limit}.")
                raise InputError(field.name, message.format(limit=formatting.count(LARGEST_COUNT)))
            # Python's integers cannot overflow in the products of margins; numpy's can.
            object.__setattr__(self, field.name, int(count))


@dataclass(frozen=True)
class Counts(_Checked):
    exposed_cases: int
    exposed_controls: int
    unexposed_cases: int
    unexposed_controls: int

    @property
    def cells(self) -> tuple[int, int, int, int]:
        return self.exposed_cases, self.exposed_controls, self.unexposed_cases, self.unexposed_controls

    @property
    def cases(self) -> int:
        return self.exposed_cases + self.unexposed_cases

    @property
    def controls(self) -> int:
        return self.exposed_controls + self.unexposed_controls

    @property
    def exposed(self) -> int:
        return self.exposed_cases + self.exposed_controls

    @property
    def unexposed(self) -> int:
        return self.unexposed_cases + self.unexposed_controls

    @property
    def total(self) -> int:
        return self.cases + self.controls

    @property
    def has_empty_margin(self) -> bool:
        return 0 in (self.cases, self.controls, self.exposed, self.unexposed)


@dataclass(frozen=True)
class PairCounts(_Checked):
    """Matched pairs, by who in the pair was exposed."""

    both: int
    case_only: int
    control_only: int
    neither: int

    @property
    def total(self) -> int:
        return self.both + self.case_only + self.control_only + self.neither
