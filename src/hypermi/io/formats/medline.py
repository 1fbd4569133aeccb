"""PubMed's own format (.nbib): lines such as ``AU  - Lee A``, with a PMID at the start of each entry."""

import re

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import bibliography
from hypermi.io.text.decoding import opening_text, whole_text

OPTIONS = bibliography.OPTIONS
_LISTS = ("AU", "FAU", "AD", "MH", "OT", "RN", "GR", "PT")
_LINE = re.compile(r"(?=.{4}-)([A-Z]{2,4}) *- ?(.*)")


def recognises(file: InputFile) -> bool:
    """By its first line."""
    return re.match(r"\s*+PMID- *[0-9]", opening_text(file)) is not None


def read(file: InputFile) -> Incidences:
    """An edge for each entry. Authors go by their full names where every entry has those."""
    found: list[dict[str, list[str]]] = []
    last: list[str] = []
    for number, line in enumerate(whole_text(file).decode().split("\n"), 1):
        if (tagged := _LINE.match(line)) and (found or tagged[1] == "PMID"):
            found += [{}] if tagged[1] == "PMID" else []
            last = found[-1].setdefault(tagged[1], [])
            last.append(tagged[2].strip())
        elif last and line.startswith(" "):
            last[-1] = f"{last[-1]} {line.strip()}".strip()
        elif line.strip():
            raise file.error("expected a tag such as 'AU  - ', or an indented line", f"line {number}")
    full = all("FAU" in entry for entry in found if "AU" in entry)
    for entry in found:
        if not full and file.options.node is None:
            entry.pop("FAU", None)
        if "MH" in entry:  # a star marks a major topic, and qualifiers follow a slash
            entry["MH"] = [heading.lstrip("*").partition("/")[0] for heading in entry["MH"]]
    entries = [{tag: bibliography.field_of(tag in _LISTS, one[tag]) for tag in one} for one in found]
    return bibliography.from_entries(file, entries, "FAU" if full else "AU", "PMID")
