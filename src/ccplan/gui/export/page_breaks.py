"""Where the pages of a PDF end. Qt has no "keep with next", and strands single lines."""

from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextFormat

_PICTURE = "\ufffc"  # stands for a picture in the text
_LINES_KEPT_WHOLE = 6


def break_pages(text: QTextDocument) -> None:
    block = text.firstBlock()
    while block.isValid():
        if not QTextCursor(block).currentTable():
            last = _last_companion(block)
            first_page, pages = _pages_of_lines(block)[0], _pages_of_lines(last)
            if first_page != pages[-1 if len(pages) <= _LINES_KEPT_WHOLE else 1]:
                _start_page(block)
                block = last  # once is enough, even for a table taller than a page
            _cut_at_page_end(block)
        block = block.next()


def _pages_of_lines(block: QTextBlock) -> list[int]:
    text, lines = block.document(), block.layout()
    text.pageCount()  # finishes the layout; asking for a line that is not laid out crashes Qt
    top = text.documentLayout().blockBoundingRect(block).top()
    offsets = [lines.lineAt(index).y() for index in range(lines.lineCount())] or [0]
    return [int((top + offset + 2) // text.pageSize().height()) for offset in offsets]


def _last_companion(block: QTextBlock) -> QTextBlock:
    """A caption stays with its table, a figure with its caption, and a heading with what follows."""
    following = block.next()
    if not following.isValid():
        return block
    if table := QTextCursor(following).currentTable():
        return table.lastCursorPosition().block()
    if block.blockFormat().headingLevel():
        return _last_companion(following)
    return following if _PICTURE in block.text() else block


def _start_page(block: QTextBlock) -> None:
    style = block.blockFormat()
    style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
    QTextCursor(block).setBlockFormat(style)


def _cut_at_page_end(block: QTextBlock) -> None:
    """Qt would write the line before the break on both pages, which shows in copied text."""
    pages, cursor = _pages_of_lines(block), QTextCursor(block)
    fitting = min(pages.count(pages[0]), len(pages) - 2)
    if pages[0] != pages[-1] and fitting > 0 and not block.textList() and not cursor.currentTable():
        cursor.setPosition(block.position() + block.layout().lineAt(fitting).textStart())
        cursor.insertBlock()
        _start_page(cursor.block())
