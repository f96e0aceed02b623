import io

import docx
import pytest

from ccplan.report.document import Command, Document, Heading, Items, Paragraph, Table, whole_row
from ccplan.report.formats.word import as_docx


def opened(*blocks, **settings):
    return docx.Document(io.BytesIO(as_docx(Document("Title", ("Author",), blocks, **settings))))


def sizes(rows):
    cells = tuple((f"row {n}", str(n)) for n in range(rows))
    return Table("Sizes", ("Name", "Cases"), cells, marked=whole_row(1, 2))


def test_the_look_is_in_named_styles():
    word = opened(Heading("Size"), Paragraph("text", "Lead."), Items(("a",)), sizes(3), Command("ccplan"))
    styles = [paragraph.style.name for paragraph in word.paragraphs]
    assert styles == ["Title", "Author", "Heading 1", "Normal", "List Bullet", "Caption", "Command"]
    assert word.paragraphs[5].text == "Table 1. Sizes"
    assert not word.element.xpath("//w:b | //w:jc | //w:sz | //w:shd | //w:tcBorders | //w:tblBorders")
    strong = word.element.xpath("//w:r[w:rPr/w:rStyle/@w:val='Strong']/w:t/text()")
    assert "".join(strong) == "Lead. Table 1. row 11"
    style = word.tables[0].style.element
    assert [rule.tag.split("}")[1] for rule in style.xpath("w:tblPr/w:tblBorders/*")] == ["top", "bottom"]
    assert style.xpath("w:tblStylePr[@w:type='firstRow']//w:tcBorders/w:bottom")


@pytest.mark.parametrize(("rows", "kept"), [(8, 8), (1000, 5)])
def test_only_a_short_table_is_held_on_one_page(rows, kept):
    body = opened(sizes(rows)).element
    assert len(body.xpath("//w:tr")) == rows + 1
    assert len(body.xpath("//w:tr[.//w:keepNext]")) == kept
    assert body.xpath("//w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Name", "Cases"]


@pytest.mark.parametrize(("language", "tag"), [("en", "en-GB"), ("pt_BR", "pt-BR")])
def test_it_is_a_current_word_file_in_the_documents_language(language, tag):
    word = opened(language=language)
    assert word.settings.element.xpath("//*[@w:name='compatibilityMode']/@w:val") == ["15"]
    assert word.styles.element.xpath("w:docDefaults//w:lang/@w:val") == [tag]


def test_the_command_is_copied_unchanged_and_stays_with_its_introduction():
    command = "ccplan size" + " --control-loss 0.05" * 12
    *_, introduction, printed = opened(Paragraph("Type:"), Command(command)).paragraphs
    assert printed.text == command and introduction.paragraph_format.keep_with_next
    after_wide_spaces = printed._p.xpath("w:r[w:rPr/w:spacing]/following-sibling::w:r[1]/w:t/text()")
    assert [line[:3] for line in after_wide_spaces] == ["--c"] * 3


def test_each_numbered_list_counts_from_one():
    word = opened(Items(("a", "b"), True), Items(("c",), True))
    a, b, c = word.element.xpath("//w:numId/@w:val")
    assert a == b != c
    assert word.part.numbering_part.element.xpath(f"w:num[@w:numId={c}]//w:startOverride/@w:val") == ["1"]
