"""The manual, read from the files that ship with the program."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from ccplan.gui.widgets.basic import row
from ccplan.i18n import _
from ccplan.shipped import MANUAL

_CONTENTS = "index.md"


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(_("ccplan manual"))
        self.resize(parent.size() * 0.85)
        contents = (MANUAL / _CONTENTS).read_text(encoding="utf-8")
        self._pages = {_CONTENTS: _("Contents")} | {
            page: title for title, page in re.findall(r"\[([^\]]+)\]\(([\w-]+\.md)\)", contents)
        }
        self.page = ""
        self.topics = QListWidget()
        self.topics.setAccessibleName(_("Topics"))
        self.topics.addItems(list(self._pages.values()))
        self.topics.setFixedWidth(self.topics.sizeHintForColumn(0) + 24)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(_("Manual"))
        self.setLayout(row(self.topics, self.text, margin=8))
        self.topics.currentRowChanged.connect(lambda index: self._show_page(list(self._pages)[index]))
        self.text.anchorClicked.connect(self._follow)
        for key in ("Esc", "Ctrl+W"):
            QShortcut(QKeySequence(key), self).activated.connect(self.close)

    def show_topic(self, topic: str) -> None:
        page, _hash, anchor = topic.partition("#")
        self.show()
        self.raise_()
        self.activateWindow()
        self.topics.setCurrentRow(list(self._pages).index(page or self.page))
        self.text.setFocus()
        document, top = self.text.document(), 0.0
        block = document.firstBlock()
        while block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                document.size()
                top = document.documentLayout().blockBoundingRect(block).top()
            block = block.next()
        self.text.verticalScrollBar().setValue(int(top))

    def _follow(self, link: QUrl) -> None:
        if link.isRelative() and link.path() in ("", *self._pages):
            self.show_topic(link.toString())

    def _show_page(self, page: str) -> None:
        self.page = page
        document = self.text.document()
        source = (MANUAL / page).read_text(encoding="utf-8")
        document.setMarkdown(source)
        for name in re.findall(r"!\[[^\]]*\]\(([^)]+)\)", source):
            picture = QImage(str(MANUAL / name)).scaledToWidth(
                round(720 * self.devicePixelRatioF()), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        document.setDocumentMargin(16)
        self._space_out(document)

    def _space_out(self, document: QTextDocument) -> None:
        """Qt's Markdown leaves headings and table cells cramped, and code too wide to read."""
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(4)
                table.setBorderBrush(self.palette().mid())
                table.setBorderStyle(table.BorderStyle.BorderStyle_Solid)
                table.setBottomMargin(8)
                frame.setFormat(table)
        block = document.firstBlock()
        while block.isValid():
            style = block.blockFormat()
            style.setNonBreakableLines(False)
            if style.headingLevel():
                style.setTopMargin(16)
                style.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(style)
            block = block.next()
