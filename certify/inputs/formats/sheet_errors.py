"""The cells of xls and ods workbooks that hold errors, such as #N/A.

python-calamine gives them as empty cells, and a failed look-up would then pass for "no group".
"""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator, Sequence

# A private character, which no one types, begins the text of a marked cell.
MARK = "\U0010fffd"

_ATTRIBUTES = rb"""((?:[^>"']|"[^"]*"|'[^']*')*+)"""
_ODS_CELL = re.compile(rb"<table:table-cell " + _ATTRIBUTES + rb"(?<!/)>(?=\s*<text:p>([^<\"]*)<)")
_ODS_VALUE = re.compile(rb"""(?:office|calcext):(?:value-type|[a-z]*-?value)=(?:"[^"]*"|'[^']*')""")
_ERROR_TEXT = re.compile(rb"#(?:N/A|[A-Z/0]+[!?])|Err:[0-9]+")

_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_BEGIN, _END, _SHEET, _CONSTANT, _FORMULA = 0x809, 0x0A, 0x85, 0x205, 0x06
_LAST_SECTOR = 0xFFFFFFFA


def marked_ods(content: bytes, xml: bytes) -> bytes:
    """The workbook whose content.xml is `xml`, with each error as text that begins with `MARK`."""

    def marked(cell: re.Match[bytes]) -> bytes:
        attributes, shown = cell.groups()
        has_failed = b"table:formula=" in attributes and _ERROR_TEXT.fullmatch(shown)
        if not has_failed and b'value-type="error"' not in attributes:
            return cell[0]
        value = b'office:value-type="string" office:string-value="%b%b"' % (MARK.encode(), shown)
        return b"<table:table-cell %b %b>" % (_ODS_VALUE.sub(b"", attributes), value)

    may_have = b"table:formula=" in xml or b'value-type="error"' in xml
    if not may_have or (edited := _ODS_CELL.sub(marked, xml)) == xml:
        return content
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            new.writestr(name, edited if name == "content.xml" else old.read(name))
    return copy.getvalue()


def xls_errors(content: bytes) -> list[dict[tuple[int, int], str]]:
    """For each sheet, its errors by row and column from 1."""
    stream = _workbook_stream(content)
    starts = [_words(body[:4])[0] for kind, body in _records(stream, 0) if kind == _SHEET]
    sheets = []
    for start in starts:
        errors = {}
        for kind, body in _records(stream, start):
            is_constant = kind == _CONSTANT and body[7:8] == b"\1"
            if is_constant or (kind == _FORMULA and body[6:7] + body[12:14] == b"\2\xff\xff"):
                row, column = struct.unpack_from("<HH", body)
                code = body[6 if is_constant else 8]
                errors[row + 1, column + 1] = _XLS_ERRORS.get(code, "#N/A")
        sheets.append(errors)
    return sheets


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the section that begins here. A chart is a section within its sheet's."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _words(data: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(data: bytes, size: int, following: Sequence[int], sector: int) -> bytes:
    """The sectors of one stream, each of which names the next in the table `following`."""
    pieces: dict[int, bytes] = {}
    while sector < len(following) and sector not in pieces:
        pieces[sector] = data[sector * size : (sector + 1) * size]
        sector = following[sector]
    return b"".join(pieces.values())


def _workbook_stream(content: bytes) -> bytes:
    """An xls file is a small file system, the Compound File Binary format, with this file in it."""
    size = 1 << min(struct.unpack_from("<H", content, 30)[0], 12)
    directory, _, small_below, small_table, _, more = struct.unpack_from("<6I", content, 48)
    data, tables, seen = content[size:], list(_words(content[76:512])), set()
    while more < len(data) // size and more not in seen:
        seen.add(more)
        *listed, more = _words(data[more * size : (more + 1) * size])
        tables += listed
    used = [sector for sector in dict.fromkeys(tables) if sector < _LAST_SECTOR]
    following = _words(b"".join(data[s * size : (s + 1) * size] for s in used))
    entries = _chain(data, size, following, directory)
    files: dict[str, tuple[int, ...]] = {}
    for at in range(0, len(entries) - 127, 128):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        files.setdefault(name.lower() if at else "", struct.unpack_from("<II", entries, at + 116))
    start, length = files.get("workbook") or files["book"]
    if length >= small_below:
        return _chain(data, size, following, start)[:length]
    small = _chain(data, size, following, files[""][0])
    return _chain(small, 64, _words(_chain(data, size, following, small_table)), start)[:length]
