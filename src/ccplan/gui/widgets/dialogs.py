"""The few modal questions. Their text is plain, since it may hold a file's name."""

import contextlib
import os
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QDir, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ccplan.gui.state.error_log import carrying_on
from ccplan.gui.state.storage import settings
from ccplan.i18n import _

Role = QMessageBox.ButtonRole

_JOINERS = "-_\u200c\u200d"  # the last two are part of Persian and Indic spelling
_WINDOWS_DEVICE = re.compile(r"CON|PRN|AUX|NUL|(COM|LPT)[\d¹²³]", re.IGNORECASE)


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, _("Case-Control Planner"), "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def warn(parent: QWidget | None, text: str) -> None:
    inform(parent, text, QMessageBox.Icon.Warning)


def inform(parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Information) -> None:
    box = _box(parent, icon, text)
    box.addButton(_("OK"), Role.AcceptRole)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, text: str, safe: str, risky: str) -> bool | None:
    """True for the safe answer, which is the default; False for the risky one; None for Cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [
        box.addButton(label, role)
        for label, role in (
            (safe, Role.AcceptRole),
            (risky, Role.DestructiveRole),
            (_("Cancel"), Role.RejectRole),
        )
    ]
    box.setDefaultButton(buttons[0])
    box.exec()
    role = box.buttonRole(box.clickedButton())
    box.deleteLater()
    return {Role.AcceptRole: True, Role.DestructiveRole: False}.get(role)


def _last_folder() -> str:
    """Or another, if it is gone or may not be entered, as on a share that is unplugged."""
    folders = [QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)]
    with carrying_on():
        folders.insert(0, str(settings().value("folder", "")))
    for folder in folders:
        with contextlib.suppress(OSError, ValueError):
            if Path(folder).is_dir() and os.access(folder, os.R_OK | os.X_OK):
                return folder
    return QDir.homePath()


def _remembered(name: str) -> Path | None:
    if not name:
        return None
    with carrying_on():
        settings().setValue("folder", str(Path(name).parent))
    return Path(name)


def file_to_open(parent: QWidget, title: str, filters: Sequence[str]) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, _last_folder(), ";;".join(filters))[0])


def file_to_save(parent: QWidget, title: str, suggestion: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` names each ending on offer. A name typed without one gets that of the chosen kind."""
    filters = {f"{label} (*{ending})": ending for ending, label in kinds.items()}
    start = str(Path(_last_folder()) / suggestion)
    name, chosen = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    path = _remembered(name)
    if path is None or path.suffix.lower() in map(str.lower, kinds):
        return path
    path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
    if os.access(path, os.F_OK):  # the dialog asked about the name without its ending
        question = _("“{name}” exists already. Replace it?").format(name=path.name)
        answer = ask(parent, question, _("Choose another name"), _("Replace"))
        if answer is not False:
            return file_to_save(parent, title, suggestion, kinds) if answer else None
    return path


def file_stem(title: str, otherwise: str) -> str:
    """A title as a file name that every system takes."""
    signs = (
        sign if unicodedata.category(sign)[0] in "LMN" or sign in _JOINERS else " "
        for sign in unicodedata.normalize("NFC", title)
    )
    stem = " ".join("".join(signs).split())[:60].strip()
    return stem if any(map(str.isalnum, stem)) and not _WINDOWS_DEVICE.fullmatch(stem) else otherwise
