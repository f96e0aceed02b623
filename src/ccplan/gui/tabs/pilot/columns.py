"""The part that each column of a file plays."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ccplan import formatting
from ccplan.gui import theme
from ccplan.gui.tabs.pilot.controls import CheckList, Entry, narrow_choice
from ccplan.gui.tabs.pilot.form import cohort_box
from ccplan.gui.widgets.basic import Choice, Label, column
from ccplan.i18n import N_, _
from ccplan.pilot.choices import NEEDED, OPTIONAL, ROLES, Choices
from ccplan.pilot.preview import Preview
from ccplan.pilot.words import quoted
from ccplan.report.pilot.replies import answers_given

_ROWS = {"person": N_("A person"), "group": N_("A group, with counts"), "pair": N_("A matched pair")}
_CHOICES = {
    "row": (
        N_("Each row is"),
        N_("A group has a column of cases and one of controls; a pair has two exposures."),
    ),
    "case_count": (N_("Cases"), N_("The column with the number of cases in each group.")),
    "control_count": (N_("Controls"), N_("The column with the number of controls in each group.")),
    "case_exposure": (N_("Case’s exposure"), N_("The column that says whether the pair’s case was exposed.")),
    "control_exposure": (N_("Control’s exposure"), N_("The column that says whether its control was.")),
    "outcome": (N_("Outcome"), N_("The column that tells cases from controls.")),
    "case_value": (N_("A case has"), N_("The value in the outcome column that means a case.")),
    "exposure": (N_("Exposure"), N_("A column with two values, with categories, or with an amount.")),
    "exposed_value": (N_("The exposed have"), N_("The value in the exposure column that means exposed.")),
    "reference": (N_("Compare with"), N_("The category that the others are compared with, such as never.")),
    "strata": (N_("Strata"), N_("A column of groups to compare people within, such as age group.")),
    "sets": (N_("Matched sets"), N_("The column that numbers each case together with its own controls.")),
    "sets_within": (
        N_("Numbered within"),
        N_("A column, such as the centre, in each value of which they restart."),
    ),
    "count": (N_("Counts"), N_("A column of counts, if a row can stand for several people or pairs.")),
}
_LISTS = {
    "adjust": (N_("Confounders to adjust for"), N_("Tick the columns to allow for in a regression."), 6),
    "categories": (
        N_("Numbers that are codes, not amounts"),
        N_("Tick a confounder whose numbers name groups, such as 1, 2 and 3 for three wards."),
        3,
    ),
    "order": (
        N_("For a trend, tick from lowest to highest"),
        N_("Ordered categories get a test for trend, and can go into a dose-response plan."),
        5,
    ),
    "answers": (N_("Your answers"), N_("Untick one to take it back."), 4),
}
_VALUES = ("case_value", "exposed_value")


def next_step(choices: Choices) -> str:
    """Empty once every column that is needed has been chosen."""
    role = next((role for role in NEEDED[choices.row] if not getattr(choices, role)), None)
    if role == "outcome":
        return _("Under Outcome, choose the column that tells cases from controls.")
    return _("Now choose a column for {part}.").format(part=_(_CHOICES[role][0])) if role else ""


class ColumnsPanel(QWidget):
    chosen = Signal(str, object)  # an option of Choices and its new value, or "choices" and all of them

    def __init__(self) -> None:
        super().__init__()
        self._shown = Choices()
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
        self.choices["row"].offer({row: _(label) for row, label in _ROWS.items()})
        self.cohort = cohort_box()
        self.cohort.clicked.connect(lambda: self.chosen.emit("cohort", self.cohort.isChecked()))
        self.entries["cohort"] = Entry(self.cohort)
        self.as_amount, self.adjusted = Label(tone=theme.MUTED), Label(tone=theme.MUTED)
        entries = self.entries
        self.setLayout(
            column(
                *(entries[name] for name in ("row", "outcome", "case_value", "case_count", "control_count")),
                *(
                    entries[name]
                    for name in ("exposure", *NEEDED["pair"], "exposed_value", "reference", "order")
                ),
                self.as_amount,
                entries["adjust"],
                self.adjusted,
                *(entries[name] for name in ("categories", *OPTIONAL["person"], "cohort", "answers")),
                spacing=5,
            )
        )

    def clear(self) -> None:
        self.hide()
        self.show_preview(Preview({}, (), None), Choices())

    def show_choices(self, names: tuple[str, ...], choices: Choices) -> None:
        self._shown, needed = choices, NEEDED[choices.row]
        self.choices["row"].select(choices.row)
        for role in ROLES:
            unset = _("Choose a column") if role in needed else _("None")
            self.choices[role].offer({"": unset, **{name: name for name in names}})
            self.choices[role].select(getattr(choices, role) or "")
            applies = role in needed + OPTIONAL[choices.row] and (role != "sets_within" or bool(choices.sets))
            self.entries[role].setVisible(applies)
        for name in ("adjust", "cohort"):
            self.entries[name].setVisible(choices.row != "pair")
        taken = {name for role, name in choices.columns if role != "adjust"}
        self.lists["adjust"].offer({name: name for name in names if name not in taken}, choices.adjust)
        # A ticked column may be scrolled out of sight.
        ticked = formatting.listed([quoted(name) for name in choices.adjust])
        self.adjusted.say(_("Adjusted for {names}.").format(names=ticked) if ticked else "")
        self.cohort.setChecked(choices.cohort)
        answers = answers_given(choices)
        self.lists["answers"].offer(answers, tuple(answers))
        self.entries["answers"].setVisible(bool(answers))

    def show_preview(self, preview: Preview, choices: Choices) -> None:
        for name in _VALUES:
            sides = preview.sides.get(name)
            self.entries[name].setVisible(sides is not None)
            if sides:
                self.choices[name].offer({value: value for value in sides.values})
                self.choices[name].select(sides.positive)
        self._show_levels(preview.levels, choices)
        is_amount = choices.exposure in preview.amounts and choices.row != "pair" and not preview.levels
        self.as_amount.say(_("This column holds numbers, which are taken as amounts.") if is_amount else "")
        numeric = {
            name: name for name in choices.adjust if name in preview.amounts or name in choices.categories
        }
        self.lists["categories"].offer(numeric, choices.categories)
        self.entries["categories"].setVisible(bool(numeric))

    def _show_levels(self, levels: tuple[str, ...], choices: Choices) -> None:
        self.choices["reference"].offer({**{level: level for level in levels}, "": _("Not categories")})
        self.choices["reference"].select(choices.reference)
        places = {level: f"{place}. {level}" for place, level in enumerate(choices.order)}
        others = {level: places.get(level, level) for level in levels if level != choices.reference}
        self.lists["order"].offer(others, choices.order[1:])
        self.entries["reference"].setVisible(bool(levels))
        self.entries["order"].setVisible(len(levels) > 2)

    def _choose(self, name: str, value: Any) -> None:
        choices = self._shown
        if name == "answers":
            for field, answer in answers_given(choices).keys() - set(value):
                choices = choices.without(field, answer)
            name, value = "choices", choices
        elif name == "order" and value:
            earlier = [level for level in choices.order if level in value]
            value = tuple(dict.fromkeys([choices.reference, *earlier, *value]))
        self.chosen.emit(name, getattr(Choices, name) if value == "" else value)
