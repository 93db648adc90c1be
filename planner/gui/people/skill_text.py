"""A cell of the skill matrix as text: "90 %", "12 s", "12 / 14 s" for a line's models, "cannot", or nothing."""

from decimal import Decimal

from planner.gui.numbers import number_text, read_number
from planner.model.errors import InputError, listing
from planner.model.people import Skill
from planner.model.project import Line

CANNOT = "cannot"
_REFUSING = {CANNOT, "can't", "no", "n", "-", "–"}
_SLOWEST, _FASTEST = 50, 200


def is_plausible(pace: Decimal) -> bool:
    """A pace beyond these is more likely a slip of the hand than a fact."""
    return _SLOWEST <= pace <= _FASTEST


def pace_text(pace: Decimal) -> str:
    return f"{number_text(pace)} %"


def read_pace(text: str) -> Decimal:
    return Decimal(0) if text.casefold() in _REFUSING else read_number(text.removesuffix("%"))


def skill_text(skill: Skill, line: Line, unit: str) -> str:
    """In a project without a unit, an equals sign tells a time from a pace."""
    if skill.time is None:
        if skill.pace is None:
            return ""
        return pace_text(skill.pace) if skill.pace else CANNOT
    times = line.model_times(skill.time)
    text = " / ".join(map(number_text, times if len(set(times)) > 1 else times[:1]))
    return f"{text} {unit}" if unit else f"= {text}"


def read_skill(text: str, line: Line, unit: str, *, plain_is_time: bool = False) -> Skill:
    text = text.strip()
    if not text:
        return Skill()
    if text.casefold() in _REFUSING or text.endswith("%"):
        return Skill(pace=read_pace(text))
    numbers = text.casefold().removeprefix("=").removesuffix(unit.casefold())
    if any(letter.isalpha() for letter in numbers) or not any(letter.isdigit() for letter in numbers):
        time = f"12 {unit}" if unit else "= 12"
        raise InputError(f'"{text}" is not a pace such as 90 %, a time such as {time}, or "{CANNOT}"')
    if numbers == text and "/" not in text and not plain_is_time:
        return Skill(pace=read_pace(text))
    times = [read_number(part) for part in numbers.split("/")]
    if len(times) not in (1, len(line.models)):
        each = f", or one for each of {listing(model.id for model in line.models)}" if len(line.models) > 1 else ""
        raise InputError(f"give one time{each}")
    return Skill(line.time_from(times))
