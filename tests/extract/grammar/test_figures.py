from decimal import Decimal

import pytest

from extract.grammar.figures import find_figures
from extract.grammar.text import Text


def figures(words, **options):
    return find_figures(Text(words, tuple(range(len(words)))), **options)


@pytest.mark.parametrize(
    ("words", "dollars"),
    [
        ("12.811¢ per kWh", "0.12811"),
        ("$ 4.15", "4.15"),
        ("$3,340.00", "3340.00"),
        ("$.00697", "0.00697"),
        (".5¢ per kWh", "0.005"),
        ("30 cents a month", "0.30"),
        ("2.5 mills", "0.0025"),
        ("($0.397) per kW", "-0.397"),
        ("$(0.397)", "-0.397"),
        ("(0.066)¢", "-0.00066"),
        ("-$0.52", "-0.52"),
        ("$1.20 CR", "-1.20"),
        ("Commercial - $8.42/month", "8.42"),
        ("twenty-five dollars ($25.00)", "25.00"),
        ("(at least $25.00)", "25.00"),
    ],
)
def test_an_amount_keeps_its_sign_and_printed_digits(words, dollars):
    [figure] = figures(words)
    assert f"{figure.in_dollars:f}" == dollars
    assert figure.flaw is None


@pytest.mark.parametrize(
    "words",
    [
        "11.41612.811¢",
        "$7.408.42",
        "$ 4.1: 5",
        "$4 7.23",
        "$44 .97",
        "$12.5O",
        "$5¢",
        "04.5¢",
        "$1,23.00",
    ],
)
def test_a_broken_figure_is_marked(words):
    assert figures(words)[0].flaw


@pytest.mark.parametrize("words", ["12.47 kV or higher", "1.5% a month", "Rule 46.1", "1.15"])
def test_a_decimal_in_prose_is_not_money(words):
    assert figures(words) == []


def test_a_bare_decimal_in_a_cell_is_an_amount_of_no_known_currency():
    [figure] = figures("(0.008) (DSM Only)", in_cell=True)
    assert (figure.number, figure.in_dollars) == (Decimal("-0.008"), None)
