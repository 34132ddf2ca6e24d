"""From bytes to text: byte-order marks, UTF-16 without one, and legacy code pages."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from certify.errors import InputError
from certify.numbers import quoted

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = re.compile("[\xa0–—‘’‚“”„«»…·•´\u3000-\u303f・（），：]")
_SAMPLE = 2**16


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


def _natural_case(word: str) -> bool:
    """Capitals inside a word are rare, except after a prefix such as Mc."""
    return word.isupper() or not any(
        a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word)
    )


def _latin(word: str) -> bool:
    if re.fullmatch("[A-Za-z]*[€°²³®™©º]+[CF]?|[¥§±×½¼¾¿¡µ][A-Za-z]*|£", word):
        return True
    letters = re.fullmatch("[A-Za-zÀ-ÖØ-öø-ž]+", word)
    crowded = re.search("[^A-Za-z]{4}|^[^A-Za-z]{3}$", word)
    return bool(letters) and not crowded and _natural_case(word)


def _alphabet(letters: str, word: str) -> bool:
    return bool(re.fullmatch(letters, word, re.IGNORECASE)) and _natural_case(word)


def _everyday(codec: str, first: bytes, last: bytes, word: str) -> bool:
    """East Asian standards keep their everyday characters in one range of codes."""
    return all(c.isascii() or first <= c.encode(codec, "replace") <= last for c in word)


# The Latin pages differ in a few letters only, so the likeliest that fits is taken.
_LATIN = "cp1252", "cp1250", "mac-roman"
_SCRIPTS: dict[str, Callable[[str], bool]] = {
    "cp1251": partial(_alphabet, "[а-яёіїєґў]+|№"),
    "cp1253": partial(_alphabet, "(?:(?-i:(?!ς.))[ά-ία-ωό-ώ])+"),
    "cp1255": partial(_alphabet, "[א-ת]+"),
    "cp1256": partial(_alphabet, "[ء-ي]+"),
    "gbk": partial(_everyday, "gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    "cp932": partial(_everyday, "shift_jis", b"\x81\x40", b"\x98\x72"),
    "cp949": partial(_everyday, "cp949", b"\xb0\xa1", b"\xc8\xfe"),
    "cp950": partial(_everyday, "big5", b"\xa4\x40", b"\xc6\x7e"),
}


def _foreign_words(text: str, start: int) -> list[str]:
    sample = _PUNCTUATION.sub(" ", text[max(0, start - 40) : start + _SAMPLE])
    return [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]


def _by_code_page(content: bytes, start: int, remarks: list[str]) -> str:
    """A file does not name its code page: take one only if its words look like a language's."""
    place = _line(content[:start].decode())
    loose = content.decode(errors="replace")
    broken = loose.count("\ufffd")
    if len(loose) - len(loose.encode("ascii", "ignore")) >= 2 * broken:
        cause = f"the byte 0x{content[start]:02X} is not UTF-8, though other letters are"
        raise InputError(place, f"{cause}; retype that character, or give --encoding")
    first = len(content) - len(content.lstrip(bytes(range(128))))
    words, fitting = {}, []
    for page in *_LATIN, *_SCRIPTS:
        try:
            words[page] = _foreign_words(content.decode(page), first)
        except UnicodeDecodeError:
            continue
        fits = _SCRIPTS.get(page, _latin)
        if 10 * sum(map(fits, words[page])) >= 9 * len(words[page]):
            fitting.append(page)
    if latin := [page for page in fitting if page in _LATIN]:
        # Only runs of accented letters could as well be another script.
        runs = [word for word in words[latin[0]] if re.fullmatch("[^A-Za-z]{2,}", word)]
        doubtful = 2 * len(runs) > len(words[latin[0]])
        fitting = [latin[0], *(page for page in fitting if doubtful and page not in _LATIN)]
    if len(fitting) == 1:
        (page,) = fitting
        example = f"as in {quoted(words[page][0])}; " if words[page] else ""
        remarks.append(f"code page {page} ({example}--encoding names another)")
        return content.decode(page)
    choices = [page for page in fitting or words if words[page]][:4]
    readings = ", ".join(f"{page} gives {quoted(words[page][0])}" for page in choices)
    cause = f"the text is not UTF-8, and its code page is unclear ({readings})"
    raise InputError(place, f"{cause}; --encoding NAME settles it")
