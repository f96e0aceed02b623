"""The open plan, its history and its evaluation. Views read these and send edits back."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from ccplan.errors import InputError
from ccplan.gui.state.jobs import Runner
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.evaluation import Depth, Evaluation, evaluate
from ccplan.plan.model import StudyPlan
from ccplan.plan.pilot_work import PilotWork

_UNDO_STEPS = 500
TYPING_PAUSE_MS = 60
FINDINGS = "findings"  # may be `wanted`, like an input


class Session(QObject):
    changed = Signal()  # the plan, or more of its evaluation
    replaced = Signal()  # another plan was opened
    progressed = Signal(float)
    work_stopped = Signal()
    announced = Signal(str)  # a passing remark for the status bar
    wanted = Signal(str)  # the input or checklist item to bring into view
    plan: StudyPlan
    evaluation: Evaluation

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._runners: dict[Runner, bool] = {}
        self._runner = self.new_runner()
        self._earlier: list[StudyPlan] = []
        self._later: list[StudyPlan] = []
        self._typing_in: str | None = None
        self.folder: Path | None = None  # where the plan is saved
        self._adopt(StudyPlan())

    def new_runner(self, must_finish: bool = False) -> Runner:
        """For a view's own slow work, whose progress then shows in the status bar."""
        runner = Runner(self)
        runner.progressed.connect(self.progressed)
        runner.stopped.connect(self.work_stopped)
        self._runners[runner] = must_finish
        return runner

    @property
    def is_busy(self) -> bool:
        return any(runner.is_busy for runner in self._runners)

    @property
    def is_writing(self) -> bool:
        """Whether work is under way that closing the window would cut short."""
        return any(runner.is_busy for runner, must_finish in self._runners.items() if must_finish)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        return bool(self._later)

    def edit(self, plan: StudyPlan, typing_in: str | None = None) -> None:
        """Edits typed one after another in the same place are undone together."""
        if plan == self.plan:
            return
        if typing_in is None or typing_in != self._typing_in:
            self._earlier = [*self._earlier[-_UNDO_STEPS:], self.plan]
        self._typing_in = typing_in
        self._later.clear()
        self._move_to(plan)

    def amend(self, plan: StudyPlan) -> None:
        """For what follows from the last edit, and so is no step of its own to undo."""
        if plan != self.plan:
            self._move_to(plan)

    def set_inputs(self, **changes: Any) -> None:
        self.edit(edits.with_inputs(self.plan, **changes))

    def end_typing(self) -> None:
        self._typing_in = None

    def undo(self) -> None:
        self._step(self._earlier, self._later)

    def redo(self) -> None:
        self._step(self._later, self._earlier)

    def open(self, plan: StudyPlan) -> None:
        self._earlier.clear()
        self._later.clear()
        self.end_typing()
        self._adopt(plan)
        self.replaced.emit()

    def take_over(self, other: "Session") -> None:
        """With all that can be undone."""
        self.folder = other.folder
        self.open(other.plan)
        self._earlier, self._later = other._earlier, other._later
        self.changed.emit()

    def close(self) -> None:
        for runner in self._runners:
            runner.close()

    def _step(self, source: list[StudyPlan], destination: list[StudyPlan]) -> None:
        if source:
            self.end_typing()
            destination.append(self.plan)
            self._move_to(source.pop())

    def _move_to(self, plan: StudyPlan) -> None:
        if plan.with_pilot_work(PilotWork()) != self.plan.with_pilot_work(PilotWork()):
            self._adopt(plan)
            return
        # The answer does not depend on the Pilot data tab, so any slow work goes on.
        self.plan, self.evaluation = plan, replace(self.evaluation, plan=plan)
        self.changed.emit()

    def _adopt(self, plan: StudyPlan) -> None:
        self._runner.cancel()
        self.plan = plan
        # Should evaluating fail unexpectedly, the edit is kept and the old answer is not.
        failure = InputError(
            "", _("The calculation failed unexpectedly. Undo the last change, or try other values.")
        )
        self.evaluation = Evaluation(plan, Depth.FULL, None, (failure,), ())
        try:
            self.evaluation = evaluate(plan, Depth.QUICK)
            self._deepen(TYPING_PAUSE_MS)
        finally:
            self.changed.emit()

    def _deepen(self, delay_ms: int) -> None:
        plan, depth = self.plan, Depth(self.evaluation.depth + 1)
        self._runner.start(lambda: evaluate(plan, depth), self._receive, delay_ms=delay_ms)

    def _receive(self, evaluation: Evaluation) -> None:
        self.evaluation = replace(evaluation, plan=self.plan)
        if evaluation.depth < Depth.FULL:
            self._deepen(0)
        self.changed.emit()
