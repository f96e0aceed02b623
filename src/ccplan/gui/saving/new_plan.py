"""File > New: a short list of starting points."""

from functools import partial

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCommandLinkButton, QDialog, QDialogButtonBox, QGridLayout, QWidget

from ccplan.gui import theme
from ccplan.gui.widgets.basic import Label, column
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.designs.starting_points import starting_points
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.model import StudyPlan

_ROWS = 5
# The style draws these buttons flat, where they read as plain text.
_CARDS = """
QCommandLinkButton { background: palette(base); border: 1px solid palette(mid); border-radius: 4px }
QCommandLinkButton:hover, QCommandLinkButton:focus { border: 2px solid palette(highlight); outline: none }
"""


class NewPlanDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New plan"))
        self.setStyleSheet(_CARDS)
        self.plan: StudyPlan | None = None
        choices, points = QGridLayout(), starting_points()
        for place, (name, point) in enumerate(points.items()):
            button = QCommandLinkButton(point.title, point.about)
            button.setObjectName(name)
            button.setIcon(QIcon())
            button.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 46)
            button.clicked.connect(partial(self._choose, point.changes))
            choices.addWidget(button, place % _ROWS, place // _ROWS)
        cancel = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        cancel.rejected.connect(self.reject)
        heading = Label(_("What is your study about?"), bold=True, scale=1.3)
        hint = Label(
            _("Each is a worked example: put your own figures in place of those shown."), theme.MUTED
        )
        self.setLayout(column(heading, hint, choices, cancel, margin=14))

    def _choose(self, changes: Changes, _is_checked: bool = False) -> None:
        self.plan = edits.with_inputs(StudyPlan(), **changes)
        self.accept()


def chosen_plan(parent: QWidget) -> StudyPlan | None:
    dialog = NewPlanDialog(parent)
    dialog.exec()
    dialog.deleteLater()
    return dialog.plan
