from datetime import date

import pytest

from tariffs.schema import Clock, Holiday, Limit, Range, Total
from tariffs.sense import check_record
from tests.tariffs.records import (
    ALS,
    DEC_RS,
    DEC_SGS,
    DEP_HOLIDAYS,
    LGS,
    MGS,
    SGS_76,
    SGS_TOU,
    SOURCE,
    block,
    changed,
    charge,
    demand,
    energy,
    minimum,
    per_kw,
    record,
    rider,
    season,
    term,
    window,
)


def lacking(sheet, place):
    return changed(sheet, charges=sheet.charges[:place] + sheet.charges[place + 1 :])


def with_hours(*windows, otherwise="off-peak"):
    return changed(SGS_TOU, clocks=(Clock(windows=windows, otherwise=otherwise),))


def with_season(place, first, last):
    seasons = list(SGS_TOU.seasons)
    seasons[place] = season(seasons[place].name, first, last)
    return changed(SGS_TOU, seasons=tuple(seasons))


def summed(total, *parts, times=None):
    rows = [energy(cents, name=f"part-{place}") for place, cents in enumerate(parts)]
    whole = energy(total, name="net", role="total")
    sums = Total(key=whole.key, parts=tuple(row.key for row in rows), times=times)
    return rider("BA", *rows, whole, totals=(sums,))


SOUND = [
    *(SGS_76, MGS, LGS, SGS_TOU, DEC_SGS, DEC_RS, ALS),
    summed("2.100", "0.729", "0.650", "0.664", "0.057"),
    summed("0.101", "0.050", "0.050"),
    summed("0.013", "0.013", "0.000", times="1.0014"),
    rider("PS", energy("200", name="penalty"), per_kw("42.00", None), applies="elected"),
    record(availability=(Limit(on="closed", source=SOURCE),)),
    record(energy("9"), energy("-1", block(0, 500), name="discount")),
    with_hours(window("on-peak", "10:00", "22:00", "jun-sep")),
    record(
        energy("9"),
        charge("customer", "35.50", when={"contract_kw": Range(below=1000)}),
        charge("customer", "200", when={"contract_kw": Range(at_least=1000)}),
    ),
]


@pytest.mark.parametrize("sheet", SOUND)
def test_a_sound_sheet_raises_no_alarm(sheet):
    assert check_record(sheet) == []


FAULTS = [
    (lacking(SGS_76, 2), "block-gap", "no price from 750 to 2,000 kWh"),
    (lacking(SGS_76, 1), "block-gap", "from 0 to 750 kWh"),
    (lacking(SGS_76, 3), "block-gap", "over 2,000 kWh"),
    (lacking(LGS, 3), "block-gap", "over 10,000 kW"),
    (lacking(DEC_SGS, 6), "block-gap", "from 3,000 to 9,000 kWh"),
    (lacking(DEC_SGS, 8), "block-gap", "over 400 kWh per kW"),
    (record(energy("9", block(0, 800)), energy("8", block(750))), "block-overlap", "750 to 800"),
    (record(energy("9"), energy("8", when={"ssi": "yes"})), "block-overlap", "for ssi=yes"),
    (lacking(SGS_TOU, 5), "unpriced-energy", "in off-peak hours"),
    (
        record(energy("9", season="summer"), seasons=(season("summer", "06-01", "09-30"),)),
        "unpriced-energy",
        "from Jan 1 to May 31",
    ),
    (with_season(1, "11-01", "05-31"), "season-gap", "from Oct 1 to Oct 31"),
    (with_season(3, "10-01", "03-30"), "season-gap", "main hours leave out the days from Mar 31"),
    (with_season(1, "09-01", "05-31"), "season-overlap", "from Sep 1 to Sep 30"),
    (
        with_hours(window("on-peak", "10:00", "22:00"), window("off-peak", "21:00", "24:00")),
        "hours-overlap",
        "21:00-22:00 on Mon",
    ),
    (
        with_hours(
            window("on-peak", "00:00", "12:00"),
            window("off-peak", "12:00", "24:00"),
            otherwise=None,
        ),
        "hours-gap",
        "on holidays",
    ),
    (with_hours(window("on-peak", "22:00", "06:00")), "empty-window", "22:00 to 06:00"),
    (
        changed(SGS_TOU, holidays=changed(DEP_HOLIDAYS, days=(Holiday(name="Fair Day"),))),
        "undated-holiday",
        "Fair Day",
    ),
    (
        summed("1.2982", "1.2530", "-0.0382"),
        "wrong-total",
        "1.2982¢, but its 2 parts come to 1.2148¢",
    ),
    (summed("0.102", "0.050", "0.050"), "wrong-total", "0.100¢"),
    (lacking(summed("0.1", "0.1"), 0), "undefined-name", "part-0"),
    (record(energy("9"), energy("8")), "duplicate-price", "$0.09 on page 1 and $0.08"),
    (changed(MGS, demands=()), "undefined-name", "demand 'billing'"),
    (changed(SGS_TOU, clocks=()), "undefined-name", "period 'on-peak'"),
    (changed(SGS_TOU, seasons=()), "undefined-name", "season 'jun-sep'"),
    (record(energy("9", when={"colour": "red"})), "undefined-name", "fact 'colour'"),
    (record(energy("9", when={"phase": "two"})), "unsound-rule", "phase to be two"),
    (record(charge("x", 1, "luck")), "undefined-name", "quantity 'luck'"),
    (
        record(energy("9"), minimums=(minimum(includes=("customer",)),)),
        "undefined-name",
        "customer",
    ),
    (changed(MGS, demands=(demand("billing", term("floor")),)), "unsound-rule", "no stated size"),
    (
        changed(MGS, demands=(demand("billing", term("measured", share=80)),)),
        "unsound-rule",
        "share",
    ),
    (
        changed(MGS, demands=(changed(MGS.demands[0], less="billing"),)),
        "unsound-rule",
        "from itself",
    ),
    (changed(SGS_76, ends=date(2020, 1, 1)), "unsound-rule", "before it starts"),
    (changed(SGS_76, timezone="Eastern"), "unsound-rule", "time zone"),
    (record(energy("1281.1")), "implausible-price", "cents may have been taken for dollars"),
    (record(energy("0.12811")), "implausible-price", "dollars may have been taken for cents"),
    (record(energy("-9")), "implausible-price", "negative"),
    (changed(MGS, charges=(per_kw("10265"),)), "implausible-price", "$10265 per kW"),
    (rider("GRR", energy("51.1")), "implausible-price", "$0.511 per kWh"),
    (record(), "no-prices", "cannot be billed"),
]


@pytest.mark.parametrize(("sheet", "code", "words"), FAULTS)
def test_a_fault_is_named_with_its_place(sheet, code, words):
    messages = [finding.message for finding in check_record(sheet) if finding.code == code]
    assert any(words in message for message in messages), check_record(sheet)


def test_one_fault_is_one_finding():
    assert len(check_record(lacking(SGS_76, 2))) == 1


def test_an_undefined_name_is_reported_once_however_many_prices_use_it():
    seasons = {"customer": "summer", "meter": "summer", "pole": "winter"}
    prices = [
        charge(name, "1", season=named, source=changed(SOURCE, quote=name))
        for name, named in seasons.items()
    ]
    findings = check_record(record(*prices))
    assert [f.message.split("'")[1] for f in findings if f.code == "undefined-name"] == [
        "summer",
        "winter",
    ]
