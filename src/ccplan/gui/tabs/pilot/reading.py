"""The options for a file that is not read rightly by itself."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ccplan.gui.tabs.pilot.controls import Entry, narrow_choice
from ccplan.gui.widgets.basic import column
from ccplan.gui.widgets.text import LineBox
from ccplan.i18n import N_, _
from ccplan.parsing import Kind, parse
from ccplan.pilot.choices import Choices, ReadOptions
from ccplan.pilot.datafile import Source
from ccplan.pilot.encoding import ENCODINGS

MARK_NAMES = {"point": N_("Point, as in 1.5"), "comma": N_("Comma, as in 1,5")}
_SEPARATOR_NAMES = {
    "comma": N_("Comma"),
    "semicolon": N_("Semicolon"),
    "tab": N_("Tab"),
    "bar": N_("Bar"),
    "space": N_("Spaces"),
}
_SCRIPTS = {
    "cp1252": N_("Western European"),
    "cp1250": N_("Central European"),
    "cp1254": N_("Turkish"),
    "cp1257": N_("Baltic"),
    "cp850": N_("Western European, DOS"),
    "mac-roman": N_("Western European, Mac"),
    "cp1251": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1255": N_("Hebrew"),
    "cp1256": N_("Arabic"),
    "cp874": N_("Thai"),
    "gbk": N_("Simplified Chinese"),
    "cp932": N_("Japanese"),
    "cp949": N_("Korean"),
    "cp950": N_("Traditional Chinese"),
}
_CHOICES = {
    "sheet": (N_("Sheet"), N_("The sheet of the workbook that holds the people.")),
    "encoding": (N_("Encoding"), N_("Try another if accents or letters look wrong.")),
    "separator": (N_("Between cells"), N_("Try another if the columns are run together.")),
    "decimal": (N_("Decimal mark"), N_("Settles whether 1.234 or 1,234 is a decimal or thousands.")),
}


class ReadingPanel(QWidget):
    """The sheet is among its entries, but is left for the form to lay out in plain view."""

    chosen = Signal(str, object)  # an option of ReadOptions or Choices, and its new value

    def __init__(self) -> None:
        super().__init__()
        self.choices = {name: narrow_choice(_(label)) for name, (label, _about) in _CHOICES.items()}
        self.entries: dict[str, Entry] = {}
        for name, choice in self.choices.items():
            choice.setObjectName(f"pilot.{name}")
            choice.chosen.connect(partial(self._choose, name))
            self.entries[name] = Entry(choice, *map(_, _CHOICES[name]))
        scripts = {name: _(_SCRIPTS.get(name, N_("Unicode"))) for name in ENCODINGS}
        for name, options in (
            (
                "encoding",
                {key: _("{script} ({name})").format(script=scripts[key], name=key) for key in scripts},
            ),
            ("separator", {key: _(label) for key, label in _SEPARATOR_NAMES.items()}),
            ("decimal", {key: _(label) for key, label in MARK_NAMES.items()}),
        ):
            self.choices[name].offer({"": _("Automatic"), **options})
        self._header, self._missing = LineBox(_("Row of names")), LineBox(_("Missing values"))
        self.boxes = {"header_row": self._header, "missing": self._missing}
        self._missing.setPlaceholderText(_("Such as unknown; 999"))
        self._header.typed.connect(partial(self._choose, "header_row"))
        self._missing.typed.connect(self._type_missing)
        for name, box, about in (
            (
                "header_row",
                self._header,
                _("The number of the row with the column names; 0 if there is none."),
            ),
            (
                "missing",
                self._missing,
                _("Further codes for a missing value in every column, with semicolons between them."),
            ),
        ):
            box.setObjectName(f"pilot.{name}")
            self.entries[name] = Entry(box, box.accessibleName(), about)
        self.setLayout(column(*(entry for name, entry in self.entries.items() if name != "sheet"), spacing=5))

    def clear(self) -> None:
        self._header.setPlaceholderText(_("Automatic"))
        self.offer_sheets((), None)
        self._show_text_options(True)

    def header_row(self) -> int | None:
        text = self._header.text()
        return int(parse(text, Kind.COUNT, "header_row")) if text.strip() else None

    def show_options(self, options: ReadOptions, choices: Choices) -> None:
        self.choices["encoding"].select(options.encoding or "")
        self.choices["separator"].select(options.separator or "")
        self.choices["decimal"].select(choices.decimal or "")
        if _codes(self._missing.text()) != choices.missing:
            self._missing.setText("; ".join(choices.missing))

    def show_source(self, source: Source) -> None:
        self.offer_sheets(source.sheets, source.sheet)
        self._header.setPlaceholderText(_("Automatic (row {row})").format(row=source.header_row))
        self._show_text_options(not source.sheets)

    def offer_sheets(self, sheets: tuple[str, ...], chosen: str | None) -> None:
        self.choices["sheet"].offer({name: name for name in sheets})
        self.choices["sheet"].select(chosen)
        self.entries["sheet"].setVisible(len(sheets) > 1)

    def _show_text_options(self, is_shown: bool) -> None:
        for name in ("encoding", "separator"):
            self.entries[name].setVisible(is_shown)

    def _choose(self, name: str, value: str) -> None:
        self.chosen.emit(name, value or None)

    def _type_missing(self, text: str) -> None:
        self.chosen.emit("missing", _codes(text))


def _codes(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))
