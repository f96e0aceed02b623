"""A file with a row a person: how it is read, and the part that each column plays."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.columns import ColumnsPanel, next_step
from ccplan.gui.tabs.pilot.controls import Entry
from ccplan.gui.tabs.pilot.form import Analysis, Form, NotReady
from ccplan.gui.tabs.pilot.reading import MARK_NAMES, ReadingPanel
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Fold, Label, bring_into_view, column, holding, row, set_tip
from ccplan.i18n import _, ngettext
from ccplan.pilot.choices import Choices, ReadOptions
from ccplan.pilot.datafile import DataFile, read_file
from ccplan.pilot.preview import Preview, preview
from ccplan.pilot.questions import Query, Question, Reply
from ccplan.pilot.words import quoted

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

_MOST_ANSWER_BUTTONS = 4  # more are chosen from the list itself
_TYPING_PAUSE_MS = 250


class FileForm(Form):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._path: Path | None = None
        self._options, self._choices = ReadOptions(), Choices("", "")
        self._data: DataFile | None = None
        self._preview: Preview | None = None
        self._problem: InputError | None = None
        self.open_button = Button(_("Open a file…"), self._browse)
        self.again_button = Button(_("Read it again"), self._read)
        set_tip(self.again_button, _("Use this after correcting and saving the spreadsheet."))
        self.again_button.hide()
        self.about = Label(
            _("Text, a workbook, Stata, SPSS or SAS. You can also drop it on the window."), theme.MUTED
        )
        opening = holding(column(row(self.open_button, self.again_button, None), self.about, spacing=3))
        self.columns, self.reading = ColumnsPanel(), ReadingPanel()
        for panel in (self.columns, self.reading):
            panel.chosen.connect(self._set)
        for box in self.reading.boxes:
            box.installEventFilter(self)
        self.fold = Fold(_("How the file is read"), lambda: self.reading)
        self.entries = {"FILE": Entry(opening), **self.reading.entries, **self.columns.entries}
        for part in (self.entries["sheet"], self.columns, self.fold):
            part.hide()
        self.lay_out(self.entries["FILE"], self.entries["sheet"], self.columns, self.fold)

    def open(self, path: Path) -> None:
        """Another file starts afresh, as its codes may mean other things."""
        if path != self._path:
            self._path, self._options, self._choices = path, ReadOptions(), Choices("", "")
            self.reading.clear()
            self.columns.clear()
            self.source.clear()
            self.source.typed.emit("")
        self._read()

    def analysis(self) -> Analysis:
        data, choices = self._data, self._choices
        if self._path is None:
            raise NotReady(
                _(
                    "Open a spreadsheet with a row for each person and a name above each column. It stays on "
                    "this computer, and only summary figures can go into the plan."
                )
            )
        if problem := self._problem or (self._preview and self._preview.problem):
            raise problem
        if data is None or self._preview is None:
            raise NotReady(_("Reading the file…"))
        if step := next_step(choices):
            raise NotReady(step)

        def analyse() -> "Evidence":
            from ccplan.pilot import analysis

            return analysis.analyse(data, choices, ask_first=True)

        return analyse

    def mark(self, problem: InputError | None) -> bool:
        for entry in self.entries.values():
            entry.say("", {})
        if problem is None:
            return False
        field = problem.field
        if isinstance(problem, Query) and not field:
            field = next((role for role, name in self._choices.columns if name == problem.column), "FILE")
        if field not in self.entries:
            return False
        entry = self.entries[field]
        entry.say(str(problem), self._answers(problem), isinstance(problem, Question | Query))
        if field == "sheet" and isinstance(problem, Question):
            self.reading.offer_sheets(problem.choices, None)
        elif self.reading.isAncestorOf(entry):
            self.fold.set_open(True)
        entry.show()
        QTimer.singleShot(20, entry, partial(bring_into_view, entry))  # once it has its new height
        return True

    def _answers(self, problem: InputError) -> dict[str, Callable[[], None]]:
        if isinstance(problem, Query):
            return {reply.label: partial(self._reply, reply) for reply in problem.replies}
        if not isinstance(problem, Question) or len(problem.choices) > _MOST_ANSWER_BUTTONS:
            return {}
        sentence = {"case_value": _("{value} means a case"), "exposed_value": _("{value} means exposed")}.get(
            problem.field
        )

        def label_of(choice: str) -> str:
            if problem.field == "decimal":
                return _(MARK_NAMES[choice])
            return sentence.format(value=quoted(choice)) if sentence else choice

        return {label_of(choice): partial(self._set, problem.field, choice) for choice in problem.choices}

    def _reply(self, reply: Reply) -> None:
        self._choices = self._choices.answered(reply.changes)
        self._look()

    def _browse(self) -> None:
        kinds = [
            _("Spreadsheets and text files ({patterns})").format(
                patterns="*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods *.dta *.sav *.zsav *.sas7bdat *.xpt"
            ),
            _("All files ({patterns})").format(patterns="*"),
        ]
        if path := dialogs.file_to_open(self, _("Open pilot data"), kinds):
            self.open(path)

    def _set(self, field: str, value: Any) -> None:
        if field == "header_row":
            self._read(_TYPING_PAUSE_MS)
        elif field in ("sheet", "encoding", "separator"):
            self._options = replace(self._options, **{field: value})
            self._read()
        elif field == "choices":
            self._choices = value
            self._look()
        else:
            self._choices = self._choices.with_option(field, value)
            self._look(_TYPING_PAUSE_MS if field == "missing" else 0)

    def _read(self, delay_ms: int = 0) -> None:
        assert self._path
        self._runner.cancel()
        self._data = self._preview = self._problem = None
        self.about.setText(self._path.name)
        self.again_button.show()
        self.fold.show()
        self.columns.setEnabled(False)
        self.reading.show_options(self._options, self._choices)
        try:
            options = replace(self._options, header_row=self.reading.header_row())
            self._runner.start(partial(read_file, self._path, options), self._take, self._refuse, delay_ms)
        except InputError as error:
            self._problem = error
        self.changed.emit()

    def _take(self, data: DataFile) -> None:
        self._data, self._choices = data, self._choices.within(data.names)
        about = ngettext("{name}: {count} row", "{name}: {count} rows", data.source.rows)
        self.about.setText(about.format(name=data.source.file_name, count=formatting.count(data.source.rows)))
        self.reading.show_source(data.source)
        self.columns.setEnabled(True)
        self.columns.show()
        self._look()

    def _look(self, delay_ms: int = 0) -> None:
        if self._data is None:
            return  # the choice is taken up once the file has been read
        self._preview = self._problem = None
        self.columns.show_choices(self._data.names, self._choices)
        self.reading.show_options(self._options, self._choices)
        self._runner.start(partial(preview, self._data, self._choices), self._show, self._refuse, delay_ms)
        self.changed.emit()

    def _show(self, found: Preview) -> None:
        if self._choices.exposure in found.amounts:  # as when a third value is no longer missing
            self._choices = self._choices.with_option("exposed_value", None)
        self._preview = found
        self.columns.show_preview(found, self._choices)
        self.changed.emit()

    def _refuse(self, problem: InputError) -> None:
        self._problem = problem
        self.columns.setVisible(self._data is not None)
        self.changed.emit()
