"""The Sample size tab."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import Fold, Label, column, emphasised, holding, row, scrolling
from ccplan.gui.widgets.offer import Offer
from ccplan.gui.widgets.outlined import RadioButton
from ccplan.gui.widgets.table import TableView
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.designs import design_of
from ccplan.plan.evaluation import Evaluation
from ccplan.report.answer import summary, tables
from ccplan.report.designs import METHODS, text_of
from ccplan.report.document import Table


class MethodTable(TableView):
    """The methods side by side, with a radio button to choose the plan's."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.grid.indent = 28
        self.grid.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.grid.setSelectionMode(self.grid.SelectionMode.NoSelection)
        self.buttons: dict[str, RadioButton] = {}
        self._group = QButtonGroup(self)
        self.grid.cellClicked.connect(self._choose)

    def show_methods(self, table: Table | None, methods: list[str], chosen: str) -> None:
        self.show_table(table)
        if table is None:
            return
        if methods != list(self.buttons):
            self._build_buttons(methods)
        if not self.buttons[chosen].font().bold():
            for method, button in self.buttons.items():
                button.setFont(emphasised(self.font(), method == chosen))
        self.buttons[chosen].setChecked(True)

    def _build_buttons(self, methods: list[str]) -> None:
        for button in self.buttons.values():
            button.hide()  # Qt deletes it only later
        self.buttons = {method: RadioButton(_(METHODS[method].label)) for method in methods}
        for index, (method, button) in enumerate(self.buttons.items()):
            self._group.addButton(button)
            button.clicked.connect(partial(self._choose, index))
            button.setObjectName(method)
            cell = row(button)
            cell.setContentsMargins(6, 0, 0, 0)
            self.grid.setCellWidget(index, 0, holding(cell))

    def _choose(self, index: int, _column: object = None) -> None:
        inputs = self._session.plan.inputs
        self._session.set_inputs(**design_of(inputs).compared(inputs)[list(self.buttons)[index]])


class SizeTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.methods, self.method = MethodTable(session), TableView()
        self.basis, self.invite, self.dips = Label(tone=theme.MUTED), Label(), Label()
        self.empty = Label(tone=theme.MUTED)
        self.remedy, self.cheapest = Offer(session), Offer(session)
        self.ratios, self.expected, self.design = TableView(), TableView(), TableView()
        self.confounders = TableView()
        self.working = TableView(has_caption=False)
        self.working_fold = Fold(_("Show the working"), lambda: self.working)
        self.working_fold.opened.connect(self.refresh)
        pair = row(spacing=18)
        pair.addWidget(self.ratios, 3, Qt.AlignmentFlag.AlignTop)
        pair.addWidget(self.expected, 2, Qt.AlignmentFlag.AlignTop)
        self._answered = holding(
            column(
                self.confounders, self.design, pair, self.cheapest, self.invite, self.working_fold, spacing=10
            )
        )
        top = column(self.methods, self.method, self.basis, self.dips, self.remedy, spacing=4)
        page = column(top, self.empty, self._answered, None, spacing=10, margin=12)
        self.setLayout(column(scrolling(holding(page))))
        session.wanted.connect(self._bring_forward)

    def help_topic(self) -> str:
        return "first-plan.md#read-the-answer"

    def refresh(self) -> None:
        evaluation = self.session.evaluation
        answer, inputs = evaluation.answer, evaluation.plan.inputs
        chosen = design_of(inputs).method(inputs)
        compared = tables.methods(evaluation.methods, chosen, inputs.find) if evaluation.methods else None
        self.methods.show_methods(compared, list(evaluation.methods), chosen)
        alone = (
            answer and not compared and tables.methods({answer.method: answer}, answer.method, inputs.find)
        )
        self.method.show_table(alone or None)
        self.basis.say(summary.true_power_basis(answer) if answer else "")
        self.dips.say(summary.dips(evaluation.dips) if evaluation.dips else "")
        waiting = _("The tables return when the marked input is mended.")
        if inputs.find == "controls" and any(problem.field == "cases" for problem in evaluation.problems):
            waiting = _("To see what the cases you have can show, choose Detectable odds ratio under Find.")
        self.empty.say(waiting if evaluation.problems else "")
        self._offer(evaluation)
        self._answered.setVisible(answer is not None)
        if answer is None:
            return
        self.confounders.show_table(tables.confounders(answer, evaluation.confounder_costs))
        self.design.show_table(text_of(answer).table())
        self.ratios.show_table(tables.ratios(answer, evaluation.ratios) if evaluation.ratios else None)
        self.expected.show_table(tables.expected_counts(answer))
        self.invite.setText(summary.invitations(answer))
        if self.working_fold.is_open:
            from ccplan.report.answer.working import working

            self.working.show_table(working(answer))

    def _offer(self, evaluation: Evaluation) -> None:
        answer, remedy, best = evaluation.answer, evaluation.small_remedy, evaluation.cheapest
        self.remedy.offer(summary.shortfall(answer) if answer and remedy else "", [remedy] if remedy else [])
        is_other = answer and best and best.ratio != answer.ratio
        offers = [(_("Use this ratio"), {"ratio": best.ratio})] if best and is_other else []
        self.cheapest.offer(summary.cheapest(evaluation), offers)

    def _bring_forward(self, name: str) -> None:
        if name == "method":
            for button in filter(RadioButton.isChecked, self.methods.buttons.values()):
                button.setFocus()
