"""The Power curves tab."""

from typing import Any

from msgspec.structs import replace
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from ccplan.core.work import Deferred, quick_only
from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.gui import theme
from ccplan.gui.plots.curve_plot import CurvePlot, picture_of
from ccplan.gui.state.session import TYPING_PAUSE_MS, Session
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Choice, Label, column, row, set_tip
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.text import ValuesBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.calculation import curves
from ccplan.plan.calculation.curves import Curves
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.model import Compared
from ccplan.report import terms
from ccplan.report.answer import curve_text


class CurvesTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._drawn_for: object = None
        self.kind, self.compare = Choice(_("Curve"), {}), Choice(_("Compare"), {})
        self.values = ValuesBox(_("Values to compare"), curves.MOST_SERIES)
        set_tip(self.values, _("Up to 6 values, with spaces or semicolons between them."))
        self.true_power = CheckBox(_("Show true power"))
        set_tip(
            self.true_power,
            _("Overlay the power that the test really has. It is saw-toothed for a 2×2 table."),
        )
        self.plot = CurvePlot()
        self.complaint, self.fixed = Label(tone=theme.ERROR), Label(tone=theme.MUTED)
        self.copy_button, self.save_button = Button(_("Copy"), self._copy), Button(_("Save as…"), self._save)
        settings = row(
            self.kind, Label(_("Compare"), wrap=False), self.compare, self.values, None, self.true_power
        )
        settings.setStretch(3, 3)
        footer = row(self.fixed, self.copy_button, self.save_button)
        footer.setStretch(0, 1)
        layout = column(settings, self.complaint, self.plot, footer, margin=10)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.kind.chosen.connect(lambda kind: self._set(kind=kind))
        self.compare.chosen.connect(self._compare)
        self.values.typed.connect(lambda values: self._set("curve values", values=values))
        self.values.editingFinished.connect(session.end_typing)
        self.true_power.clicked.connect(lambda checked: self._set(show_true_power=checked))
        self.plot.adopted.connect(self._adopt)
        self.plot.pointed.connect(self.plot.setAccessibleDescription)

    def help_topic(self) -> str:
        return "first-plan.md#look-at-the-curves"

    def refresh(self) -> None:
        plan, answer = self.session.plan, self.session.evaluation.drawn
        settings = plan.curves
        kind, compare = curves.in_effect(settings, plan.inputs)
        self.kind.offer({key: curve_text.title(plan.inputs, key) for key in curves.kinds_for(plan.inputs)})
        self.kind.select(kind)
        self.compare.offer(
            {key: curve_text.input_label(key) for key in curves.comparisons_for(plan.inputs, kind)}
        )
        self.compare.select(compare)
        self.values.setVisible(compare != "none")
        if compare != "none":
            self.values.kind = Inputs.number_field(
                design_of(plan.inputs).scale.effect if compare == "odds_ratio" else compare
            ).kind
            self.values.show_value(settings.values)  # type: ignore[arg-type]
        self.true_power.setVisible(kind != "cases_needed")
        self.true_power.setChecked(settings.show_true_power)

        wanted = (plan.inputs, settings, answer and answer.is_provisional)
        if wanted == self._drawn_for:
            return
        self._drawn_for = wanted
        self._runner.cancel()
        if answer is None:
            self._show(None, _("The curves return with the answer."))
            return
        try:
            with quick_only(0.03):
                self._show(curves.curves(answer, settings, with_true_power=False))
            if not (settings.show_true_power and kind != "cases_needed"):
                return
        except Deferred:
            self._show(None, _("Working out the curves…"))
        except InputError as error:
            self._refuse(error)
            return
        self._runner.start(lambda: curves.curves(answer, settings), self._show, self._refuse, TYPING_PAUSE_MS)

    def _show(self, drawn: Curves | None, instead: str = "", complaint: str = "") -> None:
        self.plot.show_curves(drawn)
        self.complaint.say(complaint)
        self.values.mark(bool(complaint))
        hint = _("Provisional.") if drawn and drawn.answer.is_provisional else _("Click a point to adopt it.")
        self.fixed.setText(terms.sentences(curve_text.held_fixed(drawn), hint) if drawn else instead)
        for button in (self.copy_button, self.save_button):
            button.setEnabled(drawn is not None)

    def _refuse(self, error: InputError) -> None:
        self._show(None, complaint=str(error))

    def _set(self, typing_in: str | None = None, **changes: Any) -> None:
        plan = self.session.plan
        self.session.edit(replace(plan, curves=replace(plan.curves, **changes)), typing_in)

    def _compare(self, name: Compared) -> None:
        answer = self.session.evaluation.drawn
        self._set(compare=name, values=curves.suggested_values(answer, name) if answer else ())

    def _adopt(self, index: int, point: int) -> None:
        if drawn := self.plot.curves:
            series = drawn.series[index]
            changes = curves.adoption(drawn, series, series.x[point])
            self.session.set_inputs(**changes)
            self.session.announced.emit(curve_text.adopted(drawn, changes))

    def _copy(self) -> None:
        if drawn := self.plot.curves:
            QApplication.clipboard().setImage(QImage.fromData(picture_of(drawn)))
            self.session.announced.emit(_("The figure is on the clipboard."))

    def _save(self) -> None:
        kinds = {".png": _("PNG picture"), ".svg": _("SVG drawing"), ".csv": _("CSV table of the points")}
        path = dialogs.file_to_save(self, _("Save the curves"), _("Power curves"), kinds)
        drawn = self.plot.curves
        if path is None or drawn is None:
            return
        ending = path.suffix.lower()
        try:
            write_atomically(
                path, curve_text.as_csv(drawn) if ending == ".csv" else picture_of(drawn, ending)
            )
        except InputError as error:
            dialogs.warn(self, str(error))
        else:
            self.session.announced.emit(_("Wrote {name}.").format(name=path.name))
