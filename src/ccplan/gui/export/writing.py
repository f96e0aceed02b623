"""Writing the protocol to a file, with or without the window. Qt draws the figure and the PDF."""

import os
from pathlib import Path

from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.gui.display import require_qt_libraries
from ccplan.i18n import N_, _, language_of, speaking
from ccplan.plan.calculation.result import Result
from ccplan.plan.calculation.solving import solve
from ccplan.plan.model import StudyPlan
from ccplan.plan.own_words import in_language
from ccplan.report.document import Document
from ccplan.report.protocol.material import Material, as_in_protocol, finished, material_for
from ccplan.report.protocol.sections import protocol

FORMATS = {
    ".docx": N_("Word document"),
    ".pdf": N_("PDF document"),
    ".html": N_("Web page"),
    ".md": N_("Markdown text"),
}
SCRIPT = ".R"


def is_script(path: Path) -> bool:
    return path.suffix.upper() == SCRIPT


def write_script(plan: StudyPlan, path: Path) -> Result | None:
    """May run on any thread."""
    from ccplan.report.r_script import r_script

    result = finished(plan).result
    with as_in_protocol(plan):
        plan = in_language(plan)
        script = r_script(plan, solve(plan.inputs))
    write_atomically(path, script.encode("utf-8", "replace"))
    return result


def illustrated(material: Material) -> Document:
    """Must run on the GUI thread."""
    from ccplan.gui.plots.curve_plot import picture_of

    with as_in_protocol(material.evaluation.plan):
        return protocol(material, picture_of(material.curves))


def write_document(document: Document, path: Path) -> None:
    """May run on any thread. Whatever goes wrong is an InputError, and leaves an older file whole."""
    try:
        with speaking(language_of(document.language)):
            content = _content(document, path.suffix.lower())
        if not content:  # Qt's painters fail without raising
            message = _("“{name}” could not be written: {cause}.")
            raise InputError("", message.format(name=path.name, cause=_("its pages could not be drawn")))
        write_atomically(path, content)
    except InputError:
        raise
    except Exception as error:
        from ccplan.gui.state.error_log import explained

        advice = _("“{name}” was not written, and any older file is as it was.").format(name=path.name)
        raise InputError("", explained(error, advice)) from error


def _content(document: Document, ending: str) -> bytes:
    match ending:
        case ".docx":
            from ccplan.report.formats.word import as_docx

            content = as_docx(document)
        case ".pdf":
            from ccplan.gui.export.pdf import as_pdf

            content = as_pdf(document)
        case ".html":
            from ccplan.report.formats.html import as_html

            content = as_html(document).encode("utf-8")
        case _:
            from ccplan.report.formats.markdown import as_markdown

            content = as_markdown(document).encode("utf-8")
    return content


def export_without_window(plan: StudyPlan, path: Path) -> Result | None:
    if is_script(path):
        return write_script(plan, path)
    if path.suffix.lower() not in FORMATS:
        raise InputError("OUT", _("The name must end in .docx, .pdf, .html, .md or .R."))
    material = material_for(plan)
    require_qt_libraries()
    from PySide6.QtGui import QFontDatabase
    from PySide6.QtWidgets import QApplication

    if QApplication.instance() is None:
        # The offscreen platform finds no fonts on Windows, where no display is needed anyway.
        QApplication(["ccplan"] if os.name == "nt" else ["ccplan", "-platform", "offscreen"])
    if not QFontDatabase.families():
        raise InputError("", _("No font is installed, so the figure cannot be drawn: install any font."))
    write_document(illustrated(material), path)
    return material.evaluation.result
