"""A 2x2 table for each stratum."""

from typing import TYPE_CHECKING

from msgspec import Struct
from PySide6.QtWidgets import QApplication

from ccplan.core.analysis.counts import Counts
from ccplan.core.limits import MOST_ROWS
from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.form import Analysis, NotReady, TypedForm, is_one_cell, show_text
from ccplan.gui.tabs.pilot.table_form import CELLS
from ccplan.gui.widgets.basic import Label, SmallButton, column
from ccplan.gui.widgets.rows import Column, RowsEditor
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.pilot.pasted import parse_strata
from ccplan.plan.inputs.fields import Value, entered
from ccplan.plan.pilot_work import FormEntries

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

_EXAMPLE = {
    f"{name}.{index}": str(count)
    for index, counts in enumerate(((12, 10, 18, 40), (42, 24, 18, 26)))
    for name, count in zip(CELLS, counts, strict=True)
}


class Row(Struct, frozen=True):
    name: str = ""
    exposed_cases: Value = ""
    exposed_controls: Value = ""
    unexposed_cases: Value = ""
    unexposed_controls: Value = ""


_BLANK = (("", "", "", "", ""),) * 2


class StrataForm(TypedForm):
    kind = "strata"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._rows: tuple[Row, ...] = ()
        about = _("A count of people. Lines copied from a spreadsheet can be pasted here.")
        columns = [Column("name", _("Stratum"), _("A name for the stratum, such as an age group."), 1)]
        columns += [Column(name, _(label), about, 1, Kind.COUNT) for name, label in CELLS.items()]
        self.editor = RowsEditor(columns, Row, _("Add a stratum"), MOST_ROWS, takes_paste=True)
        self.paste_button = SmallButton(
            _("Paste a table"), lambda: self._paste(QApplication.clipboard().text(), 0)
        )
        self.editor.buttons.addWidget(self.paste_button)
        self.paste_note = Label(tone=theme.CAUTION)
        self.editor.edited.connect(self._edit)
        self.editor.typing_ended.connect(session.end_typing)
        self.editor.pasted.connect(self._paste_into)
        self.lay_out(column(self.editor, self.complaint, self.paste_note, spacing=2))
        self._show_rows((Row(), Row()))

    def analysis(self) -> Analysis:
        numbers = self.numbers(_EXAMPLE, [f"{name}.{at}" for at in range(len(self._rows)) for name in CELLS])
        tables = []
        for index in sorted({int(key.partition(".")[2]) for key in numbers}):
            keys = [f"{name}.{index}" for name in CELLS]
            if not all(key in numbers for key in keys):
                message = _("Fill in all four counts of row {row}, with 0 where there is nobody.")
                raise NotReady(message.format(row=index + 1))
            try:
                counts = Counts(*(int(numbers[key]) for key in keys))
            except InputError as error:
                raise InputError(f"{error.field}.{index}", error.message) from None
            name = "" if self.is_example else self._rows[index].name.strip()
            tables.append((name or _("Stratum {number}").format(number=index + 1), counts))
        if len(tables) < 2:
            raise NotReady(_("Fill in at least two strata."))

        def analyse() -> "Evidence":
            from ccplan.core.analysis.strata import Stratum, analyse_strata

            return analyse_strata([Stratum(*table) for table in tables])

        return analyse

    def entered(self) -> FormEntries:
        rows = tuple(
            (name.text(), a.text(), b.text(), c.text(), d.text()) for name, a, b, c, d in self._lines()
        )
        return FormEntries(rows=() if rows == _BLANK else rows, source=self.source.text())

    def show_entered(self, entries: FormEntries) -> None:
        rows = entries.rows[:MOST_ROWS] or _BLANK
        self._show_rows(tuple(Row(row[0], *(entered(text, Kind.COUNT) for text in row[1:])) for row in rows))
        for line, texts in zip(self._lines(), rows, strict=True):
            for box, text in zip(line, texts, strict=True):
                show_text(box, text)

    def _lines(self) -> list[list[LineBox]]:
        shown = self.editor.cells[: len(self._rows)]
        return [[cell for cell in cells if isinstance(cell, LineBox)] for cells in shown]

    def _edit(self, rows: tuple[Row, ...], typing_in: str | None = None) -> None:
        self._show_rows(rows)
        self.edit(typing_in)

    def _show_rows(self, rows: tuple[Row, ...]) -> None:
        self._rows = rows
        self.editor.show_rows(rows)
        for index, cells in enumerate(self.editor.cells):
            for name, cell in zip(CELLS, cells[1:], strict=True):
                assert isinstance(cell, NumberBox)
                self.add_box(f"{name}.{index}", cell)
        self.paste_note.say("")

    def _paste_into(self, text: str, index: int, place: int) -> None:
        cell = self.editor.cells[index][place]
        if is_one_cell(text) and isinstance(cell, LineBox):
            cell.insert(text.strip())
        else:
            self._paste(text, index)

    def _paste(self, text: str, index: int) -> None:
        """Several lines pasted at the top replace the table; otherwise they fill it from that row."""
        try:
            pasted = tuple(Row(name, *counts.cells) for name, counts in parse_strata(text))
            if index + len(pasted) > MOST_ROWS:
                raise InputError("", _("A table can have up to 30 rows: copy fewer."))
        except InputError as error:
            self.complaint.say(error, _("Nothing was pasted. {reason}").format(reason=error))
            return
        below = () if index == 0 and len(pasted) > 1 else self._rows[index + len(pasted) :]
        self._edit((*self._rows[:index], *pasted, *below))
        self.paste_note.say(_("Check that the counts you pasted are in the order of these columns."))
