"""The checklist's variables in the panel of inputs, each with the figures that size the study for it."""

from functools import partial
from itertools import zip_longest

from PySide6.QtWidgets import QWidget

from ccplan.errors import InputError
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Choice, SmallButton, column, row, set_tip
from ccplan.gui.widgets.inputs import Complaint, LabelledNumber
from ccplan.gui.widgets.text import LineBox
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.covariates import MOST_VARIABLES, Variable
from ccplan.plan.inputs.fields import Number, Switch, described


class ConfounderCard(Card):
    def __init__(self, session: Session, index: int) -> None:
        self._session, self._index = session, index
        fields = described(Variable)
        kinds = fields["is_amount"]
        assert isinstance(kinds, Switch)
        self.name = LineBox(_("Name of the confounder"))
        set_tip(
            self.name, _("Such as age, smoking or income. It is also in the checklist’s table of variables.")
        )
        self.kind = Choice(_(kinds.label), {key: _(label) for key, label in kinds.options.items()})
        set_tip(self.kind, _(kinds.help))
        self.figures = {
            name: LabelledNumber(f"variables.{name}.{index}", field)
            for name, field in fields.items()
            if isinstance(field, Number)
        }
        self.clear = SmallButton("×", self._clear, _("Take this confounder out of the numbers"))
        set_tip(self.clear, self.clear.accessibleName())
        super().__init__(
            column(
                row(self.name, self.kind, self.clear, spacing=4), *self.figures.values(), spacing=3, margin=5
            )
        )
        for name, box in {"name": self.name, **{name: one.box for name, one in self.figures.items()}}.items():
            box.typed.connect(partial(self._set, name, f"variables.{name}.{index}"))
            box.editingFinished.connect(session.end_typing)
        self.kind.chosen.connect(partial(self._set, "is_amount", None))

    def show_variable(self, variable: Variable, problems: dict[str, InputError]) -> None:
        self.name.show_value(variable.name)
        self.kind.select(variable.is_amount)
        for name, figure in self.figures.items():
            figure.setVisible(name in variable.figures)
            figure.show_value(getattr(variable, name), problems)
        per_sd = {"with_exposure": _("With exposure, per SD"), "with_outcome": _("With outcome, per SD")}
        for name, label in per_sd.items():
            self.figures[name].label.setText(
                label if variable.is_amount else Inputs.label_of(f"variables.{name}")
            )
        self.clear.setEnabled(variable.is_sized_for or not variable.name.strip())

    def _set(self, name: str, typing_in: str | None, value: object) -> None:
        self._session.edit(edits.with_variable(self._session.plan, self._index, **{name: value}), typing_in)

    def _clear(self) -> None:
        """A variable with a name stays in the checklist."""
        plan = self._session.plan
        variables = plan.inputs.covariates.variables
        if variables[self._index].name.strip():
            self._session.edit(edits.with_variable(plan, self._index, **dict.fromkeys(self.figures, "")))
        else:
            self._session.set_inputs(variables=variables[: self._index] + variables[self._index + 1 :])


class ConfounderList(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.cards: list[ConfounderCard] = []
        self._list = column(spacing=4)
        self.complaint = Complaint(lambda _reading: None)
        self.add_button = SmallButton(_("Add a confounder"), self._add)
        self.setLayout(column(self._list, self.complaint, row(self.add_button, None), spacing=2))

    def show_input(self, inputs: Inputs, problems: dict[str, InputError]) -> None:
        variables = inputs.covariates.variables
        while len(self.cards) < len(variables):
            self.cards.append(ConfounderCard(self._session, len(self.cards)))
            self._list.addWidget(self.cards[-1])
        for card, variable in zip_longest(self.cards, variables):
            card.setVisible(variable is not None and variable.could_be_sized_for)
            if not card.isHidden():
                card.show_variable(variable, problems)
        self.complaint.say(problems.get("variables.share"))
        self.add_button.setEnabled(len(variables) < MOST_VARIABLES)
        shown = [
            figure for card in self.cards for figure in card.figures.values() if figure.isVisibleTo(self)
        ]
        wanted = [one for one in shown if one.name in problems] or [
            one for one in shown if not one.box.text()
        ]
        self.setFocusProxy(next(iter(wanted), self.add_button))

    def _add(self) -> None:
        variables = self._session.plan.inputs.covariates.variables
        self._session.set_inputs(variables=(*variables, Variable(role="confounder", handling="adjusted")))
        self.cards[len(variables)].name.setFocus()
