"""Times and costs are exact decimals of up to four places."""

import math
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal, InvalidOperation, localcontext
from fractions import Fraction

from planner.model.errors import InputError
from planner.model.limits import MAX_NUMBER

PLACES = 4
SCALE: int = 10**PLACES
SMALLEST = Decimal(1).scaleb(-PLACES)


def scaled(number: Decimal) -> int:
    """The number in ten-thousandths."""
    return int(number * SCALE)


def round_up(value: Fraction) -> Decimal:
    """The least four-place decimal that is not below the value."""
    return Decimal(math.ceil(value * SCALE)) / SCALE


def number_fault(number: Decimal, *, positive: bool = False) -> str | None:
    """Why the number cannot be a time, share or cost, as the end of a sentence."""
    if not number.is_finite():
        return "is not a number"
    if number < 0:
        return "is negative"
    if number > MAX_NUMBER:
        return f"is above the limit of {MAX_NUMBER:,}"
    if number != number.quantize(SMALLEST):
        return "has more than four decimal places"
    if positive and number == 0:
        return "must be above 0"
    return None


def parse_number(text: str, *, positive: bool = False) -> Decimal:
    """A number with a decimal point or a decimal comma, and no thousands separator."""
    try:
        number = Decimal(text.strip().replace(",", ".").replace("_", " "))
    except InvalidOperation:
        raise InputError(f'"{text}" is not a number') from None
    if fault := number_fault(number, positive=positive):
        raise InputError(f"{text.strip()} {fault}")
    return number


def show(number: Decimal | Fraction | float, places: int = PLACES) -> str:
    """The number without an exponent or trailing zeros. Halves are rounded up, whatever its type."""
    with localcontext(rounding=ROUND_HALF_UP):
        text = f"{number if isinstance(number, Decimal) else Decimal(f'{float(number):.9f}'):.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def brief(number: Decimal | Fraction | float) -> str:
    """A time as finely as a stopwatch could tell it: 62.4, 5.25, 0.438, 1250. Hundredths that are exact are kept."""
    # Tables hold four places, and must read as the charts do, which hold more.
    number = Decimal(show(number))
    size = abs(float(number))
    if size < 1000 and abs(100 * size - round(100 * size)) < 1e-7:
        return show(number, 2)
    return show(number, 0 if size >= 1000 else 1 if size >= 10 else 2 if size >= 1 else 3 if size >= 0.1 else PLACES)


def brief_below(bound: Decimal) -> Decimal:
    """A bound that is rounded up would be false."""
    cut = (bound.quantize(Decimal(1).scaleb(-places), ROUND_FLOOR) for places in range(PLACES, -1, -1))
    return next(number for number in cut if brief(number) == show(number))


def percent(share: float, places: int = 0) -> Decimal:
    """A share in percent, with halves rounded up as a spreadsheet does. Only a whole reads 100."""
    exact, step = Decimal(f"{100 * share:.9f}"), Decimal(1).scaleb(-places)
    rounded = exact.quantize(step, ROUND_HALF_UP)
    return rounded + step.copy_sign(exact - 100) if rounded == 100 != exact else rounded


def plain(number: Decimal) -> int | float:
    """The number for JSON. Within the limits a float prints back as the same decimal."""
    return int(number) if number == number.to_integral_value() else float(number)
