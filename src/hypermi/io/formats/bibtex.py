"""BibTeX and BibLaTeX."""

import logging
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import bibliography
from hypermi.io.text.decoding import opening_text, whole_text

OPTIONS = bibliography.OPTIONS
_PEOPLE = ("author", "editor")
_ENTRY = re.compile(r"(?m)^[ \t]*@[A-Za-z]+[ \t]*[{(][^,=\n]*+,\s*+[\w-]+\s*+=")
_LONGEST_NAME = 500  # a longer text is prose, whose LaTeX would only take time


def recognises(file: InputFile) -> bool:
    """By its name, or an entry near the start."""
    return file.suffix in (".bib", ".bibtex") or _ENTRY.search(opening_text(file)[:4096]) is not None


def read(file: InputFile) -> Incidences:
    """An edge for each entry. Accents in LaTeX become letters."""
    from bibtexparser.middlewares.names import split_multiple_persons_names

    plain = cache(_without_latex)
    entries: list[bibliography.Entry] = []
    with _logs_muted():
        for block in _entries(file):
            entry: bibliography.Entry = {"id": block.key, "type": block.entry_type}
            for field in block.fields:
                name, text = field.key.lower(), " ".join(str(field.value).split())
                if name in _PEOPLE:
                    entry[name] = [
                        plain(one) for one in split_multiple_persons_names(text) if one != "others"
                    ]
                else:
                    entry.setdefault(name, text if file.options.node is None else plain(text))
            entries.append(entry)
    _join_spellings(entries)
    return bibliography.from_entries(file, entries, "author", "id")


def _entries(file: InputFile) -> Iterator[Any]:
    from bibtexparser import model
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.library import Library
    from bibtexparser.middlewares.enclosing import RemoveEnclosingMiddleware

    for block in parse_string(whole_text(file).decode()).blocks:
        if isinstance(block, model.DuplicateBlockKeyBlock | model.DuplicateFieldKeyBlock):
            entry = block.ignore_error_block  # exports give two papers of one author and year the same key
            if isinstance(entry, model.Entry):
                yield (RemoveEnclosingMiddleware().transform(Library([entry])).blocks[0])
        elif isinstance(block, model.ParsingFailedBlock):
            place = f"line {(block.start_line or 0) + 1}"
            raise file.error(
                "this entry is not valid BibTeX; is a brace missing, or the file cut off?", place
            )
        elif isinstance(block, model.Entry):
            yield block


@contextmanager
def _logs_muted() -> Iterator[None]:
    """The libraries log each fault that they meet, which would stand beside our one message."""
    loggers, quiet = list(map(logging.getLogger, ("bibtexparser", "pylatexenc"))), logging.NullHandler()
    for logger in loggers:
        logger.addHandler(quiet)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(quiet)


def _without_latex(text: str) -> str:
    if "\\" in text and len(text) < _LONGEST_NAME:
        from pylatexenc.latex2text import LatexNodes2Text

        try:
            text = LatexNodes2Text().latex_to_text(re.sub(r"(?<!\\)([&%])", r"\\\1", text))
        except Exception:  # it has no error of its own for a macro that lacks an argument
            return text
    letters = re.sub("[{}]", "", text).replace("~", " ")
    return unicodedata.normalize("NFC", " ".join(letters.split()))


def _join_spellings(entries: list[bibliography.Entry]) -> None:
    """To BibTeX, "Ann Lee" and "Lee, Ann" are one name."""
    lists = [entry[field] for entry in entries for field in _PEOPLE if field in entry]
    inverted = {name for names in lists for name in names if name.count(", ") == 1}
    spelling = {" ".join(reversed(name.split(", "))): name for name in sorted(inverted)}
    for names in lists:
        names[:] = [spelling.get(name, name) for name in names]
