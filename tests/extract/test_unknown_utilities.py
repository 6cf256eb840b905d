"""One schedule from a utility that has no file, named by hints. Figures are invented."""

from datetime import date

import pytest

from extract.filing import extract_filing
from extract.hints import Hints
from tests.extract.papers import codes, pdf

OPENING = "AVAILABILITY\nTo loads of 500 kW or more.\nMONTHLY RATE\nCustomer Charge\t$71.00\n"
HOURS = (
    "On-peak energy\t5.1¢ per kWh\nOff-peak energy\t3.1¢ per kWh\nON-PEAK HOURS\n"
    "On-peak hours are 1:00 p.m. to 7:00 p.m., Monday through Friday.\n"
)


def records(*pages, schedule="9"):
    hints = Hints(utility="harbor", schedule=schedule, effective=date(2024, 1, 1))
    return extract_filing(pdf(*pages), hints).records


def figures(record):
    return [f"{charge.price:f}" for charge in record.charges]


def test_the_rates_of_a_service_classification_are_one_schedule():
    (record,) = records(
        f"SERVICE CLASSIFICATION NO. 9\nGENERAL - LARGE\n{OPENING}",
        "SERVICE CLASSIFICATION NO. 9 - Continued\nRate II - Time-of-Day\nApplicability\n"
        "For those who elect it, with a second meter.\nMeter Charge\t$14.00 per month",
    )
    assert figures(record) == ["71.00", "14.00"]


@pytest.mark.parametrize("heading", ["APPLICABLE RIDERS", "APPLICATION"])
def test_a_page_with_no_title_is_more_of_the_named_schedule(heading):
    (record,) = records(
        f"Original Sheet No. 57\nSCHEDULE 9\n{OPENING}",
        f"Original Sheet No. 58\n{heading}\nFuel is billed apart.\nMeter Charge\t$14.00 per month",
    )
    assert figures(record) == ["71.00", "14.00"]


def test_the_hint_names_the_one_schedule_that_is_filed_with_a_rider():
    schedule, rider = records(
        f"SCHEDULE 24\n{OPENING}",
        "RIDER OP\nAVAILABILITY\nOn request.\nMeter Charge\t$14.00 per month",
        schedule="LGS",
    )
    assert (schedule.code, rider.code) == ("LGS", "OP")
    assert "hint-disagrees" in codes(schedule)


def test_change_symbols_between_columns_are_dropped():
    row = "\tSecondary\tPrimary\nEnergy Charge per kWh\t$0.171 (I)\t$0.168\t(R)\t\n"
    (record,) = records(f"SCHEDULE 9\n{OPENING}{row}")
    assert [(c.name, c.when) for c in record.charges[1:]] == [
        ("energy", {"voltage": "secondary"}),
        ("energy", {"voltage": "primary"}),
    ]


@pytest.mark.parametrize(
    ("body", "assumed"),
    [(HOURS, True), (f"{HOURS}Clocks keep Central time.", False), ("", False)],
)
def test_hours_with_no_time_zone_are_reviewed(body, assumed):
    (record,) = records(f"SCHEDULE 9\n{OPENING}{body}")
    assert ("assumed-timezone" in codes(record)) == assumed
