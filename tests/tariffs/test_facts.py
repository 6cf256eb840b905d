from datetime import date

import pytest

from tariffs.engine import Biller
from tariffs.errors import FactError, FactNeeded
from tariffs.facts import OPT_OUTS, facts_taken
from tariffs.schema import Fact, Range
from tests.tariffs.bills import amounts, one_bill
from tests.tariffs.records import ALS, DEC_RS, DEC_SGS, SGS_76, charge, energy, record, rider

BY_SIZE = record(
    energy("1", when={"voltage": "transmission"}),
    energy("2", when={"voltage": "secondary", "size": "small"}),
    energy("3", when={"voltage": "secondary", "size": "large"}),
)


def test_the_standard_facts_are_accepted_on_every_schedule():
    facts = {"voltage": "primary", "size": "large", "contract_kw": "1,200.5", "Phase": "THREE"}
    bill = one_bill(SGS_76, 0, critical_days="2023-01-05, 2023-01-06", **facts)
    assert str(bill.total) == "36.42"


def test_the_class_is_residential_on_a_residential_schedule_and_else_commercial():
    assert [Biller(s).account.get("class") for s in (DEC_RS, SGS_76)] == [
        "residential",
        "commercial",
    ]


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("phaze", "three", "did you mean phase"),
        ("phase", "thre", "did you mean three"),
        ("class", "x", "choose from commercial, industrial, residential"),
        ("ssi", "yes", "takes no fact 'ssi'"),
        ("ee_opt_out", "perhaps", "choose from no, yes"),
        ("contract_kw", "-5", "plain number"),
        ("contract_kw", "1,5", "plain number"),
        ("contract_kw", "NaN", "plain number"),
        ("critical_days", "2023-02-30", "write a date as"),
        ("contract_year_start", "13", "choose from"),
        ("sales_tax", "7", "write 7 percent as 7%"),
        ("riders", "NM", "not a rider that can be elected"),
    ],
)
def test_an_unknown_fact_or_value_is_an_error_that_suggests_the_right_one(name, value, advice):
    with pytest.raises(FactError, match=advice):
        Biller(SGS_76, {name: value})


def test_facts_can_be_python_values():
    facts = {"ssi": True, "contract_kw": 7.5, "critical_days": [date(2023, 1, 5)]}
    account = Biller(DEC_RS, facts).account
    assert (account.get("ssi"), account.number("contract_kw")) == ("yes", 7.5)
    assert account.dates("critical_days") == {date(2023, 1, 5)}


def test_size_is_asked_for_only_where_a_price_depends_on_it():
    assert one_bill(BY_SIZE, 100, voltage="transmission").total == 1
    with pytest.raises(FactNeeded, match=r"--set size=small\|medium\|large") as refusal:
        one_bill(BY_SIZE, 100)
    assert refusal.value.fact == "size"


def test_a_number_chooses_a_charge_by_its_range():
    sheet = record(
        charge("customer", "35.50", when={"contract_kw": Range(below=1000)}),
        charge("customer", "200.00", when={"contract_kw": Range(at_least=1000)}),
    )
    assert [amounts(one_bill(sheet, 0, contract_kw=kw), "customer") for kw in (999, 1000)] == [
        ["35.50"],
        ["200.00"],
    ]


def test_a_records_own_number_can_be_a_quantity_and_is_asked_for():
    own = Fact(name="nameplate_kw", kind="number", description="The generator's rating.")
    sheet = record(charge("standby", "1.1556", "nameplate_kw", unit="kW"), facts=(own,))
    assert str(one_bill(sheet, 0, nameplate_kw=200).total) == "231.12"
    with pytest.raises(FactNeeded, match="The generator's rating"):
        one_bill(sheet, 0)


def test_the_engine_never_takes_a_file_by_its_name():
    sheet = record(energy("1"), facts=(Fact(name="prices", kind="file", description="Prices."),))
    with pytest.raises(FactError, match="only a name was given"):
        one_bill(sheet, 0, prices="prices.csv")


def test_spare_facts_are_passed_over_on_request():
    assert Biller(SGS_76, {"ssi": "yes"}, spare_facts=True).account.given == {}


def test_a_record_takes_the_facts_that_can_change_its_bill():
    def names(*arguments):
        return {fact.name for fact in facts_taken(*arguments)} - {"sales_tax", *OPT_OUTS}

    assert names(SGS_76) == {"phase", "class"}
    assert names(ALS) == {"inventory"}
    assert names(DEC_RS, [rider("NM", applies="elected")]) == {"ssi", "riders"}
    assert names(DEC_SGS) == {
        "contract_kw",
        "contract_year_start",
        "minimum",
        "power_factor_correction",
    }
