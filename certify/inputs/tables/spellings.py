"""Values of a category that may be one: "F" and "female", "Zürich" and "Zurich"."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

from certify.inputs.columns.headings import words

# More values than this are names or codes, which often differ by a letter.
_MOST_VALUES = 30
_LONGEST_ABBREVIATION = 4
_SYNONYMS = (
    ("f w female woman women girl fem weiblich", "m male man men boy männlich"),
    ("y yes true 1", "n no false 0"),
)


def synonyms(values: Sequence[str]) -> dict[str, str]:
    """The first spelling of each gender, or of yes and no, where the column is mostly those."""
    for meanings in _SYNONYMS if len(values) <= _MOST_VALUES else ():
        known = [set(meaning.split()) for meaning in meanings]
        sets = [[value for value in values if value.casefold().rstrip(".") in own] for own in known]
        # Letters alone, such as F, M and W, may be days.
        has_word = any(len(value) > 2 for own in sets for value in own)
        if has_word and 2 * sum(map(len, sets)) > len(values):
            return {value: own[0] for own in sets for value in own[1:]}
    return {}


def near_spellings(values: Sequence[str]) -> dict[str, str]:
    """For each value that abbreviates or mistypes just one other, the earlier of the two."""
    if len(values) > _MOST_VALUES:
        return {}
    plain = {value: " ".join(words(value)) for value in values if _is_words(value)}
    short = {value for value, word in plain.items() if len(word) == 1}
    initials = {word[0] for word in plain.values() if len(word) > 2}
    # Grades A to F beside "absent" are no abbreviations.
    has_initials = 2 * sum(plain[value] in initials for value in short) >= len(short)
    longer: dict[str, list[str]] = {}
    for one, other in permutations(plain, 2):
        if (one not in short or has_initials) and _stands_for(one, plain[one], other, plain[other]):
            longer.setdefault(one, []).append(other)
    pairs = (
        sorted([one, *found], key=values.index) for one, found in longer.items() if not found[1:]
    )
    return {later: first for first, later in pairs}


def _is_words(value: str) -> bool:
    """ "A+", "B-" and "6b" are codes."""
    core = value.rstrip(".")
    letters = core.replace(" ", "").replace("-", "").replace("_", "")
    return letters.isalpha() and core[-1].isalpha() and bool(words(value))


def _stands_for(one: str, word: str, other: str, whole: str) -> bool:
    if word.replace(" ", "") == whole.replace(" ", ""):
        return one.isascii() or other.isascii() or one.casefold() == other.casefold()
    if " " in word + whole or not (word + whole).isascii() or len(whole) < 3:
        return False
    is_code = other.isupper() and len(whole) <= _LONGEST_ABBREVIATION
    is_acronym = len(one) == 2 and one.isupper()
    is_short = (len(word) <= _LONGEST_ABBREVIATION and not is_acronym) or one.endswith(".")
    if whole.startswith(word) and not is_code and (is_short or len(whole) == len(word) + 1):
        return True
    dropped = (whole[:at] + whole[at + 1 :] for at in range(1, len(whole)))
    turned = (whole[:at] + whole[at : at + 2][::-1] + whole[at + 2 :] for at in range(len(whole)))
    return len(word) > 4 and (word in dropped or word in turned)
