import pytest

from tariffs.schema import Record
from tests.extract.grammar.sheets import amounts, faults
from tests.provisions import sheets
from tests.provisions.sheets import KINDS, reworded, sheet


def read(name, *change):
    text = getattr(sheets, name)
    return sheet(reworded(text, *change) if change else text, kind=KINDS[name])


@pytest.mark.parametrize("name", KINDS)
def test_a_sheet_of_known_clauses_has_no_finding_and_survives_storage(name):
    record = read(name)
    assert [(each.message, each.source) for each in record.findings] == []
    assert record.provisions
    assert record.applies == ("elected" if KINDS[name] == "rider" else None)
    assert len({each.label for each in record.provisions}) == len(record.provisions)
    assert Record.model_validate_json(record.model_dump_json(exclude_defaults=True)) == record


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("SEASONAL", "three consecutive", "four consecutive", "4 months in a row"),
        ("SEASONAL", "tenth", "ninth", "from month 9"),
        ("HOURLY", ".85", ".9", "90% power factor"),
        ("HOURLY", "1.0%", "1.7%", "1.7% of extra_facilities_cost"),
        ("HOURLY", "Rider IS", "Rider XY", "Rider XY counts no load"),
        ("REAL_TIME", "DSM/EE and CPRE", "DSM and JAA", "the DSM, JAA rates"),
        ("NON_FIRM", "5%", "7.5%", "market price plus 7.5%"),
        ("NET_METERING", "June 1", "April 15", "each 04-15"),
        ("INTERRUPTIBLE", "thirty (30)", "fifteen (15)", "15-minute"),
        ("CURTAILMENT", "50%", "60%", "at least 60%"),
        ("CONTRACT_STANDBY", "85%", "90%", "90% of kVA"),
    ],
)
def test_a_clauses_figures_come_from_its_words(name, old, new, words):
    record = read(name, old, new)
    assert faults(record) == []
    assert words in " ".join(each.describe() for each in record.provisions)
    assert words not in " ".join(each.describe() for each in read(name).provisions)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("SEASONAL", "whichever is greater", "whichever is less"),
        ("SEASONAL", "first such month", "first summer month"),
        ("SEASONAL", "of the contract year.", "of the contract year, except for farms."),
        ("HOURLY", "Net New Load, but not less than zero", "Net New Load"),
        ("HOURLY", "billing demand plus standby demand", "half of billing demand"),
        ("HOURLY", "Standby Charges if applicable, ", ""),
        ("HOURLY", "in addition to the bill", "in addition to the bill in July"),
        ("REAL_TIME", "the greater of", "the lesser of"),
        ("STANDBY", "an hourly basis", "a monthly basis"),
        ("NON_FIRM", "the greater of", "the lower of"),
        ("NET_METERING", "shall carry forward", "shall be paid in cash"),
        ("NET_METERING", "On June 1 of each year", "After two years"),
        ("NET_METERING", "larger than 100 kW", "larger than 100 kW unless it is solar"),
        ("INTERRUPTIBLE", "Maximum monthly Penalty", "Average monthly Penalty"),
        ("INTERRUPTIBLE", "EID x $3.50 / KWEID", "EID x $3.50 / KWEID x 2"),
        ("CURTAILMENT", "any energy drawn beyond the Firm Demand", "any energy drawn"),
        ("HOURLY", "x Hourly Rationing Charge", "x half of the scarcity price"),
        ("STANDBY", "of 60% or greater: supp", "near 60%: supp"),
        ("INTERRUPTIBLE", "on a time of use rate", "on a farm rate"),
        ("CURTAILMENT", "No payment will be made", "No payment is made for a week"),
        ("EQUALIZED", "applied to all kWh", "applied to the first kWh"),
        ("NONSTANDARD_LIGHTING", "+ Expenses", "- Expenses"),
        ("HOURLY", "rises above its CBL", "falls below its CBL"),
        ("HOURLY", "correction applies", "correction may apply"),
        ("HOURLY", "leaves out any kWh", "may leave out any kWh"),
        ("HOURLY", "is waived on", "is doubled on"),
        ("HOURLY", "with a floor of", "with a ceiling of"),
        ("REAL_TIME", "minus the highest", "plus the highest"),
        ("REAL_TIME", "the highest load", "the average load"),
        ("STANDBY", "costs the hourly", "costs twice the hourly"),
        ("NET_METERING", "in its own period", "in any period"),
        ("NET_METERING", "offset off-peak usage", "are forfeited"),
        ("PARALLEL", "exports, on-peak and off-peak,", "exports, on-peak only,"),
        ("INTERRUPTIBLE", "drawn over the Firm", "drawn under the Firm"),
        ("INTERRUPTIBLE", "may differ between", "is averaged between"),
        ("INTERRUPTIBLE", "leaves out these", "takes in these"),
        ("INTERRUPTIBLE", "9:00 p.m., Monday to Friday", "9:00 p.m., on alternate days"),
        ("INTERRUPTIBLE", "Monday to Friday", "Monday to Friday and Saturdays"),
        ("CURTAILMENT", "down to the Firm Demand", "down to zero"),
        ("CURTAILMENT", "Doing so cuts", "Doing so raises"),
        ("CONTRACT_STANDBY", "latter rises", "latter falls"),
    ],
)
def test_a_clause_that_means_something_else_is_a_finding(name, old, new):
    assert faults(read(name, old, new))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("HOURLY", "leaves out any kWh drawn beyond", "shall omit all energy used over"),
        ("REAL_TIME", "means the greater of", "will be the larger of"),
        ("STANDBY", "drawn beyond", "used above"),
        ("NET_METERING", "is larger than", "exceeds"),
        ("CONTRACT_STANDBY", "rises by the excess", "is raised by that excess"),
    ],
)
def test_a_synonym_leaves_the_rule_as_it_is(name, old, new):
    def rules(record):
        return amounts(record), [each.describe() for each in record.provisions]

    record = read(name, old, new)
    assert faults(record) == []
    assert rules(record) == rules(read(name))


def test_credits_are_negative_and_penalties_positive():
    assert amounts(read("INTERRUPTIBLE")) == [("-3.50", "kW"), ("10.00", "kW"), ("25", "month")]


def test_a_formula_that_disagrees_with_the_rate_is_a_finding_and_the_rate_stands():
    record = read("HOURLY", "Charge: 57.8¢", "Charge: 59.94¢")
    assert faults(record) == ["conflicting-prices"]
    assert ("0.5994", "kW") in amounts(record)


def test_a_row_without_its_price_is_a_finding_and_is_unpriced():
    record = read("REAL_TIME", " $1.88/kW", "")
    assert faults(record) == ["lost-price"]
    assert [each.when for each in record.unpriced] == [
        {"transformed": "no", "voltage": "transmission"}
    ]


def test_labels_and_prices_in_flattened_columns_pair_by_order():
    flat = "(69 kV and up) Distribution System (under 69 kV) $0.00352/kWh "
    old = "(69 kV and up) $0.00352/kWh\n\nDistribution System (under 69 kV) "
    keys = [
        {c.key: c.price for c in record.charges}
        for record in (read("NON_FIRM", old, flat), read("NON_FIRM"))
    ]
    assert keys[0] == keys[1]


def test_a_plain_sheet_has_no_provision_and_takes_no_facts():
    record = sheet(sheets.PLAIN)
    assert (record.provisions, record.facts, record.findings) == ((), (), ())
