"""Boxes to type in. They pass on the keys of the window’s own commands, such as undo."""

import math
import re
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFontMetricsF,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTextDocument,
)
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QPlainTextEdit, QStyleOptionFrame

from ccplan.gui import theme
from ccplan.gui.widgets.outlined import show_outline
from ccplan.parsing import Kind, show
from ccplan.plan.inputs.fields import Value, entered

Key = QKeySequence.StandardKey
_Bar = Qt.ScrollBarPolicy

_TAKEN_BY_BOXES = QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+E")  # on Linux, Ctrl+E ends the line
_MOST_LINES = 8
_MEASURED = 5_000  # characters, which is more than those lines can hold
_CURSOR_ROOM = 2


def _is_for_the_window(event: QEvent) -> bool:
    if event.type() not in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress) or not isinstance(
        event, QKeyEvent
    ):
        return False
    return (
        event.matches(Key.Undo)
        or event.matches(Key.Redo)
        or QKeySequence(event.keyCombination()) in _TAKEN_BY_BOXES
    )


def _show_without_undo(menu: QMenu, event: QContextMenuEvent) -> None:
    for action in menu.actions():
        if action.objectName() in ("edit-undo", "edit-redo"):
            menu.removeAction(action)
    menu.exec(event.globalPos())
    menu.deleteLater()


class LineBox(QLineEdit):
    typed = Signal(object)  # the new value
    block_pasted = Signal(str)

    def __init__(self, name: str, takes_blocks: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMaxLength(2**30)  # the default would cut a long paste without a word
        self._takes_blocks = takes_blocks
        self.is_faulty = False
        self.textEdited.connect(lambda: self.typed.emit(self.value()))

    def value(self) -> Value:
        return self.text()

    def show_value(self, value: Value) -> None:
        """Leaves the text and the cursor alone if they already mean this value."""
        if self.value() != value:
            self.setText(self.spelled(value))
            self.setCursorPosition(len(self.text()) if self.hasFocus() else 0)

    def spelled(self, value: Value) -> str:
        return str(value)

    def retype(self, text: str) -> None:
        """As if the researcher had typed this in place of what is there."""
        self.setFocus()
        self.setText(text)
        self.typed.emit(self.value())

    def mark(self, is_faulty: bool) -> None:
        if is_faulty != self.is_faulty:
            self.is_faulty = is_faulty
            self.update()

    def event(self, event: QEvent) -> bool:
        if _is_for_the_window(event):
            event.ignore()
            return False
        return super().event(event)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if self._takes_blocks and ("\t" in text or "\n" in text):
            self.block_pasted.emit(text)
        else:
            super().paste()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(Key.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)

    def initStyleOption(self, option: QStyleOptionFrame) -> None:
        super().initStyleOption(option)
        show_outline(option)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        for action in menu.actions():
            if action.objectName() == "edit-paste":
                action.triggered.disconnect()
                action.triggered.connect(self.paste)
        _show_without_undo(menu, event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_faulty:
            with QPainter(self) as painter:
                painter.setPen(QPen(self.palette().color(theme.ERROR), 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))


class NumberBox(LineBox):
    """Free text, since a spin box would drop a decimal comma, round and clamp in silence."""

    def __init__(self, name: str, kind: Kind, takes_blocks: bool = False) -> None:
        super().__init__(name, takes_blocks)
        self.kind = kind
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self._show_as_read)

    def value(self) -> Value:
        return entered(self.text(), self.kind)

    def spelled(self, value: Value) -> str:
        return (
            value if isinstance(value, str) else str(value) if abs(value) > 1e300 else show(value, self.kind)
        )

    def _show_as_read(self) -> None:
        self.setText(self.spelled(self.value()))
        self.setCursorPosition(len(self.text()) if self.hasFocus() else 0)


class ValuesBox(LineBox):
    """A list of numbers. A lone comma between digits is a decimal one, as in 1,5."""

    def __init__(self, name: str, most: int, kind: Kind = Kind.NUMBER) -> None:
        super().__init__(name)
        self._most, self.kind = most, kind
        self.editingFinished.connect(lambda: self.setText(self.spelled(self.value())))

    def value(self) -> Any:
        """One more than `most` is kept, so that too many are refused and not cut short."""
        words = re.split(r"[;\s]+", re.sub(r",(?=\s|$)|(?<=%),", " ", re.sub(r"\s+%", "%", self.text())))
        parts = (word.split(",") if word.count(",") + word.count(".") > 1 else [word] for word in words)
        return tuple(entered(word, self.kind) for part in parts for word in part if word)[: self._most + 1]

    def spelled(self, value: Any) -> str:
        values: tuple[Value, ...] = value
        return "; ".join(entry if isinstance(entry, str) else show(entry, self.kind) for entry in values)


class NoteBox(QPlainTextEdit):
    """Grows with its text, up to eight lines."""

    typed = Signal(str)
    editingFinished = Signal()

    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__(tabChangesFocus=True, undoRedoEnabled=False, placeholderText=placeholder)
        self.setAccessibleName(name)
        self._shown = ""
        self.textChanged.connect(self._report)
        self.document().contentsChanged.connect(self._fit)
        self._fit()

    def show_value(self, text: str) -> None:
        if text != self._shown:
            self._shown = text
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)

    def _report(self) -> None:
        self._shown = self.toPlainText()
        self.typed.emit(self._shown)

    def _fit(self) -> None:
        """Measured afresh, since the box itself lays out only what it has been asked to paint."""
        document = self.document()
        margin = 2 * (self.frameWidth() + math.ceil(document.documentMargin()))
        text = QTextDocument(defaultFont=self.font(), documentMargin=0)
        text.setDefaultTextOption(document.defaultTextOption())
        text.setPlainText(self.toPlainText()[:_MEASURED])
        text.setTextWidth(self.width() - margin - _CURSOR_ROOM)
        tallest = _MOST_LINES * math.ceil(QFontMetricsF(self.font()).lineSpacing())
        is_long = text.size().height() > tallest
        # A bar that came and went would narrow the text, and so change what was just measured.
        self.setVerticalScrollBarPolicy(_Bar.ScrollBarAlwaysOn if is_long else _Bar.ScrollBarAlwaysOff)
        self.setFixedHeight(min(math.ceil(text.size().height()), tallest) + margin + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def event(self, event: QEvent) -> bool:
        if _is_for_the_window(event):
            event.ignore()
            return False
        return super().event(event)

    def initStyleOption(self, option: QStyleOptionFrame) -> None:
        super().initStyleOption(option)
        show_outline(option)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        _show_without_undo(self.createStandardContextMenu(), event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()
