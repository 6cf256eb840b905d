from datetime import date

import pytest

from extract.hints import Hints
from extract.sheets import find_sheets
from tariffs.errors import TariffError
from tests.extract.papers import BODY, codes, dec_leaf, dep_sheet, only_sheet, pdf, refs, text

UNSIGNED = "NCUC Docket No. E-7, Sub 1146, Order dated"


@pytest.mark.parametrize("medium", [text, pdf])
def test_a_schedule_is_named_by_its_title_and_dated_by_its_footer(medium):
    identity = only_sheet(medium(dep_sheet())).identity
    assert (identity.ref, identity.kind) == ("dep/SGS@76", "schedule")
    assert (identity.title, identity.supersedes) == ("SMALL GENERAL SERVICE", "74")
    assert (identity.effective, identity.basis) == (date(2022, 12, 1), "service")
    assert identity.dockets == ("E-2, Sub 1292", "E-2, Sub 1293")
    assert identity.cited["supersedes"].quote == "Supersedes Schedule SGS-74"
    assert all(source.page or source.line for source in identity.cited.values())


@pytest.mark.parametrize("medium", [text, pdf])
def test_a_leafs_version_is_its_revision(medium):
    leaf = dec_leaf(effective="Effective for bills rendered on and after July 1, 2014")
    identity = only_sheet(medium(leaf)).identity
    assert (identity.ref, identity.supersedes, identity.leaf) == ("dec/RS@43", "42", "11")
    assert (identity.basis, identity.ordered) == ("bills", date(2016, 9, 19))


def test_restarted_numbering_has_its_prefix_and_an_end_date_is_kept():
    leaf = (
        "Duke Energy Progress, LLC NC First Revised Leaf No. 604\n"
        f"(North Carolina Only) Superseding NC Original Leaf No. 604\n\nRIDER EDIT-4\n{BODY}\n"
        "Effective for service rendered from October 1, 2024 through September 30, 2025\n"
    )
    identity = only_sheet(text(leaf)).identity
    assert (identity.ref, identity.supersedes, identity.kind) == ("dep/EDIT-4@r1", "r0", "rider")
    assert identity.ends == date(2025, 9, 30)


def test_a_sheet_that_prints_no_code_is_named_by_its_leaf():
    body = "\nThese amounts are added to each bill.\nFuel Rider 0.2 cents/kWh\n"
    identity = only_sheet(text(dec_leaf(body, "SUMMARY OF RIDER ADJUSTMENTS", leaf="99"))).identity
    assert (identity.ref, identity.kind) == ("dec/LEAF-99@43", "rider")


def test_a_sheet_does_not_supersede_itself():
    leaf = dec_leaf(
        supersedes="Forty-Third Revised Leaf No. 11 Superseding NC Forty-Second Revised"
    )
    assert only_sheet(text(leaf)).identity.supersedes == "42"


def test_a_leaf_that_lost_its_footer_has_no_date_and_says_so():
    sheet = only_sheet(text(dec_leaf(effective=None)))
    assert (sheet.identity.effective, codes(sheet)) == (None, ["no-effective-date"])


@pytest.mark.parametrize(
    "leaf",
    [
        dec_leaf(order=UNSIGNED),
        dec_leaf(order=f"{UNSIGNED} _____"),
        dec_leaf(revision="Proposed Forty-Third Revised"),
        dec_leaf(effective="Effective for service rendered on and after ________"),
    ],
)
def test_a_blank_date_or_the_word_proposed_marks_a_proposal(leaf):
    assert only_sheet(text(leaf)).identity.ref == "dec/RS@43-proposed"


def test_an_orders_date_on_the_next_line_is_no_blank():
    sheet = only_sheet(pdf(dec_leaf(order=f"{UNSIGNED}\nAugust 1, 2017")))
    assert (sheet.identity.status, sheet.identity.ordered) == ("approved", date(2017, 8, 1))


def test_a_leaf_without_a_footer_takes_the_status_of_its_exhibit():
    lost = dec_leaf(title="SCHEDULE WC (NC)", leaf="17", effective=None)
    present = ["Application Exhibit A", dec_leaf(), lost]
    proposed = ["Application Exhibit B", dec_leaf(order=UNSIGNED), lost]
    assert refs(find_sheets(text(*present, *proposed))) == [
        "dec/RS@43",
        "dec/WC@43",
        "dec/RS@43-proposed",
        "dec/WC@43-proposed",
    ]


def test_sheets_under_a_heading_of_proposals_are_proposals():
    assert refs(find_sheets(pdf("Proposed Tariff Changes", dep_sheet()))) == ["dep/SGS@76-proposed"]
    current = "Current Tariffs Proposed for Change"
    assert refs(find_sheets(pdf(current, dep_sheet()))) == ["dep/SGS@76"]


def test_two_dates_on_one_leaf_are_a_finding():
    later = "\nEffective January 1, 2018\n\nEnergy Charge 13.000¢ per kWh\n"
    assert codes(only_sheet(text(dep_sheet(BODY + later)))) == ["several-dates"]


def new_york(cancelled):
    return pdf(
        "Received: 01/29/2010\tStatus: CANCELLED\nEffective Date: 02/01/2011\n"
        "PSC NO: 220 ELECTRICITY\tLEAF: 349\nNIAGARA MOHAWK POWER CORPORATION\tREVISION: 3\n"
        "INITIAL EFFECTIVE DATE: MARCH 1, 2010\tSUPERSEDING REVISION: 2\n\n"
        f"SERVICE CLASSIFICATION NO. 1\nHOMES\n{BODY}\n^{cancelled}"
    )


def test_a_cancelled_leaf_was_in_force_only_if_it_was_cancelled_after_its_stamped_date():
    lived = only_sheet(new_york("Cancelled by 4 Rev. Leaf No. 349 Effective 01/01/2012")).identity
    assert (lived.ref, lived.supersedes) == ("nimo/SC1@3", "2")
    assert (lived.effective, lived.ends) == (date(2011, 2, 1), date(2011, 12, 31))
    for day in ("02/01/2011", "01/31/2011"):
        stillborn = new_york(f"Cancelled by supplement No. 9 effective {day}")
        assert only_sheet(stillborn).identity.status == "proposed"


def test_a_cancellation_whose_day_cannot_be_read_is_a_finding():
    assert codes(only_sheet(new_york("Cancelled by 4 Rev. smudge"))) == ["cancelled-undated"]


def test_a_document_says_each_hint_that_it_needs():
    found = find_sheets(text(BODY))
    assert not found.sheets
    assert "--utility ID --schedule CODE --effective YYYY-MM-DD" in found.findings[0].action
    partly = find_sheets(text(BODY), Hints("denc", "6P")).findings[0].action
    assert "--effective" in partly
    assert "--utility" not in partly


def test_hints_name_a_bare_tariff_and_its_date_is_its_version():
    identity = only_sheet(text(BODY), Hints("denc", "6P", date(2024, 10, 15))).identity
    assert (identity.ref, identity.cited) == ("denc/6P@2024-10-15", {})


def test_a_hint_does_not_override_what_a_known_utility_prints():
    found = find_sheets(text(dep_sheet()), Hints("dec", "XX", date(2020, 1, 1)))
    assert refs(found) == ["dep/SGS@76"]
    assert found.sheets[0].identity.effective == date(2022, 12, 1)
    assert codes(found) == ["hint-disagrees"]


def test_a_hint_against_an_unknown_utilitys_print_is_a_finding():
    page = f"RATE GS\n{BODY}\nEffective: May 1, 2024"
    assert not only_sheet(text(page), Hints("acme", "GS", date(2024, 5, 1))).findings
    sheet = only_sheet(text(page), Hints("acme", "LP", date(2024, 6, 1)))
    assert (sheet.identity.ref, codes(sheet)) == ("acme/LP@2024-06-01", ["hint-disagrees"] * 2)


@pytest.mark.parametrize("name", ["../x", "a b", "", "x" * 65])
def test_a_hint_that_cannot_name_a_record_is_refused(name):
    with pytest.raises(TariffError, match="--schedule"):
        Hints(schedule=name)
