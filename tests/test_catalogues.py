"""Every shipped language is whole, and changes nothing that a script reads."""

import json
import re
from collections import Counter
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from messages import messages
from msgspec.structs import replace
from plans import EVERY_KIND, plan_with

import ccplan
from ccplan import formatting, i18n
from ccplan.cli.main import main
from ccplan.parsing import Kind, parse, show
from ccplan.plan import edits, file, own_words
from ccplan.plan.model import ProtocolSettings
from ccplan.report.answer.command_line import command_for
from ccplan.report.formats.plain import as_text
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol
from ccplan.shipped import EXAMPLES

every_language = pytest.mark.parametrize("code", i18n.language_codes()[1:])
SPANISH = i18n.language_of("es")


@pytest.fixture(scope="module")
def english():
    return list(messages())


def fixed_parts(text):
    """What a translation must keep: figures, flags, file patterns, and whether it has a shortcut key."""
    figures = Counter(
        (name, spec) for _text, name, spec, _conversion in Formatter().parse(text) if name is not None
    )
    return (
        figures,
        sorted(re.findall(r"(?<![\w-])--[a-z][\w-]*|\*\.\w+|\[\*\]", text)),
        bool(re.search(r"&\w", text)),
    )


def faults(language, english):
    wanted = {text: [language.messages.get(text)] for text in english if isinstance(text, str)}
    pairs = {pair[0]: language.plurals.get(pair[0], [None]) for pair in english if not isinstance(pair, str)}
    found = [
        ("stale", text)
        for text in (language.messages.keys() - wanted.keys()) | (language.plurals.keys() - pairs.keys())
    ]
    for text, forms in (*wanted.items(), *pairs.items()):
        if not all(forms):
            found.append(("missing", text))
        elif fixed_parts(forms[0]) != fixed_parts(text):
            found.append(("mismatched", text))
    for singular, plural in (pair for pair in english if not isinstance(pair, str)):
        found += [
            ("mismatched", plural)
            for form in pairs[singular][1:]
            if form and fixed_parts(form) != fixed_parts(plural)
        ]
    return found


@every_language
def test_no_message_is_missing_stale_or_mismatched(code, english):
    assert faults(i18n.language_of(code), english) == []
    assert i18n.language_of(code).provenance


def test_each_kind_of_fault_is_noticed():
    language = i18n.Language(
        messages={"Gone": "Ido", "{count} left": "quedan {cuenta}", "Use --or": "Use --o"}
    )
    assert sorted(faults(language, ["New", "{count} left", "Use --or"])) == [
        ("mismatched", "Use --or"),
        ("mismatched", "{count} left"),
        ("missing", "New"),
        ("stale", "Gone"),
    ]


@pytest.mark.parametrize(
    "names, code",
    [
        (["es-MX", "en"], "es"),
        (["es_ES.UTF-8"], "es"),
        (["en-US", "es"], "en"),
        (["eu", "es"], "es"),
        (["C"], "en"),
    ],
)
def test_the_first_known_language_is_taken(names, code):
    assert i18n.first_known(names).code == code


def test_spanish_numbers_and_lists_are_unambiguous():
    with i18n.speaking(SPANISH):
        assert (formatting.exact(1.8), formatting.count(12500), formatting.percent(0.8049)) == (
            "1,8",
            "12\xa0500",
            "80,5%",
        )
        assert formatting.listed([*map(formatting.exact, (1, 1.5, 2.2))]) == "1; 1,5 y 2,2"
        assert formatting.listed(["edad", "sexo", "ingresos"]) == "edad, sexo e ingresos"
        assert (formatting.detectable(1.6912), formatting.effectiveness("0,375")) == ("1,70", "62,5%")


@given(
    st.sampled_from([Kind.NUMBER, Kind.AMOUNT, Kind.SHARE, Kind.LEVEL]),
    st.one_of(st.floats(1e-9, 1e9), st.integers(1, 999_999).map(lambda n: n / 1000)),
)
def test_what_a_field_shows_in_spanish_reads_back_the_same(kind, value):
    value = value if kind in (Kind.NUMBER, Kind.AMOUNT) else value % 1
    with i18n.speaking(SPANISH):
        assert parse(show(value, kind), kind) == value


@pytest.mark.parametrize(
    "command", ["size --p0 0.1 --or 0.1 --ratio 4 --json", "grid --p0 0.2 --or 1.5,2.5 --csv"]
)
def test_output_for_scripts_does_not_follow_the_language(command, capsys, monkeypatch):
    main(command.split())
    before = capsys.readouterr().out
    monkeypatch.setenv("LANGUAGE", "es")
    main(command.split())
    assert capsys.readouterr().out == before
    main(command.split()[:-1])
    assert "Potencia real" in capsys.readouterr().out


def protocol_in(plan, language):
    return protocol(material_for(replace(plan, protocol=ProtocolSettings(language=language))), b"")


@pytest.mark.parametrize(
    "name",
    [
        "unpooled",
        "means",
        "stratified-size",
        "trend-power",
        "unmatched-vaccine-detect",
        "matched-factors-size",
    ],
)
def test_a_spanish_protocol_has_the_same_numbers_and_the_same_command(name):
    def numbers(text, decimal_mark, thousands_mark):
        text = re.sub(rf"(?<=\d){thousands_mark}(?=\d{{3}})", "", text)
        return Counter(
            found.replace(decimal_mark, ".") for found in re.findall(rf"\d+(?:[{decimal_mark}]\d+)?", text)
        )

    english, spanish = (protocol_in(EVERY_KIND[name], code).blocks for code in ("en", "es"))
    assert spanish[-1].text == command_for(EVERY_KIND[name].inputs) or "factor" in name
    said = [" ".join(as_text([block]) for block in blocks[:-4]) for blocks in (english, spanish)]
    said = [text.replace(ccplan.__version__, "") for text in said]
    assert numbers(said[0], ".", ",") == numbers(said[1], ",", "\xa0")
    assert not re.search(r"\d\.\d|\b(the|of|and|with)\b", said[1])


def test_the_protocol_translates_what_ccplan_supplied_and_not_the_researchers_words():
    plan = edits.with_note(file.load(EXAMPLES / "rare-cancer.json").plan, "setting", "Power")
    document = protocol_in(plan, "es")
    assert document.language == "es" and "madera" in document.title
    assert "Edad" in (text := as_text(document.blocks)) and "Power." in text
    with i18n.speaking(SPANISH):
        typed_in_spanish = edits.with_variable(plan_with(), 0, handling="restricted")
        assert "Age" in as_text(protocol_in(typed_in_spanish, "en").blocks)
        assert protocol_in(typed_in_spanish, "").language == "es"


def test_a_catalogue_that_is_still_empty_changes_no_plan(monkeypatch):
    blank = i18n.Language(messages=dict.fromkeys(own_words.own_words(), ""))
    monkeypatch.setattr(own_words, "language_of", lambda _code: blank)
    assert own_words.in_language(plan_with()) == plan_with()


def test_a_plan_in_a_language_that_is_not_here_opens_and_says_so_at_export(tmp_path):
    plan = replace(plan_with(), protocol=ProtocolSettings(language="../xx"))
    file.save(tmp_path / "plan.json", plan, None)
    assert json.loads((tmp_path / "plan.json").read_bytes())["protocol"]["language"] == "../xx"
    with pytest.raises(ccplan.InputError, match="choose another language"):
        material_for(file.load(tmp_path / "plan.json").plan)
