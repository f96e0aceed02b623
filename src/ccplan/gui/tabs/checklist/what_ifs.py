"""Bias in numbers: a few inputs for each bias, and a sentence on what it would do."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from ccplan.gui import theme
from ccplan.gui.plots.bias_plot import BiasPlot
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Card, Label, SmallButton, column, holding, row, scrolling
from ccplan.gui.widgets.inputs import NumberField
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.what_if import WhatIfs, is_nested
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.evaluation import Evaluation
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY, RESPONSES
from ccplan.report.answer import bias_text

_EXAMPLE = {
    "sensitivity": 0.8,
    "specificity": 0.95,
    "case_sensitivity": 0.95,
    **dict(zip(RESPONSES, (0.8, 0.8, 0.6, 0.7), strict=True)),
}
_CARD_OF = {
    **dict.fromkeys(ACCURACY, "measurement"),
    **dict.fromkeys(CASE_ACCURACY, "recall"),
    **dict.fromkeys(RESPONSES, "selection"),
    **dict.fromkeys(("unexposed_risk", "population_exposure"), "risk"),
}


def _not_offered(inputs: Inputs) -> dict[str, str]:
    """The cards that this design cannot use, each with the reason."""
    design, reasons = design_of(inputs), {}
    if not design.has_one_exposure:
        return dict.fromkeys(
            (*_CARD_OF.values(), "confounding"), _("This is not offered for an interaction.")
        )
    if not design.takes_biases:
        reasons["measurement"] = reasons["recall"] = _(
            "This is offered for one yes/no exposure that is unmatched or frequency-matched, so the "
            "plan’s numbers do not allow for it."
        )
    if not design.takes_selection(inputs):
        reasons["selection"] = _("This is not offered for an amount, or for an odds ratio per allele.")
    return reasons


def _example(inputs: Inputs) -> dict[str, float]:
    unused = _not_offered(inputs)
    return {name: value for name, value in _EXAMPLE.items() if _CARD_OF[name] not in unused}


def _is_untouched(inputs: Inputs, name: str) -> bool:
    return bool(inputs[name] == inputs.fields()[name].start)


class WhatIfCard(Card):
    def __init__(
        self,
        title: str,
        prompt: str,
        inputs: list[NumberField],
        describe: Callable[[Answer, WhatIfs], str],
        *extras: QWidget,
    ) -> None:
        self.heading, self.prompt, self.describe = title, prompt, describe
        self.title = Label(bold=True)
        self.outcome = Label()
        self.outcome.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        grid = QGridLayout()
        grid.setHorizontalSpacing(16)
        for index, field in enumerate(inputs):
            grid.addWidget(field, index // 2, index % 2, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(index % 2, 1)
        super().__init__(column(self.title, grid, self.outcome, *extras, margin=9))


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
                N_("Imperfect measurement of exposure"),
                N_("Lower either figure from 100% to see what errors, alike in both groups, would cost."),
                self._fields("measurement"),
                bias_text.measurement,
                self.options["allow_for_misclassification"],
            ),
            "recall": WhatIfCard(
                N_("Recall bias"),
                N_("Give cases their own accuracy; the figures above then apply to controls."),
                self._fields("recall"),
                bias_text.recall,
                self.options["allow_for_recall"],
            ),
            "selection": WhatIfCard(
                N_("Unequal participation"),
                N_("Type the share of each of the four groups who would take part."),
                self._fields("selection"),
                bias_text.selection,
            ),
            "confounding": WhatIfCard(
                N_("Unmeasured confounding"),
                N_("The E-value needs an odds ratio other than 1."),
                [],
                bias_text.confounding,
            ),
            "risk": WhatIfCard(
                N_("Risk ratio and attributable fraction"),
                N_("Type the risk among the unexposed to see the risk ratio."),
                self._fields("risk"),
                bias_text.risk,
                self.options["report_attributable"],
            ),
        }
        self.plot = BiasPlot()
        self.about_plot = Label(tone=theme.MUTED)
        self.example = SmallButton(
            _("Try example figures"), lambda: session.set_inputs(**_example(session.plan.inputs))
        )
        caption = row(self.about_plot, self.example)
        caption.setStretch(0, 1)
        self.setLayout(column(self.plot, caption, scrolling(holding(column(*self.cards.values(), None)))))

    def help_topic(self) -> str:
        return "checklist.md#bias-in-numbers"

    def focus_first(self) -> None:
        next((field for field in self.fields.values() if not field.isHidden()), self).setFocus()

    def card_of(self, name: str) -> QWidget:
        return self.cards[_CARD_OF[name]]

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
        limits = _not_offered(inputs)
        for name, field in self.fields.items():
            # A figure left from another design stays in view, so that it can be mended or cleared.
            field.setVisible(
                _CARD_OF[name] not in limits or not _is_untouched(inputs, name) or field.box.hasFocus()
            )
        self._show_picture(evaluation)
        if "risk" not in limits and is_nested(evaluation.plan):
            limits["risk"] = _(
                "With risk-set sampling the odds ratio estimates the rate ratio, so it needs no converting."
            )
        elif evaluation.what_ifs.confounding and evaluation.what_ifs.confounding.is_test_negative:
            limits["risk"] = _(
                "A test-negative design estimates the risk ratio, so its result needs no converting."
            )
        for key, card in self.cards.items():
            sentence = card.describe(evaluation.answer, evaluation.what_ifs) if evaluation.answer else ""
            card.title.setText(_(card.heading))
            card.outcome.setText(
                sentence
                or limits.get(key)
                or (_(card.prompt) if evaluation.answer else _("This returns with the answer."))
            )
            card.outcome.setForegroundRole(theme.ACCENT if sentence else theme.MUTED)

    def _show_picture(self, evaluation: Evaluation) -> None:
        answer, rows, inputs = evaluation.answer, evaluation.biased, evaluation.plan.inputs
        self.plot.setVisible(bool(rows))
        if answer and rows:
            self.plot.show_rows(answer, rows)
        about = _("Give figures below, and each bias joins the picture.")
        if answer and len(rows) > 1:
            about = bias_text.picture_caption(answer)
        self.about_plot.say(about if rows else "")
        example = _example(inputs)
        self.example.setVisible(
            bool(rows and example) and all(_is_untouched(inputs, name) for name in example)
        )

    def _fields(self, card: str) -> list[NumberField]:
        names = [name for name, key in _CARD_OF.items() if key == card]
        self.fields |= {name: NumberField(self.session, name) for name in names}
        for name in names:
            self.fields[name].box.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 7 + 12)
            self.fields[name].label.setWordWrap(True)
        return [self.fields[name] for name in names]

    def _allow(self, name: str, is_checked: bool = False) -> None:
        self.session.set_inputs(**{name: self.options[name].isChecked()})
