"""Outlines that show in a dark theme, where the style would hide them."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex
from PySide6.QtWidgets import (
    QCheckBox,
    QRadioButton,
    QStyledItemDelegate,
    QStyleOption,
    QStyleOptionButton,
    QStyleOptionViewItem,
)

from ccplan.gui import theme


def show_outline(option: QStyleOption) -> None:
    """The style draws the outline in a darker shade of the window's colour."""
    if theme.is_dark(option.palette):
        option.palette.setColor(theme.Role.Window, option.palette.color(theme.MUTED))


class CheckBox(QCheckBox):
    def initStyleOption(self, option: QStyleOptionButton) -> None:
        super().initStyleOption(option)
        show_outline(option)


class RadioButton(QRadioButton):
    def initStyleOption(self, option: QStyleOptionButton) -> None:
        super().initStyleOption(option)
        show_outline(option)


class CheckDelegate(QStyledItemDelegate):
    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        show_outline(option)
