from datetime import date

import pytest

from catalog.errors import NotFoundError
from catalog.store import Catalog
from tests.catalog.records import add, sheet


@pytest.fixture(scope="module")
def held(tmp_path_factory):
    catalog = Catalog.create(tmp_path_factory.mktemp("refs"))
    rs = {"utility": "dec", "code": "RS"}
    add(
        catalog,
        sheet("74", "2022-03-01"),
        sheet("76", "2022-12-01", supersedes="74"),
        sheet("r1", "2024-10-01", supersedes="r0", ends=date(2025, 9, 30)),
        sheet("76", code="SGS-TOU"),
        sheet("21", utility="dec"),
        sheet("43", "2017-01-01", **rs),
        sheet("44", "2017-09-25", status="proposed", **rs),
        sheet("45", "2018-01-01", status="proposed", **rs),
        sheet("45", "2018-08-01", **rs),
        sheet("0", "2017-09-25", utility="dec", code="GRR", kind="rider", status="proposed"),
        sheet("59", "2024-01-01", utility="dec", code="LEAF-99", kind="rider"),
        sheet("63", "2025-01-01", utility="dec", code="LEAF-99", kind="rider"),
        sheet("2024-10-15", None, utility="denc", code="6P"),
        sheet("2017-09-25", "2017-09-25", code="NEW", status="proposed"),
        sheet("1", "2020-01-01", code="TS"),
        sheet("2", None, code="TS", supersedes="1"),
        sheet("1", None, code="FL"),
        sheet("2", "2020-01-01", code="FL", supersedes="1"),
    )
    return catalog.snapshot()


@pytest.mark.parametrize(
    ("ref", "meant"),
    [
        ("dep/SGS@76", "dep/SGS@76"),
        ("DEP/sgs@R1", "dep/SGS@r1"),
        ("dep/SGS@2022-11-30", "dep/SGS@74"),
        ("dep/SGS@2022-12-01", "dep/SGS@76"),
        ("dep/SGS@2025-09-30", "dep/SGS@r1"),
        ("dep/SGS", "dep/SGS@r1"),
        ("SGS-76", "dep/SGS@76"),
        ("SGS@21", "dec/SGS@21"),
        ("SGS-TOU-76", "dep/SGS-TOU@76"),
        ("SGS-TOU", "dep/SGS-TOU@76"),
        ("RS", "dec/RS@45"),
        ("dec/RS@44", "dec/RS@44-proposed"),
        ("RS-44-proposed", "dec/RS@44-proposed"),
        ("dec/RS@45", "dec/RS@45"),
        ("dec/RS@45-proposed", "dec/RS@45-proposed"),
        ("dec/RS@2018-02-01", "dec/RS@43"),
        ("LEAF-99-63", "dec/LEAF-99@63"),
        ("denc/6P", "denc/6P@2024-10-15"),
        ("denc/6P@2024-10-15", "denc/6P@2024-10-15"),
        ("TS", "dep/TS@2"),
        ("FL", "dep/FL@2"),
        ("FL@2020-01-01", "dep/FL@2"),
    ],
)
def test_every_form_of_ref_names_its_version(held, ref, meant):
    assert held.find(ref).ref == meant


@pytest.mark.parametrize(
    ("ref", "complaint"),
    [
        ("SGS", "could mean dec/SGS or dep/SGS"),
        ("dep/SGS@75", "no version '75'.*dep/SGS@74"),
        ("dep/SGS-75", "no version '75'"),
        ("dep/SGS@2020-01-01", "in force on 2020-01-01"),
        ("dep/SGS@2025-10-01", "in force on 2025-10-01"),
        ("dec/GRR", "a proposal is used only when it is named"),
        ("NEW@2017-09-25", "no approved version"),
        ("TS@2021-01-01", "dep/TS@2 has no effective date"),
        ("FL@2019-01-01", "dep/FL@1 has no effective date"),
        ("SGS-TUO", "Did you mean dep/SGS-TOU"),
        ("dep/SSG", r"Did you mean dep/SGS\?"),
        ("duke/SGS", "Did you mean dec/SGS or dep/SGS"),
        ("dep", "is a utility"),
        ("dep/SGS@12/15/2022", "is not a date"),
        ("dep/SGS@2022-13-01", "is not a date"),
        ("../..", "has no"),
        ("", "has no"),
        ("dep/SGS@", "no version"),
    ],
)
def test_a_ref_that_fits_nothing_or_too_much_says_what_is_held(held, ref, complaint):
    with pytest.raises(NotFoundError, match=complaint):
        held.find(ref)


def test_versions_are_ordered_by_date_and_undated_ones_by_their_chain(held):
    assert [entry.version for entry in held.versions("dep/SGS")] == ["74", "76", "r1"]
    assert [entry.version for entry in held.versions("FL")] == ["1", "2"]


def test_a_span_of_days_gives_each_version_in_force(held):
    found = held.in_force("dep/SGS", date(2022, 11, 15), date(2022, 12, 14))
    assert [entry.version for entry in found] == ["74", "76"]


def test_an_undated_version_is_used_alone_and_never_skipped(held):
    day = date(2024, 11, 1)
    assert [entry.code for entry in held.in_force("6P", day, day)] == ["6P"]
    with pytest.raises(NotFoundError, match="no effective date"):
        held.in_force("TS", day, day)


def test_a_utilitys_riders_are_the_approved_ones_in_force(held):
    day = date(2024, 6, 1)
    assert [entry.ref for entry in held.riders("dec", day, day)] == ["dec/LEAF-99@59"]


def test_a_ref_without_a_version_names_a_schedule(held):
    assert [held.schedule(ref) for ref in ("rs", "RS-43")] == ["dec/RS", None]
