"""Web of Science's plain text: lines such as ``AU Lee, A``, from PT to ER. Its tabbed export is a table."""

import re

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import bibliography
from hypermi.io.text.decoding import opening_text

OPTIONS = bibliography.OPTIONS
_LISTS = ("AU", "AF", "BA", "BF", "BE", "CA", "GP", "C1", "CR")
_PARTED = ("DE", "ID", "WC", "SC", "C3")  # by semicolons, in a text that runs on from line to line
_OPENING = re.compile(r"\s*+(?:.*FN\s.*\nVR .*\n|(?:.*\n){0,5}PT [A-Z] *\n[A-Z][A-Z0-9] )")


def recognises(file: InputFile) -> bool:
    """By its first two lines, or by those of an entry near the start."""
    return _OPENING.match(opening_text(file), 0, 4096) is not None


def read(file: InputFile) -> Incidences:
    """An edge for each entry."""
    import rispy

    entries = bibliography.tagged_entries(file, rispy.WokParser, _LISTS)
    for entry in entries:
        entry |= {tag: list(map(str.strip, entry[tag].split(";"))) for tag in _PARTED if tag in entry}
    return bibliography.from_entries(file, entries, "AU", "UT")
