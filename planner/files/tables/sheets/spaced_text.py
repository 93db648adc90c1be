"""Cuts text that has only spaces between its columns, as copied from a web page or a PDF."""

import re
from itertools import pairwise, takewhile
from statistics import multimode

from planner.files.tables.times import looks_like_time
from planner.files.tables.words import is_word, kind_mentioned, kind_of_word, marks
from planner.model.limits import MAX_CELLS

_CONNECTORS = ("of", "in", "de", "da", "do", "del", "della", "di", "du", "der", "des", "w")


def split_at_spaces(text: str) -> list[tuple[int, list[str]]]:
    lines = [(n, line) for n, line in enumerate(text.split("\n"), start=1) if re.search(r"\w", line)]
    if lines and sum("  " in line.strip() for _, line in lines) * 2 > len(lines) and (aligned := _split_aligned(lines)):
        return aligned
    # A space after a comma is inside a list, and one before a bracket belongs to a header's unit.
    rows = [(n, re.split(r"(?<![,;\s])\s+(?![,;(\s])", line.strip())) for n, line in lines]
    if named := _with_whole_names([words for _, words in rows]):
        return [(n, cells) for (n, _), cells in zip(rows, named, strict=True)]
    if rows:
        rows[0] = rows[0][0], _joined_headers(rows[0][1])
    return rows


def _joined_headers(words: list[str]) -> list[str]:
    """Puts "Task time" and "Immediate predecessors" back together."""
    headers: list[str] = []
    for word in words:
        lone = headers and (
            headers[-1].lower() in ("immediate", "standard", "processing")
            or (headers[-1].lower() == "task" and (len(headers) > 1 or word.lower() in ("id", "no", "no.")))
        )
        headers = [*headers[:-1], f"{headers[-1]} {word}"] if lone else [*headers, word]
    return headers


def _split_aligned(lines: list[tuple[int, str]]) -> list[tuple[int, list[str]]] | None:
    """Columns printed under each other, cut where every line has two spaces."""
    width = max(len(line) for _, line in lines)
    if width * len(lines) > MAX_CELLS:
        return None
    ink = "".join("x" if any(line[at : at + 1].strip() for _, line in lines) else " " for at in range(width))
    spans = [match.span() for match in re.finditer(r"x+( x+)*", ink)]
    rows = [(n, [line[start:end].strip() for start, end in spans]) for n, line in lines]
    if len(spans) > 1 and not any("  " in cell for _, cells in rows for cell in cells):
        return rows
    return [(n, re.split(r"\s{2,}", line.strip())) for n, line in lines]


def _with_whole_names(rows: list[list[str]]) -> list[list[str]] | None:
    """Rows of an id, a name of several words, and values. None if the rows are not like that."""
    body = rows[1:]
    ids = {words[0] for words in body}
    lead = int(sum(map(_is_value, ids)) * 2 > len(ids))
    tails = [len(list(takewhile(_is_value, reversed(words[lead + 1 :])))) for words in body]
    tail = max(multimode(tails), default=0)
    if not tail or all(len(words) - lead - own < 2 for words, own in zip(body, tails, strict=True)):
        return None

    def cut(words: list[str]) -> list[str]:
        values = len(list(takewhile(_is_value, reversed(words[lead + 1 :]))))
        # A number too many may end the name or belong to a list. Left in a cell of its own, it is refused.
        while values > tail and not looks_like_time(words[-values]):
            values -= 1
        end = len(words) - values
        return [*words[:lead], " ".join(words[lead:end]), *words[end:]]

    is_header = not any(map(looks_like_time, rows[0]))
    return [_headers(rows[0], lead + 1 + tail) if is_header else cut(rows[0]), *map(cut, body)]


def _is_value(word: str) -> bool:
    """A number, an id, a list or a dash, and so not a word of a name."""
    parts = re.findall(r"[^\W_]+", word)
    is_short = all(len(part) == 1 or any(map(str.isdecimal, part)) for part in parts)
    return is_short or is_word(word, "none") or word in marks("ditto")


def _headers(words: list[str], count: int) -> list[str]:
    """Cut where neighbouring words belong together least."""
    gaps = sorted(range(1, len(words)), key=lambda at: _bond(words[at - 1], words[at], at == 1))
    return [" ".join(words[start:end]) for start, end in pairwise([0, *sorted(gaps[: count - 1]), len(words)])]


def _bond(first: str, second: str, at_start: bool) -> int:
    """How surely two neighbouring words belong to one header, from 0 to 6."""
    left, right, both = (kind_mentioned(text, "headers") for text in (first, second, f"{first} {second}"))
    if first.lower() in _CONNECTORS or second.lower() in _CONNECTORS or kind_of_word(second, "units"):
        return 6
    if both not in (left, right):  # One term, as "thời gian".
        return 6
    if (left, right) == ("task", "id") or ((left, right) == ("task", "name") and not at_start):
        return 5
    if left is None:  # "Cycle time", "Immediate predecessors"
        return 4 if right else 2
    if (left == "task" and not at_start) or (left in ("predecessors", "successors", "name") and right == "task"):
        return 3 if left != "name" else 1
    return 2 if right is None else 0
