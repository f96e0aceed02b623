"""The self-test, from the Help menu."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Label, column, row
from ccplan.i18n import _
from ccplan.self_test import SelfTest, run_self_test


class SelfTestDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Self-test"))
        self.resize(parent.size() * 0.7)
        self._test: SelfTest | None = None
        self.verdict = Label(_("Recomputing the published cases…"), bold=True, scale=1.3)
        self.report = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.report.setAccessibleName(_("Report"))
        self.save_button = Button(_("Save the report…"), self._save)
        self.save_button.setEnabled(False)
        self.setLayout(
            column(
                self.verdict,
                self.report,
                row(None, self.save_button, Button(_("Close"), self.close)),
                margin=12,
            )
        )
        runner = session.new_runner()
        runner.start(run_self_test, self._show, lambda error: self.verdict.setText(str(error)))
        self.finished.connect(runner.cancel)
        self.finished.connect(self.deleteLater)

    def _show(self, test: SelfTest) -> None:
        self._test = test
        self.verdict.setText(test.verdict)
        self.verdict.setForegroundRole(theme.ERROR if test.failures else theme.ACCENT)
        self.report.setPlainText(test.report())
        self.save_button.setEnabled(True)

    def _save(self) -> None:
        assert self._test
        if path := dialogs.file_to_save(
            self, _("Save the report"), self._test.file_name, {".txt": _("Text")}
        ):
            try:
                write_atomically(path, self._test.report().encode("utf-8"))
            except InputError as error:
                dialogs.warn(self, str(error))
