"""Recognises the words of resources/table_words.toml in headers and cells."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache

from planner.files.shipped import shipped_folder

_LETTERS = str.maketrans(
    {"ı": "i", "ß": "ss", "đ": "d", "Đ": "D", "ł": "l", "Ł": "L"}
    | {"°": " ", "º": " ", "№": " no ", "#": " # ", "%": " percent "}
)
_SPELLING_MARKS = re.compile("[\u0e31-\u0e4e\u3099\u309a]")
"""Thai vowels and tones, and the Japanese voicing marks, which make a different word."""
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\ud7af]")
"""Thai, Japanese, Chinese and Korean, where nothing shows where a word ends."""


@lru_cache(maxsize=4096)
def simplified(text: str) -> str:
    """Lower-case words without accents or punctuation, with camelCase split."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)|(?<=[^\W\d_]|[\u0e31-\u0e4e])(?=\d)", " ", text[:200])
    parts = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    letters = "".join(c for c in parts if not unicodedata.combining(c) or _SPELLING_MARKS.match(c))
    return " ".join(re.findall(r"(?:[^\W_]|[\u0e31-\u0e4e])+|#", unicodedata.normalize("NFC", letters).casefold()))


@cache
def _vocabulary() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads((shipped_folder("resources") / "table_words.toml").read_text(encoding="utf-8"))


@cache
def _whole_words(section: str, key: str) -> frozenset[str]:
    return frozenset(simplified(word) for word in _vocabulary()[section][key] if "*" not in word)


@cache
def _pattern(section: str, key: str) -> re.Pattern[str]:
    options = []
    for word in _vocabulary()[section][key]:
        spaced = not _UNSPACED.search(word)
        start = r"(?<![a-zа-я])" if spaced and not word.startswith("*") else ""
        end = r"(?![a-zа-я])" if spaced and not word.endswith("*") else ""
        if word.startswith("="):
            start, end = "^", "$"
        elif re.fullmatch("[а-я]", word):
            # The Russian for "s" is also the word "with", which never comes last.
            end = "$"
        options.append(start + re.escape(simplified(word)) + end)
    return re.compile("|".join(options))


@cache
def marks(key: str) -> frozenset[str]:
    """Cells that are known by their exact spelling, at the start of a sentence too."""
    return frozenset(form for mark in _vocabulary()["marks"][key] for form in (mark, mark.capitalize()))


def mentions(text: str, key: str, section: str = "words") -> bool:
    return bool(_pattern(section, key).search(simplified(text)))


def kind_mentioned(text: str, section: str) -> str | None:
    """The first entry of the section that has a word in the text."""
    return next((key for key in _vocabulary()[section] if mentions(text, key, section)), None)


def is_word(text: str, key: str, section: str = "words") -> bool:
    return simplified(text) in _whole_words(section, key)


def kind_of_word(text: str, section: str) -> str | None:
    return next((key for key in _vocabulary()[section] if is_word(text, key, section)), None)


def unit_in(header: str) -> str | None:
    """The unit of time that a header gives. A bracketed one counts first: "SAM (sec)" is in seconds."""
    places = [*re.findall(r"[(\[（](.*?)[)\]）]", header), header]
    return next((unit for place in places if (unit := kind_mentioned(place, "units"))), None)


def without_unit(header: str) -> str:
    return " ".join(word for word in simplified(header).split() if not kind_of_word(word, "units") and word != "in")
