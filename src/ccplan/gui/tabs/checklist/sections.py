"""The list of sections with their progress, and the page of each."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.checklist.question import Question
from ccplan.gui.widgets.basic import Button, Label, column, holding, row, scrolling
from ccplan.gui.widgets.view import View
from ccplan.i18n import _
from ccplan.plan.checklist.questions import SECTIONS, Section
from ccplan.plan.model import StudyPlan

BIAS = "bias"  # the page that follows the sections


class SectionList(QTreeWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setAccessibleName(_("Sections"))
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.rows: dict[str, QTreeWidgetItem] = {}
        for bears_on_size, heading in ((True, _("Can change the size")), (False, _("For the protocol"))):
            self._add_heading(heading)
            self.rows |= {one.id: self._add() for one in SECTIONS if one.bears_on_size == bears_on_size}
        self._add_heading(_("What if"))
        self.rows[BIAS] = self._add()
        self.rows[BIAS].setFirstColumnSpanned(True)
        self.currentItemChanged.connect(lambda: self.chosen.emit(self.current))

    @property
    def current(self) -> str:
        return next((name for name, item in self.rows.items() if item is self.currentItem()), SECTIONS[0].id)

    def show_progress(self, plan: StudyPlan) -> None:
        measure = self.fontMetrics().horizontalAdvance
        self.rows[BIAS].setText(0, _("Bias in numbers"))
        for section in SECTIONS:
            asked, left, item = len(section.asked(plan)), len(section.undecided(plan)), self.rows[section.id]
            item.setText(0, _(section.title))
            item.setText(1, f"{asked - left}/{asked}" if left else "✓")
            said = _("{section}: {decided} of {all} decided").format(
                section=_(section.title), decided=asked - left, all=asked
            )
            item.setData(0, Qt.ItemDataRole.AccessibleTextRole, said)
        items = map(self.topLevelItem, range(self.topLevelItemCount()))
        self.setFixedWidth(
            max(measure(item.text(0)) + measure("00/00") * bool(item.text(1)) for item in items if item) + 18
        )

    def _add(self) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self)
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 12))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return item

    def _add_heading(self, text: str) -> None:
        item = self._add()
        item.setText(0, text)
        item.setFirstColumnSpanned(True)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setTextAlignment(0, Qt.AlignmentFlag.AlignBottom)


class SectionPage(View):
    def __init__(self, session: Session, section: Section, following: str, go_on: Callable[[], None]) -> None:
        super().__init__(session)
        self._section = section
        self.questions = {item.id: Question(session, item) for item in section.items}
        pointer = (
            _("STROBE items: {strobe}. Newcastle-Ottawa scale: {scale}.")
            if section.newcastle_ottawa
            else _("STROBE items: {strobe}.")
        )
        sources = Label(pointer.format(strobe=section.strobe, scale=_(section.newcastle_ottawa)), theme.MUTED)
        self.next_button = Button(_("Next: {section}").format(section=following), go_on)
        footer = row(sources, self.next_button)
        footer.setStretch(0, 1)
        self.setLayout(column(scrolling(holding(column(*self.questions.values(), None))), footer))

    def refresh(self) -> None:
        asked = {item.id for item in self._section.asked(self.session.plan)}
        for name, question in self.questions.items():
            question.setVisible(name in asked)
            question.show_plan(self.session.plan)

    def focus_first(self) -> None:
        next(one for one in self.questions.values() if not one.isHidden()).setFocus()
