"""The Protocol tab: a live preview, and export."""

from functools import partial
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QTextBrowser

from ccplan.errors import InputError
from ccplan.gui import theme
from ccplan.gui.export import pdf, writing
from ccplan.gui.plots.curve_plot import picture_of
from ccplan.gui.state.session import Session
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Button, Choice, Label, column, emphasised, row, set_tip
from ccplan.gui.widgets.inputs import TitleFields
from ccplan.gui.widgets.outlined import CheckBox
from ccplan.gui.widgets.view import View
from ccplan.i18n import N_, _, language_codes, language_of
from ccplan.plan.model import StudyPlan
from ccplan.report.formats.html import FIGURE_WIDTH
from ccplan.report.protocol import study_size
from ccplan.report.protocol.material import Material, as_in_protocol, material_for
from ccplan.report.protocol.sections import protocol

_PREVIEW_PAUSE_MS = 200


class ProtocolTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._previewer = session.new_runner()
        self._previewed: StudyPlan | None = None
        self._material: Material | None = None
        self._figure: tuple[object, bytes] = (None, b"")
        self._scrolled_to = 0
        self.titles = TitleFields(session)
        self.preview = QTextBrowser(openLinks=False)
        self.preview.setTabChangesFocus(True)
        self.preview.setAccessibleName(_("Preview of the protocol"))
        self.preview.document().setDocumentMargin(36)
        paper = QPalette()
        paper.setColor(QPalette.ColorRole.Base, QColor("white"))
        paper.setColor(QPalette.ColorRole.Text, QColor("#1a1a1a"))
        self.preview.setPalette(paper)
        self.form = Choice(_("Form"), {"full": _("Full protocol"), "short": _("Study size only")})
        set_tip(self.form, _("The short form suits a grant application or an ethics form."))
        self.form.chosen.connect(lambda form: self._set(form=form))
        names = {code: language_of(code).name for code in language_codes()}
        self.language = Choice(_("Language of the protocol"), {"": _("Language: as the program"), **names})
        set_tip(
            self.language,
            _("The language of the protocol is saved with the plan. Your own words are not translated."),
        )
        self.language.chosen.connect(lambda code: self._set(language=code))
        self.undecided = CheckBox(_("List what is still to decide"))
        self.undecided.clicked.connect(lambda is_checked: self._set(lists_undecided=is_checked))
        self.state = Label(tone=theme.MUTED)
        self.copy_button = Button(_("Copy the study size"), self._copy)
        self.export_buttons = {
            ending: Button(label, partial(self.export, ending))
            for ending, label in (
                (".docx", _("Word…")),
                (".pdf", _("PDF…")),
                (".html", _("HTML…")),
                (".md", _("Markdown…")),
                (writing.SCRIPT, _("R script…")),
            )
        }
        self.export_buttons[".docx"].setFont(emphasised(self.font()))
        set_tip(
            self.export_buttons[writing.SCRIPT],
            _("For a statistician: a script that simulates this plan in R, to check its power."),
        )
        settings = row(self.form, self.language, self.undecided, self.state, spacing=14)
        settings.setStretch(3, 1)
        footer = row(self.copy_button, None, Label(_("Export to"), wrap=False), *self.export_buttons.values())
        self.setLayout(column(self.titles, settings, self.preview, footer, spacing=8, margin=10))

    def help_topic(self) -> str:
        return "protocol.md"

    def refresh(self) -> None:
        plan = self.session.plan
        self.form.select(plan.protocol.form)
        self.language.select(plan.protocol.language)
        self.undecided.setChecked(plan.protocol.lists_undecided)
        if plan == self._previewed:
            return
        if self._previewed is None or plan.inputs != self._previewed.inputs:
            self._withdraw("")  # old numbers must not stand while new ones are worked out
        self._previewed = plan
        self.copy_button.setEnabled(False)
        self.state.setText(_("Updating…"))
        self._previewer.start(
            partial(material_for, plan),
            self._show,
            lambda error: self._withdraw(str(error)),
            _PREVIEW_PAUSE_MS,
        )

    def _set(self, **changes: Any) -> None:
        plan = self.session.plan
        self.session.edit(replace(plan, protocol=replace(plan.protocol, **changes)))

    def _withdraw(self, reason: str) -> None:
        if self._material is not None:
            self._scrolled_to = self.preview.verticalScrollBar().value()
        self._material = None
        self.preview.setPlainText(reason)
        self.state.clear()

    def _show(self, material: Material) -> None:
        plan, bar = material.evaluation.plan, self.preview.verticalScrollBar()
        drawn = plan.inputs, plan.curves, plan.protocol.language
        if self._figure[0] != drawn:
            width = round(FIGURE_WIDTH * self.devicePixelRatioF())  # Qt’s own scaling on a screen is jagged
            with as_in_protocol(plan):
                self._figure = drawn, picture_of(material.curves, width=width)
        position = self._scrolled_to if self._material is None else bar.value()
        self._material = material
        with as_in_protocol(plan):
            pdf.fill(self.preview.document(), protocol(material, self._figure[1]))
        self.preview.document().size()  # lay it all out, so that the old position exists
        bar.setValue(position)
        self.state.clear()
        self.copy_button.setEnabled(True)

    def _copy(self) -> None:
        if self._material:
            QApplication.clipboard().setText(
                "\n\n".join(study_size.paragraphs(self._material.evaluation, self._material.sensitivity))
            )
            self.session.announced.emit(_("The study size is on the clipboard."))

    def export(self, first_ending: str = ".docx") -> None:
        plan = self.session.plan
        known = writing.FORMATS | {writing.SCRIPT: N_("R script")}
        kinds = {ending: _(known[ending]) for ending in (first_ending, *known)}
        name = dialogs.file_stem(plan.title, _("Protocol")) + first_ending
        if path := dialogs.file_to_save(self, _("Export the protocol"), name, kinds):
            self._export(plan, path)

    def _export(self, plan: StudyPlan, path: Path) -> None:
        runner = self.session.new_runner(must_finish=True)

        def refuse(error: InputError) -> None:
            self.session.announced.emit("")
            dialogs.warn(self, str(error))

        def done(_outcome: object) -> None:
            self.session.announced.emit(_("Wrote {name}.").format(name=path.name))

        def write(material: Material) -> None:
            runner.start(partial(writing.write_document, writing.illustrated(material), path), done, refuse)

        self.session.announced.emit(_("Writing {name}…").format(name=path.name))
        if writing.is_script(path):
            runner.start(partial(writing.write_script, plan, path), done, refuse)
        else:
            runner.start(partial(material_for, plan), write, refuse)
