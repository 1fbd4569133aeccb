"""One sheet of an xlsx workbook, as tab-separated text, so that it is read like any other table."""

import io
import re
import zipfile
from functools import reduce

import fastexcel
import polars as pl

from hypermi.errors import counted
from hypermi.io import limits
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.tables.headers import is_position, named_column
from hypermi.io.unpacking import damage_reported, too_large

_NOT_EMPTY = rb"[^<>]*+(?<!/)>"  # a cell that only has a style closes itself, and takes no room
_LONG_NUMBER = re.compile(rb"v>-?[0-9]*+(?:\.[0-9]{10}|(?:\.[0-9]++)?[eE]-)")


def sheet_text(file: InputFile) -> bytes:
    """The sheet that the user chose, or else the first with data. Line i is row i."""
    content = file.content()
    has_long_numbers = _checked(file, content)
    try:
        book = fastexcel.read_excel(content)
        name, frame = _chosen_sheet(file, book)
        frame = _unrounded(book, name, frame) if has_long_numbers else frame
    except (fastexcel.FastExcelError, pl.exceptions.PolarsError) as error:
        cause = str(error).partition("\n")[0]
        raise file.error(f"the workbook is damaged ({cause})") from None
    file.details.append(f"sheet {shown(name)}")
    others = [other for other in book.sheet_names if other != name]
    if others and file.options.sheet is None:
        file.notices.append(f"read sheet {shown(name)}; for {listed(others)} give {option(sheet=...)}")
    # A cell such as "#1" is quoted to stay data, whereas "# note" is still a comment.
    cell = pl.all().str.replace_all("\0", "", literal=True)
    needs_quotes = cell.str.contains(r'["\t\n]|^\s*[#%]\w')
    quoted = '"' + cell.str.replace_all('"', '""', literal=True) + '"'
    frame = frame.select(pl.when(needs_quotes).then(quoted).otherwise(cell).name.keep())
    return frame.write_csv(separator="\t", include_header=False, quote_style="never").encode()


def _chosen_sheet(file: InputFile, book: fastexcel.ExcelReader) -> tuple[str, pl.DataFrame]:
    names, wanted = book.sheet_names, file.options.sheet
    if wanted is not None:
        position = named_column(names, wanted)
        if position is None and not (is_position(wanted) and 1 <= int(wanted) <= len(names)):
            raise file.error(f"no sheet {shown(wanted)}; the sheets are {listed(names)}")
        names = [names[int(wanted) - 1 if position is None else position]]
    narrow = None
    for name in names:
        sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
        if sheet.height and sheet.width and (wanted is not None or sheet.visible == "visible"):
            if sheet.width > 1:
                return name, sheet.to_polars()
            narrow = narrow or (name, sheet.to_polars())  # a single column is often a cover note
    if narrow is None:
        raise file.error("the workbook is empty" if wanted is None else f"sheet {shown(wanted)} is empty")
    return narrow


def _unrounded(book: fastexcel.ExcelReader, name: str, texts: pl.DataFrame) -> pl.DataFrame:
    """As text, numbers come rounded to nine decimals. Those get the 15 digits that a spreadsheet keeps."""
    numbers = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    columns = []
    for text, number in zip(texts.get_columns(), numbers.get_columns(), strict=True):
        rows = (text.cast(pl.Float64, strict=False) != number).fill_null(False).arg_true()
        columns.append(text.scatter(rows, [f"{value:.15g}" for value in number[rows]]) if len(rows) else text)
    return pl.DataFrame(columns)


def _checked(file: InputFile, content: bytes) -> bool:
    """Refuse a workbook that is too large to load. Returns whether any number has many decimals."""
    has_long_numbers = False
    with damage_reported(file), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_BYTES:
            raise too_large(file)
        for entry in archive.namelist():
            sheet = archive.read(entry)
            _check_extent(file, sheet)
            has_long_numbers |= _LONG_NUMBER.search(sheet) is not None
    return has_long_numbers


def _check_extent(file: InputFile, sheet: bytes) -> None:
    """A sheet is loaded as a full grid, so one far cell in a tiny file could exhaust the memory."""
    letters = set(re.findall(rb""" r=["']([A-Za-z]{1,9})[0-9]%b""" % _NOT_EMPTY, sheet))
    rows = set(re.findall(rb""" r=["'][A-Za-z]*([0-9]{1,18})%b""" % _NOT_EMPTY, sheet))
    width = max((reduce(lambda n, byte: 26 * n + byte % 32, name, 0) for name in letters), default=0)
    height = max(map(int, rows), default=0)
    filled = sheet.count(b"v>") // 2 + sheet.count(b"is>") // 2
    in_use = min(20 * len(letters) * len(rows), limits.MAX_SHEET_SPARSITY * filled)
    if width * height > min(max(limits.FREE_SHEET_CELLS, in_use), limits.MAX_SHEET_CELLS):
        raise file.error(
            f"a sheet spans {height:,} rows by {width:,} columns, which is past the limit for one with "
            f"{counted(filled, 'value')}; delete any far-off cell, or save it as CSV"
        )
