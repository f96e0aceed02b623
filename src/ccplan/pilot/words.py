"""The words that people type in cells, and when two spellings are the same word."""

import re
import unicodedata
from collections.abc import Sequence

from ccplan import formatting
from ccplan.i18n import _

MISSING = frozenset(
    {"", "na", "n/a", "n.a", "#n/a", "<na>", "nan", "null", "#null!", "missing", ".", "-", "?"}
    | {"#value!", "#div/0!", "#ref!", "#name?", "#num!", "#spill!", "#calc!", "#nv", "#n/d", "#wert!"}
    | {"#¡valor!", "#¡div/0!", "#¡ref!", "#valeur!"}
)

UNKNOWN = frozenset(
    {"unknown", "unk", "not known", "don't know", "dont know", "do not know", "dk", "unsure", "not sure"}
    | {"refused", "not recorded", "not asked", "desconocido", "no sabe", "inconnu", "unbekannt", "ignorado"}
)

YES = frozenset(
    {"1", "yes", "y", "true", "t", "positive", "pos", "present", "+", "sí", "si", "oui", "ja", "sim", "sì"}
    | {"tak", "evet", "да", "ναι", "是", "verdadero", "verdadeiro", "vrai", "wahr", "vero", "positivo"}
    | {"כן", "checked", "ticked", "+ve", "✓", "✔", "☑"}
)
NO = frozenset(
    {"0", "no", "n", "false", "f", "negative", "neg", "absent", "non", "nein", "não", "nao", "nee", "nej"}
    | {"nie", "hayır", "нет", "όχι", "否", "falso", "faux", "falsch", "negativo", "לא"}
    | {"unchecked", "unticked", "not checked", "-ve", "(-)", "(−)", "☐"}
)
CASE = frozenset({"case", "cases", "caso", "casos", "casi", "cas", "fall", "fälle", "diseased"})
CONTROL = frozenset(
    {"control", "controls", "ctrl", "controles", "controle", "controllo", "controlli", "témoin", "témoins"}
    | {"kontrolle", "kontrollen", "non-case", "non-cases", "noncase", "noncases", "not diseased"}
)
EXPOSED = frozenset({"exposed", "expuesto", "expuestos", "exposé", "exposés", "exposto", "exponiert"})
UNEXPOSED = frozenset(
    {"unexposed", "not exposed", "non-exposed", "nonexposed", "non exposed", "no expuesto", "no expuestos"}
    | {"non exposé", "non exposés", "não exposto", "nicht exponiert"}
)
TOTAL = frozenset({"total", "totals", "totales", "grand total", "sum", "suma", "summe", "gesamt", "итого"})

TICKS = frozenset({"x", "✓", "✔", "☑", "☒", "✗", "*", "checked", "ticked"})
SEXES = (
    frozenset({"male", "m", "man", "men", "masculine", "masculino", "männlich", "homme", "hombre", "boy"}),
    frozenset(
        {"female", "f", "woman", "women", "w", "fem", "femenino", "feminino", "weiblich", "femme", "girl"}
    ),
)

POSITIVE = YES | CASE | EXPOSED
NEGATIVE = NO | CONTROL | UNEXPOSED

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE = re.compile(r"(-?\d+)[.,]00?")
_LABELLED = re.compile(
    r"\d{1,2} ?[-–=.:,) ] ?(\D+)|(\D+?) ?[(=] ?\d{1,2}\)?|\((\D+)\)"
)  # 1 - Yes, Yes (1), (+)
_LONGEST_QUOTED = 40
_MOST_LISTED = 8


def tidy(text: str) -> str:
    """Without stray spaces or invisible signs, and with accents joined to their letters."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def key(text: str) -> str:
    """The same for spellings that differ only in spaces, letter case or width, a full stop or a final .0."""
    if text.isascii() and text.isalnum():
        return text.lower()
    text = tidy(unicodedata.normalize("NFKC", text)).casefold()
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    return text[:-1] if text.endswith(".") and text[-2:-1].isalpha() else text


def meaning(word_key: str) -> bool | None:
    """Whether a word says yes (case, exposed) or no; None for a word that is not known."""
    if word_key in POSITIVE:
        return True
    if word_key in NEGATIVE:
        return False
    labelled = _LABELLED.fullmatch(word_key)
    return meaning(labelled[labelled.lastindex or 0].strip()) if labelled else None


def meanings(keys: Sequence[str]) -> list[bool | None]:
    """Of a column's words together. A letter needs its partner: beside Y and N, F is not "false"."""
    found = set(keys)
    doubtful = {
        "f": not found & {"t", "true", "false"},
        "t": not found & {"f", "true", "false"},
        "n": bool(found & {"pos", "positive", "neg", "negative"}) and not found & {"y", "yes", "no"},
    }
    return [None if doubtful.get(one) else meaning(one) for one in keys]


def parts(name: str) -> list[str]:
    """The words of a column's name, such as patientID or case_smoker2."""
    return [part.casefold() for part in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", name)]


def quoted(text: str) -> str:
    text = tidy(text)
    return _("“{text}”").format(text=text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…")


def quoted_list(texts: Sequence[str]) -> str:
    shown = [quoted(text) for text in texts[:_MOST_LISTED]]
    if len(texts) > _MOST_LISTED:
        shown.append(_("{count} more").format(count=formatting.count(len(texts) - _MOST_LISTED)))
    return formatting.listed(shown)
