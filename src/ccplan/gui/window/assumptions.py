"""The panel of inputs, which stays beside every tab and shows only what the design needs."""

from functools import cache, partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Fold, bring_into_view, column, holding, scrolling
from ccplan.gui.widgets.inputs import ChoiceField, NumberField
from ccplan.gui.widgets.view import View
from ccplan.gui.window.field_help import FieldHelp
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import Inputs, design_of, in_use
from ccplan.plan.inputs.covariates import Confounders
from ccplan.plan.inputs.fields import Choice, Rows
from ccplan.plan.inputs.records import FOLDS, Quoted

_CHOICES = ("design", "exposure", "analysis", "find")


@cache
def _held_by(fold: str) -> list[str]:
    elsewhere = (*_CHOICES, *Quoted.__struct_fields__)
    return [name for name, field in Inputs.fields().items() if field.fold == fold and name not in elsewhere]


def _within(fold: str) -> list[str]:
    """With those of the folds inside it."""
    return [name for title, outer in FOLDS.items() if fold in (title, outer) for name in _held_by(title)]


def _is_in_effect(inputs: Inputs, name: str) -> bool:
    field = inputs.fields()[name]
    return name in in_use(inputs) if isinstance(field, Confounders) else bool(inputs[name] != field.start)


class Assumptions(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields: dict[str, Any] = {}
        self._main = column(spacing=5)
        self.folds = {title: Fold(_(title), partial(self._group, title)) for title in FOLDS}
        for title, fold in self.folds.items():
            fold.setContentsMargins(10 * bool(FOLDS[title]), 0, 0, 0)
            fold.opened.connect(self.redraw)
        self.help_line = FieldHelp(self)
        choices = column(*map(self._field, _CHOICES), spacing=5)
        form = column(choices, self._main, *self._folds_in(""), None, spacing=12, margin=10)
        self.setFocusProxy(self.fields[_CHOICES[0]])
        self.setLayout(column(scrolling(holding(form))))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 35 + 56)
        session.wanted.connect(self._bring_forward)

    def help_topic(self) -> str:
        return design_of(self.session.plan.inputs).manual

    def refresh(self) -> None:
        inputs = edits.with_follower(self.session.plan.inputs)
        problems = self.session.evaluation.all_problems
        shown = {*_CHOICES, *design_of(inputs).on_form(inputs)}
        unfolded = _held_by("")
        for index, name in enumerate(unfolded):
            if name in shown and name not in self.fields:
                self._main.insertWidget(len(self.fields.keys() & unfolded[:index]), self._field(name))
        for name, field in self.fields.items():
            field.setVisible(name in shown)
            if name in shown:
                field.show_input(inputs, problems)
        self.help_line.follow_wording()
        for title, fold in self.folds.items():
            in_effect = any(name in shown and _is_in_effect(inputs, name) for name in _within(title))
            if FOLDS[title] and fold.parent():
                fold.setVisible(bool(shown & {*_held_by(title)}))
            fold.remark.setText(_("in effect") if in_effect else "")
            if not fold.is_open and {name.split(".")[0] for name in problems} & {*_within(title)}:
                fold.set_open(True)

    def _group(self, title: str) -> QWidget:
        return holding(column(*map(self._field, _held_by(title)), *self._folds_in(title), spacing=5))

    def _folds_in(self, outer: str) -> list[Fold]:
        return [fold for title, fold in self.folds.items() if FOLDS[title] == outer]

    def _field(self, name: str) -> QWidget:
        about = Inputs.fields()[name]
        if isinstance(about, Rows):
            from ccplan.gui.window.design_table import DesignTable

            self.fields[name] = DesignTable(self.session, name, about)
        elif isinstance(about, Confounders):
            from ccplan.gui.window.confounders import ConfounderList

            self.fields[name] = ConfounderList(self.session)
        elif isinstance(about, Choice):
            self.fields[name] = ChoiceField(
                name, about, partial(self._choose, name), is_wide=name in _CHOICES
            )
        else:
            self.fields[name] = NumberField(self.session, name)
        field: QWidget = self.fields[name]
        return field

    def _choose(self, name: str, value: Any) -> None:
        session, before = self.session, self.session.plan.inputs
        if name == "find":
            session.edit(edits.with_find(session.plan, value, session.evaluation.answer))
        else:
            session.set_inputs(**{name: value})
        if name != "exposure" and session.plan.inputs.exposure != before.exposure:
            session.announced.emit(
                _("These controls do not go with that kind of exposure, so it has changed too.")
            )

    def _bring_forward(self, name: str) -> None:
        if name in ITEMS:
            return  # the checklist has a question of that name
        name = name.split(".")[0]
        for title, fold in self.folds.items():
            if name in _within(title):
                fold.set_open(True)
        stand_ins = {
            "p0": design_of(self.session.plan.inputs).assumed,
            "odds_ratio": design_of(self.session.plan.inputs).effect(self.session.plan.inputs),
            "ratio": ("controls", "cases"),
            "power": ("cases",),
        }
        for candidate in (name, *stand_ins.get(name, ())):
            field = self.fields.get(candidate)
            if field is not None and field.isVisible():
                field.setFocus(Qt.FocusReason.ShortcutFocusReason)
                bring_into_view(field)
                return
