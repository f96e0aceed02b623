import docx
import pytest
from driver import Ctrl, Key
from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QApplication, QMenu

from ccplan.gui import language
from ccplan.gui.saving import recovery
from ccplan.gui.window.main_window import open_windows
from ccplan.shipped import EXAMPLES


@pytest.fixture
def spanish(qapp):
    language.choose("es")
    yield
    language.choose("en")


def pick_language(user, name):
    """The driver moves to the window that takes the old one's place."""
    old, bar = user.window, user.window.menuBar()
    user.qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.actionGeometry(bar.actions()[2]).center())
    for wanted in (old.findChild(QMenu, "languages").title(), name):
        menu = QApplication.activePopupWidget()
        action = next(one for one in menu.actions() if one.text() == wanted)
        menu.setActiveAction(action)
        if QApplication.activePopupWidget() is menu:
            user.qtbot.keyClick(menu, Key.Key_Return)
    user.qtbot.waitUntil(lambda: not old.isVisible())
    (user.window,) = open_windows()
    user.session = user.window.session
    user.activate()


def test_changing_the_language_keeps_the_work_its_file_its_history_and_its_recovery_copy(
    user, tmp_path, own_home
):
    user.will_answer(tmp_path / "plan.json")
    user.press(Key.Key_S, Ctrl)
    user.type("odds_ratio", "1.8")
    user.window.files.protect_now()
    pick_language(user, "Español")
    try:
        assert (
            user.headline == "244 casos + 244 controles = 488 personas"
            and user.find("odds_ratio").text() == "1,8"
        )
        assert user.window.isWindowModified() and user.window.files.path == tmp_path / "plan.json"
        assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Cancelar"
        (draft,) = (own_home / "recovery").glob("*.draft")
        assert recovery.RecoveryCopy(draft.stem).read().plan.inputs["odds_ratio"] == 1.8
        user.will_answer("Aceptar")
        user.window.show_about()
        assert "hablante nativo" in user.said[-1] and "modelo" in user.said[-1]
    finally:
        pick_language(user, "English")
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Cancel"
    user.press(Key.Key_Z, Ctrl)
    assert user.headline.startswith("172 cases") and not user.window.isWindowModified()


def test_a_plan_made_in_spanish_is_submitted_in_english(spanish, user, tmp_path):
    user.window.files.open(EXAMPLES / "rare-cancer.json", as_copy=True)
    assert "madera" in user.session.plan.title
    tab = user.tab("protocol")
    user.settle()
    assert "Tamaño del estudio" in tab.preview.toPlainText()
    user.choose(tab.language, "en")
    user.will_answer(tmp_path / "out.docx")
    user.click(tab.export_buttons[".docx"])
    user.settle()
    text = " ".join(paragraph.text for paragraph in docx.Document(tmp_path / "out.docx").paragraphs)
    assert "We will analyse 60 cases" in text and "Table 1." in text and text.startswith("Wood dust")
    assert "Potencia" in user.headline and user.session.plan.protocol.language == "en"


def test_no_two_items_of_a_spanish_menu_share_a_letter(spanish, user):
    for menu in (user.window.menuBar(), *user.window.findChildren(QMenu)):
        texts = [action.text().replace("&&", "") for action in menu.actions()]
        letters = [text[text.index("&") + 1].lower() for text in texts if "&" in text]
        assert len(letters) == len(set(letters)), texts


def test_the_names_in_a_plan_with_no_file_follow_the_language(user):
    pick_language(user, "Español")
    try:
        assert [one.name for one in user.session.plan.variables] == ["Edad", "Sexo"]
        assert not user.window.isWindowModified()
    finally:
        pick_language(user, "English")
    assert user.window.files.is_untouched
