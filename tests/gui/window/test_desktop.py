"""Keyboard, accessibility, fit on a small screen, help and translation, on every screen."""

import re
import string

import pytest
from driver import Ctrl, Key
from messages import messages
from plans import DESIGNS, EVERY_KIND
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAccessible, QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QWidget,
)

from ccplan import i18n
from ccplan.gui.help.self_test_dialog import SelfTestDialog
from ccplan.gui.widgets.basic import Fold
from ccplan.gui.widgets.table import Grid
from ccplan.gui.window.main_window import TABS
from ccplan.plan import edits
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import Inputs
from ccplan.report.document import Command, Items
from ccplan.report.formats.plain import as_text
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol
from ccplan.report.references import REFERENCES
from ccplan.shipped import EXAMPLES

EVERY_SECTION = ("unmatched", "matched-vaccine", "unmatched-interaction")


def screens(user, designs=DESIGNS):
    """Goes through every tab of every design, with everything unfolded."""
    for design in designs:
        user.choose_design(design)
        for name in TABS:
            user.tab(name)
            for fold in user.window.findChildren(Fold):
                fold.set_open(True)
            user.settle()
            yield design, name
        for name in user.tab("checklist").sections.rows if design in EVERY_SECTION else ():
            user.section(name)
            user.settle()
            yield design, name


def visible(user, kind):
    return [widget for widget in user.window.findChildren(kind) if widget.isVisible()]


@pytest.mark.parametrize("code", i18n.language_codes())
def test_nothing_is_clipped_and_nothing_scrolls_sideways_at_1280_by_720(launch, code):
    i18n.use_language(i18n.language_of(code))
    user = launch()
    user.window.files.open(EXAMPLES / "matched.json", as_copy=True)
    user.session.set_inputs(analysis="score", method="formula")  # searches would only add waiting
    for screen in screens(user):
        for _nested_layout in range(10):
            QApplication.processEvents()
        assert (user.window.width(), user.window.height()) == (1280, 720), screen
        areas = visible(user, QAbstractScrollArea)
        assert not [area for area in areas if area.horizontalScrollBar().isVisible()], screen
        assert not [box for box in visible(user, QPlainTextEdit) if box.verticalScrollBar().maximum()], screen
        for label in visible(user, QLabel):
            fits = (
                label.heightForWidth(label.width()) <= label.height()
                if label.wordWrap()
                else label.sizeHint().width() <= label.width()
            )
            assert fits, (screen, label.text())
        for control in visible(user, QAbstractButton) + visible(user, QComboBox):
            assert control.sizeHint().width() <= control.width() + 8, (
                screen,
                control.objectName(),
                control.accessibleName(),
            )


def test_tab_reaches_every_control_and_each_has_a_name(user):
    for screen in screens(user, ["unmatched", "stratified", "matched"]):
        reached = [user.focus("design")]
        while len(reached) < 400 and (len(reached) == 1 or reached[-1] is not reached[0]):
            user.press(Key.Key_Tab)
            reached.append(user.window.focusWidget())
        controls = visible(user, QComboBox) + visible(user, QLineEdit) + visible(user, QPlainTextEdit)
        controls += [
            b
            for b in visible(user, QAbstractButton)
            if not b.autoExclusive() and not isinstance(b.parent(), QTabBar)
        ]
        assert [c.accessibleName() or c for c in controls if c.isEnabled() and c not in reached] == [], screen
        assert all(QAccessible.queryAccessibleInterface(w).text(QAccessible.Text.Name) for w in reached), (
            screen
        )


def test_tab_goes_down_the_inputs_in_order_even_those_built_late(user):
    user.choose("design", "matched")
    names = []
    for _step in range(11):
        user.press(Key.Key_Tab)
        names.append(user.window.focusWidget().objectName())
    assert names == [
        "exposure",
        "analysis",
        "find",
        "p0",
        "odds_ratio",
        "p1",
        "phi",
        "set_model",
        "ratio",
        "power",
        "alpha",
    ]
    user.press(Key.Key_Backtab, Qt.KeyboardModifier.ShiftModifier)
    assert user.window.focusWidget().objectName() == "power"
    user.press(Key.Key_3, Ctrl)
    assert user.window.tabs.currentIndex() == 2


@pytest.mark.parametrize(
    "design, tab, heading",
    [
        ("unmatched", None, "Type what you expect"),
        ("matched", None, "Matched sets"),
        ("stratified", None, "Frequency-matched strata"),
        ("trend", None, "Dose-response"),
        ("continuous", None, "Continuous exposure"),
        ("matched-levels", None, "Levels and amounts in sets"),
        ("unmatched", "size", "Read the answer"),
        ("unmatched", "curves", "Look at the curves"),
        ("unmatched", "checklist", "Matching and bias"),
        ("unmatched", "pilot", "Pilot data"),
        ("unmatched", "protocol", "The protocol"),
    ],
)
def test_f1_opens_the_manual_at_the_topic_in_hand(user, design, tab, heading):
    user.choose_design(design)
    if tab:
        user.tab(tab)
        user.focus(user.window.tabs.tabBar())
    user.press(Key.Key_F1)
    QApplication.processEvents()
    text = user.window.manual.text
    found = text.document().find(heading)
    while not found.isNull() and not found.blockFormat().headingLevel():
        found = text.document().find(heading, found)
    assert not found.isNull() and 0 <= text.cursorRect(found).center().y() < text.height()


def test_the_self_test_runs_from_the_help_menu_and_saves_its_report(user, tmp_path):
    next(action for action in user.window.findChildren(QAction) if "self-test" in action.text()).trigger()
    user.settle()
    dialog = user.window.findChild(SelfTestDialog)
    assert dialog.verdict.text().startswith("Passed")
    user.will_answer(tmp_path / "report.txt")
    user.click(dialog.save_button)
    assert "Passed" in (tmp_path / "report.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def pseudo_locale():
    """Brackets each message that the extractor finds, and no other."""
    found = list(messages())
    return i18n.Language(
        messages={text: f"⟦{text}⟧" for text in found if isinstance(text, str) and text},
        plurals={pair[0]: [f"⟦{text}⟧" for text in pair] for pair in found if not isinstance(pair, str)},
    )


@pytest.fixture
def translated(pseudo_locale):
    i18n.use_language(pseudo_locale)
    yield
    i18n.use_language(i18n.ENGLISH)


def untranslated(text):
    """Words outside every bracket. Symbols of formulas, tags and the names of languages are not words."""
    while (shorter := re.sub("⟦[^⟦⟧]*⟧", "", text)) != text:
        text = shorter
    return [
        word
        for word in re.findall(f"[{string.ascii_letters}]{{3,}}", text)
        if word not in ("exp", "English", "Espa")
    ]


def test_the_pseudo_locale_notices_text_that_was_missed(translated):
    assert untranslated(i18n._("Save") + " now " + i18n._("Never " + "extracted")) == [
        "now",
        "Never",
        "extracted",
    ]


def test_every_word_in_the_window_can_be_translated(translated, user):
    user.session.edit(
        edits.with_checklist(
            user.session.plan, answers={i.id: list(i.options)[-1] for i in ITEMS.values() if i.options}
        )
    )
    user.session.set_inputs(
        sensitivity=0.9, case_sensitivity=0.95, unexposed_risk=0.1, case_cost=2, control_cost=1
    )
    for screen in screens(user):
        texts = [user.window.windowTitle(), *(action.text() for action in user.window.findChildren(QAction))]
        for widget in visible(user, QWidget):
            texts += [widget.accessibleName(), widget.accessibleDescription(), widget.toolTip()]
            texts += [
                getattr(widget, name)()
                for name in ("text", "placeholderText")
                if callable(getattr(type(widget), name, None))
            ]
            if isinstance(widget, QComboBox):
                texts += map(widget.itemText, range(widget.count()))
            if isinstance(widget, Grid) and widget.table:
                texts += [cell for cells in (widget.table.header, *widget.table.rows) for cell in cells]
        assert [text for text in texts if untranslated(text)] == [], screen


@pytest.mark.parametrize("name", EVERY_KIND)
def test_every_word_of_the_protocol_can_be_translated(translated, name):
    plan = EVERY_KIND[name]
    plan = edits.with_inputs(plan, **{name: Inputs()[name] for name in ("strata", "levels", "factors")})
    plan = edits.with_inputs(plan, variables=(*Inputs()["variables"], *plan.inputs.covariates.sized_for))
    plan = edits.with_checklist(
        plan,
        answers={i.id: list(i.options)[-1] for i in ITEMS.values() if i.options},
    )
    citations = {work.full for work in REFERENCES.values()}
    blocks = [
        block
        for block in protocol(material_for(plan), b"").blocks
        if not isinstance(block, Command)
        and not (isinstance(block, Items) and citations.issuperset(block.items))
    ]
    assert untranslated(as_text(blocks)) == []


@pytest.mark.parametrize("box", ["p0", "outcome.note"])
def test_no_box_swallows_a_menu_shortcut(user, box):
    user.section("question")
    actions = [action for action in user.window.findChildren(QAction) if action.shortcuts()]
    own = {QKeySequence(key) for key in ("Ctrl+X", "Ctrl+C", "Ctrl+V")}
    shortcuts = [action.shortcut()[0] for action in actions if action.shortcut() not in own]
    assert len(shortcuts) > 10
    for keys in shortcuts:
        event = QKeyEvent(QEvent.Type.ShortcutOverride, keys.key(), keys.keyboardModifiers())
        event.ignore()
        user.find(box).event(event)
        assert not event.isAccepted(), QKeySequence(keys).toString()
