"""The rows or the table in a file, be it text, a workbook or Parquet."""

import re

from hypermi.io.files import InputFile
from hypermi.io.options import Options, option
from hypermi.io.tables import headers
from hypermi.io.tables.contents import trimmed
from hypermi.io.tables.layout import detected_layout
from hypermi.io.tables.table import Table
from hypermi.io.tables.text_table import TextTable, sample_of
from hypermi.io.text.decoding import is_text, whole_text
from hypermi.io.text.dialect import DECLARED_DELIMITER, Dialect, detected_dialect
from hypermi.io.text.numbers import is_number
from hypermi.io.text.printed_lists import are_printed_lists, without_brackets
from hypermi.io.text.rows import Rows, split_rows
from hypermi.io.text.splitting import line_at

_COMMENT_AFTER_NUMBERS = re.compile(rb"^([0-9\t ,;]*[0-9]) +# .*", re.MULTILINE)
_DOUBLE_COLONS = re.compile(rb"(?:[0-9]+::[^\t\n]+?::[^\t\n]*+\n){2}")  # as MovieLens parts its cells
_COMMENTED_HEADER = re.compile(rb"(?:[#%].*+\n)*([#%] *+)((?!nodes|edges)[A-Za-z].*+)\n(?![#%])(.*+)")


def rows_of(file: InputFile) -> Rows:
    """The rows of a text or of a workbook's sheet."""
    return file.once(_rows_of)


def table_of(file: InputFile) -> Table:
    """The table under its detected layout."""
    return file.once(_table_of)


def is_parquet(file: InputFile) -> bool:
    """Whether the file is Parquet."""
    return not is_text(file) and file.head.startswith(b"PAR1")


def _rows_of(file: InputFile) -> Rows:
    if not is_text(file):
        from hypermi.io.tables.workbook import sheet_text

        text = sheet_text(file)
        return split_rows(file, text, Dialect("\t"), "row")
    if file.options.sheet is not None:
        raise file.error(f"{option(sheet=...)} does not apply, as this is not a workbook")
    text = whole_text(file)
    if text.startswith(b"```"):
        text = re.sub(rb"(?m)^```\w*$", b"", text)  # pasted from Markdown
    if are_printed_lists(text):
        text = without_brackets(text)
    if file.options.delimiter is None and _DOUBLE_COLONS.match(text, 0, 4096):
        text = text.replace(b"::", b"\t")
    dialect = detected_dialect(file, text)
    if DECLARED_DELIMITER.match(text[:200].decode(errors="ignore")):
        text = b"# " + text
    if b" # " in text:
        text = _COMMENT_AFTER_NUMBERS.sub(rb"\1", text)
    if file.options.header is not False:
        text = _with_header_uncommented(text, dialect, file.options)
    return split_rows(file, text, dialect)


def _with_header_uncommented(text: bytes, dialect: Dialect, options: Options) -> bytes:
    """NumPy writes the header as a comment, ``# edge,node``, and so do the biologists' databases."""
    if (match := _COMMENTED_HEADER.match(text, 0, 1 << 16)) is None:
        return text
    names, cells = (
        part.decode(errors="ignore").split(dialect.delimiter.strip(" ") or None) for part in match.group(2, 3)
    )
    stated = headers.states_roles(names) and all(map(headers.is_known, names))
    wanted = headers.column_list(names, [*options.edge, options.node or 0])
    named = any(
        not headers.is_position(name) and headers.named_column(names, name) is not None for name in wanted
    )
    tabbed = dialect.delimiter == "\t" and len(names) == len(cells) > 3 and len(match[1]) == 1
    if stated or (named and len(names) == len(cells)) or (tabbed and not all(map(is_number, cells))):
        return text[: match.start(1)] + text[match.end(1) :]
    return text


def _table_of(file: InputFile) -> Table:
    if is_parquet(file):
        from hypermi.io.tables.parquet import parquet_table

        return parquet_table(file)
    rows = rows_of(file)
    sample = sample_of(rows)
    layout = detected_layout(sample, file.options)
    if layout[:3] == ("edges", 0, False) and file.options.header is None and _opens_with_title(rows, sample):
        layout = layout._replace(titles=1)
    return TextTable(rows, layout)


def _opens_with_title(rows: Rows, sample: list[list[str]]) -> bool:
    """Whether a lone cell of words stands first, is set off by a blank line, and is in no other row."""
    if len(rows) < 3 or len(trimmed(sample[0])) > 1 or is_number(title := sample[0][0]):
        return False
    first, second, third = (line_at(rows.cells.text, rows.cells.starts[cell]) for cell in rows.firsts[:3])
    return second - first > third - second and not any(title in row for row in sample[1:])
