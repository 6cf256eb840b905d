from datetime import date

import pytest

from extract.furniture.forms import form
from extract.furniture.values import parse_date, parse_dockets, parse_revision


@pytest.mark.parametrize(
    ("words", "number"),
    [
        ("Original", 0),
        ("Twelfth", 12),
        ("Twentieth", 20),
        ("Forty-Third", 43),
        ("TWENTY FIRST", 21),
        ("Eighty-Eighth", 88),
        ("One Hundredth", 100),
        ("One Hundred Twenty-Second", 122),
        ("2nd", 2),
        ("17", 17),
        ("FifthSixth", None),
    ],
)
def test_a_revision_is_read_in_words_or_digits(words, number):
    assert parse_revision(words) == number


@pytest.mark.parametrize(
    "words", ["December 1, 2022", "DEC. 1st, 2022", "12/1/22", "12-01-2022", "December I, 2022"]
)
def test_a_date_is_read_in_its_usual_forms(words):
    assert parse_date(words) == date(2022, 12, 1)


@pytest.mark.parametrize("words", ["June December 1, 2022", "May 1, 20212022", "February 30, 2022"])
def test_a_fused_or_impossible_date_is_no_date(words):
    assert parse_date(words) is None


def test_subs_take_their_series():
    assert parse_dockets("E-2, Subs 1292, 1293, and 1358B; M-100 Sub 138") == (
        "E-2, Sub 1292",
        "E-2, Sub 1293",
        "E-2, Sub 1358B",
        "M-100, Sub 138",
    )


def test_a_form_allows_for_case_spacing_and_lost_punctuation():
    template = form("<Rate|Tariff> Book [No.] {number}, {revision} Revised Page {leaf}")
    match = template.pattern.fullmatch("TARIFF BOOK  4 Third revised page 12.1")
    assert template.values(match) == {"revision": "Third", "leaf": "12.1"}
