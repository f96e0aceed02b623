"""The part that each column of a file plays."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ccplan import formatting
from ccplan.gui import theme
from ccplan.gui.tabs.pilot.controls import CheckList, Entry, narrow_choice
from ccplan.gui.tabs.pilot.form import cohort_box
from ccplan.gui.widgets.basic import Choice, Label, column
from ccplan.i18n import N_, _
from ccplan.pilot.choices import NEEDED, Choices
from ccplan.pilot.preview import Preview
from ccplan.pilot.words import quoted

_CHOICES = {
    "outcome": (N_("Outcome"), N_("The column that tells cases from controls.")),
    "case_value": (N_("A case has"), N_("The value in the outcome column that means a case.")),
    "exposure": (N_("Exposure"), N_("A column with two values, such as yes and no, or with an amount.")),
    "exposed_value": (N_("The exposed have"), N_("The value in the exposure column that means exposed.")),
    "strata": (N_("Strata"), N_("A column of groups to compare people within, such as age group.")),
    "sets": (N_("Matched sets"), N_("The column that numbers each case together with its own controls.")),
}
_LISTS = {
    "adjust": (N_("Confounders to adjust for"), N_("Tick the columns to allow for in a regression."), 6),
    "categories": (
        N_("Numbers that are codes, not amounts"),
        N_("Tick a confounder whose numbers name groups, such as 1, 2 and 3 for three wards."),
        3,
    ),
    "missing_in": (N_("Values to treat as missing"), N_("A row with a ticked value is left out."), 3),
}
_VALUES = ("case_value", "exposed_value")


def next_step(choices: Choices) -> str:
    """Empty once every column that is needed has been chosen."""
    role = next((role for role in NEEDED[choices.row] if not getattr(choices, role)), None)
    if role == "outcome":
        return _("Under Outcome, choose the column that tells cases from controls.")
    return _("Now choose a column for {part}.").format(part=_(_CHOICES[role][0])) if role else ""


class ColumnsPanel(QWidget):
    chosen = Signal(str, object)  # an option of Choices, and its new value

    def __init__(self) -> None:
        super().__init__()
        self._codes: dict[tuple[str, str], str] = {}
        self.choices = {name: narrow_choice(_(label)) for name, (label, _about) in _CHOICES.items()}
        self.lists = {name: CheckList(_(label), lines) for name, (label, _about, lines) in _LISTS.items()}
        self.entries: dict[str, Entry] = {}
        controls: dict[str, Choice | CheckList] = {**self.choices, **self.lists}
        for name, control in controls.items():
            label, about = _CHOICES.get(name) or _LISTS[name][:2]
            control.setObjectName(f"pilot.{name}")
            control.chosen.connect(partial(self._choose, name))
            self.entries[name] = Entry(control, _(label), _(about))
        for name in _VALUES:
            self.choices[name].setPlaceholderText(_("Choose a value"))
        self.cohort = cohort_box()
        self.cohort.clicked.connect(lambda: self.chosen.emit("cohort", self.cohort.isChecked()))
        self.entries["cohort"] = Entry(self.cohort)
        self.as_amount, self.adjusted = Label(tone=theme.MUTED), Label(tone=theme.MUTED)
        entries = self.entries
        self.setLayout(
            column(
                *(entries[name] for name in ("outcome", "case_value", "exposure", "exposed_value")),
                self.as_amount,
                entries["adjust"],
                self.adjusted,
                *(entries[name] for name in ("categories", "missing_in", "strata", "sets", "cohort")),
                spacing=5,
            )
        )

    def clear(self) -> None:
        self._codes.clear()
        self.hide()
        self.show_preview(Preview({}, (), None), Choices("", ""))

    def show_choices(self, names: tuple[str, ...], choices: Choices) -> None:
        columns = {name: name for name in names}
        for role in ("outcome", "exposure"):
            self.choices[role].offer({"": _("Choose a column"), **columns})
            self.choices[role].select(getattr(choices, role))
        for role in ("strata", "sets"):
            self.choices[role].offer({"": _("None"), **columns})
            self.choices[role].select(getattr(choices, role) or "")
        taken = choices.outcome, choices.exposure, choices.strata, choices.sets
        self.lists["adjust"].offer({name: name for name in names if name not in taken}, choices.adjust)
        # A ticked column may be scrolled out of sight.
        ticked = formatting.listed([quoted(name) for name in choices.adjust])
        self.adjusted.say(_("Adjusted for {names}.").format(names=ticked) if ticked else "")
        self.cohort.setChecked(choices.cohort)
        self._codes = {code: label for code, label in self._codes.items() if code[0] in names}
        self.suggest_missing([], choices)

    def show_preview(self, preview: Preview, choices: Choices) -> None:
        for name in _VALUES:
            sides = preview.sides.get(name)
            self.entries[name].setVisible(sides is not None)
            if sides:
                self.choices[name].offer({value: value for value in sides.values})
                self.choices[name].select(sides.positive)
        is_amount = choices.exposure in preview.amounts
        self.as_amount.say(_("This column holds numbers, which are taken as amounts.") if is_amount else "")
        numeric = {
            name: name for name in choices.adjust if name in preview.amounts or name in choices.categories
        }
        self.lists["categories"].offer(numeric, choices.categories)
        self.entries["categories"].setVisible(bool(numeric))

    def suggest_missing(self, codes: list[tuple[str, str]], choices: Choices) -> None:
        """A code stays on the list when it is unticked, so that it can be ticked again."""
        for name, code in (*choices.missing_in, *codes):
            self._codes[name, code] = _("{value} in {column}").format(value=quoted(code), column=quoted(name))
        self.lists["missing_in"].offer(self._codes, choices.missing_in)
        self.entries["missing_in"].setVisible(bool(self._codes))

    def _choose(self, name: str, value: object) -> None:
        self.chosen.emit(name, None if value == "" and name in ("strata", "sets") else value)
