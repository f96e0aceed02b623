"""A design’s table in the panel of inputs, such as its strata or its levels."""

from PySide6.QtWidgets import QApplication, QWidget

from ccplan.core.limits import MOST_ROWS
from ccplan.errors import InputError
from ccplan.gui.state.session import Session
from ccplan.gui.widgets.basic import SmallButton, column
from ccplan.gui.widgets.inputs import Complaint
from ccplan.gui.widgets.rows import Column, RowsEditor
from ccplan.gui.widgets.text import LineBox
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Rows
from ccplan.plan.inputs.pasting import pasted


class DesignTable(QWidget):
    def __init__(self, session: Session, name: str, table: Rows) -> None:
        super().__init__()
        self._session, self._name, self._table = session, name, table
        self._problem: InputError | None = None
        naming = _("A name for the row. Cells copied from a spreadsheet can be pasted here.")
        columns = [Column("name", _(table.row_label), naming, 4)]
        columns += [Column(key, _(f.label), _(f.help), 3, f.kind) for key, f in table.columns.items()]
        columns += [Column(key, _(f.label), _(f.help), is_below=True) for key, f in table.remarks.items()]
        self.editor = RowsEditor(columns, table.row, _(table.add_label), MOST_ROWS, takes_paste=True)
        self.editor.setObjectName(name)
        self.paste_button = SmallButton(
            _("Paste a table"), lambda: self._paste(QApplication.clipboard().text(), 0, 0)
        )
        self.editor.buttons.addWidget(self.paste_button)
        self.complaint = Complaint(self._settle)
        self.setLayout(column(self.editor, self.complaint, spacing=2))
        self.setFocusProxy(self.editor)
        self.editor.edited.connect(self._edit)
        self.editor.typing_ended.connect(session.end_typing)
        self.editor.pasted.connect(self._paste)

    def show_input(self, inputs: Inputs, problems: dict[str, InputError]) -> None:
        self.editor.show_rows(inputs[self._name])
        for index, cells in enumerate(self.editor.cells):
            for cell, heading in zip(cells[1:], self._table.columns, strict=False):
                if isinstance(cell, LineBox):
                    cell.mark(
                        f"{self._name}.{heading}.{index}" in problems or f"{self._name}.{heading}" in problems
                    )
        own = [problem for key, problem in problems.items() if key.split(".")[0] == self._name]
        self._problem = own[0] if own else None
        text = (
            _("{input}: {problem}").format(input=Inputs.label_of(own[0].field), problem=own[0]) if own else ""
        )
        self.complaint.say(self._problem, text)

    def _edit(self, rows: tuple[object, ...], typing_in: str | None = None) -> None:
        self._session.edit(edits.with_inputs(self._session.plan, **{self._name: rows}), typing_in)

    def _paste(self, text: str, at_row: int, at_column: int) -> None:
        try:
            self._edit(pasted(self._table, self._session.plan.inputs[self._name], text, at_row, at_column))
        except InputError as error:
            self.complaint.say(error)

    def _settle(self, text: str) -> None:
        assert self._problem
        _table, heading, index = self._problem.field.split(".")
        cell = self.editor.cells[int(index)][1 + list(self._table.columns).index(heading)]
        assert isinstance(cell, LineBox)
        cell.retype(text)
