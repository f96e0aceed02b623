"""The methods side by side."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup

from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import emphasised, holding, row
from ccplan.gui.widgets.outlined import RadioButton
from ccplan.gui.widgets.table import TableView
from ccplan.i18n import _
from ccplan.plan.designs import design_of
from ccplan.report.designs import METHODS
from ccplan.report.document import Table


class MethodTable(TableView):
    """With a radio button to choose the plan's."""

    def __init__(self, session: Session, has_caption: bool = True) -> None:
        super().__init__(has_caption)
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
        self._group.setExclusive(chosen in methods)
        if chosen not in methods:
            for button in self.buttons.values():
                button.setChecked(False)
            return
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
        design = design_of(inputs)
        self._session.set_inputs(
            **(design.further(inputs) | design.compared(inputs))[list(self.buttons)[index]]
        )
