"""Labels, buttons, choices and the containers around them."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyle,
    QStyleOptionToolButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ccplan.gui import theme
from ccplan.i18n import _

Part = QWidget | QLayout | None  # None is stretch
Box = TypeVar("Box", bound=QBoxLayout)


def _filled(layout: Box, parts: tuple[Part, ...], spacing: int, margin: int) -> Box:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def column(*parts: Part, spacing: int = 6, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margin)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    for layer in (content, area.viewport()):
        layer.setAutoFillBackground(False)
    return area


def bring_into_view(widget: QWidget, margin: int = 24) -> None:
    parent = widget.parentWidget()
    while parent is not None:
        if isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget, 0, margin)
        parent = parent.parentWidget()


def emphasised(font: QFont, bold: bool = True, scale: float = 1) -> QFont:
    font = QFont(font)
    font.setBold(bold)
    if scale != 1:
        font.setPointSizeF(font.pointSizeF() * scale)
    return font


def set_tip(widget: QWidget, text: str) -> None:
    """Tips are rich text so that they wrap, which is why they must be escaped."""
    widget.setToolTip(f"<p>{escape(text)}</p>" if text else "")
    widget.setAccessibleDescription(text)


class Label(QLabel):
    """Always plain text, whatever the researcher typed."""

    def __init__(
        self,
        text: str = "",
        tone: QPalette.ColorRole | None = None,
        bold: bool = False,
        scale: float = 1,
        wrap: bool = True,
    ) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        if tone is not None:
            self.setForegroundRole(tone)
        if bold or scale != 1:
            self.setFont(emphasised(self.font(), bold, scale))
        if wrap:
            # One long word must not widen the window.
            self.setMinimumWidth(1)

    def say(self, text: str) -> None:
        """Show the text, or take no room if there is none."""
        self.setText(text)
        self.setVisible(bool(text))


class Button(QPushButton):
    def __init__(self, text: str, action: Callable[[], object]) -> None:
        super().__init__(text, autoDefault=False)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: action())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


class SmallButton(QToolButton):
    tone = theme.ACCENT

    def __init__(self, text: str, action: Callable[[], object], name: str = "") -> None:
        super().__init__(autoRaise=True)
        self.setText(text)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: action())

    def paintEvent(self, event: QPaintEvent) -> None:
        """In the colour of a link, so that it reads as something to click."""
        option = QStyleOptionToolButton()
        self.initStyleOption(option)
        if self.isEnabled():
            option.palette.setColor(theme.Role.ButtonText, self.palette().color(self.tone))
        option.font.setUnderline(len(self.text()) > 1)
        with QPainter(self) as painter:
            self.style().drawComplexControl(QStyle.ComplexControl.CC_ToolButton, option, painter, self)


class Choice(QComboBox):
    """A list of keyed options. `chosen` fires for the researcher's own choice only."""

    chosen = Signal(object)

    def __init__(self, name: str, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._options: dict[Any, str] = {}
        self.offer(options)
        self.currentIndexChanged.connect(lambda index: self.chosen.emit(list(self._options)[index]))

    def offer(self, options: Mapping[Any, str]) -> None:
        if options != self._options:
            self._options = dict(options)
            self.blockSignals(True)
            self.clear()
            for key, label in options.items():
                self.addItem(label, key)
            self.blockSignals(False)

    def select(self, key: object) -> None:
        self.blockSignals(True)
        self.setCurrentIndex(list(self._options).index(key) if key in self._options else -1)
        self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past a list must not change the study


class Card(QFrame):
    def __init__(self, layout: QLayout) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setBackgroundRole(theme.Role.Base)
        self.setAutoFillBackground(True)
        self.setLayout(layout)


class Fold(QWidget):
    """A heading that opens onto content, which is built when it is first wanted."""

    opened = Signal()

    def __init__(self, title: str, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self.content: QWidget | None = None
        self.heading = QToolButton(
            autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.heading.setText(title.replace("&", "&&"))
        self.heading.setFont(emphasised(self.font()))
        self.heading.setArrowType(Qt.ArrowType.RightArrow)
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heading.clicked.connect(lambda: self.set_open(not self.is_open))
        self.remark = Label(tone=theme.ACCENT, wrap=False)
        self._layout = column(row(self.heading, None, self.remark), spacing=4)
        self.setLayout(self._layout)

    @property
    def is_open(self) -> bool:
        return self.content is not None and not self.content.isHidden()

    def set_open(self, is_open: bool) -> None:
        if self.content is None and is_open:
            self.content = self._build()
            self._layout.addWidget(self.content)
        if self.content is not None:
            self.content.setVisible(is_open)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.heading.setAccessibleDescription(_("Open") if is_open else _("Folded"))
        if is_open:
            self.opened.emit()


class Notice(Card):
    """A message that stays until it is dismissed."""

    def __init__(self) -> None:
        self.message = Label(tone=theme.CAUTION, bold=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row(self.message, Button(_("Dismiss"), self.hide), margin=8)
        super().__init__(layout)
        self.hide()

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.setVisible(bool(text))
