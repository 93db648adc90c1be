"""Reads lists of task ids in the many ways that people write them, and that spreadsheets damage them."""

import datetime
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from planner.files.tables.grid import Cell, text_of
from planner.files.tables.words import is_word, kind_of_word, mentions, simplified
from planner.model.errors import InputError

_SEPARATORS = re.compile(r"[,;|\n、]")
_RANGE = re.compile(
    r"(.+?)\s*(?:\.{2,3}|~|〜|至|到|ถึง|から|\s(?:to|through|thru|bis|sampai|hingga|đến|до|по|do)\s)\s*(.+)"
)
_FINISH_TO_START = "FS|EA|FD|FC|TI|FI|ZR|ОН"
_OTHER_LINKS = "SS|FF|SF|AA|EE|AE|DD|DF|CC|CF|II|TT|IT|IF|RR|ZZ|RZ|НН|ОО|НО"
"""As project-planning programs write them in English, German, French, Spanish, Portuguese, Italian, Polish, Russian."""
_PLANNED_LINK = re.compile(
    rf"(?P<task>.{{0,60}}?\d|.{{1,60}}?(?=[ :])):? ?(?:(?P<plain>{_FINISH_TO_START})|(?P<other>{_OTHER_LINKS}))?"
    r"(?: ?(?P<sign>[-+]) ?(?P<lag>\d+(?:\.\d+)?) ?(?P<unit>[^\W\d]+|%)?[.?]{0,2})?",
    re.IGNORECASE,
)
NOT_A_TASK = "is not a task in the table"
_ADVICE = "format the column as text and type the list again"


def quoted_list(text: str) -> list[str] | None:
    """The items of a list written as ["a", "b"], which is how ids with commas in them are written."""
    try:
        items = json.loads(text) if re.match(r'\[\s*"[^\[]', text) or re.match(r'\["\[', text) else None
    except (ValueError, RecursionError):
        return None
    return items if isinstance(items, list) and all(isinstance(item, str) for item in items) else None


def names_in(text: str) -> tuple[str, ...]:
    """Free names, such as groups."""
    items = quoted_list(text) or [
        part.strip() for part in _SEPARATORS.split(text) if simplified(part) and not is_word(part, "none")
    ]
    return tuple(dict.fromkeys(items))


def _loose(text: str) -> str:
    """An id without what typing and spreadsheets change: case, leading zeros, a trailing ".0", an exponent."""
    text = unicodedata.normalize("NFKC", text).casefold()
    if re.fullmatch(r"\d(\.\d{1,15})?e\+0\d", text):
        text = f"{float(text):.15g}"
    return match[1] if (match := re.fullmatch(r"0*(\d+)(?:\.0+)?", text)) else text


def _is_filler(word: str) -> bool:
    """As in "tasks 1 and 2"."""
    return is_word(word, "and") or (word.isalpha() and mentions(word, "task", "headers"))


class IdLists:
    def __init__(self, ids: Iterable[str], *, with_strays: bool = False) -> None:
        """`with_strays` lets a list name tasks that are not among the ids."""
        self._with_strays = with_strays
        self._strays: dict[str, str] = {}
        self._ids = list(ids)
        self._index = {task: number for number, task in enumerate(self._ids)}

    @cached_property
    def _by_loose(self) -> dict[str, str]:
        loose = Counter(map(_loose, self._ids))
        return {_loose(task): task for task in self._ids if loose[_loose(task)] == 1}

    def find(self, text: str) -> str | None:
        return text if text in self._index else self._by_loose.get(_loose(text))

    def read(self, cell: Cell, owner: str = "") -> tuple[list[str], str]:
        """The ids, and a remark if the cell was repaired. Raises InputError with the cause."""
        if isinstance(cell, datetime.date):
            return self._from_date(cell)
        text = text_of(cell)
        if task := self.find(text):
            parts = [part.strip() for part in _SEPARATORS.split(text)]
            if len(parts) > 1 and all(map(self.find, parts)):
                raise InputError(f'"{text}" is both a task and a list of tasks')
            return [task], ""
        if match := re.fullmatch(r"(\d+)\.(\d+)", text):
            return self._from_decimal(text, match[1], match[2], owner)
        bare = unicodedata.normalize("NFKC", text).strip("[](){} ")
        parts = quoted_list(text) or _SEPARATORS.split(bare)
        remarks: list[str] = []
        tasks = dict.fromkeys(task for part in parts for task in self._from_part(part, remarks))
        return list(tasks), "; ".join(remarks)

    def _from_part(self, part: str, remarks: list[str]) -> list[str]:
        if (
            task := self.find(part)
            or self.find(part := part.strip(" \t\r'\"“”‘’"))
            or self.find(part.removesuffix("."))
        ):
            return [task]
        if not simplified(part) or is_word(part, "none"):
            return []
        if task := self._from_planned_link(part, remarks):
            return [task]
        if (match := _RANGE.fullmatch(part)) and (span := self._span(match[1], match[2])):
            return span
        for separator in (r"\s*(?:[&+/和及と・]|และ)\s*", r"\s+", r"\s*[-–—]\s*"):
            pieces = [
                piece for piece in re.split(separator, part) if piece and (self.find(piece) or not _is_filler(piece))
            ]
            tasks = [task for piece in pieces if (task := self.find(piece))]
            if tasks and len(tasks) == len(pieces) and not part.startswith("-"):
                if "-" in separator and len(tasks) == 2 and len(self._span(*tasks) or tasks) > 2:
                    raise InputError(
                        f'"{part}" could be two tasks or a range; write "{tasks[0]}, {tasks[1]}" or '
                        f'"{tasks[0]}..{tasks[1]}"'
                    )
                return tasks
        if self._are_letters and len(set(part)) == len(part) and all(letter in self._index for letter in part):
            return list(part)
        words = [word for word in part.split() if self.find(word) or not _is_filler(word)]
        if self._with_strays and len(words) > 1 and all(self.find(word) or re.search(r"\d", word) for word in words):
            return [task for word in words for task in self._from_part(word, remarks)]
        return [self._stray(part)]

    def _stray(self, name: str) -> str:
        """Text with a known id in it may be a damaged list or range, and leaving it out would lose a true link."""
        if not self._with_strays or any(map(self.find, re.findall(r"\w+", name))):
            raise InputError(f"{name[:40]} {NOT_A_TASK}")
        return self._strays.setdefault(_loose(name), name)

    @cached_property
    def _are_letters(self) -> bool:
        """Only then has AB one reading: with longer ids, it could be a mistyped one."""
        return all(len(task) == 1 and task.isalpha() for task in self._ids)

    def _from_planned_link(self, part: str, remarks: list[str]) -> str | None:
        """The task in a project plan's link, such as 3FS+2d."""
        link = _PLANNED_LINK.fullmatch(part)
        if link is None or (task := self.find(link["task"])) is None:
            return None
        if not (link["plain"] or link["other"]):
            unit = link["unit"] or ""
            is_lag = kind_of_word(unit, "units") or kind_of_word(unit, "calendar")
            if not is_lag or self.find(link["lag"] + unit):
                return None
        lag = float(link["lag"] or 0)
        if link["other"] or (lag and link["sign"] == "-"):
            raise InputError(
                f'"{part}" is not a plain finish-to-start link, and lets the tasks overlap; write {task} if that task '
                "must be finished first, or leave it out"
            )
        if lag:
            remarks.append(f'the lag in "{part}" was left out, and only the order was kept')
        return task

    def _span(self, first: str, last: str) -> list[str] | None:
        start, end = self.find(first), self.find(last)
        if start is None or end is None:
            return None
        if start.isdecimal() and end.isdecimal():
            return [task for task in self._ids if task.isdecimal() and int(start) <= int(task) <= int(end)]
        return self._ids[self._index[start] : self._index[end] + 1]

    def _from_decimal(self, text: str, whole: str, fraction: str, owner: str) -> tuple[list[str], str]:
        """Where the decimal mark is a comma, a typed "3,1" and "3,10" are both stored as 3.1."""
        first = self.find(whole)
        seconds = [
            task for zeros in range(4) if (task := self.find(fraction + "0" * zeros)) and task not in (owner, first)
        ]
        if first is None or not seconds:
            return [self._stray(text)], ""
        if len(seconds) > 1:
            readings = " or ".join(f'"{first},{second}"' for second in seconds)
            raise InputError(f"the number {text} could be the list {readings}; {_ADVICE}")
        return [first, seconds[0]], f"the number {text} was read as the list {first}, {seconds[0]}"

    def _from_date(self, date: datetime.date) -> tuple[list[str], str]:
        """Only neighbours are safe: "2-5" may be a range, and a year that is an id may be a third task."""
        low, high = (self.find(str(number)) for number in sorted((date.day, date.month)))
        if low is None or high is None or abs(date.day - date.month) != 1 or self.find(str(date.year % 100)):
            raise InputError(f"the list has become the date {date:%Y-%m-%d}; {_ADVICE}")
        return [low, high], f"the date {date:%Y-%m-%d} was read as the list {low}, {high}"
