"""Redlines that lost their marks."""

from datetime import date

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from extract.filing import extract_filing
from extract.lines import spans_of
from extract.redline.fused import other_figure
from extract.sheets import find_sheets
from tests.extract.papers import (
    BODY,
    codes,
    dec_leaf,
    dep_sheet,
    pdf,
    refs,
    shared_start,
    text,
    words,
)


def fused_sheet(line, code="SGS"):
    return dep_sheet(f"{BODY}\n{line}\n", "7476", "7274", "June December 1, 2022", code)


def clean_sheet(line, code="SGS"):
    return dep_sheet(f"{BODY}\n{line}\n", code=code)


def old_side(fused, clean):
    found = find_sheets(text(clean_sheet(clean), fused_sheet(fused)))
    assert refs(found) == ["dep/SGS@76", "dep/SGS@76", "dep/SGS@74"]
    return found.sheets[2]


def doubts(sheet):
    return [span.text for line in sheet.lines for span in spans_of(line) if span.doubt]


@pytest.mark.parametrize(
    ("fused", "new", "old"),
    [
        ("11.41612.811¢", "12.811¢", "11.416¢"),
        ("12.81111.416¢", "12.811¢", "11.416¢"),
        ("$7.40$8.42", "$8.42", "$7.40"),
        ("$13.5143", "$13.43", "$13.51"),
        ("$0.000089", "$0.00009", "$0.00008"),
        ("$1.01-15", "$1.15", "$1.01"),
        ("0.01 3 4 ¢", "0.013 ¢", "0.014 ¢"),
        ("4 <del>7.23</del> <u>51.16</u>", "51.16", "47.23"),
        ("44 <u>.97</u> 53.10", "53.10", "44.97"),
        ("0. <del>046</del> <u>72</u> <u>9</u>", "0.729", "0.046"),
        ("(0. <del>015)</del> 9 <u>72</u>", "0.972", "(0.015)"),
        ("(0. <u>185</u> 06 6)", "(0.066)", "(0.185)"),
        ("0.185(0.066)", "(0.066)", "0.185"),
        ("-0.1230.456", "0.456", "-0.123"),
        ("0.123-0.456", "-0.456", "0.123"),
        (r"$\frac{7.50}{8.05}$", "8.05", "7.50"),
        ("$999.501,020.00", "$1,020.00", "$999.50"),
        ("104/1/235", "4/1/25", "10/1/23"),
        ("7501,000", "1,000", "750"),
        ("6:007:30", "7:30", "6:00"),
        ("MayJune", "June", "May"),
        ("May June", "June", "May"),
    ],
)
def test_the_old_value_is_what_the_clean_copy_leaves_of_the_fused_one(fused, new, old):
    sheet = old_side(f"Other Charge {fused} for each", f"Other Charge {new} for each")
    assert words(sheet)[-1] == f"Other Charge {old} for each"
    assert (doubts(sheet), codes(sheet)) == ([], [])


@given(st.integers(100, 99999), st.integers(-30, 30), st.integers(2, 5), st.booleans())
def test_a_split_is_right_or_has_a_rival(units, percent, decimals, whole):
    old, new = (f"{n / 10**decimals:.{decimals}f}" for n in (units, units * (100 + percent) // 100))
    assume(old != new)
    shared = 0 if whole else len(shared_start(old, new))
    half = other_figure(old + new[shared:], new, first=True)
    assert old in (half.text, half.rival)


def test_the_old_version_has_its_own_identity_and_cites_the_redline():
    old = old_side("Demand $4.104.35 per kW", "Demand $4.35 per kW")
    assert (old.identity.supersedes, old.identity.effective) == ("72", date(2022, 6, 1))
    assert all(old.origin.first <= line.number <= old.origin.last for line in old.lines)


@pytest.mark.parametrize(
    ("version", "supersedes", "new", "old", "older"),
    [
        ("27A28", "27A", "28", "27A", "27"),
        ("23", "+2", "3", "2", "1"),
        ("746", "724", "76", "74", "72"),
        ("910", "89", "10", "9", "8"),
    ],
)
def test_fused_versions_are_split(version, supersedes, new, old, older):
    redline = dep_sheet(BODY, version, supersedes, "December 1, 20212022")
    identity = find_sheets(text(redline, dep_sheet(BODY, new, old))).sheets[1].identity
    assert (identity.version, identity.supersedes) == (old, older)
    assert identity.effective == date(2021, 12, 1)


def test_columns_flattened_in_another_order_still_match():
    old = old_side("Summer 9.109.50 Winter 7.007.25", "Winter 7.25 Summer 9.50")
    assert words(old)[-1] == "Winter 7.00 Summer 9.10"


def test_a_footnote_mark_is_not_a_replaced_digit():
    assert words(old_side("Lamp $6.26 1 each", "Lamp $6.26<sup>1</sup> each"))[-1].startswith(
        "Lamp $6.26"
    )


def test_a_stray_digit_beside_a_whole_number_changes_nothing():
    assert words(old_side("Lamp $6.26 for 8 59 kWh", "Lamp $6.26 for 59 kWh"))[-1].endswith(
        " 59 kWh"
    )


def test_a_price_that_the_clean_copy_broke_is_mended_from_the_redline_and_reported():
    document = text(clean_sheet("Meter Charge $4.1: 5"), fused_sheet("Meter Charge $4.15"))
    assert {words(sheet)[-1] for sheet in find_sheets(document).sheets} == {"Meter Charge $4.15"}
    assert "copies-disagree" in codes(extract_filing(document).records[0])


def test_an_ambiguous_split_is_in_doubt():
    # Either .21 became .33, or 1.2 became 1.3 before a 3 that stayed.
    assert doubts(old_side("Fee $1.21.33 each", "Fee $1.33 each")) == ["$1.23"]


def test_a_figure_that_the_redline_lacks_is_in_doubt_and_disputes_the_clean_copy():
    document = text(clean_sheet("Demand $4.35 per kW"), fused_sheet("Demand $4.104.85 per kW"))
    assert doubts(find_sheets(document).sheets[2]) == ["$4.35"]
    assert "copies-disagree" in codes(extract_filing(document).records[0])


@pytest.mark.parametrize(
    "extra", ["Meter Charge $2.00 per month", "Farms must give written notice first.", "It is not."]
)
def test_what_only_the_redline_has_is_a_finding(extra):
    assert codes(old_side(f"It is.\n{extra}", "It is.")) == ["redline-unaligned"]


def test_a_sheet_that_alone_reads_another_old_figure_is_a_finding():
    olds = {"A": "1.41", "B": "1.41", "C": "1.41", "D": "1.44"}
    sheets = [clean_sheet("Levy $1.55 each", code) for code in olds]
    sheets += [fused_sheet(f"Levy ${old}55 each", code) for code, old in olds.items()]
    flagged = [(s.identity.ref, codes(s)) for s in find_sheets(text(*sheets)).sheets if s.findings]
    assert flagged == [("dep/D@74", ["redline-outlier"])]


LEAF = dec_leaf(
    BODY.replace("12.811", "12.811950"),
    revision="Forty-ThirdFourth Revised",
    supersedes="Forty-SecondThird Revised",
    effective="Effective for service rendered on and after JanuaryApril 1, 20178",
)


@pytest.mark.parametrize("medium", [text, pdf])
def test_with_nothing_to_align_with_a_redline_gives_a_finding_and_no_record(medium):
    found = find_sheets(medium(LEAF), previous=lambda *version: None)
    assert (found.sheets, codes(found)) == ((), ["redline-unsplit"])


@pytest.mark.parametrize("medium", [text, pdf])
def test_the_catalogues_previous_version_gives_the_new_one(medium):
    (stored,) = extract_filing(text(dec_leaf())).records
    catalogue = {("dec", "RS", "43"): stored}
    (new,) = extract_filing(medium(LEAF), previous=lambda *key: catalogue.get(key)).records
    assert (new.ref, new.supersedes, new.effective) == ("dec/RS@44", "43", date(2018, 4, 1))
    assert [str(charge.price) for charge in new.charges] == ["21.00", "0.12950"]
    assert (new.recovered, new.findings) == (True, ())


def test_a_misread_fused_version_names_no_record():
    found = find_sheets(text(dep_sheet(version="4476", supersedes="2274")))
    assert (found.sheets, codes(found)) == ((), ["redline-unsplit"])


def test_the_catalogue_is_asked_only_about_a_lone_redline():
    def refuse(*version):
        raise AssertionError(version)

    assert len(find_sheets(text(clean_sheet(""), fused_sheet("")), previous=refuse).sheets) == 3


def test_a_fused_figure_under_sound_stamps_holds_the_sheet_back():
    (sheet,) = find_sheets(text(clean_sheet("Demand $4.104.35 per kW"))).sheets
    assert codes(sheet) == ["redline-unsplit"]
