"""The panel of inputs, which stays beside every tab and shows only what the design needs."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from ccplan.core.limits import MOST_ROWS
from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.session import Session
from ccplan.gui.widgets.basic import Fold, Label, SmallButton, bring_into_view, column, holding, scrolling
from ccplan.gui.widgets.inputs import ChoiceField, Complaint, NumberField
from ccplan.gui.widgets.rows import Column, RowsEditor
from ccplan.gui.widgets.text import LineBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan import edits, fields
from ccplan.plan.model import Find, Inputs, Level, Stratum
from ccplan.plan.pasting import pasted
from ccplan.report import terms

_EFFECT = (
    "p0",
    "strata",
    "levels",
    "odds_ratio",
    "p1",
    "phi",
    "continuous_as",
    "odds_ratio_per_sd",
    "odds_ratio_per_unit",
    "mean_cases",
    "mean_controls",
    "sd",
)
_STUDY = ("cases", "controls", "ratio", "power", "ci_ratio", "alpha")
_ADJUSTMENTS = ("case_loss", "control_loss", "r2", "tests", "sides")


class DesignTable(QWidget):
    """The strata or the levels."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session, self._name = session, name
        self._problem: InputError | None = None
        is_strata = name == "strata"
        naming = _("A name for the row. Cells copied from a spreadsheet can be pasted here.")
        columns = [Column("name", _("Stratum") if is_strata else _("Level"), naming, 4)]
        columns += [Column(key, _(f.label), _(f.help), 3, f.kind) for key, f in fields.COLUMNS[name].items()]
        add = _("Add a stratum") if is_strata else _("Add a level")
        self.editor = RowsEditor(columns, Stratum if is_strata else Level, add, MOST_ROWS, takes_paste=True)
        self.editor.setObjectName(name)
        self.paste_button = SmallButton(
            _("Paste a table"), lambda: self._paste(QApplication.clipboard().text(), 0, 0)
        )
        self.editor.buttons.addWidget(self.paste_button)
        self.complaint = Complaint(self._settle)
        self.setLayout(column(self.editor, self.complaint, spacing=2))
        self.setFocusProxy(self.editor)
        self.editor.edited.connect(self._edit)
        self.editor.typing_ended.connect(session.end_typing)
        self.editor.pasted.connect(self._paste)

    def show_rows(self, inputs: Inputs, problems: dict[str, InputError]) -> None:
        self.editor.show_rows(getattr(inputs, self._name))
        for index, cells in enumerate(self.editor.cells):
            for cell, heading in zip(cells[1:], fields.COLUMNS[self._name], strict=True):
                if isinstance(cell, LineBox):
                    cell.mark(
                        f"{self._name}.{heading}.{index}" in problems or f"{self._name}.{heading}" in problems
                    )
        own = [problem for key, problem in problems.items() if key.split(".")[0] == self._name]
        self._problem = own[0] if own else None
        text = (
            _("{input}: {problem}").format(input=fields.label_of(own[0].field), problem=own[0]) if own else ""
        )
        self.complaint.say(self._problem, text)

    def _edit(self, rows: tuple[object, ...], typing_in: str | None = None) -> None:
        self._session.edit(edits.with_inputs(self._session.plan, **{self._name: rows}), typing_in)

    def _paste(self, text: str, at_row: int, at_column: int) -> None:
        try:
            self._edit(
                pasted(self._name, getattr(self._session.plan.inputs, self._name), text, at_row, at_column)
            )
        except InputError as error:
            self.complaint.say(error)

    def _settle(self, text: str) -> None:
        assert self._problem
        _table, heading, index = self._problem.field.split(".")
        cell = self.editor.cells[int(index)][1 + list(fields.COLUMNS[self._name]).index(heading)]
        assert isinstance(cell, LineBox)
        cell.retype(text)


class Assumptions(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields: dict[str, QWidget] = {}
        designs = {key: _(label) for key, label in terms.DESIGNS.items()}
        design_help = _(
            "How controls are chosen, and what kind of exposure it is. Nested studies use matched sets."
        )
        self.design = ChoiceField(
            "design", _("Design"), design_help, designs, partial(self._choose, "design")
        )
        self.unknown = ChoiceField(
            "find", _("Find"), _("What to work out from the other inputs."), {}, self._choose_find
        )
        for choice in (self.design, self.unknown):
            choice.box.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 25)
        self._main = column(spacing=5)
        self.folds = {
            _ADJUSTMENTS: Fold(_("Losses and adjustments"), partial(self._group, _ADJUSTMENTS)),
            fields.COSTS: Fold(_("Costs"), partial(self._group, fields.COSTS)),
        }
        for fold in self.folds.values():
            fold.opened.connect(self.refresh)
        self.help_line = Label(
            _("Change any value, and the answer follows. F1 opens the manual."), theme.MUTED
        )
        self.help_line.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.help_line.setContentsMargins(10, 4, 10, 4)
        self.help_line.setMinimumHeight(self.fontMetrics().lineSpacing() * 4 + 8)
        form = column(
            column(self.design, self.unknown, spacing=5),
            self._main,
            *self.folds.values(),
            None,
            spacing=12,
            margin=10,
        )
        layout = column(scrolling(holding(form)), self.help_line, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 34 + 56)
        session.wanted.connect(self._bring_forward)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._explain)

    def help_topic(self) -> str:
        return {
            "unmatched": "first-plan.md#type-what-you-expect",
            "matched": "designs.md#matched-sets",
            "stratified": "designs.md#frequency-matched-strata",
            "trend": "designs.md#dose-response",
            "continuous": "designs.md#continuous-exposure",
        }[self.session.plan.inputs.design]

    def refresh(self) -> None:
        inputs = edits.with_follower(self.session.plan.inputs)
        problems = self.session.evaluation.all_problems
        self.design.box.select(inputs.design)
        self.unknown.box.offer(
            {
                key: _(label)
                for key, label in terms.FINDS.items()
                if key != "precision" or inputs.design == "unmatched" or inputs.find == key
            }
        )
        self.unknown.box.select(inputs.find)
        shown = self._shown(inputs)
        for name in _EFFECT + _STUDY:
            if name in shown and name not in self.fields:
                place = sum(
                    earlier in self.fields for earlier in (_EFFECT + _STUDY)[: (_EFFECT + _STUDY).index(name)]
                )
                self._main.insertWidget(place, self._field(name))
        for name, field in self.fields.items():
            field.setVisible(name in shown)
            if isinstance(field, NumberField):
                field.show_value(getattr(inputs, name), problems.get(name))
            elif isinstance(field, ChoiceField):
                field.box.select(getattr(inputs, name))
            elif isinstance(field, DesignTable):
                field.show_rows(inputs, problems)
        unadjusted = Inputs()
        for names, fold in self.folds.items():
            in_effect = any(
                name in shown and getattr(inputs, name) != getattr(unadjusted, name) for name in names
            )
            fold.remark.setText(_("in effect") if in_effect else "")
            if not fold.is_open and any(name in problems for name in names):
                fold.set_open(True)

    @staticmethod
    def _shown(inputs: Inputs) -> set[str]:
        shown = {*fields.in_use(inputs), *fields.COSTS}
        if inputs.find != "detect" and inputs.design in ("unmatched", "matched"):
            shown |= {"odds_ratio", "p1"}
        if inputs.find != "detect" and inputs.design == "continuous":
            shown.add("continuous_as")
        return shown

    def _group(self, names: tuple[str, ...]) -> QWidget:
        return holding(column(*map(self._field, names), spacing=5))

    def _field(self, name: str) -> QWidget:
        field: QWidget
        if name in fields.COLUMNS:
            field = DesignTable(self.session, name)
        elif name == "sides":
            about = _(
                "A one-sided test needs fewer people, but cannot show an effect in the other direction."
            )
            field = ChoiceField(
                name, _("Test"), about, {2: _("Two-sided"), 1: _("One-sided")}, partial(self._choose, name)
            )
        elif name == "continuous_as":
            forms = {
                "per_sd": _("Odds ratio per SD"),
                "means": _("Two means"),
                "per_unit": _("Odds ratio per unit"),
            }
            about = _("Choose the form in which your source reports the effect.")
            field = ChoiceField(name, _("Effect as"), about, forms, partial(self._choose, name))
        else:
            field = NumberField(self.session, name)
        self.fields[name] = field
        return field

    def _choose(self, name: str, value: object) -> None:
        self.session.set_inputs(**{name: value})

    def _choose_find(self, find: Find) -> None:
        self.session.edit(edits.with_find(self.session.plan, find, self.session.evaluation.answer))

    def _explain(self, _before: QWidget | None, now: QWidget | None) -> None:
        if now is not None and self.isAncestorOf(now) and now.toolTip():
            text = _("{input}: {help}").format(input=now.accessibleName(), help=now.accessibleDescription())
            self.help_line.setText(text)

    def _bring_forward(self, name: str) -> None:
        name = name.split(".")[0]
        for names, fold in self.folds.items():
            if name in names:
                fold.set_open(True)
        stand_ins = {"p0": ("strata", "levels"), "ratio": ("controls", "cases"), "power": ("cases",)}
        for candidate in (name, *stand_ins.get(name, ())):
            field = self.fields.get(candidate)
            if field is not None and field.isVisible():
                field.setFocus(Qt.FocusReason.ShortcutFocusReason)
                bring_into_view(field)
                return
