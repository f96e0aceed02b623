"""The table of sizes: lists of values in, a row for each combination out."""

from functools import partial
from typing import Any

from msgspec.structs import replace

from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.gui import theme
from ccplan.gui.state.session import TYPING_PAUSE_MS, Session
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Label, column, holding, row
from ccplan.gui.widgets.long_table import LongTable
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.text import ValuesBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import PENDING
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Value
from ccplan.plan.model import GridSettings
from ccplan.report.answer.grid_table import as_csv, grid_table
from ccplan.report.document import Table

Rows = list[grid.GridRow]


class SizeGrid(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._shown_for: object = None
        self._rows: Rows = []
        self.boxes: dict[str, ValuesBox] = {}
        self._labels: dict[str, Label] = {}
        self._lists = row(spacing=10)
        self.table = LongTable()
        self.complaint, self.note = Label(tone=theme.ERROR), Label(tone=theme.MUTED)
        self.in_protocol = CheckBox(_("Put it in the protocol"))
        self.in_protocol.clicked.connect(lambda is_checked: self._set(None, in_protocol=is_checked))
        self.copy_button, self.save_button = (
            Button(_("Copy"), self.table.copy_all),
            Button(_("Save as CSV…"), self._save),
        )
        hint = Label(
            _("Type lists, such as 1.5; 2; 2.5. A box left blank keeps the plan’s own value."), theme.MUTED
        )
        footer = row(self.in_protocol, None, self.copy_button, self.save_button)
        self.setLayout(column(hint, self._lists, self.complaint, self.table, self.note, footer))

    def help_topic(self) -> str:
        return "questions.md#a-table-of-sizes"

    def refresh(self) -> None:
        inputs, settings = self.session.plan.inputs, self.session.plan.grid
        self._show_lists(inputs, settings)
        self.in_protocol.setChecked(settings.in_protocol)
        if self._shown_for == (inputs, settings.values):
            return
        self._shown_for = inputs, settings.values
        self._runner.cancel()
        self._show([], None)
        try:
            cells = grid.combinations(inputs, settings.values)
        except InputError as error:
            self._refuse(error)
        else:
            self._fill(inputs, [grid.GridRow(values, PENDING) for values in cells], None, TYPING_PAUSE_MS)

    def _show_lists(self, inputs: Inputs, settings: GridSettings) -> None:
        names = grid.axes(inputs)
        for place, name in enumerate(names):
            if name not in self.boxes:
                box = self.boxes[name] = ValuesBox("", grid.MOST_CELLS, Inputs.number_field(name).kind)
                box.setObjectName(f"grid.{name}")
                box.typed.connect(partial(self._list, name))
                box.editingFinished.connect(self.session.end_typing)
                self._labels[name] = Label(wrap=False)
                self._lists.insertWidget(place, holding(column(self._labels[name], box, spacing=2)))
        for name, box in self.boxes.items():
            if holder := box.parentWidget():
                holder.setVisible(name in names)
            self._labels[name].setText(Inputs.label_of(name))
            box.setAccessibleName(_("Values for the table: {input}").format(input=Inputs.label_of(name)))
            box.setPlaceholderText(box.spelled((inputs[name],)))
            box.show_value(settings.values.get(name, ()))  # type: ignore[arg-type]

    def _fill(self, inputs: Inputs, rows: Rows, first: int | None, delay_ms: int = 0) -> None:
        """Every formula first; then, from row `first`, a little of the slow work at a time."""

        def work() -> tuple[Rows, int, Table]:
            more, done = (
                (grid.by_formula(inputs, rows), 0) if first is None else grid.further(inputs, rows, first)
            )
            return more, done, grid_table(inputs, more)

        def receive(result: tuple[Rows, int, Table]) -> None:
            more, done, table = result
            self._show(more if done == len(more) else [], table)
            if done < len(more):
                self._fill(inputs, more, done)

        self._runner.start(work, receive, self._refuse, delay_ms)

    def _show(self, finished: Rows, table: Table | None) -> None:
        self._rows = finished
        self.table.show_table(table)
        self.note.say(table.note if table else "")
        self.complaint.say("")
        for box in self.boxes.values():
            box.mark(False)
        for button in (self.copy_button, self.save_button):
            button.setEnabled(bool(finished))

    def _refuse(self, error: InputError) -> None:
        self.complaint.say(_("{input}: {problem}").format(input=Inputs.label_of(error.field), problem=error))
        if error.field in self.boxes:
            self.boxes[error.field].mark(True)

    def _list(self, name: str, values: tuple[Value, ...]) -> None:
        lists = {
            key: found for key, found in (self.session.plan.grid.values | {name: values}).items() if found
        }
        self._set(f"grid.{name}", values=lists)

    def _set(self, typing_in: str | None, **changes: Any) -> None:
        plan = self.session.plan
        self.session.edit(replace(plan, grid=replace(plan.grid, **changes)), typing_in)

    def _save(self) -> None:
        content = as_csv(self._rows).encode()
        if path := dialogs.file_to_save(self, _("Save the table"), _("Sizes"), {".csv": _("CSV table")}):
            try:
                write_atomically(path, content)
            except InputError as error:
                dialogs.warn(self, str(error))
            else:
                self.session.announced.emit(_("Wrote {name}.").format(name=path.name))
