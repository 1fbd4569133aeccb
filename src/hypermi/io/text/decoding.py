"""The one place where bytes become text: UTF-8 with plain line ends, however it was saved."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from hypermi.errors import InputError
from hypermi.io.files import InputFile
from hypermi.io.options import option

_FALLBACK = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_FOREIGN = {
    rb"\x28\xb5\x2f\xfd": "Zstandard is not supported; unpack the file first",
    rb"7z\xbc\xaf|Rar!\x1a": "this kind of archive is not supported; unpack it first",
    rb"\xd0\xcf\x11\xe0": "this is an old or password-protected workbook; save it as xlsx or CSV",
    rb"\x80[\x02-\x05]": "this is a pickle, which is never opened, as it can run code",
    rb"%PDF-": "this is a PDF document, not data",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|\?xml|html)\b": "this is a web page or XML, but no GraphML or GEXF",
    rb"version \S+git-lfs": "this is a Git LFS pointer, not the data that it points to",
}


def is_text(file: InputFile) -> bool:
    """Whether the file is anything but Parquet or a workbook."""
    return not file.head.startswith((b"PAR1\x15", b"PK\x03\x04")) and not (
        file.head.startswith(b"PAR1") and b"\0" in file.head
    )


def opening_text(file: InputFile) -> str:
    """The start of the text, for telling formats apart; empty for Parquet and workbooks."""
    return file.once(_opening_text)


def whole_text(file: InputFile) -> bytes:
    """All the text."""
    return file.once(_whole_text)


def text_chunks(file: InputFile) -> Iterator[bytes]:
    """The text piece by piece, in the encoding that its start shows."""
    encoding = file.once(_opening_encoding)
    _tell(file, encoding)
    try:
        yield from _transcoded(file, encoding, streamed=True)
    except _Undecodable as failure:
        raise failure.reported(file, encoding) from None


class _Undecodable(Exception):
    """The bytes on this line are not text in the encoding that was tried."""

    def __init__(self, line: int, ascii_so_far: bool) -> None:
        self.line, self.ascii_so_far = line, ascii_so_far

    def reported(self, file: InputFile, encoding: str) -> InputError:
        cause = f"not valid {encoding}: the file is cut off or damaged, or needs {option(encoding=...)}"
        return file.error(cause, f"line {self.line}")


def _declared_encoding(file: InputFile) -> str | None:
    """What the byte-order mark or the user says."""
    marked = (encoding for mark, encoding in _MARKS.items() if file.head.startswith(mark))
    encoding = next(marked, file.options.encoding)
    if encoding in ("utf-16", "utf-32"):  # with no mark, the zero bytes of plain letters show the order
        return f"{encoding}-{'be' if file.head[0] == 0 else 'le'}"
    return encoding


def _opening_encoding(file: InputFile) -> str:
    if declared := _declared_encoding(file):
        return declared
    even, odd = file.head[0:4096:2], file.head[1:4096:2]
    for encoding, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros.count(0) > len(zeros) / 4 and letters.count(0) <= len(letters) / 20:
            return encoding
    # A few bad bytes among good UTF-8 are damage. A code page forms good UTF-8 only now and then.
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(file.head)
    bad = text.count("\ufffd") - file.head.count("\ufffd".encode())
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return _FALLBACK if bad > good else "utf-8"


def _opening_text(file: InputFile) -> str:
    if not is_text(file):
        return ""
    for start, cause in _FOREIGN.items():
        if re.match(start, file.head):
            raise file.error(cause)
    encoding = file.once(_opening_encoding)
    try:
        text = file.head.decode(encoding, "replace")
    except UnicodeError:
        raise _Undecodable(1, False).reported(file, encoding) from None
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if len(_CONTROL.findall(text, 0, 4096)) > min(len(text), 4096) / 50:
        raise file.error("this is binary data, not text or any other format that can be read", "line 1")
    return text


def _whole_text(file: InputFile) -> bytes:
    if not opening_text(file) and not is_text(file):
        raise file.error("this is Parquet or a workbook, but text was expected")
    encoding = file.once(_opening_encoding)
    while True:
        whole = io.BytesIO()
        try:
            whole.writelines(_transcoded(file, encoding, streamed=False))
        except _Undecodable as failure:
            undecided = encoding == "utf-8" and file.head.isascii() and failure.ascii_so_far
            if not undecided or _declared_encoding(file):
                raise failure.reported(file, encoding) from None
            encoding = _FALLBACK
        else:
            _tell(file, encoding)
            return whole.getvalue()


def _transcoded(file: InputFile, encoding: str, *, streamed: bool) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    line, ascii_so_far = 1, True
    for chunk in chain(file.chunks(streamed=streamed), [b""]):
        try:
            text = line_ends.decode(decoder.decode(chunk, final=not chunk), final=not chunk)
            data = text.replace("\ufeff", "").replace("\x1a", "").encode()  # \x1a ended files under DOS
        except UnicodeError as error:
            before = chunk[: getattr(error, "start", 0)]
            raise _Undecodable(line + before.count(b"\n"), ascii_so_far and before.isascii()) from None
        if (zero := data.find(0)) >= 0:
            line += data.count(b"\n", 0, zero)
            raise file.error("a zero byte: the file is binary or damaged", f"line {line}")
        line, ascii_so_far = line + data.count(b"\n"), ascii_so_far and text.isascii()
        yield data


def _tell(file: InputFile, encoding: str) -> None:
    if encoding != "utf-8":
        file.details.append(f"encoding {encoding}")
        if not _declared_encoding(file):
            file.notices.append(f"not UTF-8, so read as {encoding}; for another give {option(encoding=...)}")
