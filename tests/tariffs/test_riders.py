from datetime import date
from decimal import Decimal

import pytest

from tariffs.engine import Biller
from tariffs.errors import FactError, NotInForce
from tariffs.riders import rows_for
from tariffs.schema import Finding
from tests.tariffs.bills import amounts, one_bill
from tests.tariffs.records import (
    ALS,
    DEC_RS,
    MGS,
    SGS_74,
    SGS_76,
    SGS_TOU,
    changed,
    charge,
    demand,
    energy,
    minimum,
    per_kw,
    read,
    record,
    rider,
    term,
    uses,
)

STS = rider("STS", energy("0.2", name="storm"))
BA = rider(
    "BA",
    energy("0.972", name="fuel", rate_class="Small General Service", schedules=("SGS",)),
    energy("0.678", name="ee", schedules=("SGS",), when={"ee_opt_out": "no"}),
    energy("0.053", name="dsm", schedules=("SGS",), when={"dsm_opt_out": "no"}),
    energy("0.352", name="fuel", rate_class="Medium General Service", schedules=("SGS-TOU",)),
    energy("0.729", name="fuel", rate_class="Residential", schedules=("RES",)),
    charge("reps", "1.55", rate_class="Residential", when={"class": "residential"}),
    applies="included",
)
RES = record(
    charge("customer", "14.00"),
    energy("12.119"),
    code="RES",
    title="Residential Service",
    residential=True,
    riders=(
        uses("Rider BA", "BA", leaf="601"),
        uses("Rider JAA", "JAA"),
        uses("Rider EDIT-4", "EDIT-4"),
        uses("REPS Adjustment", "BA"),
    ),
)


def row(cents, name, code, rate_class="Residential Service Schedules", **more):
    return energy(cents, name=name, rider=code, rate_class=rate_class, **more)


SUMMARY = rider(
    "LEAF-600",
    row("0.262", "fuel", "BA"),
    row("0.518", "emf", "BA"),
    row("0.780", "net", "BA", role="total"),
    row("0.464", "jaa", "JAA"),
    row("0.233", "fuel", "BA", "Small General Service Schedules"),
    effective=date(2023, 1, 1),
)


def added(bill):
    return [(line.name, str(line.amount)) for line in bill.lines if line.ref != bill.refs[0]]


def unpriced(bill):
    return [entry.partition(":")[0] for entry in bill.missing]


def test_an_added_rider_is_priced_from_its_record_and_is_otherwise_missing():
    assert unpriced(one_bill(SGS_76, 1000)) == ["Storm Securitization Rider (STS)"]
    bill = one_bill(SGS_76, 1000, [STS])
    assert (added(bill), bill.missing, bill.refs[-1]) == ([("storm", "2.00")], (), "dep/STS@1")
    assert bill.lines[-1].label == "Rider STS: Storm"


def test_an_included_rider_is_never_added_whatever_it_says_of_itself():
    cpre = rider("CPRE", energy("0.013", rate_class="Small General Service", schedules=("SGS",)))
    assert added(one_bill(SGS_76, 1000, [BA, cpre])) == []


def test_a_rider_follows_the_days_billed_even_under_a_named_version():
    later = rider("STS", energy("0.4", name="storm"), version="2", effective=date(2023, 1, 17))
    bill = one_bill(SGS_76, [read("2023-01-02", "2023-01-31", 1000)], [STS, later])
    assert added(bill) == [("storm", "1.00"), ("storm", "2.00")]


def test_a_rider_is_missing_for_the_days_before_it_starts_and_after_it_ends():
    bill = one_bill(SGS_76, 3100, [changed(STS, ends=date(2023, 1, 10))])
    assert added(bill) == [("storm", "2.00")]
    assert bill.missing[0].endswith("(21 of 31 days)")


def test_a_rider_is_one_line_across_a_change_of_the_schedules_version():
    storm = changed(STS, effective=date(2022, 1, 1))
    bill = one_bill([SGS_74, SGS_76], [read("2022-11-19", "2022-12-18", 640)], [storm])
    assert amounts(bill, "storm") == ["1.28"]


def test_a_dated_row_holds_from_its_own_day_until_the_next_such_row():
    rows = [energy(c, name="storm", effective=date(2023, 1, d)) for c, d in (("1", 11), ("2", 21))]
    bill = one_bill(SGS_76, 3100, [rider("STS", *rows)])
    assert amounts(bill, "storm") == ["10.00", "22.00"]
    assert bill.missing == ("Rider STS: Storm: its price starts on a later day (10 of 31 days)",)


def test_riders_come_on_top_of_the_minimum_bill():
    sheet = changed(SGS_76, minimums=(minimum(charge("floor", 500)),))
    assert one_bill(sheet, 1000, [STS]).total == 502


def test_a_riders_price_per_kw_is_on_the_schedules_billing_demand():
    storm = rider("STS", per_kw("1.43", None, name="storm"))
    assert added(one_bill(MGS, (1000, 10), [storm])) == [("storm", "35.75")]
    assert "no one billing demand" in one_bill(SGS_76, 1000, [storm]).missing[0]


def test_a_bill_needs_review_if_a_rider_on_it_does():
    doubt = (Finding(code="x", message="m", action="a"),)
    bill = one_bill(SGS_76, 1, [changed(STS, findings=doubt), changed(BA, findings=doubt)])
    assert bill.unreviewed == ("dep/STS@1",)


def test_a_rider_that_neither_names_the_schedule_nor_is_named_is_reported():
    bill = one_bill(SGS_76, 1000, [STS, rider("NEW", energy("1"))])
    assert (len(added(bill)), unpriced(bill)) == (1, ["Rider NEW"])


def test_summary_rows_are_each_rounded_and_settle_the_riders_that_they_cover():
    bill = one_bill(RES, 1137, [SUMMARY])
    assert added(bill) == [("fuel", "2.98"), ("emf", "5.89"), ("jaa", "5.28")]
    assert unpriced(bill) == ["Rider EDIT-4", "REPS Adjustment"]


def test_a_summary_is_not_added_where_the_schedules_prices_include_its_riders():
    assert added(one_bill(SGS_76, 1000, [SUMMARY])) == []


def test_a_rider_with_its_own_sheet_is_not_billed_twice_but_gives_what_the_summary_lacks():
    bill = one_bill(RES, 1137, [SUMMARY, changed(BA, effective=SUMMARY.effective)])
    assert added(bill) == [("fuel", "2.98"), ("emf", "5.89"), ("jaa", "5.28"), ("reps", "1.55")]
    assert unpriced(bill) == ["Rider EDIT-4"]


def test_a_riders_own_sheet_is_left_out_where_the_summary_shows_it_to_be_stale():
    assert one_bill(RES, 1137, [SUMMARY, BA]) == one_bill(RES, 1137, [SUMMARY])


def test_a_riders_own_sheet_wins_where_it_is_newer_than_the_summary():
    riders = [changed(SUMMARY, effective=date(2022, 6, 1)), BA]
    assert added(one_bill(RES, 1000, riders)) == [
        ("jaa", "4.64"),
        ("fuel", "7.29"),
        ("reps", "1.55"),
    ]


def test_a_summary_row_can_name_its_rider_in_words():
    fuel = energy("0.1779", name="fuel", rider="Fuel Cost Adjustment Rider", schedules=("RS",))
    bill = one_bill(DEC_RS, 1000, [rider("LEAF-99", fuel, utility="dec")])
    assert (added(bill), bill.missing) == ([("fuel", "1.78")], ())


CLASSES = (
    "Residential Service Schedules",
    "Small General Service Schedules",
    "Small General Service - Constant Load Schedule",
    "Non-Demand: Medium General Service Schedules",
    "Demand: Medium General Service Schedules",
    "Outdoor Lighting Schedules",
    "Sports Field Lighting Schedule",
)


def class_of(schedule, rows, facts=None, siblings=()):
    found = rows_for(rider("R", *rows), schedule, Biller(schedule, facts).account, siblings)
    return found and [row.rate_class for row in found]


@pytest.mark.parametrize(
    ("schedule", "place"),
    [
        (RES, 0),
        (SGS_76, 1),
        (changed(SGS_76, title="Small General Service (Constant Load)"), 2),
        (changed(SGS_76, code="M", title="Medium General Service"), 3),
        (MGS, 4),
        (SGS_TOU, 4),
        (changed(ALS, title="Street Lighting Service - Residential Subdivisions"), 5),
        (changed(ALS, title="Sports Field Lighting"), 6),
    ],
)
def test_a_rate_class_is_told_from_the_title_and_from_other_riders_lists(schedule, place):
    rows = [energy("1", rate_class=name) for name in CLASSES]
    assert class_of(schedule, rows, siblings=[BA]) == [CLASSES[place]]


def test_a_rate_class_that_cannot_be_told_is_missing_not_guessed():
    rows = [energy("1", rate_class=name) for name in ("General Service", "Industrial")]
    bill = one_bill(SGS_76, 1, [rider("STS", *rows)], **{"class": "industrial"})
    assert (added(bill), unpriced(bill)) == ([], ["Storm Securitization Rider (STS)"])


@pytest.mark.parametrize(
    ("names", "facts", "chosen"),
    [
        (("General Service", "Industrial"), {}, ["General Service"]),
        (("General Service", "Industrial"), {"class": "industrial"}, ["Industrial"]),
        (("OPT - Secondary", "OPT - Primary"), {"voltage": "primary"}, ["OPT - Primary"]),
        (("OPT - Primary",), {}, ["OPT - Primary"]),
        (("East", "West"), {}, None),
    ],
)
def test_the_accounts_facts_choose_among_classes_that_list_the_schedule(names, facts, chosen):
    rows = [energy("1", rate_class=name, schedules=("SGS",)) for name in names]
    assert class_of(SGS_76, rows, facts) == chosen


def test_a_proposed_rider_joins_only_the_proposals_filed_with_it():
    case = {"status": "proposed", "dockets": ("E-7, Sub 1146",)}
    grr = rider("GRR", charge("grid", "0.72", schedules=("RS",)), utility="dec", **case)
    assert one_bill(changed(DEC_RS, **case), 0, [grr]).lines[-1].label == "Rider GRR: Grid"
    assert added(one_bill(DEC_RS, 0, [grr])) == []
    assert added(one_bill(changed(DEC_RS, status="proposed"), 0, [grr])) == []


def test_opting_out_hands_back_what_the_schedules_prices_include():
    # 100,000 kWh x (0.638 + 0.040)¢ for EE, and x (0.061 - 0.008)¢ for DSM.
    assert added(one_bill(SGS_76, 100_000, [BA], ee_opt_out="yes")) == [("ee", "-678.00")]
    bill = one_bill(SGS_76, 100_000, [BA], ee_opt_out="yes", dsm_opt_out="yes")
    assert added(bill) == [("ee", "-678.00"), ("dsm", "-53.00")]
    assert bill.lines[-1].label == "Rider BA: Dsm (opt-out credit)"


def test_opting_out_of_an_added_rider_leaves_its_row_uncharged():
    sheet = changed(SGS_76, riders=(uses("Rider BA", "BA"),))
    assert added(one_bill(sheet, 1000, [BA], ee_opt_out="yes")) == [
        ("fuel", "9.72"),
        ("dsm", "0.53"),
    ]


def test_an_opt_out_that_no_rider_prices_is_missing():
    assert unpriced(one_bill(SGS_76, 1, [STS], ee_opt_out="yes")) == ["Opt-out credit (ee_opt_out)"]


STANDBY = rider(
    "SS",
    per_kw("0.75", "standby", name="reservation"),
    applies="elected",
    demands=(demand("standby", term("fact", fact="standby_kw")),),
    minimums=(minimum(charge("floor", 100), includes=("customer",)),),
)


def test_an_elected_riders_charges_demands_facts_and_minimum_join_the_bill():
    def bill(**facts):
        return Biller(SGS_76, facts, [STANDBY]).bill([read("2023-01-01", "2023-01-31", 0)])[0]

    assert bill().total == Decimal("29.42")
    assert bill(riders="ss", standby_kw=400).total == Decimal("329.42")
    assert bill(riders="SS", standby_kw=4).total == 121
    with pytest.raises(FactError, match="elect it with --set riders=SS"):
        bill(standby_kw=400)


def test_a_rider_cannot_be_elected_for_days_before_it_starts():
    with pytest.raises(NotInForce, match="dep/SS@1 starts on 2022-12-01"):
        Biller(SGS_76, {"riders": "SS"}, [STANDBY]).bill([read("2022-01-01", "2022-01-31", 0)])
