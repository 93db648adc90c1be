"""Recognises the words of resources/study_words.toml in headers."""

import re
import tomllib
from functools import cache, lru_cache

from planner.files.shipped import shipped_folder
from planner.files.tables.words import simplified, without_unit

_FIRST_UNSPACED = "\u0e00"
"""Thai, and the scripts after it, put no spaces between words."""


@cache
def _patterns() -> dict[str, dict[str, re.Pattern[str]]]:
    sections = tomllib.loads((shipped_folder("resources") / "study_words.toml").read_text(encoding="utf-8"))
    return {
        section: {kind: re.compile("|".join(map(_pattern, words))) for kind, words in kinds.items()}
        for section, kinds in sections.items()
    }


def _pattern(word: str) -> str:
    letters = re.escape(simplified(word))
    if word.startswith("="):
        return f"^{letters}$"
    if max(simplified(word)) >= _FIRST_UNSPACED:
        return letters
    return r"\b" * (not word.startswith("*")) + letters + r"\b" * (not word.endswith("*"))


def _found(pattern: re.Pattern[str], header: str) -> bool:
    return bool(pattern.search(simplified(header)) or pattern.search(without_unit(header.replace("%", ""))))


@lru_cache(maxsize=4096)
def quantity_named(header: str) -> str | None:
    return next((kind for kind, pattern in _patterns()["quantities"].items() if _found(pattern, header)), None)


def speaks_of(header: str, topic: str) -> bool:
    return _found(_patterns()["topics"][topic], header)
