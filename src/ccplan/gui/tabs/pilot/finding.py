"""Finding the file that a plan names, and telling whether it is still the same."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from ccplan.errors import InputError
from ccplan.pilot import limits
from ccplan.pilot.choices import ReadOptions
from ccplan.pilot.datafile import DataFile, read_file
from ccplan.plan.pilot_work import PilotFile


@dataclass(frozen=True)
class Found:
    path: Path
    fingerprint: str  # empty if there is no file to be read
    content: DataFile | InputError | None  # None if it has moved or changed, and so was not read


def find_and_read(file: PilotFile, folder: Path | None, options: ReadOptions, even_if_changed: bool) -> Found:
    """`folder` is the plan's own: a plan and its data often move together."""
    places = [Path(file.path)]
    if folder and file.fingerprint:
        places.append(folder / Path(file.name).name)
    path, fingerprint = places[0], ""
    for place in dict.fromkeys(places):
        seen = _fingerprint(place)
        if seen and (not fingerprint or seen == file.fingerprint):
            path, fingerprint = place, seen
        # Asked to read it again, the researcher means the file just corrected, not an older copy.
        if seen and (even_if_changed or seen == file.fingerprint):
            break
    if file.fingerprint not in ("", fingerprint) and not (even_if_changed and fingerprint):
        return Found(path, fingerprint, None)
    try:
        return Found(path, fingerprint, read_file(path, options))
    except InputError as error:
        return Found(path, fingerprint, error)


def _fingerprint(path: Path) -> str:
    try:
        if not path.is_file():
            return ""
        if path.stat().st_size > limits.FILE_BYTES:
            return "too large"
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return ""
