import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfbase.pdfdoc import PDFString

from ingest.layout.balloons import UNPLACED
from ingest.layout.page import COMMENTED
from ingest.pdf.drawing import CROSSED_OUT
from ingest.reread import words_in_boxes
from tests.ingest.typeset import FONTS, MARK_STYLES, PROSE, RED, Sheet, shown, spans_of

digits = st.text("0123456789", min_size=1, max_size=3)
BLUE = (0, 0.4, 0.8)


@given(
    font=st.sampled_from(FONTS),
    size=st.integers(7, 14),
    style=st.sampled_from(MARK_STYLES),
    colour=st.sampled_from([RED, BLUE, (0, 0, 0)]),
    parts=st.tuples(digits, digits, digits),
    new_first=st.booleans(),
)
def test_marks_on_part_of_a_number_come_back_exactly(font, size, style, colour, parts, new_first):
    whole, old, new = parts
    sheet = Sheet(font, size).lines("The line above", "", "The line below")
    y = 100 + 1.2 * size
    x = sheet.write(72, y, f"Energy {whole}.")
    for text, struck in [(old, True), (new, False)][:: -1 if new_first else 1]:
        x = sheet.marked(x, y, text, struck=struck, style=style, colour=colour)
    sheet.write(x, y, "¢ per kWh")
    marks = [f"[-{old}-]", f"{{+{new}+}}"][:: -1 if new_first else 1]
    assert shown(sheet.read().lines) == [
        "The line above",
        f"Energy {whole}.{''.join(marks)}¢ per kWh",
        "The line below",
    ]


def test_black_text_takes_the_colour_of_its_mark():
    sheet = Sheet()
    sheet.rule(72, 97, sheet.write(72, 100, "7.33"), 97, RED)
    (span,) = spans_of(sheet.read())
    assert (span.struck, span.colour) == (True, 0xCC0000)


def test_change_bars_dividers_and_box_borders_are_not_marks():
    sheet = Sheet().lines("Header")
    sheet.rule(72, 102, 540, 102)
    sheet.rule(50, 80, 50, 220, RED)
    sheet.grid([70, sheet.write(72, 200, "Boxed words") + 2], [188, 202])
    assert shown(sheet.read().lines) == ["Header", "Boxed words"]


@pytest.mark.parametrize("colour", [RED, (0, 0, 0)])
def test_a_strike_that_fills_a_table_cell_is_no_border(colour):
    sheet = Sheet()
    sheet.grid([72, 204, 255], [88, 106, 124])
    sheet.lines("Pole", x=76, y=101).lines("Arm", x=76, y=119).lines("2.10", x=205, y=119)
    sheet.marked(205, 101, "1,234.5678", struck=True, colour=colour)
    assert shown(sheet.read().lines) == ["Pole | [-1,234.5678-]", "Arm | 2.10"]


def test_a_strike_covers_a_superscript_that_it_passes():
    sheet = Sheet()
    x = sheet.write(sheet.write(72, 100, "5.71"), 96, "2", size=7)
    sheet.rule(72, 97, x, 97, RED)
    assert shown(sheet.read().lines) == ["[-5.71-]^[-2-]"]


def test_a_dashed_strike_is_one_mark_but_two_strikes_spare_the_point_between():
    sheet = Sheet().lines("5.05")
    for x in range(72, 92, 5):
        sheet.rule(x, 97, x + 3, 97, RED)
    point = sheet.write(sheet.marked(72, 140, "1", struck=True), 140, ".")
    sheet.marked(point, 140, "5", struck=True)
    assert shown(sheet.read().lines) == ["[-5.05-]", "[-1-].[-5-]"]


def test_typed_hyphens_strike_the_text_under_them():
    sheet = Sheet("Courier").lines("Rate 4.50 4.75")
    sheet.write(72, 100, "     ----")
    assert shown(sheet.read().lines) == ["Rate [-4.50-] 4.75"]


def test_a_page_that_is_crossed_out_is_reported():
    sheet = Sheet().lines(*[PROSE[:80]] * 8)
    sheet.rule(72, 90, 500, 210)
    assert sheet.read().problems == (CROSSED_OUT,)


def test_a_replacement_that_is_only_in_a_comment_is_reported():
    sheet = Sheet()
    x = sheet.marked(72, 100, "4.50", struck=True, style="annotation")
    sheet.annotate("Caret", (x, 688, x + 5, 696), Contents=PDFString("4.75"))
    page = sheet.read()
    assert (shown(page.asides), page.problems) == (["4.75"], (COMMENTED,))


def ballooned(deleted, connector=True):
    sheet = Sheet("Helvetica", 9)
    x = sheet.marked(sheet.write(50, 100, "Energy 13."), 100, "43", struck=False, colour=BLUE)
    sheet.write(x, 100, " cents per kWh")
    sheet.write(440, 99, f"Deleted: {deleted}", size=7)
    if connector:
        sheet.rule(x, 101.5, 420, 101.5, BLUE)
    return sheet


def test_a_balloons_deletion_is_put_back_and_its_connector_underlines_nothing():
    page = ballooned("51").read()
    assert shown(page.lines) == ["Energy 13.{+43+}[-51-] cents per kWh"]
    assert (shown(page.asides), page.problems) == (["Deleted: 51"], ())


def test_both_sides_of_a_balloon_redline_can_be_read_again():
    data = ballooned("51").pdf()
    (words,) = words_in_boxes(data, [(1, (80, 92, 105, 103))])
    assert (words.old, words.new) == ("13.51", "13.43")


def test_a_balloon_that_is_cut_short_or_has_no_anchor_is_reported():
    for sheet in (ballooned("the whole of ... [1]"), ballooned("51", connector=False)):
        page = sheet.read()
        assert page.problems == (UNPLACED,)
        assert shown(page.lines) == ["Energy 13.{+43+} cents per kWh"]
