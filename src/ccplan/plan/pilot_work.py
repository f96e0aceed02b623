"""What has been typed and chosen on the Pilot data tab. It holds no person's row, and changes no answer."""

from typing import Any, Literal

from msgspec import field
from msgspec.structs import replace

from ccplan.plan.inputs.fields import Record

EvidenceKind = Literal["table", "strata", "pairs", "published", "file"]


class FormEntries(Record, frozen=True):
    """Text as it stands in the boxes, readable or not. Empty boxes are left out of `texts`."""

    texts: dict[str, str] = field(default_factory=dict)
    rows: tuple[tuple[str, str, str, str, str], ...] = ()  # a stratum's name and its four counts
    cohort: bool = False
    source: str = ""


class PilotFile(Record, frozen=True):
    """The last three are plain JSON, as a plan does not depend on the code that reads data files."""

    path: str
    name: str
    fingerprint: str = ""  # of its content; empty until it has been read
    options: dict[str, Any] = field(default_factory=dict)
    choices: dict[str, Any] = field(default_factory=dict)
    summary: dict[str, Any] | None = None  # only ever of this content, with these options and choices


class PilotWork(Record, frozen=True):
    kind: EvidenceKind = "table"
    forms: dict[EvidenceKind, FormEntries] = field(default_factory=dict)
    file: PilotFile | None = None

    def entries(self, kind: EvidenceKind) -> FormEntries:
        return self.forms.get(kind, FormEntries())

    def with_entries(self, kind: EvidenceKind, entries: FormEntries) -> "PilotWork":
        forms = self.forms | {kind: entries}
        return replace(self, forms={key: one for key, one in forms.items() if one != FormEntries()})

    def without_summary(self) -> "PilotWork":
        return replace(self, file=replace(self.file, summary=None)) if self.file else self
