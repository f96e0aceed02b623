"""Controls for options whose text comes from the researcher's file, and so may be of any length."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QWidget,
)

from ccplan.gui import theme
from ccplan.gui.widgets.basic import Button, Choice, Label, column, row, set_tip
from ccplan.gui.widgets.outlined import CheckDelegate

_WIDEST_ANSWER = 40  # digits


def narrow_choice(name: str) -> Choice:
    choice = Choice(name, {})
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setMinimumContentsLength(8)
    return choice


class CheckList(QListWidget):
    """A click anywhere on a line, or Space, ticks it."""

    chosen = Signal(object)  # the keys that are ticked

    def __init__(self, name: str, most_lines: int) -> None:
        super().__init__()
        self._most_lines = most_lines
        self.options: dict[Any, str] = {}
        self._ticked: tuple[Any, ...] = ()
        self.setAccessibleName(name)
        self.setItemDelegate(CheckDelegate(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.itemClicked.connect(lambda item: self._toggle(self.row(item)))

    def offer(self, options: Mapping[Any, str], ticked: tuple[Any, ...]) -> None:
        if list(options.items()) != list(self.options.items()):
            self.options, current = dict(options), self.currentRow()
            self.clear()
            for label in options.values():
                QListWidgetItem(label, self).setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.setCurrentRow(min(current, len(options) - 1))
        self._ticked = ticked
        for index, key in enumerate(options):
            self.item(index).setCheckState(
                Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked
            )
        lines = min(max(len(options), 1), self._most_lines)
        line = max(self.sizeHintForRow(0), self.fontMetrics().height())
        self.setFixedHeight(lines * line + 2 * self.frameWidth())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentRow() >= 0:
            self._toggle(self.currentRow())
        else:
            super().keyPressEvent(event)

    def _toggle(self, index: int) -> None:
        ticked = set(self._ticked) ^ {list(self.options)[index]}
        self.chosen.emit(tuple(key for key in self.options if key in ticked))


class Entry(QWidget):
    """A control with its label, and beneath it any complaint or question, with a button for each answer."""

    def __init__(self, control: QWidget, label: str = "", about: str = "") -> None:
        super().__init__()
        self.control = control
        self.message = Label()
        self.message.hide()
        self.answers: list[Button] = []
        if about:
            set_tip(control, about)
        self._layout = column(spacing=3)
        if not label:
            self._layout.addWidget(control)
        elif isinstance(control, CheckList):
            self._layout.addLayout(column(Label(label), control, spacing=2))
        else:
            caption = Label(label)
            caption.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 18)
            line = row(caption, control)
            line.setStretch(1, 1)
            self._layout.addLayout(line)
        self._layout.addWidget(self.message)
        self.setLayout(self._layout)

    def say(self, text: str, answers: Mapping[str, Callable[[], None]], is_question: bool = False) -> None:
        for button in self.answers:
            if button.hasFocus():
                self.control.setFocus()
            self._layout.removeWidget(button)
            button.hide()
            button.deleteLater()
        self.message.setForegroundRole(theme.CAUTION if is_question else theme.ERROR)
        self.message.say(text)
        metrics = self.fontMetrics()
        room = metrics.horizontalAdvance("0") * _WIDEST_ANSWER
        self.answers = []
        for label, action in answers.items():
            button = Button(
                metrics.elidedText(label, Qt.TextElideMode.ElideMiddle, room).replace("&", "&&"), action
            )
            button.setAccessibleName(label)
            self._layout.addWidget(button)
            self.answers.append(button)
