"""Opening and saving, and making sure that no work is lost on the way."""

import hashlib
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from ccplan.core.work import Cancelled, watched_by
from ccplan.errors import InputError
from ccplan.gui.saving.recovery import Draft, RecoveryCopy
from ccplan.gui.state.error_log import carrying_on, explained
from ccplan.gui.state.session import Session
from ccplan.gui.state.storage import settings
from ccplan.gui.widgets import dialogs
from ccplan.i18n import _
from ccplan.plan import file
from ccplan.plan.calculation.result import Result, differences
from ccplan.plan.evaluation import Depth, evaluate
from ccplan.plan.file import SavedPlan
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.answer import summary

_MOST_RECENT = 8
_RECOVERY_PAUSE_MS = 500
_SECONDS_TO_FINISH_RESULTS = 1


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def recent_files() -> list[Path]:
    names = settings().value("recent", [], list)
    return [Path(str(name)) for name in names] if isinstance(names, list) else []


def _set_recent(path: Path, is_recent: bool = True) -> None:
    others = [other for other in recent_files() if other != path]
    settings().setValue("recent", [str(each) for each in ([path] * is_recent + others)[:_MOST_RECENT]])


def _in_language(plan: StudyPlan) -> StudyPlan:
    from ccplan.plan.own_words import in_language

    return in_language(plan)


class PlanFiles(QObject):
    state_changed = Signal()
    noticed = Signal(str)  # a message that should stay in view

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.path: Path | None = None
        self._fingerprint: str | None = None
        self._saved: StudyPlan | None = session.plan
        self._unchecked: SavedPlan | None = None
        self._given_up: StudyPlan | None = None
        self._has_warned_of_recovery = False
        self._use_copy(RecoveryCopy())
        self._kept: StudyPlan | None = None
        self._recovery_timer = QTimer(self, singleShot=True, interval=_RECOVERY_PAUSE_MS)
        self._recovery_timer.timeout.connect(self._update_copy)
        session.changed.connect(self._follow)

    @property
    def is_modified(self) -> bool:
        return self._saved is None or self._session.plan.as_entered() != self._saved.as_entered()

    @property
    def is_untouched(self) -> bool:
        """Whether this is still the opening example, with nothing to undo or redo."""
        session = self._session
        has_history = session.can_undo or session.can_redo
        return not (self.path or self.is_modified or has_history) and session.plan == StudyPlan()

    @property
    def name(self) -> str:
        return self.path.name if self.path else _("Untitled plan")

    def new(self) -> None:
        from ccplan.gui.saving.new_plan import chosen_plan

        if (plan := chosen_plan(self._window)) and self.may_leave():
            self._start(plan, None, None)

    def choose_and_open(self) -> None:
        filters = [_("Study plans (*.json)"), _("All files (*)")]
        if path := dialogs.file_to_open(self._window, _("Open a plan"), filters):
            self.open(path)

    def open(self, path: Path, as_copy: bool = False) -> None:
        """A file that cannot be read leaves the open plan alone."""
        path = path.absolute()
        try:
            file.load(path)  # refuse before asking about the open plan
            if not self.may_leave():
                return
            content = file.read_bytes(path)  # again, as that question may have saved over it
            saved = file.decode(content, path.name)
        except InputError as error:
            _set_recent(path, False)
            dialogs.warn(self._window, str(error))
            return
        self._start(
            _in_language(saved.plan) if as_copy else saved.plan,
            None if as_copy else path,
            _fingerprint(content),
        )
        self._unchecked = saved
        self._follow()
        if not as_copy:
            _set_recent(path)

    def restore(self, copy: RecoveryCopy, draft: Draft) -> bool:
        """The copy becomes this window's only once its plan is in it, or the next edit would overwrite it."""
        causes: list[str] = []
        with carrying_on(causes):
            self._session.folder = draft.path.parent if draft.path else None
            self._session.open(draft.plan)
        if self._session.plan is not draft.plan:
            return False
        self._copy.release()
        self._use_copy(copy)
        self.path, self._fingerprint = draft.path, draft.fingerprint
        self._saved, self._kept = None, draft.plan
        self.state_changed.emit()
        news = _("ccplan did not close properly, and this unsaved work was recovered. Save it to keep it.")
        self.noticed.emit(terms.sentences(news, *causes))
        return True

    def take_over(self, other: "PlanFiles") -> None:
        """From a window that is about to close, with its recovery copy, so that work is never unprotected."""
        self._session.take_over(other._session)
        spare = self._copy
        self._use_copy(other._copy)
        self.path, self._fingerprint, self._saved, self._kept = (
            other.path,
            other._fingerprint,
            other._saved,
            other._kept,
        )
        other._copy, other._saved, other._kept = spare, other._session.plan, None
        if self.path is None:  # a saved file keeps its words, as when it is opened
            self._saved = self._saved and _in_language(self._saved)
            self._session.amend(_in_language(self._session.plan))
        self.state_changed.emit()

    def save(self) -> bool:
        """True only if all went well."""
        return self._guarded(lambda: self._write(self.path, is_own=True) if self.path else self._write_anew())

    def save_as(self) -> bool:
        return self._guarded(self._write_anew)

    def may_leave(self) -> bool:
        return self._guarded(lambda: not self._is_at_risk() or self._offer_to_save())

    def give_up_changes(self) -> None:
        """They were discarded but the window stays: until the next edit, neither ask again nor recover."""
        self._given_up = self._session.plan
        self.protect_now()

    def protect_now(self) -> None:
        with carrying_on():
            self._update_copy()
            self._copy.flush()

    def close(self) -> None:
        self._saved, self._kept = self._session.plan, None
        self._recovery_timer.stop()
        self._copy.discard()
        self._copy.release()

    def _is_at_risk(self) -> bool:
        return self.is_modified and self._session.plan is not self._given_up

    def _guarded(self, attempt: Callable[[], bool]) -> bool:
        try:
            return attempt()
        except Exception as error:
            self.protect_now()
            advice = _("Your work is still open, and any older file is as it was.")
            dialogs.warn(self._window, explained(error, advice))
            return False

    def _offer_to_save(self) -> bool:
        question = _("Save the changes to “{name}”?").format(name=self.name)
        answer = dialogs.ask(self._window, question, _("Save"), _("Discard"))
        return self.save() if answer else answer is False

    def _write_anew(self) -> bool:
        name = str(self.path or dialogs.file_stem(self._session.plan.title, _("Study plan")) + ".json")
        path = dialogs.file_to_save(self._window, _("Save the plan"), name, {".json": _("Study plan")})
        return path is not None and self._write(path)

    def _use_copy(self, copy: RecoveryCopy) -> None:
        self._copy = copy
        copy.failed.connect(self._warn_of_recovery)

    def _start(self, plan: StudyPlan, path: Path | None, fingerprint: str | None) -> None:
        self.path, self._fingerprint, self._saved, self._unchecked = path, fingerprint, plan, None
        self.noticed.emit("")
        self._session.folder = path.parent if path else None
        self._session.open(plan)
        self._update_copy()

    def _objection(self, path: Path, is_own: bool) -> tuple[str, str] | None:
        """What to ask before writing over this file, and the button that goes ahead."""
        if is_own and self._was_changed_by_others(path):
            return _(
                "“{name}” has been changed on disk since you opened it. Replacing it would lose those "
                "changes."
            ), _("Replace")
        if file.is_of_older_format(path):
            return _(
                "“{name}” was saved by ccplan 1.0. Saving upgrades it, and that release cannot open it "
                "afterwards."
            ), _("Upgrade")
        return None

    def _was_changed_by_others(self, path: Path) -> bool:
        try:
            return path.exists() and _fingerprint(file.read_bytes(path)) != self._fingerprint
        except (InputError, OSError):
            return True

    def _results(self) -> Result | None:
        """A save does not wait long for a slow figure: it is recomputed on opening anyway."""
        evaluation = self._session.evaluation
        deadline = time.monotonic() + _SECONDS_TO_FINISH_RESULTS

        def hurry(_fraction: float) -> None:
            if time.monotonic() > deadline:
                raise Cancelled

        try:
            with watched_by(hurry):
                return (
                    evaluate(evaluation.plan, Depth.ANSWER) if evaluation.depth < Depth.ANSWER else evaluation
                ).result
        except Cancelled:
            return evaluation.result

    def _write(self, path: Path, is_own: bool = False) -> bool:
        plan = self._session.plan
        self.protect_now()  # should this save be cut short
        if objection := self._objection(path, is_own):
            question, go_on = objection
            answer = dialogs.ask(
                self._window, question.format(name=path.name), _("Save as another file…"), go_on
            )
            if answer is not False:
                return bool(answer) and self._write_anew()
        # What is only stored beside the work, or follows its saving, must not keep it from the disk.
        causes: list[str] = []
        results = None
        with carrying_on(causes):
            results = self._results()
        content = file.save(path, plan, results)
        self.path, self._fingerprint, self._saved = path, _fingerprint(content), plan
        self._session.folder = path.parent
        self._session.end_typing()
        with carrying_on(causes):
            self._update_copy()
        with carrying_on(causes):
            _set_recent(path)
        self.noticed.emit("")
        self.state_changed.emit()
        news = _("Saved {name}.").format(name=path.name)
        self._session.announced.emit(news)
        if causes:
            dialogs.warn(self._window, terms.sentences(news, *causes))
        return not causes

    def _follow(self) -> None:
        if self._session.plan is not self._given_up:
            self._given_up = None
        if not self._recovery_timer.isActive():
            self._recovery_timer.start()
        saved, evaluation = self._unchecked, self._session.evaluation
        if saved and evaluation.depth >= Depth.ANSWER and evaluation.plan.inputs == saved.plan.inputs:
            self._unchecked = None
            if changed := differences(saved.results, evaluation.result):
                self.noticed.emit(summary.differences(changed, saved.program_version))
        self.state_changed.emit()

    def _update_copy(self) -> None:
        wanted = self._session.plan if self._is_at_risk() else None
        if wanted == self._kept and not self._copy.is_behind:
            return
        if wanted is None:
            self._copy.discard()
        else:
            self._copy.keep(Draft(wanted, self.path, self._fingerprint))
        self._kept = wanted

    def _warn_of_recovery(self, cause: str) -> None:
        if not self._has_warned_of_recovery:
            self._has_warned_of_recovery = True
            self.noticed.emit(
                terms.sentences(_("Unsaved work cannot be protected against a crash, so save often."), cause)
            )
