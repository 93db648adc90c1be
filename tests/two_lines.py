"""Two invented U-lines, one inside the other. Station 1 works on both."""

from decimal import Decimal

from planner.model.project import Balance, Demand, replace
from tests.projects import balance, line, project, task

_AFTER = "", "1", "1", "2 3", "4", "5"
_TASKS = {
    "Kettle": {"Base": 14, "Element": 19, "Switch": 8, "Body": 22, "Test": 11, "Pack": 17},
    "Toaster": {"Frame": 12, "Heaters": 24, "Lever": 9, "Shell": 16, "Test": 13, "Pack": 10},
}
_BALANCE = balance(
    "Kettle 1 1 1 front inside",
    "Toaster 1 1 1 front outside",
    *(f"Kettle {own} 3 1 back inside" for own in "56"),
    *(f"Toaster {own} 2 1 back inside" for own in "56"),
    *(f"Kettle {own} 4 2 front inside" for own in "32"),
    "Toaster 2 5 2 front inside",
    "Kettle 4 7 2 back inside",
    *(f"Toaster {own} 6 2 back outside" for own in "34"),
)


def appliances(kettle=15, toaster=15, *, draft=True):
    """With these variations."""
    lines = (
        line(
            30,
            *(task(str(n + 1), time, _AFTER[n], name=title) for n, (title, time) in enumerate(times.items())),
            name=name,
            variation=Decimal(variation),
        )
        for (name, times), variation in zip(_TASKS.items(), (kettle, toaster), strict=True)
    )
    return project(*lines, layout="u", time_unit="s", walking_time=Decimal(1), balance=replace(_BALANCE, draft=draft))


_DRYER = (
    ("Place housing", 9, "", "1 1 front inside"),
    ("Fit motor", 22, "D1", "1 1 front inside"),
    ("Fit fan", 12, "D2", "4 2 front inside"),
    ("Fit heater", 18, "D1", "4 2 front inside"),
    ("Wire switch and cord", 25, "D3 D4", "6 3 front inside"),
    ("Close housing", 16, "D5", "5 2 back inside"),
    ("Safety test", 20, "D6", "3 1 back inside"),
    ("Pack dryer", 14, "D7", "3 1 back inside"),
)
_MIXER = (
    ("Place base", 8, "", "6 3 front outside"),
    ("Fit gearbox", 24, "M1", "8 4 back outside"),
    ("Fit motor", 21, "M2", "7 3 back outside"),
    ("Fit speed switch", 13, "M1", "8 4 back outside"),
    ("Wire cord", 19, "M3 M4", "7 3 back outside"),
    ("Screw cover", 17, "M5", "5 2 back outside"),
    ("Run test", 23, "M6", "2 1 back inside"),
    ("Pack with beaters", 15, "M7", "2 1 back inside"),
)


def dryer_and_mixer():
    """Also invented: two U-lines, each paced at its own takt, in a steady balance. Stations 5 and 6 work on both."""
    lines, assignments = [], []
    for name, letter, rows, cycle, units in (
        ("Hair dryer", "D", _DRYER, "38.5714", 700),
        ("Hand mixer", "M", _MIXER, "45", 600),
    ):
        tasks = [task(f"{letter}{n}", time, after, name=title) for n, (title, time, after, _) in enumerate(rows, 1)]
        demand = Demand(Decimal(units), Decimal(480), Decimal(30))
        lines.append(line(Decimal(cycle), *tasks, name=name, variation=Decimal(12), demand=demand))
        placed = balance(*(f"I {own.id} {row[-1]}" for own, row in zip(tasks, rows, strict=True)))
        assignments += [replace(a, line=name) for a in placed.assignments]
    steady = Balance(tuple(assignments), draft=True)
    return project(*lines, layout="u", time_unit="s", walking_time=Decimal(2), balance=steady)
