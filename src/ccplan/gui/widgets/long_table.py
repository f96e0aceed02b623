"""A read-only table of numbers that may have thousands of rows, and so scrolls."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from ccplan.gui.widgets.basic import emphasised
from ccplan.gui.widgets.table import copy_table, on_two_lines
from ccplan.report.document import Table

Role = Qt.ItemDataRole
Index = QModelIndex | QPersistentModelIndex

_ROWS_IN_VIEW = 10
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_EMPTY = Table("", (), ())


class _Model(QAbstractTableModel):
    def __init__(self, bold: QFont) -> None:
        super().__init__()
        self.table, self._bold = _EMPTY, bold

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.header)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.table.rows[index.row()][index.column()]
        if role == Role.FontRole and (index.row(), index.column()) in self.table.marked:
            return self._bold
        return _RIGHT if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return on_two_lines(self.table.header[section])
        return _RIGHT if role == Role.TextAlignmentRole else None


class LongTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(emphasised(self.font()))
        self.setModel(self._model)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setFixedHeight(self.verticalHeader().defaultSectionSize() * (_ROWS_IN_VIEW + 2))

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table | None) -> None:
        """It keeps its place while cells are only being filled in."""
        table, model = table or _EMPTY, self._model
        self.setAccessibleName(table.caption)
        if (table.header, len(table.rows)) == (model.table.header, len(model.table.rows)):
            model.table = table
            self.viewport().update()
        else:
            model.beginResetModel()
            model.table = table
            model.endResetModel()

    def copy_all(self) -> None:
        copy_table(self.table)

    copy_selection = copy_all

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_all()
        else:
            super().keyPressEvent(event)
