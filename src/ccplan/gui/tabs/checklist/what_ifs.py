"""Bias in numbers: a few inputs for each bias, and a sentence on what it would do."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Label, column
from ccplan.gui.widgets.inputs import NumberField
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.what_if import WhatIfs, is_nested
from ccplan.plan.designs import design_of
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY, RESPONSES
from ccplan.report.answer import bias_text


class WhatIfCard(Card):
    def __init__(
        self,
        title: str,
        prompt: str,
        inputs: list[NumberField],
        describe: Callable[[Answer, WhatIfs], str],
        *extras: QWidget,
    ) -> None:
        self.prompt, self.describe = prompt, describe
        self.outcome = Label()
        self.outcome.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        for index, field in enumerate(inputs):
            grid.addWidget(field, index // 2, index % 2, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(index % 2, 1)
        super().__init__(column(Label(title, bold=True), grid, self.outcome, *extras, margin=9))


class WhatIfPanel(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields: dict[str, NumberField] = {}
        self.options = {
            "allow_for_misclassification": CheckBox(_("Allow for this in the plan’s numbers")),
            "allow_for_recall": CheckBox(_("Allow for this too in the plan’s numbers")),
            "report_attributable": CheckBox(_("Give the attributable fraction in the protocol")),
        }
        for name, box in self.options.items():
            box.setObjectName(name)
            box.clicked.connect(partial(self._allow, name))
        self.cards = {
            "measurement": WhatIfCard(
                _("Imperfect measurement of exposure"),
                _("Lower either figure from 100% to see what errors, alike in both groups, would cost."),
                self._fields(*ACCURACY),
                bias_text.measurement,
                self.options["allow_for_misclassification"],
            ),
            "recall": WhatIfCard(
                _("Recall bias"),
                _("Give cases their own accuracy; the figures above then apply to controls."),
                self._fields(*CASE_ACCURACY),
                bias_text.recall,
                self.options["allow_for_recall"],
            ),
            "selection": WhatIfCard(
                _("Unequal participation"),
                _("Type the share of each of the four groups who would take part."),
                self._fields(*RESPONSES),
                bias_text.selection,
            ),
            "confounding": WhatIfCard(
                _("Unmeasured confounding"),
                _("The E-value needs an odds ratio other than 1."),
                [],
                bias_text.confounding,
            ),
            "risk": WhatIfCard(
                _("Risk ratio and attributable fraction"),
                _("Type the risk among the unexposed to see the risk ratio."),
                self._fields("unexposed_risk", "population_exposure"),
                bias_text.risk,
                self.options["report_attributable"],
            ),
        }
        self.setLayout(column(*self.cards.values()))

    def help_topic(self) -> str:
        return "checklist.md#bias-in-numbers"

    def card_of(self, name: str) -> QWidget:
        return next(card for card in self.cards.values() if card.isAncestorOf(self.fields[name]))

    def refresh(self) -> None:
        evaluation, inputs = self.session.evaluation, self.session.plan.inputs
        problems = evaluation.all_problems
        for field in self.fields.values():
            field.show_input(inputs, problems)
        is_offered = design_of(inputs).takes_biases
        shown = {
            "allow_for_misclassification": is_offered,
            "allow_for_recall": is_offered and inputs.measurement.allow_for_misclassification,
            # Typing the share of the population exposed asks for it already.
            "report_attributable": design_of(inputs).is_yes_no and inputs["population_exposure"] == "",
        }
        for name, box in self.options.items():
            box.setChecked(inputs[name])
            box.setVisible(shown[name])
        limits = {}
        if not is_offered:
            limits = dict.fromkeys(
                ("measurement", "recall"),
                _(
                    "This is offered for a yes/no exposure that is unmatched or frequency-matched, so the "
                    "plan’s numbers do not allow for it."
                ),
            )
        if "p0" not in design_of(inputs).varied:
            limits["selection"] = _("This is not offered for a continuous exposure.")
        if is_nested(evaluation.plan):
            limits["risk"] = _(
                "With risk-set sampling the odds ratio estimates the rate ratio, so it needs no converting."
            )
        for key, card in self.cards.items():
            sentence = card.describe(evaluation.answer, evaluation.what_ifs) if evaluation.answer else ""
            card.outcome.setText(
                sentence
                or limits.get(key)
                or (card.prompt if evaluation.answer else _("This returns with the answer."))
            )
            card.outcome.setForegroundRole(theme.ACCENT if sentence else theme.MUTED)

    def _fields(self, *names: str) -> list[NumberField]:
        self.fields |= {name: NumberField(self.session, name) for name in names}
        return [self.fields[name] for name in names]

    def _allow(self, name: str, is_checked: bool = False) -> None:
        self.session.set_inputs(**{name: self.options[name].isChecked()})
