"""The program's language: the one chosen in the menu, or else the system's."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from ccplan import i18n
from ccplan.gui.state.storage import settings

SYSTEM = "system"


def chosen() -> str:
    code = str(settings().value("language", SYSTEM))
    return code if code in i18n.language_codes() else SYSTEM


def choose(code: str) -> None:
    settings().setValue("language", code)
    apply(code)


def apply_chosen() -> None:
    apply(chosen())


def apply(code: str) -> None:
    """To what is built from now on, Qt's own dialogs included."""
    spoken = i18n.first_known(QLocale.system().uiLanguages() if code == SYSTEM else [code])
    i18n.use_language(spoken)
    application = QCoreApplication.instance()
    assert application
    for earlier in application.findChildren(QTranslator):
        application.removeTranslator(earlier)
        earlier.setParent(None)
    translator, folder = (
        QTranslator(application),
        QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath),
    )
    if spoken is not i18n.ENGLISH and translator.load(QLocale(spoken.code), "qtbase", "_", folder):
        application.installTranslator(translator)
