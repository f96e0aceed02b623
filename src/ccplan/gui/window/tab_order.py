"""Tab moves through widgets in the order they are laid out, however late each was built."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QRadioButton, QScrollArea, QTableWidget, QTabWidget, QWidget


def _of_layout(layout: QLayout) -> Iterator[QWidget]:
    for index in range(layout.count()):
        item = layout.itemAt(index)
        if item is not None and (widget := item.widget()) is not None:
            yield from in_reading_order(widget)
        elif item is not None and (inner := item.layout()) is not None:
            yield from _of_layout(inner)


def in_reading_order(widget: QWidget) -> Iterator[QWidget]:
    if not widget.isVisible():
        return
    if isinstance(widget, QTabWidget):
        yield widget.tabBar()
        yield from in_reading_order(widget.currentWidget())
    elif isinstance(widget, QScrollArea):
        if (content := widget.widget()) is not None:
            yield from in_reading_order(content)
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
    elif isinstance(widget, QTableWidget):
        for index in range(widget.rowCount()):
            if (cell := widget.cellWidget(index, 0)) is not None:
                yield from in_reading_order(cell)
    elif (layout := widget.layout()) is not None:
        yield from _of_layout(layout)


def _stands_for_group(button: QRadioButton) -> bool:
    """The one that is checked; if none is, the first."""
    group = button.group()
    return button is (group.checkedButton() or group.buttons()[0]) if group else button.isChecked()


def move_focus(root: QWidget, forward: bool) -> bool:
    """False if the focus is somewhere that this order does not know."""
    focused = root.window().focusWidget()
    stops = [
        widget
        for widget in in_reading_order(root)
        # The arrow keys, not Tab, move within a group of radio buttons.
        if widget is focused
        or (widget.isEnabled() and (not isinstance(widget, QRadioButton) or _stands_for_group(widget)))
    ]
    if focused is None or focused not in stops:
        return False
    target = stops[(stops.index(focused) + (1 if forward else -1)) % len(stops)]
    target.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
    return True
