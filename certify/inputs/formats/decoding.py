"""From bytes to text: byte-order marks, UTF-16 without one, and legacy code pages."""

from __future__ import annotations

import codecs
import re

from certify.inputs.formats.code_pages import foreign_words, likely_pages, readings
from certify.values.errors import InputError
from certify.values.numbers import quoted

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(content[:400]) // 8):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None


def decode(content: bytes, encoding: str | None, remarks: list[str]) -> str:
    """The text of a file. Anything but UTF-8 is named in `remarks`."""
    if known := marked_encoding(content) or encoding:
        text = _strictly(content, known)
    else:
        try:
            return content.decode()
        except UnicodeDecodeError as error:
            declared = _DECLARED.match(content)
            if not declared or declared[1].lower() == b"utf-8":
                return _by_code_page(content, error.start, remarks)
            text = _strictly(content, known := declared[1].decode())
    if known != "UTF-8":
        remarks.append(f"{known} text")
    return text.lstrip("\ufeff")


def _line(before: str) -> str:
    ends = re.findall(r"\r\n?|\n", before)
    return f"line {len(ends) + 1}"


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        place = _line(content[: error.start].decode(encoding, "replace"))
        cause = f"the byte 0x{content[error.start]:02X} is not valid in {encoding}"
        raise InputError(place, f"{cause}; retype that character, or check --encoding") from None
    except (LookupError, ValueError):
        raise InputError("--encoding", f"unknown encoding {quoted(encoding)}") from None


def _by_code_page(content: bytes, start: int, remarks: list[str]) -> str:
    """A file does not name its code page: take one only if its words look like a language's."""
    place = _line(content[:start].decode())
    as_utf8 = foreign_words(content.decode(errors="replace"))
    if as_utf8 and 2 * sum("\ufffd" in word for word in as_utf8) <= len(as_utf8):
        cause = f"the byte 0x{content[start]:02X} is not UTF-8, though other letters are"
        raise InputError(place, f"{cause}; retype that character, or give --encoding")
    words = readings(content)
    pages = likely_pages(words, mac_line_ends=b"\r" in content and b"\n" not in content)
    if len(pages) != 1:
        choices = list(pages or words)[:4]
        gives = ", ".join(f"{page} gives {quoted(words[page][0])}" for page in choices)
        cause = f"the text is not UTF-8, and its code page is unclear ({gives})"
        raise InputError(place, f"{cause}; --encoding NAME settles it")
    ((page, example),) = pages.items()
    remarks.append(f"code page {page} (as in {quoted(example)}; --encoding names another)")
    return content.decode(page)
