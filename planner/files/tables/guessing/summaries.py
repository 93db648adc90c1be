"""Finds the rows that only add up others: totals, subtotals, and the summary rows of a project plan."""

from collections.abc import Callable, Sequence

_LONGEST_SECTION = 200


def same_sum(total: float, parts: float) -> bool:
    """Decimals may have been rounded for show; whole numbers add up exactly."""
    slack = 0 if total % 1 == parts % 1 == 0 else min(0.051, 0.01 * total)
    return total > 0 and abs(total - parts) <= slack + 1e-9


def sums_of_following(times: Sequence[float], may_be_sum: Callable[[int], bool]) -> dict[int, int]:
    """By row, how many of the rows after it add up to its time. Sums of sums count each task once."""
    found: dict[int, int] = {}
    rest = 0.0
    for row in reversed(range(len(times))):
        if may_be_sum(row):
            if same_sum(times[row], rest) and len(times) - row - len(found) > 2:
                found[row] = len(times) - row - 1 - len(found)
            elif count := _run_that_makes(times, row, found):
                found[row] = count
        rest += 0 if row in found else times[row]
    return found


def _run_that_makes(times: Sequence[float], row: int, sums: dict[int, int]) -> int:
    total, count = 0.0, 0
    for other in range(row + 1, min(len(times), row + _LONGEST_SECTION)):
        if other not in sums:
            total, count = total + times[other], count + 1
            if same_sum(times[row], total):
                return count if count > 1 else 0
            if total > times[row]:
                break
    return 0


def section_heads(times: Sequence[float]) -> list[int]:
    """Rows that cut the whole table into sections, each headed by its sum. Chance seldom does that."""
    if len(times) > 3 and same_sum(times[0], sum(times[1:])):
        return [0]
    for first in (0, 1):
        heads, row = [], first
        while row < len(times) and (count := _run_that_makes(times, row, {})):
            heads.append(row)
            row += count + 1
        if row == len(times) and len(heads) > 1 and (not first or same_sum(times[0], sum(times[h] for h in heads))):
            return [0] * first + heads
    return []


def outline(levels: Sequence[str]) -> dict[int, list[int]]:
    """By summary row, the tasks under it. A level is a number such as 3, or a code such as 1.2.4."""
    coded = any("." in level for level in levels)

    def is_under(row: int, head: int) -> bool:
        if coded:
            return levels[row].startswith(levels[head].removesuffix(".0") + ".") and levels[row] != levels[head]
        numbers = [int(level) for level in (levels[head], levels[row]) if level.isdecimal() and len(level) < 4]
        return len(numbers) == 2 and numbers[0] < numbers[1]

    under: dict[int, list[int]] = {}
    heads: list[int] = []
    for row in range(len(levels)):
        while heads and not is_under(row, heads[-1]):
            heads.pop()
        if row + 1 < len(levels) and is_under(row + 1, row):
            heads.append(row)
        else:
            for head in heads:
                under.setdefault(head, []).append(row)
    return under
