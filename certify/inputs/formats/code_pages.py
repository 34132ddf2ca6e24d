"""Which legacy code page makes words of a file's bytes."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import pairwise

_SAMPLE = 2**16
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
# Only where people type it: one page's quotation marks are another's letters.
_PUNCTUATION = re.compile(
    r"[\xa0\u3000-\u303f・（），：]|(?<!\w)[‘‚„“«»•·–—…’”]|[’”“»«…](?!\w)|"
    r"(?<=\w\w)[–—]|[–—](?![a-z])|(?<=\b\w)[’´]|[’´](?=[A-Z]|(?:s|t|ll|re|ve)\b)"
)
_SYMBOL = re.compile("[A-Za-z]*[€°²³®™©ºª]+[CF]?|[¥§±×½¼¾¿¡µ][A-Za-z]*|£")

_WESTERN = "äöüßé àâçéèêëîïôùûœ áéíóúüñ áàâãçéêíóôõú àèéìòù æøåé åäöé àçéèíïòóú"
# Pages with the accented letters of each of their languages, the more common first.
_LATIN = (
    ("cp1252", _WESTERN),
    ("mac-roman", _WESTERN),
    ("cp1254", "çğıİöşüâî"),
    ("cp1250", "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľĺňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž"),
    ("cp1257", "ąčęėįšųūž āčēģīķļņšūž äöõüšž"),
    ("cp1252", _WESTERN + " áðéíóúýþæö šž"),
    ("cp850", _WESTERN),
)


def _natural_case(word: str) -> bool:
    """Capitals inside a word are rare, except after a prefix such as Mc."""
    if word.isupper():
        return True
    inner = any(b.isupper() and not b.isascii() for b in word[1:])
    return not inner and not any(
        a.islower() and not a.isascii() and b.isupper() for a, b in pairwise(word)
    )


def _latin(word: str) -> bool:
    letters = re.fullmatch("[A-Za-zÀ-ÖØ-öø-ž]+", word)
    crowded = re.search("[^A-Za-z]{4}|^[^A-Za-z]{3}$", word)
    return bool(_SYMBOL.fullmatch(word) or (letters and not crowded and _natural_case(word)))


def _in_a_language(languages: str, word: str) -> bool:
    """Dvořák is Czech, but no language has both the ø and the á of Dvoøák."""
    accented = {c if c == "İ" else c.lower() for c in word if not c.isascii()}
    spelt = any(accented <= set(letters) for letters in languages.split())
    return _latin(word) and (spelt or bool(_SYMBOL.fullmatch(word)))


def _alphabet(letters: str, word: str) -> bool:
    return bool(re.fullmatch(letters, word, re.IGNORECASE)) and _natural_case(word)


def _greek(word: str) -> bool:
    """Unless it is in capitals, a Greek word of any length has one accent."""
    accents = len(re.findall("[ά-ίό-ώ]", word.lower()))
    spelt = word.isupper() or accents == 1 or (len(word) < 4 and not accents)
    return spelt and "ς" not in word[:-1] and _alphabet("[ά-ία-ωό-ώ]+", word)


def _everyday(codec: str, first: bytes, last: bytes, words: list[str]) -> bool:
    """East Asian standards keep their everyday characters in one range. Names stray a little."""
    letters = [c for c in _PUNCTUATION.sub("", " ".join(words)) if not c.isascii()]
    usual = sum(first <= c.encode(codec, "replace") <= last for c in letters)
    return 5 * usual >= 4 * len(letters)


_SCRIPTS: dict[str, Callable[[str], bool]] = {
    "cp1251": partial(_alphabet, "[а-яёіїєґў]+|№"),
    "cp1253": _greek,
    "cp1255": partial(_alphabet, "[א-ת]+"),
    "cp1256": partial(_alphabet, "[ء-ي]+"),
}
_EAST_ASIAN = {
    "gbk": partial(_everyday, "gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    "cp932": partial(_everyday, "shift_jis", b"\x81\x40", b"\x98\x72"),
    "cp949": partial(_everyday, "cp949", b"\xb0\xa1", b"\xc8\xfe"),
    "cp950": partial(_everyday, "big5", b"\xa4\x40", b"\xc6\x7e"),
}


def foreign_words(text: str) -> list[str]:
    """The first words that are not ASCII, with any punctuation that is not."""
    found = re.search("[^\0-\x7f]", text)
    start = found.start() if found else 0
    sample = text[max(0, start - 40) : start + _SAMPLE]
    return [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]


def readings(content: bytes) -> dict[str, list[str]]:
    """The foreign words under each page that has a character for every byte."""
    words = {}
    for page in dict.fromkeys(["cp1252", "cp1250", *_SCRIPTS, *_EAST_ASIAN, *dict(_LATIN)]):
        with suppress(UnicodeDecodeError):
            words[page] = foreign_words(content.decode(page))
    return words


def _share(fits: Callable[[str], bool], words: list[str]) -> float:
    pieces = map(_PUNCTUATION.split, words)
    return sum(all(p.isascii() or fits(p) for p in word) for word in pieces) / len(words)


def likely_pages(words: dict[str, list[str]], *, mac_line_ends: bool) -> dict[str, str]:
    """The pages whose `readings` look like words, each with a word to judge it by."""
    likely = {
        page: words[page][0]
        for page, fits in _SCRIPTS.items()
        if page in words and _share(fits, words[page]) >= 0.9
    }
    likely |= {p: words[p][0] for p, fits in _EAST_ASIAN.items() if p in words and fits(words[p])}
    if "cp949" in likely and len(set("".join(words["cp949"]))) >= 12:
        # All Korean passes for Chinese, but this much Chinese hardly ever passes for Korean.
        likely = {page: word for page, word in likely.items() if page not in ("gbk", "cp950")}
    # The Latin pages differ in a few letters only, so the likeliest stands for them all.
    scores = [
        (_share(partial(_in_a_language, languages), words[page]), page)
        for page, languages in _LATIN
        if page in words and _share(_latin, words[page]) >= 0.9
    ]
    if not scores:
        return likely
    tied = [page for score, page in scores if score == max(scores)[0]]
    page = "mac-roman" if mac_line_ends and "mac-roman" in tied else tied[0]
    agreed = set.intersection(*(set(words[other]) for other in tied))
    example = next((word for word in words[page] if word not in agreed), words[page][0])
    # Only runs of accented letters could as well be another script.
    runs = [word for word in words[page] if re.fullmatch("[^A-Za-z]{2,}", word)]
    return {page: example} | (likely if 2 * len(runs) > len(words[page]) else {})
