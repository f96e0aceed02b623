"""Light and dark colours. They live in the palette, so every widget follows a change by itself."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ccplan.i18n import N_

Role = QPalette.ColorRole

THEMES = {"system": N_("As the &system"), "light": N_("&Light"), "dark": N_("&Dark")}
MUTED = Role.PlaceholderText
ERROR = Role.BrightText
CAUTION = Role.LinkVisited
ACCENT = Role.Link
SEVERITIES = {"serious": ERROR, "caution": CAUTION, "note": ACCENT}

# Each entry is (light, dark).
_SURFACES = {
    Role.Window: ("#f3f5f7", "#26292d"),
    Role.Base: ("#ffffff", "#1b1d20"),
    Role.AlternateBase: ("#e9eef3", "#30353b"),
    Role.Button: ("#f1f3f5", "#383c42"),
    Role.ToolTipBase: ("#ffffff", "#383c42"),
    Role.Highlight: ("#1667a3", "#2f7fbf"),
    Role.Accent: ("#1667a3", "#5aa9e6"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.Mid: ("#c3cad1", "#565c64"),
    **dict.fromkeys((Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText), ("#1b1f23", "#e8eaed")),
}
_TONES = {
    MUTED: ("#565f69", "#a9b1ba"),
    ERROR: ("#b3261e", "#ff8f85"),
    CAUTION: ("#8a5a00", "#f0b849"),
    ACCENT: ("#135c92", "#7cbef0"),
}


def is_dark(palette: QPalette) -> bool:
    return palette.color(Role.Window).lightness() < 128


def apply_theme(name: str) -> None:
    QApplication.setPalette(QPalette())  # back to the system's own
    palette = QApplication.palette()
    dark = is_dark(palette) if name == "system" else name == "dark"
    colours = _TONES
    if name != "system":
        palette = QPalette(QColor(_SURFACES[Role.Button][dark]), QColor(_SURFACES[Role.Window][dark]))
        colours = _SURFACES | _TONES
    for role, pair in colours.items():
        palette.setColor(role, QColor(pair[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(("#6b737c", "#959ca4")[dark]))
    QApplication.setPalette(palette)
