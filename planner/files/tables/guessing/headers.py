"""Finds the rows that could head a table, and cuts the sheet below one into columns."""

from planner.files.tables.grid import Cell, Sheet, text_of
from planner.files.tables.guessing.columns import Column, header_kind, is_nothing, rough_number
from planner.files.tables.words import kind_of_word, mentions, simplified

_ROWS_SEARCHED, _ROWS_SAMPLED, _MOST_TRIED = 60, 200, 5


def likely_header_rows(sheet: Sheet) -> list[int]:
    """Rows of words: those with the most words that we know, or that stand over numbers."""
    merits: dict[int, int] = {}
    for index, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        cells = {column: cell for column, cell in _own_cells(sheet, index).items() if column < 200}
        words = {column: text_of(cell) for column, cell in cells.items() if _is_words(cell)}
        kinds = set(map(header_kind, words.values())) - {None, "unused"}
        numbers = [number for cell in cells.values() if (number := rough_number(cell)) is not None]
        known = len(kinds) > 1 and bool(kinds & {"time", "predecessors", "successors"})
        if len(words) > 1 and (known or not numbers or _counts_up(numbers, 3)) and row not in sheet.rows[:index]:
            merits[index] = len(kinds) + sum(_is_over_numbers(sheet, index, column) for column in words)
    tops = [index for index in merits if not (index - 1 in merits and _is_lower_half(sheet, index))]
    return sorted(sorted(tops, key=lambda index: -merits[index])[:_MOST_TRIED])


def header_block(sheet: Sheet, top: int) -> range:
    """A header may go on in a row of units or model names, and in a row that numbers the columns."""
    end = top + 1 + _is_subheader(sheet, top)
    numbers = _own_cells(sheet, end)
    numbered = _counts_up([rough_number(cell) for cell in numbers.values()], 4) and any(
        _is_words(cell) and len(text_of(cell)) > 5 and column in numbers
        for column, cell in _own_cells(sheet, end + 1).items()
    )
    return range(top, end + numbered)


def columns_under(sheet: Sheet, block: range) -> list[Column]:
    sample = _sample(sheet, block)
    broken = {column for row, column in sheet.broken if row >= block.stop}
    return [
        Column(column, header, band, [_body_cell(sheet, row, column) for row in sample], column in broken)
        for column, (header, band) in enumerate(_titles(sheet, block))
    ]


def _own_cells(sheet: Sheet, index: int) -> dict[int, Cell]:
    row = sheet.rows[index] if index < len(sheet.rows) else []
    return {column: cell for column, cell in enumerate(row) if cell != "" and (index, column) not in sheet.spread}


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(simplified(cell)) and rough_number(cell) is None


def _counts_up(numbers: list[float] | list[float | None], least: int) -> bool:
    return len(numbers) >= least and numbers == list(range(1, len(numbers) + 1))


def _is_over_numbers(sheet: Sheet, index: int, column: int) -> bool:
    cells = (_body_cell(sheet, row, column) for row in range(index + 1, min(index + 8, len(sheet.rows))))
    below = (cell for cell in cells if simplified(text_of(cell)))
    return rough_number(next(below, "")) is not None


def _is_subheader(sheet: Sheet, top: int) -> bool:
    cells = {
        column: cell
        for column, cell in _own_cells(sheet, top + 1).items()
        if simplified(text_of(cell)) and (top + 1, column) not in sheet.repeats
    }
    numbers = [number for cell in cells.values() if (number := rough_number(cell)) is not None]
    return (
        min(_own_cells(sheet, top), default=0) not in cells
        and (not numbers or (_counts_up(numbers, 2) and len(cells.keys() - _own_cells(sheet, top).keys()) > 0))
        and any(_is_over_numbers(sheet, top + 1, column) for column in cells)
    )


def _is_lower_half(sheet: Sheet, index: int) -> bool:
    """Whether the row is the second of a header of two rows. Cells merged downwards make it look like a whole one."""
    return any((index, column) in sheet.repeats for column in range(sheet.width)) and _is_subheader(sheet, index - 1)


def _titles(sheet: Sheet, block: range) -> list[tuple[str, str]]:
    """Each column's header and band."""
    if not block:
        return [("", "")] * sheet.width
    top = block.start
    upper = [" ".join(text_of(cell).split()) for cell in sheet.rows[top]]
    if not _is_subheader(sheet, top):
        return list(zip(upper, _bands_above(sheet, top), strict=True))
    titles, band = [], ""
    for column, cell in enumerate(sheet.rows[top + 1]):
        lower = " ".join(text_of(cell).split())
        is_own = bool(simplified(lower)) and (top + 1, column) not in sheet.repeats
        band = upper[column] or (band if is_own else "")
        if not is_own:
            titles.append((upper[column], ""))
        elif kind_of_word(lower, "units") or lower.strip("()[]") == "%":
            titles.append((f"{band} ({lower.strip('()[]')})", ""))
        else:
            titles.append((lower, band))
    return titles


def _bands_above(sheet: Sheet, top: int) -> list[str]:
    """Cells that are merged over some of the headers. One that starts at the left is the sheet's title."""
    bands, first = [""] * sheet.width, min(_own_cells(sheet, top), default=0)
    for column in range(first + 2, sheet.width if top else 0):
        if (top - 1, column) in sheet.spread and (bands[column - 1] or (top - 1, column - 1) not in sheet.spread):
            bands[column - 1] = bands[column] = text_of(sheet.rows[top - 1][column])
    return bands


def _body_cell(sheet: Sheet, row: int, column: int) -> Cell:
    cell = sheet.rows[row][column]
    return "" if (row, column) in sheet.spread and _is_words(cell) else cell


def _sample(sheet: Sheet, block: range) -> list[int]:
    """Leaves out headings, totals and unused rows, as far as they can be told before the roles are known."""
    rows = {}
    for index in range(block.stop, min(len(sheet.rows), block.stop + _ROWS_SAMPLED)):
        texts = [text for text in map(text_of, _own_cells(sheet, index).values()) if not is_nothing(text)]
        if texts and not (block and sheet.rows[index] == sheet.rows[block.start]):
            rows[index] = texts
    full = [
        index
        for index, texts in rows.items()
        if len(texts) > 1 and not (len(texts[0].split()) < 4 and mentions(texts[0], "total"))
    ]
    return full or list(rows)
