"""A read-only table that shows all its rows and copies into Word or a spreadsheet."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QSizePolicy, QTableWidget, QTableWidgetItem, QWidget

from ccplan.gui import theme
from ccplan.gui.widgets.basic import Label, SmallButton, column, emphasised, row
from ccplan.i18n import _
from ccplan.report.document import Table

Align = Qt.AlignmentFlag


def copy_table(table: Table) -> None:
    from ccplan.report.formats import clipboard

    data = QMimeData()
    data.setText(clipboard.as_tabbed_text(table))
    data.setHtml(clipboard.as_html(table))
    QApplication.clipboard().setMimeData(data)


class Grid(QTableWidget):
    """Columns share the width by their content; the last text column wraps when that is too little."""

    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self.indent = 0  # room for a control in the first column
        self._height = 0
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAutoScroll(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setHighlightSections(False)
        header.setSectionsClickable(False)

    def show_table(self, table: Table) -> None:
        previous, self.table = self.table, table
        if table == previous:
            return
        self.setAccessibleName(table.caption)
        self.setRowCount(len(table.rows))
        self.setColumnCount(len(table.header))
        fonts = {False: self.font(), True: emphasised(self.font())}
        for place, heading in enumerate(table.header):
            align = (Align.AlignLeft if place < table.text_columns else Align.AlignRight) | Align.AlignVCenter
            if previous is None or (previous.header, previous.text_columns) != (
                table.header,
                table.text_columns,
            ):
                item = QTableWidgetItem(heading)
                item.setTextAlignment(align)
                self.setHorizontalHeaderItem(place, item)
            for index, cells in enumerate(table.rows):
                cell = self.item(index, place)
                if cell is None:
                    self.setItem(index, place, cell := QTableWidgetItem())
                cell.setText("" if self.indent and place == 0 else cells[place])
                cell.setTextAlignment(align)
                cell.setFont(fonts[(index, place) in table.marked])
        self._fit()

    def _fit(self) -> None:
        table = self.table
        if table is None:
            return
        metrics = self.fontMetrics()
        wanted = self._widths(table, table.header)
        room = self.width() - 2 * self.frameWidth()
        spare = room - sum(wanted)
        widths = [width + spare // len(wanted) for width in wanted]
        if spare < 0:
            widths = self._squeezed(table, room)
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width)
            if (heading := self.horizontalHeaderItem(place)) is not None:
                is_tight = metrics.horizontalAdvance(table.header[place]) + 12 > width
                heading.setText(on_two_lines(table.header[place]) if is_tight else table.header[place])
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 7)
        for index in range(self.rowCount()):
            self.setRowHeight(
                index, max(self.sizeHintForRow(index) + 4 if spare < 0 else 0, metrics.height() + 7)
            )
        height = (
            self.horizontalHeader().sizeHint().height()
            + self.verticalHeader().length()
            + 2 * self.frameWidth()
        )
        if height != self._height:
            self._height = height
            self.updateGeometry()

    def _widths(self, table: Table, headings: Iterable[str]) -> list[int]:
        measure, widths = self.fontMetrics().horizontalAdvance, []
        for place, heading in enumerate(headings):
            lines = [*heading.split("\n"), *(cells[place] for cells in table.rows)]
            widths.append(int(max(map(measure, lines)) * 1.1) + 14)  # the tenth extra leaves room for bold
        widths[0] += self.indent
        return widths

    def _squeezed(self, table: Table, room: int) -> list[int]:
        """Headings break in two, and then the widest column gives up the rest."""
        widths = self._widths(table, map(on_two_lines, table.header))
        widest = widths.index(max(widths))
        if sum(widths) <= room:
            return [width + (room - sum(widths)) // len(widths) for width in widths]
        widths[widest] = max(widths[widest] + room - sum(widths), 60)
        return [width * room // max(sum(widths), room) for width in widths]

    def sizeHint(self) -> QSize:
        return QSize(200, self._height)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self._height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_selection()
        else:
            super().keyPressEvent(event)

    def copy_selection(self) -> None:
        """The selected rows under their headings; with one cell or none selected, the whole table."""
        if self.table is None:
            return
        chosen = self.selectedIndexes()
        if len(chosen) < 2:
            copy_table(self.table)
        else:
            rows = tuple(self.table.rows[index] for index in sorted({cell.row() for cell in chosen}))
            copy_table(replace(self.table, rows=rows, marked=()))


def on_two_lines(text: str) -> str:
    spaces = [index for index, sign in enumerate(text) if sign == " "]
    if not spaces:
        return text
    middle = min(spaces, key=lambda index: abs(index - len(text) / 2))
    return text[:middle] + "\n" + text[middle + 1 :]


class TableView(QWidget):
    """A table with its caption, its note and a Copy button. With no table it takes no room."""

    def __init__(self, has_caption: bool = True) -> None:
        super().__init__()
        self.grid = Grid()
        self.caption, self.note = Label(bold=True), Label(tone=theme.MUTED)
        self._has_caption = has_caption
        self.copy_button = SmallButton(_("Copy"), self._copy)
        heading = row(self.caption, self.copy_button)
        heading.setStretch(0, 1)
        self.setLayout(column(heading, self.grid, self.note, spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def show_table(self, table: Table | None) -> None:
        if table is not None:
            self.caption.setText(table.caption if self._has_caption else "")
            self.copy_button.setAccessibleName(_("Copy the table “{caption}”").format(caption=table.caption))
            self.grid.show_table(table)
            self.note.say(table.note)
        self.setVisible(table is not None)

    def _copy(self) -> None:
        if self.grid.table is not None:
            copy_table(self.grid.table)
