"""The Sample size tab."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.size.methods import MethodTable
from ccplan.gui.widgets.basic import Fold, Label, bring_into_view, column, holding, row, scrolling
from ccplan.gui.widgets.offer import Offer
from ccplan.gui.widgets.outlined import RadioButton
from ccplan.gui.widgets.table import TableView
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.designs import design_of
from ccplan.plan.evaluation import Evaluation
from ccplan.report import terms
from ccplan.report.answer import notes, summary, tables, too_few_text
from ccplan.report.designs import text_of


class SizeTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.methods, self.method = MethodTable(session), TableView()
        self.basis, self.invite, self.dips = Label(tone=theme.MUTED), Label(), Label()
        self.empty = Label(tone=theme.MUTED)
        self.remedy, self.cheapest = Offer(session), Offer(session)
        self.ratios, self.expected, self.design = TableView(), TableView(), TableView()
        self.confounders, self.lead = TableView(), TableView()
        self.working = TableView(has_caption=False)
        self.working_fold = Fold(_("Show the working"), lambda: self.working)
        self.working_fold.opened.connect(self.redraw)
        self.other_fold = Fold(_("Seen another number? More formulas, and a check"), self._other_numbers)
        self.grid_fold = Fold(_("A table of sizes"), self._grid)
        self.grid_fold.opened.connect(
            lambda: QTimer.singleShot(30, self, partial(bring_into_view, self.grid_fold))
        )
        pair = row(spacing=18)
        pair.addWidget(self.ratios, 3, Qt.AlignmentFlag.AlignTop)
        pair.addWidget(self.expected, 2, Qt.AlignmentFlag.AlignTop)
        self._answered = holding(
            column(
                self.confounders,
                pair,
                self.cheapest,
                self.invite,
                self.grid_fold,
                self.working_fold,
                spacing=10,
            )
        )
        top = column(
            self.methods, self.method, self.basis, self.dips, self.remedy, self.other_fold, spacing=4
        )
        page = column(self.lead, top, self.design, self.empty, self._answered, None, spacing=10, margin=12)
        self.setLayout(column(scrolling(holding(page))))
        session.wanted.connect(self._bring_forward)
        session.replaced.connect(self._start_afresh)

    def help_topic(self) -> str:
        return "first-plan.md#read-the-answer"

    def refresh(self) -> None:
        evaluation = self.session.evaluation
        answer, inputs = evaluation.answer, evaluation.plan.inputs
        chosen = design_of(inputs).method(inputs)
        has_rows = (
            any(isinstance(row, Answer) for row in evaluation.methods.values())
            or not evaluation.is_out_of_reach
        )
        compared = (
            tables.methods(evaluation.methods, chosen, inputs.find)
            if evaluation.methods and has_rows
            else None
        )
        self.methods.show_methods(compared, list(evaluation.methods), chosen)
        alone = (
            answer and not compared and tables.methods({answer.method: answer}, answer.method, inputs.find)
        )
        self.method.show_table(alone or None)
        self.basis.say(notes.true_power_basis(answer) if answer else "")
        self.dips.say(notes.dips(evaluation.dips) if evaluation.dips else "")
        is_faulty = evaluation.problems and not evaluation.is_out_of_reach
        self.empty.say(_("The tables return when the marked input is mended.") if is_faulty else "")
        self._offer(evaluation)
        self._show_folds(evaluation)
        self._answered.setVisible(answer is not None)
        own = text_of(answer).table() if answer else None
        is_the_answer = bool(answer and answer.parts)
        few = evaluation.too_few and too_few_text.options_table(
            evaluation.too_few, str(evaluation.problems[0])
        )
        self.lead.show_table(few or (own if is_the_answer else None))
        self.design.show_table(None if is_the_answer else own)
        if answer is None:
            return
        self.confounders.show_table(tables.confounders(answer, evaluation.confounder_costs))
        self.ratios.show_table(tables.ratios(answer, evaluation.ratios) if evaluation.ratios else None)
        self.expected.show_table(tables.expected_counts(answer))
        self.invite.setText(
            terms.sentences(
                notes.invitations(answer),
                notes.recruitment(answer),
                notes.time_saved(answer, evaluation.ratios),
            )
        )
        if self.working_fold.is_open:
            from ccplan.report.answer.working import working

            self.working.show_table(working(answer))

    def _other_numbers(self) -> QWidget:
        from ccplan.gui.tabs.size.other_numbers import OtherNumbers

        return OtherNumbers(self.session)

    def _grid(self) -> QWidget:
        from ccplan.gui.tabs.size.grid import SizeGrid

        return SizeGrid(self.session)

    def _show_folds(self, evaluation: Evaluation) -> None:
        inputs = evaluation.plan.inputs
        self.other_fold.setVisible(
            inputs.find == "size"
            or bool(evaluation.answer and inputs.find != "precision" and design_of(inputs).further(inputs))
        )
        self.grid_fold.setVisible(inputs.find in ("size", "precision"))
        self.grid_fold.remark.setText(_("in the protocol") if evaluation.plan.grid.in_protocol else "")

    def _start_afresh(self) -> None:
        self.other_fold.set_open(self.session.plan.inputs.quoted.quoted_size != "")

    def _offer(self, evaluation: Evaluation) -> None:
        answer, remedy, best = evaluation.answer, evaluation.small_remedy, evaluation.cheapest
        self.remedy.offer(summary.shortfall(answer) if answer and remedy else "", [remedy] if remedy else [])
        is_other = answer and best and best.ratio != answer.ratio
        offers = [(_("Use this ratio"), {"ratio": best.ratio})] if best and is_other else []
        self.cheapest.offer(notes.cheapest(evaluation), offers)

    def _bring_forward(self, name: str) -> None:
        if name == "method":
            for button in filter(RadioButton.isChecked, self.methods.buttons.values()):
                button.setFocus()
