"""The seats at a position: a workplace has one for each operator that it holds (rule 10).

The searches give every seat at most one operator, so to them a crowded workplace is like the two sides of a line.
"""

from planner.model.layout import Workplace, table_of
from planner.model.project import Project


def rows_of_seats(project: Project) -> list[list[Workplace]]:
    """Each seat as its workplace, in rows in which one operator may serve any two neighbours.

    A workplace pairs off its first seats with the workplace before it, and its last seats with the one after. So
    however its operators are shared between the two, there are seats for them.
    """
    table = table_of(project)
    rows: list[list[Workplace]] = []
    open_rows: list[list[Workplace]] = []
    for place in table.workplaces:
        line = project.lines[place.line]
        room = max(1, min(line.operators_per_workplace, len(line.tasks)))
        continued = [row for row in reversed(open_rows) if (row[-1], place) in table.pairs][:room]
        fresh: list[list[Workplace]] = [[] for _ in range(room - len(continued))]
        rows += fresh
        open_rows = continued + fresh
        for row in open_rows:
            row.append(place)
    return rows
