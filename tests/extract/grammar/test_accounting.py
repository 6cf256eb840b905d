"""The first promise: what the grammar does not know is never passed over in silence."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.grammar.sheets import faults, in_a_text_file, on_a_page, read, reading_of

SOUND = [
    "AVAILABILITY",
    "Available to any nonresidential customer.",
    "MONTHLY RATE",
    "I.  Customer Charge:  $21.00",
    "II.  Energy Charge:  12.811¢ per kWh",
    "PAYMENTS",
    "Bills are due in 25 days.",
    "GENERAL",
    "The Service Regulations govern this schedule.",
]
UNKNOWN_PRICES = [
    "Solar Garden Charge:  {money} per month",
    "Smart Meter Opt-Out  {money}",
    "A wildfire surcharge of {money} per kWh will be added.",
    "Customer Charge for churches:  {money}",
    "{money} per kWh on Sundays",
    "{money} per horsepower",
    "Customers on islands pay {money} more.",
    "Energy Charge after the first year:  {money} per kWh",
    "The Company may bill {money} per month for a second meter.",
    "Paper bills cost {money} each.",
]
UNKNOWN_CLAUSES = [
    "The bill will be increased by {number}% in coastal counties.",
    "A discount of {number} percent applies to schools.",
    "All kWh used after {hour} p.m. are free.",
    "The minimum bill is twice the Customer Charge.",
    "The billing demand shall never be less than {number} kW.",
    "Usage on Sundays will be billed at half price.",
    "The Customer Charge is waived in the first month.",
    "The Energy Charge is doubled during a drought.",
    "A fee of five dollars applies to paper bills.",
    "This schedule is subject to the Fuel Cost Rider.",
    "Metered kWh will be multiplied by 1.{number} for losses.",
    "The first {number} kWh of each month are provided without charge.",
    "Churches pay half of the Customer Charge.",
    "Customer Charge:  $____",
]
money = st.one_of(
    st.decimals("0.01", "999", places=2).map("${}".format),
    st.decimals("0.01", "99", places=3).map("{}¢".format),
    st.integers(1, 99).map("{} cents".format),
)
layouts = st.sampled_from([on_a_page, in_a_text_file])
places = st.integers(2, len(SOUND))


def with_words(words, place):
    return "\n\n".join([*SOUND[:place], words, *SOUND[place:]])


@pytest.mark.parametrize("lay_out", [on_a_page, in_a_text_file])
def test_the_sheet_by_itself_needs_no_review(lay_out):
    assert faults(read("\n\n".join(SOUND), lay_out=lay_out)) == []


@pytest.mark.parametrize("words", UNKNOWN_PRICES)
@settings(max_examples=12)
@given(money=money, place=places, lay_out=layouts)
def test_an_unknown_price_is_a_finding_wherever_it_stands(words, money, place, lay_out):
    record = read(with_words(words.format(money=money), place), lay_out=lay_out)
    assert money in [finding.source.figure for finding in record.findings if finding.source]


@pytest.mark.parametrize("words", UNKNOWN_CLAUSES)
@settings(max_examples=12)
@given(number=st.integers(2, 99), hour=st.integers(1, 11), place=places, lay_out=layouts)
def test_an_unknown_clause_is_a_finding_wherever_it_stands(words, number, hour, place, lay_out):
    record = read(with_words(words.format(number=number, hour=hour), place), lay_out=lay_out)
    assert {"unread-clause", "unread-condition"} & set(faults(record))


PIECES = [
    "$1.50",
    "2.25¢",
    "(0.5)",
    "No Charge",
    "per kWh",
    "per kW",
    "per month",
    "first 10 kWh",
    "next 5 kW",
    "Summer",
    "June - May",
    "Demand Charge",
    "Minimum",
    "RATE",
    "HOURS",
    "on-peak",
    "3 p.m.",
    "I.",
    "(a)",
    "A.",
    ":",
    ".",
    "  ",
    "   ",
    "\n",
    "\n",
    "\n\n",
    "\t",
    "The Billing Demand shall be",
    "the greater of",
    "The minimum bill shall be",
    "plus",
    "Rider X",
    "50%",
    "Residential",
    "Total",
    "Holidays: Labor Day, Christmas",
    "February 31 - June 0",
    "Leaf No. 3",
    "1/1/25",
]


@given(
    pieces=st.lists(st.sampled_from(PIECES), min_size=1, max_size=60),
    lay_out=layouts,
    kind=st.sampled_from(["schedule", "rider"]),
    title=st.sampled_from(["General", "Lighting"]),
)
def test_every_amount_in_any_jumble_is_accounted_for(pieces, lay_out, kind, title):
    text = "RATE\n" + " ".join(pieces)
    _, reading = reading_of(lay_out(text), kind=kind, title=title)
    accounted = " ".join(amount.source.figure for amount in reading.amounts)
    for figure in (r"1\.50", r"2\.25"):
        assert len(re.findall(figure, accounted)) == len(re.findall(figure, text))
