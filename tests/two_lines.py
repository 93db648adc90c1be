"""Two invented U-lines, one inside the other. Station 1 works on both."""

from decimal import Decimal

from planner.model.project import replace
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
