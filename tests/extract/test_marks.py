"""Redlines whose marks can be seen."""

from datetime import date

import pytest

from extract.lines import spans_of
from extract.sheets import find_sheets
from ingest.document import Cell, Line, Span
from tests.extract.papers import BLACK, BLUE, BODY, Style, codes, dep_sheet, pdf, refs, text, words

ALL_BLACK = Style(deleted=BLACK, inserted=BLACK)
STYLES = [Style(), Style(inserted=BLUE, bars=True), ALL_BLACK]


def redline(line):
    return dep_sheet(
        f"{BODY}\n{line}\n", "[-74-]{+76+}", "[-72-]{+74+}", "[-June -]{+December+} 1, 2022"
    )


def sides(line, style):
    new, old = find_sheets(pdf(redline(line), style=style)).sheets
    return " / ".join(words(old)[5:]), " / ".join(words(new)[5:])


def test_a_redline_alone_gives_both_versions():
    new, old = find_sheets(pdf(redline(""))).sheets
    assert [(s.identity.ref, s.identity.supersedes, s.origin.side) for s in (new, old)] == [
        ("dep/SGS@76", "74", "redline-new"),
        ("dep/SGS@74", "72", "redline-old"),
    ]
    assert (old.identity.effective, new.identity.effective) == (date(2022, 6, 1), date(2022, 12, 1))


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("line", "old", "new"),
    [
        ("Demand $13.[-51-]{+43+} per kW", "Demand $13.51 per kW", "Demand $13.43 per kW"),
        ("Fuel {+0.013+}[-0.014-]¢ per kWh", "Fuel 0.014¢ per kWh", "Fuel 0.013¢ per kWh"),
        ("Fuel [-(-]0.[-015)-]{+972+} cents", "Fuel (0.015) cents", "Fuel 0.972 cents"),
        ("It is [-not -]open to farms.", "It is not open to farms.", "It is open to farms."),
        ("It is {+not +}open to farms.", "It is open to farms.", "It is not open to farms."),
        ("{+Meter Charge $2.00 per month+}", "", "Meter Charge $2.00 per month"),
        ("[-Meter Charge $2.00 per month-]", "Meter Charge $2.00 per month", ""),
        ("__MINIMUM BILL__\nNone.", "MINIMUM BILL / None.", "MINIMUM BILL / None."),
        ("A. __Meter Fee__: $[-1-]{+2+}.00", "A. Meter Fee: $1.00", "A. Meter Fee: $2.00"),
    ],
)
def test_each_side_reads_as_a_clean_copy(line, old, new, style):
    assert sides(line, style) == (old, new)


def test_a_link_is_not_an_insertion():
    document = pdf(redline("See {+www.example.com+} for hours."), style=Style())
    page = document.pages[0]

    def blue(cell):
        spans = (s._replace(colour=0x0000EE) if "www" in s.text else s for s in cell.spans)
        return cell._replace(spans=tuple(spans))

    lines = tuple(line._replace(cells=tuple(map(blue, line.cells))) for line in page.lines)
    old = find_sheets(document._replace(pages=(page._replace(lines=lines),))).sheets[1]
    assert words(old)[-1] == "See www.example.com for hours."


def test_no_strike_is_left_and_a_figure_keeps_a_box_on_its_own_digits():
    new, old = find_sheets(pdf(redline("Meter Fee [-1.25-] {+2.50+} dollars"))).sheets
    before, after = (list(spans_of(sheet.lines[-1]))[2] for sheet in (old, new))
    assert (before.text, after.text) == ("1.25", "2.50")
    assert before.box[2] < after.box[0]
    assert not any(span.struck for s in (old, new) for line in s.lines for span in spans_of(line))


def test_a_lone_underlined_figure_in_black_is_in_doubt_on_the_old_side():
    old = find_sheets(pdf(redline("Total\t__4.25__"), style=ALL_BLACK)).sheets[1]
    assert [span.text for span in spans_of(old.lines[-1]) if span.doubt] == ["4.25"]


def test_where_only_deletions_are_marked_the_old_side_is_found_by_alignment():
    page = redline("Demand $[-4.10-]{+4.35+} per kW").replace("{+", "").replace("+}", "")
    found = find_sheets(pdf(page))
    assert refs(found) == ["dep/SGS@76", "dep/SGS@74"]
    assert [words(s)[-1] for s in found.sheets] == ["Demand $4.35 per kW", "Demand $4.10 per kW"]


def test_an_untracked_header_leaves_the_old_version_undated():
    new, old = find_sheets(pdf(dep_sheet(BODY.replace("21.00", "[-19-]{+21+}.00")))).sheets
    assert (old.identity.ref, old.identity.effective) == ("dep/SGS@74", None)
    assert (codes(old), codes(new)) == (["no-effective-date"], [])


def test_a_stray_strike_makes_no_version():
    found = find_sheets(pdf(dep_sheet() + "^Issued by A. [-S-]igner"))
    assert [sheet.origin.side for sheet in found.sheets] == ["clean"]


def test_markdown_marks_are_read_where_they_are_complete():
    page = redline("Demand $[-4.10-]{+4.35+} per kW")
    for mark, tag in (("[-", "<del>"), ("-]", "</del>"), ("{+", "<ins>"), ("+}", "</ins>")):
        page = page.replace(mark, tag)
    found = find_sheets(text(page))
    assert refs(found) == ["dep/SGS@76", "dep/SGS@74"]
    assert [words(s)[-1] for s in found.sheets] == ["Demand $4.35 per kW", "Demand $4.10 per kW"]


def test_balloons_that_could_not_be_put_back_are_reported():
    document = pdf(dep_sheet())
    balloon = Line((Cell((Span("Deleted:"), Span("19"))),), page=1)
    found = find_sheets(document._replace(pages=(document.pages[0]._replace(asides=(balloon,)),)))
    assert [sheet.origin.side for sheet in found.sheets] == ["redline-new"]
    assert codes(found) == ["balloon-redline"]


def test_the_old_side_of_a_proposal_is_the_approved_version():
    found = find_sheets(pdf("Proposed Tariff Changes", redline(""), style=Style(size=11)))
    assert refs(found) == ["dep/SGS@76-proposed", "dep/SGS@74"]
