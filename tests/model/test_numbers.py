from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.model.errors import InputError
from planner.model.numbers import percent
from planner.model.typed_numbers import AmbiguousNumber, NumberStyle

PLAIN, ENGLISH, GERMAN, FRENCH = NumberStyle(), NumberStyle(".", ","), NumberStyle(",", "."), NumberStyle(",", " ")
STYLES = [PLAIN, ENGLISH, GERMAN, FRENCH]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12,5", "12.5"),
        ("0,250", "0.25"),
        ("1,250.5", "1250.5"),
        ("1.250,5", "1250.5"),
        ("1,250,000", "1250000"),
        ("1\u202f250", "1250"),
        ("1'250.25", "1250.25"),
        ("12,50,000", "1250000"),
        ("1234,567", "1234.567"),
    ],
)
def test_a_spelling_that_leaves_no_doubt_reads_the_same_everywhere(style, text, number):
    assert style.read(text) == Decimal(number)


@pytest.mark.parametrize(
    ("style", "text", "among"),
    [(PLAIN, "1,125", ()), (GERMAN, "1.125", ()), (ENGLISH, "1,125", ["12,5"]), (ENGLISH, "1.125", ["12,5"])],
)
def test_a_doubtful_one_is_asked_about_and_both_answers_can_be_read(style, text, among):
    with pytest.raises(AmbiguousNumber) as raised:
        style.read(text, among=among)
    assert [style.read(answer, among=among) for answer in raised.value.readings] == [1125, Decimal("1.125")]


@pytest.mark.parametrize("text", ["1,2,3", "1.250.5", "1 2", ""])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        ENGLISH.read(text)


@given(st.sampled_from(STYLES), st.decimals(0, 10**6, places=3))
def test_what_a_field_shows_reads_back(style, number):
    assert style.read(style.write(number)) == number


def test_only_a_whole_reads_100_percent_and_halves_round_up():
    assert [percent(share) for share in (0.998, 1, 1.003, 0.825)] == [99, 100, 101, 83]
    assert [str(percent(share, 1)) for share in (0.8125, 0.99999)] == ["81.3", "99.9"]
