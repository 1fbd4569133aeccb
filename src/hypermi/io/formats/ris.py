"""RIS, which Zotero, Scopus and EndNote export: lines such as ``AU  - Lee, Ann``, from TY to ER."""

import re

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import bibliography
from hypermi.io.text.decoding import opening_text

OPTIONS = bibliography.OPTIONS
_LISTS = ("AU", "A1", "A2", "A3", "A4", "ED", "KW", "AD")
_WRAPPED = 65  # a field may break near its 70th letter; after shorter lines, EndNote starts a new keyword
_LINE = re.compile(r"([A-Z][A-Z0-9]) {1,2}-(?: (.*)|$)")


def recognises(file: InputFile) -> bool:
    """By its name or the tag that starts an entry, which may follow a few lines about the export."""
    return file.suffix == ".ris" or bool(re.search(r"(?m)^TY {1,2}- \w+ *$", opening_text(file)[:2000]))


def read(file: InputFile) -> Incidences:
    """An edge for each entry."""
    import rispy

    class Parser(rispy.RisParser):  # type: ignore[misc]
        def parse_line(self, line: str) -> tuple[str | None, str]:
            tagged = _LINE.match(line)  # some programs write one space too few
            return (tagged[1], (tagged[2] or "").strip()) if tagged else (None, line.strip())

    entries = bibliography.tagged_entries(file, Parser, _LISTS, _WRAPPED)
    for entry in entries:
        if "A1" in entry:  # an older tag for the same
            entry["AU"] = entry.get("AU", []) + entry.pop("A1")
    return bibliography.from_entries(file, entries, "AU", "ID")
