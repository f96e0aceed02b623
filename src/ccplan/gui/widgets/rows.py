"""An editable table, made of ordinary fields so that every keystroke reaches the plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from ccplan.gui import theme
from ccplan.gui.widgets.basic import Choice, Label, SmallButton, column, row, set_tip
from ccplan.gui.widgets.text import LineBox, NumberBox
from ccplan.i18n import _
from ccplan.parsing import Kind


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    help: str
    stretch: int = 0
    kind: Kind | None = None
    options: Mapping[str, str] | None = None
    is_below: bool = False  # on a line of its own, under the row


class RowsEditor(QWidget):
    edited = Signal(object, object)  # the new rows, and the cell being typed in or None
    typing_ended = Signal()
    pasted = Signal(str, int, int)

    def __init__(
        self,
        columns: list[Column],
        blank: Callable[[], Any],
        add_label: str,
        most: int,
        takes_paste: bool = False,
    ) -> None:
        super().__init__()
        self._columns, self._blank, self._most, self._takes_paste = columns, blank, most, takes_paste
        self._rows: tuple[Any, ...] = ()
        self.cells: list[list[LineBox | Choice]] = []
        self.removers: list[SmallButton] = []
        self._grid = QGridLayout()
        self._grid.setSpacing(3)
        self._across = sum(not heading.is_below for heading in columns)
        for index, heading in enumerate(columns[: self._across]):
            label = Label(heading.label, theme.MUTED)
            label.setAlignment(
                Qt.AlignmentFlag.AlignBottom
                | (Qt.AlignmentFlag.AlignRight if heading.kind else Qt.AlignmentFlag.AlignLeft)
            )
            label.setMinimumWidth(max(map(self.fontMetrics().horizontalAdvance, heading.label.split())) + 2)
            self._grid.addWidget(label, 0, index)
            self._grid.setColumnStretch(index, heading.stretch)
        self.add_button = SmallButton(add_label, self._add)
        self._is_fixed = not add_label
        self.buttons = row(self.add_button, None)
        self.setLayout(column(self._grid, self.buttons, spacing=2))

    def show_rows(self, rows: tuple[Any, ...]) -> None:
        self._rows = rows
        while len(self.cells) < len(rows):
            self._build_row(len(self.cells))
        for index, cells in enumerate(self.cells):
            for widget in cells:
                widget.setVisible(index < len(rows))
            self.removers[index].setVisible(index < len(rows) and not self._is_fixed)
            for cell, heading in zip(cells, self._columns, strict=True) if index < len(rows) else ():
                value = getattr(rows[index], heading.name)
                cell.select(value) if isinstance(cell, Choice) else cell.show_value(value)
        self.add_button.setVisible(not self._is_fixed)
        self.add_button.setEnabled(len(rows) < self._most)
        self.setFocusProxy(self.cells[0][0] if rows else self.add_button)

    def _build_row(self, index: int) -> None:
        cells: list[LineBox | Choice] = []
        line = 1 + index * (1 + len(self._columns) - self._across)
        for place, heading in enumerate(self._columns):
            name = _("{column}, row {row}").format(column=heading.label, row=index + 1)
            cell: LineBox | Choice
            if heading.options:
                cell = Choice(name, heading.options)
                cell.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 13)
                cell.chosen.connect(partial(self._set, index, heading.name, False))
            else:
                cell = (
                    NumberBox(name, heading.kind, self._takes_paste)
                    if heading.kind
                    else LineBox(name, self._takes_paste)
                )
                cell.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 6)
                cell.typed.connect(partial(self._set, index, heading.name, True))
                cell.editingFinished.connect(self.typing_ended)
                cell.block_pasted.connect(partial(self._paste, index, place))
            set_tip(cell, heading.help)
            if isinstance(cell, LineBox) and heading.is_below:
                cell.setPlaceholderText(heading.label)
                self._grid.addWidget(cell, line + 1, 1, 1, self._across - 1)
            else:
                self._grid.addWidget(cell, line, place)
            cells.append(cell)
        remover = SmallButton("×", partial(self._remove, index), _("Remove row {row}").format(row=index + 1))
        set_tip(remover, remover.accessibleName())
        self._grid.addWidget(remover, line, self._across)
        self.cells.append(cells)
        self.removers.append(remover)

    def _set(self, index: int, name: str, is_typing: bool, value: object) -> None:
        rows = (*self._rows[:index], replace(self._rows[index], **{name: value}), *self._rows[index + 1 :])
        self.edited.emit(rows, f"{id(self)}.{name}.{index}" if is_typing else None)

    def _paste(self, index: int, place: int, text: str) -> None:
        self.pasted.emit(text, index, place)

    def _add(self) -> None:
        self.edited.emit((*self._rows, self._blank()), None)
        self.cells[len(self._rows) - 1][0].setFocus()

    def _remove(self, index: int) -> None:
        self.edited.emit((*self._rows[:index], *self._rows[index + 1 :]), None)
