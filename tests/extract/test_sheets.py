"""Finding the sheets among other matter, and their bodies among their furniture."""

from datetime import date

import pytest

from extract.hints import Hints
from extract.sheets import find_sheets
from tests.extract.papers import (
    BODY,
    codes,
    dec_leaf,
    dep_sheet,
    only_sheet,
    pdf,
    printed,
    refs,
    text,
    words,
)

LETTER = (
    "November 15, 2022\n\nRE: Schedule SGS\n\nDear Chief Clerk:\n\n"
    "The charge rises to $21.00 per month, and energy to 12.811¢ per kWh.\n"
)
MORE = "\nPAYMENT\n\nA bill is due within 25 days.\n"
SIGNED = (
    "^Issued April 9, 2024\tEffective for service rendered on\n"
    "^M. A. Signer\tand after May 1, 2024\n^Regulatory Affairs"
)
ACME = Hints("acme", "GS", date(2024, 5, 1))


@pytest.mark.parametrize("medium", [text, pdf])
def test_a_body_runs_across_pages_without_their_furniture(medium):
    sheet = only_sheet(medium(LETTER, dec_leaf(), dec_leaf(MORE), "CERTIFICATE OF SERVICE\nSent."))
    assert words(sheet) == printed(BODY + MORE)


def test_a_price_stranded_after_a_footer_is_kept():
    leaf = dec_leaf().replace("11\nEffective", "11 Effective").replace("2017\n", "2017 ")
    sheet = only_sheet(text(leaf.rstrip() + " 5.6778¢", dec_leaf(MORE)))
    assert words(sheet) == [*printed(BODY), "5.6778¢", *printed(MORE)]


def test_a_footer_is_cut_from_the_middle_of_a_line():
    stamps = "North Carolina Forty-Third Revised Leaf No. 11 Effective March 1, 2016 Page 1 of 2"
    sheet = only_sheet(
        text(dec_leaf(f"{BODY}\nThe fee is $5.00. {stamps}Bills are due.", effective=None))
    )
    assert words(sheet)[-2:] == ["The fee is $5.00.", "Bills are due."]
    assert sheet.identity.effective == date(2016, 3, 1)


@pytest.mark.parametrize("medium", [text, pdf])
@pytest.mark.parametrize(
    "last",
    [
        "Leaf No. 60\tFuel Cost Adjustment Rider",
        "School Tax\tSheet No. 91",
        "Effective June 1, 2021, the Company will read meters monthly.",
        "PROVISION FOR CUSTOMERS SERVED UNDER RIDER IS\nThey pay the same.",
    ],
)
def test_words_that_only_resemble_furniture_stay_in_the_body(medium, last):
    sheet = only_sheet(medium(dec_leaf(f"{BODY}\n{last}\n")))
    assert words(sheet) == printed(f"{BODY}\n{last}")
    assert sheet.identity.effective == date(2017, 1, 1)


@pytest.mark.parametrize("medium", [text, pdf])
@pytest.mark.parametrize(
    "first",
    ["Leaf No. 117\tDecommissioning Rider", "Leaf No. 601\tRider BA", "Rider BA", "SERVICE"],
)
def test_the_first_line_under_a_running_header_stays_in_the_body(medium, first):
    sheet = only_sheet(medium(dec_leaf(), dec_leaf(f"\n{first}\n{MORE}")))
    assert words(sheet) == printed(f"{BODY}\n{first}\n{MORE}")


def test_a_riders_name_at_the_top_of_an_untitled_page_is_no_title():
    listed = f"Fuel Costs\nRider BA\n{MORE}"
    assert words(only_sheet(pdf(dec_leaf(), dec_leaf(listed, title="")))) == printed(BODY + listed)


def test_a_rider_that_lost_its_title_is_not_glued_to_the_schedule_before_it():
    rider = (
        "AVAILABILITY\n\nUnder this Rider a plant may shed load. A customer on Rider IS may move to"
        " Rider PS once Rider PS is approved.\n\nFacilities Fee $40.00 per month\n\n"
        "North Carolina Original Leaf No. 78 Effective October 13, 2009"
    )
    schedule, second = find_sheets(text(dec_leaf(), rider)).sheets
    assert words(schedule) == printed(BODY)
    assert (second.identity.ref, second.identity.kind) == ("dec/PS@0", "rider")
    assert codes(second) == ["inferred-code"]
    named = find_sheets(text(dec_leaf(), rider), Hints(schedule="PS"))
    assert (refs(named), codes(named.sheets[1])) == (["dec/RS@43", "dec/PS@0"], [])


@pytest.mark.parametrize("medium", [text, pdf])
def test_service_regulations_are_no_tariff_whatever_fees_they_print(medium):
    regulations = (
        "Service Regulations (NC)\nNorth Carolina Fourth Revised Leaf A\n\n"
        "Foreword\n\nA connection charge of $15.00 per visit applies.\n"
    )
    found = find_sheets(medium(dec_leaf(), regulations))
    assert (refs(found), found.findings) == (["dec/RS@43"], ())
    assert words(found.sheets[0]) == printed(BODY)


@pytest.mark.parametrize("hints", [Hints(), ACME])
def test_a_document_with_no_tariff_says_so(hints):
    found = find_sheets(text(LETTER), hints)
    assert (found.sheets, codes(found)) == ((), ["no-tariff"])


def test_a_tariff_that_becomes_no_sheet_is_a_finding():
    found = find_sheets(pdf(dep_sheet() + "^SGS-76\tSheet 1 of 1", BODY.replace("shop", "x " * 40)))
    assert (refs(found), codes(found)) == (["dep/SGS@76"], ["unrecorded-prices"])
    assert found.findings[0].source.page == 2


def test_prices_outside_the_one_named_schedule_hold_it_back():
    before = "Effective: May 1, 2023\n\nMeter Charge $2.00 per month"
    assert codes(only_sheet(pdf(before, f"RATE GS\n{BODY}"), ACME)) == ["unrecorded-prices"]


def test_a_page_that_was_not_read_in_full_holds_its_sheet_back():
    document = pdf(LETTER, dep_sheet())
    pages = [page._replace(problems=("it is torn",)) for page in document.pages]
    found = find_sheets(document._replace(pages=tuple(pages)))
    assert [finding.source.page for finding in found.findings + found.sheets[0].findings] == [1, 2]


def book_page(number, title, body, revision="Second", day="May 1, 2024"):
    return (
        f"Acme Light and Power Company\t{revision} Revised Sheet No. {number}\n"
        "12 Mill Road\tCancels\n"
        f"Salem, Oregon\tFirst Revised Sheet No. {number}\n\n{title}\n{body}\n"
        f"^Issued: April 2, 2024\tEffective: {day}\n^A. Signer, President\n^Rates and Regulation"
    )


def test_a_book_from_an_unknown_utility_is_reported_and_then_read_with_one_hint():
    book = pdf(
        book_page("5", "RATE RS\nHOMES", BODY),
        book_page("5.1", "", MORE),
        book_page("6", "RIDER FAC\nFUEL", BODY),
    )
    (report,) = find_sheets(book).findings
    assert "RS, HOMES (pages 1-2); FAC, FUEL (page 3)" in report.message
    assert "--utility" in report.action
    found = find_sheets(book, Hints("acme"))
    assert (refs(found), found.findings) == (["acme/RS@2", "acme/FAC@2"], ())
    homes = found.sheets[0]
    assert words(homes) == printed(BODY + MORE)
    assert (homes.identity.supersedes, homes.identity.timezone) == ("1", "America/Los_Angeles")


def test_a_schedule_whose_later_page_is_newer_takes_that_date_as_its_version():
    pages = (
        book_page("5", "RATE GS", BODY),
        book_page("6", "RATE GS (Continued)", MORE, "Ninth", "July 1, 2025"),
    )
    assert only_sheet(pdf(*pages), Hints("acme")).identity.ref == "acme/GS@2025-07-01"


@pytest.mark.parametrize(
    "pages",
    [
        (f"General Service\n{BODY}\n^1", f"{MORE}\n^2"),
        (f"Acme Rate Book\n\nShops (GS)\n{BODY}", f"Acme Rate Book\n\nRate GS (Continued)\n{MORE}"),
        (f"Original Sheet No. 7\n\nSchedule GS\n{BODY}", f"Original Sheet No. 19\n{MORE}"),
        (f"Rates, Rules and Regulations\n\nSCHEDULE NO. GS\n{BODY}", f"{MORE}\n^- 2 -"),
        (
            f"M.P.S.C. No. 1\tSixth Revised Sheet No. D-11.00\n\nRATE-GS SHOPS\n{BODY}\n{SIGNED}",
            f"Sheet No. D-12.00\n\nRATE-GS SHOPS (continued)\n{MORE}\n{SIGNED}",
        ),
        (f'SCHEDULE "GS"\n{BODY}\n^(Continued on Sheet No. 8)', f"Sheet No. 8\n{MORE}"),
    ],
)
def test_with_three_hints_an_unfamiliar_schedule_is_whole_and_bare(pages):
    sheet = only_sheet(pdf(*pages), ACME)
    assert (sheet.identity.schedule, sheet.findings) == ("acme/GS", ())
    assert words(sheet) == printed(BODY + MORE)


def test_change_symbols_are_not_words_of_the_tariff():
    marked = BODY.replace("per month", "per month\t(I)").replace("12.811¢", "12.811¢\t(R)\n")
    sheet = only_sheet(text(f"RATE GS\n{marked}\n(C) A third item stays."), ACME)
    assert words(sheet)[3:] == [
        "Customer Charge $21.00 per month",
        "Energy Charge 12.811¢",
        "per kWh",
        "(C) A third item stays.",
    ]


def test_two_copies_of_one_page_do_not_make_its_lines_running_ones():
    closing = "^No customer may resell energy\n^or share a meter"
    found = find_sheets(pdf(*[f"RATE GS\n{BODY}\n{closing}"] * 2), ACME)
    assert [words(sheet)[-1] for sheet in found.sheets] == ["or share a meter"] * 2
