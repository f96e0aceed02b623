"""Reading exported documents back."""

import re
from html import unescape

import docx
import pypdf
from markdown_it import MarkdownIt

AWKWARD = "<b>a</b> &amp; b | =1+1 *c* [d](e) {f} é"


def text_of(path):
    """What a reader of the file sees, by way of a library that did not write it."""
    if path.suffix == ".docx":
        word = docx.Document(path)
        cells = [cell.text for table in word.tables for row in table.rows for cell in row.cells]
        text = " ".join([paragraph.text for paragraph in word.paragraphs] + cells)
    elif path.suffix == ".pdf":
        pages = enumerate(pypdf.PdfReader(path).pages, 1)
        text = " ".join(page.extract_text().rstrip().removesuffix(str(number)) for number, page in pages)
    else:
        source = path.read_text(encoding="utf-8")
        html = (
            MarkdownIt().enable("table").render(source) if path.suffix == ".md" else source.split("<body>")[1]
        )
        text = unescape(re.sub(r"<[^>]*>", " ", html))
    return " ".join(text.split())


def squeezed(text):
    return "".join(text.split())
