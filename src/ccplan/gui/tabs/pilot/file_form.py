"""A file with a row a person: how it is read, and the part that each column plays."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import structs
from PySide6.QtCore import QTimer

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.columns import ColumnsPanel, next_step
from ccplan.gui.tabs.pilot.controls import Entry
from ccplan.gui.tabs.pilot.finding import Found, find_and_read
from ccplan.gui.tabs.pilot.form import Analysis, Form, NotReady, OnlySaved, show_text, texts_in
from ccplan.gui.tabs.pilot.reading import MARK_NAMES, ReadingPanel
from ccplan.gui.tabs.pilot.stored import restored, restored_summary, stored, stored_summary
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Fold, Label, bring_into_view, column, holding, row, set_tip
from ccplan.i18n import _, ngettext
from ccplan.pilot.choices import Choices, ReadOptions
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.preview import Preview, preview
from ccplan.pilot.questions import Query, Question, Reply
from ccplan.pilot.words import quoted
from ccplan.plan.pilot_work import FormEntries, PilotFile
from ccplan.report.pilot.description import Description

if TYPE_CHECKING:
    from ccplan.report.pilot.evidence import Evidence

_MOST_ANSWER_BUTTONS = 4  # more are chosen from the list itself
_TYPING_PAUSE_MS = 250


class FileForm(Form):
    kind = "file"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runner = session.new_runner()
        self._file: PilotFile | None = None
        self._lost = ""  # how the file has moved or changed, if it has
        self._options, self._choices = ReadOptions(), Choices("", "")
        self._data: DataFile | None = None
        self._preview: Preview | None = None
        self._problem: InputError | None = None
        self.open_button = Button(_("Open a file…"), partial(self._browse, self.open))
        self.again_button = Button(_("Read it again"), partial(self._read, even_if_changed=True))
        set_tip(self.again_button, _("Use this after correcting and saving the spreadsheet."))
        self.find_button = Button(_("Find the file…"), partial(self._browse, self._relocate))
        set_tip(self.find_button, _("Your choices and answers are kept."))
        self.about = Label(tone=theme.MUTED)
        buttons = row(self.open_button, self.again_button, None)
        opening = holding(column(buttons, self.about, row(self.find_button, None), spacing=3))
        self.columns, self.reading = ColumnsPanel(), ReadingPanel()
        for panel in (self.columns, self.reading):
            panel.chosen.connect(self._set)
        for box in self.reading.boxes.values():
            box.editingFinished.connect(session.end_typing)
        self.fold = Fold(_("How the file is read"), lambda: self.reading)
        self.entries = {"FILE": Entry(opening), **self.reading.entries, **self.columns.entries}
        self.lay_out(self.entries["FILE"], self.entries["sheet"], self.columns, self.fold)
        self._clear()

    def open(self, path: Path) -> None:
        """Another file starts afresh, as its codes may mean other things."""
        path = path.absolute()
        if self._file is None or str(path) != self._file.path:
            self._options, self._choices = ReadOptions(), Choices()
            self._file = PilotFile(str(path), path.name)
            self._clear()
            self.source.clear()
            self.show_entered(FormEntries())
            self.keep()
        self._read(even_if_changed=True)

    def entered(self) -> FormEntries:
        return FormEntries(texts_in(self.reading.boxes), source=self.source.text())

    def show_entered(self, entries: FormEntries) -> None:
        for name, box in self.reading.boxes.items():
            show_text(box, entries.texts.get(name, ""))

    def keep(self, typing_in: str | None = None, is_step: bool = True) -> None:
        """A summary goes as soon as the options or choices that gave it do."""
        plan, self._shown = self.session.plan, self.entered()
        if file := self._file:
            before = restored(file.options, ReadOptions), restored(file.choices, Choices)
            if not file.choices or before != (self._options, self._choices):
                options, choices = stored(self._options), stored(self._choices)
                self._file = structs.replace(file, options=options, choices=choices, summary=None)
        work = structs.replace(plan.pilot_work.with_entries(self.kind, self._shown), file=self._file)
        if is_step:
            self.session.edit(plan.with_pilot_work(work), typing_in and f"pilot.file.{typing_in}")
        else:
            self.session.amend(plan.with_pilot_work(work))

    def follow(self) -> None:
        before, header = self._file, self._shown.texts.get("header_row")
        work = self.session.plan.pilot_work
        file, entries = work.file, work.entries(self.kind)
        if (file, entries) == (before, self._shown):
            return
        self._file, self._shown = file, entries
        self.source.show_value(entries.source)
        self.show_entered(entries)
        self._options = (file and restored(file.options, ReadOptions)) or ReadOptions()
        self._choices = (file and restored(file.choices, Choices)) or Choices()
        if not (file and before and (file.path, file.fingerprint) == (before.path, before.fingerprint)):
            self.start_afresh()
        elif self._data and (file.options, entries.texts.get("header_row")) == (before.options, header):
            self._look()
        else:
            self._read()

    def start_afresh(self) -> None:
        self._clear()
        if self._file:
            self._read()
        else:
            self.changed.emit()

    def remember(self, description: Description) -> None:
        assert self._file
        self._file = structs.replace(self._file, summary=stored_summary(description))
        self.keep(is_step=False)

    def analysis(self) -> Analysis:
        data, choices = self._data, self._choices
        if self._file is None:
            raise NotReady(
                _(
                    "Open a spreadsheet with a row for each person and a name above each column. It stays on "
                    "this computer, and only summary figures can go into the plan."
                )
            )
        if self._lost and (saved := restored_summary(self._file.summary)):
            reason = _("{reason} This is the summary saved in the plan, from the file as it was.")
            raise OnlySaved(reason.format(reason=self._lost), saved)
        if self._lost:
            raise NotReady(
                _("{reason} The plan holds no summary for these choices.").format(reason=self._lost)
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
        self.keep()

    def _browse(self, take: Callable[[Path], None]) -> None:
        kinds = [
            _("Spreadsheets and text files ({patterns})").format(
                patterns="*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods *.dta *.sav *.zsav *.sas7bdat *.xpt"
            ),
            _("All files ({patterns})").format(patterns="*"),
        ]
        if path := dialogs.file_to_open(self, _("Open pilot data"), kinds):
            take(path)

    def _relocate(self, path: Path) -> None:
        assert self._file
        self._file = structs.replace(self._file, path=str(path.absolute()), name=path.name)
        self._read()
        self.keep()

    def _clear(self) -> None:
        self._runner.cancel()
        self._data = self._preview = self._problem = None
        self._lost = ""
        self.about.setText(_("Text, a workbook, Stata, SPSS or SAS. You can also drop it on the window."))
        self.reading.clear()
        self.columns.clear()
        for part in (self.again_button, self.find_button, self.fold):
            part.hide()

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
        self.keep(field if field in self.reading.boxes else None)

    def _read(self, delay_ms: int = 0, even_if_changed: bool = False) -> None:
        assert self._file
        self._runner.cancel()
        self._data = self._preview = self._problem = None
        self._lost = ""
        self.about.setText(self._file.name)
        self.find_button.hide()
        self.again_button.setText(_("Read it again"))
        self.again_button.show()
        self.fold.show()
        self.columns.setEnabled(False)
        self.reading.show_options(self._options, self._choices)
        try:
            self._options = replace(self._options, header_row=self.reading.header_row())
            work = partial(find_and_read, self._file, self.session.folder, self._options, even_if_changed)
            self._runner.start(work, self._receive, delay_ms=delay_ms)
        except InputError as error:
            self._problem = error
        self.changed.emit()

    def _receive(self, found: Found) -> None:
        file = self._file
        assert file
        if found.content is None:
            self._lose(file, found)
            return
        is_changed = found.fingerprint != file.fingerprint
        if is_changed:
            self._file = structs.replace(
                file, path=str(found.path), fingerprint=found.fingerprint, summary=None
            )
        if isinstance(found.content, InputError):
            self._refuse(found.content)
        else:
            self._take(found.content)
        if found.path != Path(file.path):
            about = _("{about}. It has moved, and was found beside the plan.")
            self.about.setText(about.format(about=self.about.text()))
        # Taking up a changed file can be undone, which brings back the summary of the old one.
        self.keep(is_step=is_changed and bool(file.fingerprint))

    def _lose(self, file: PilotFile, found: Found) -> None:
        self._clear()
        if found.fingerprint:
            reason = _("{name} has changed since it was last read.")
            self.again_button.setText(_("Read the changed file"))
        else:
            reason = _("{name} has moved, or can no longer be opened.")
        self._lost = reason.format(name=quoted(file.name))
        self.about.setText(_("{reason} Your choices and answers are kept.").format(reason=self._lost))
        self.again_button.show()
        self.find_button.show()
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
            self.keep(is_step=False)
        self._preview = found
        self.columns.show_preview(found, self._choices)
        self.changed.emit()

    def _refuse(self, problem: InputError) -> None:
        self._problem = problem
        self.columns.setVisible(self._data is not None)
        self.changed.emit()
