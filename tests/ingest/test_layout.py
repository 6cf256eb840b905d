import io
import textwrap

import pypdfium2 as pdfium
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfbase.pdfmetrics import stringWidth

from ingest.layout.page import PRICED_ASIDE
from ingest.read import read_document
from tests.ingest.typeset import FONTS, PROSE, Sheet, shown, spans_of

fonts = st.sampled_from(FONTS)
prices = st.decimals("0.01", "9999", places=2).map("{:,}".format)


@given(font=fonts, stretch=st.floats(0, 12))
def test_justified_prose_is_one_cell_however_far_it_is_stretched(font, stretch):
    sheet = Sheet(font, 10)
    sheet.write(72, 100, "the charge is $4.50 for each.  Bills are due", spacing=stretch)
    assert shown(sheet.read().lines) == ["the charge is $4.50 for each. Bills are due"]


@given(font=fonts, row=st.lists(prices, min_size=1, max_size=4), gap=st.floats(1.8, 4))
def test_columns_of_prices_are_cells(font, row, gap):
    sheet = Sheet(font, 9)
    x = sheet.write(72, 100, "Basic charge")
    for price in row:
        x = sheet.write(x + 9 * gap, 100, f"${price}")
    assert shown(sheet.read().lines) == [" | ".join(["Basic charge", *(f"${p}" for p in row)])]


def test_a_list_marker_before_a_tab_is_a_cell():
    sheet = Sheet()
    sheet.write(sheet.write(72, 100, "B.") + 7, 100, "Energy charge for the month")
    assert shown(sheet.read().lines) == ["B. | Energy charge for the month"]


@pytest.mark.parametrize(
    ("printed", "cells"),
    [
        ("Customer charge..........$21.00", "Customer charge | $21.00"),
        ("Customer charge . . . . . . 21.00", "Customer charge | 21.00"),
        ("Energy.......... .0412", "Energy | .0412"),
        ("Energy...........0412", "Energy | .0412"),
        ("Energy..........0.0412", "Energy | 0.0412"),
        ("Energy________$4.12", "Energy | $4.12"),
        ("Energy-------- 0.0412", "Energy | 0.0412"),
        ("Order dated ______, 2017", "Order dated ______, 2017"),
        ("Energy…………4.12", "Energy | 4.12"),
    ],
)
def test_a_dot_leader_ends_a_cell_and_takes_no_decimal_point_with_it(printed, cells):
    assert shown(Sheet().lines(printed).read().lines) == [cells]


def test_a_lone_dollar_sign_joins_its_figure():
    sheet = Sheet().lines("Pole").lines("$", x=200).lines("4.15", x=250)
    assert shown(sheet.read().lines) == ["Pole | $ 4.15"]


def test_superscripts_stay_on_their_line():
    sheet = Sheet().lines("First line", "$6.26")
    sheet.write(72 + stringWidth("$6.26", "Times-Roman", 11), 109, "1", size=7)
    sheet.write(sheet.write(72, 196, "1", size=6), 200, " Closed to new customers", size=9)
    assert shown(sheet.read().lines) == ["First line", "$6.26^1", "^1 Closed to new customers"]


def test_a_small_price_set_a_little_high_is_no_superscript():
    sheet = Sheet()
    sheet.write(sheet.write(72, 100, "Pole") + 4, 97, "4.15", size=8)
    assert shown(sheet.read().lines) == ["Pole 4.15"]


def test_a_price_that_runs_sideways_on_an_upright_page_is_reported():
    sheet = Sheet().lines("The charges are in the table at the side.")
    sheet.canvas.rotate(90)
    sheet.canvas.drawString(300, -400, "Pole $4.15")
    assert sheet.read().problems == (PRICED_ASIDE,)


def test_lines_carry_their_size_weight_and_the_space_above_them():
    sheet = Sheet().lines("One", "Two", "", "Three")
    sheet.write(72, 200, "RATE", font="Helvetica-Bold", size=14)
    page = sheet.read()
    assert [line.after_blank for line in page.lines] == [False, False, True, True]
    assert [line.size for line in page.lines] == [11, 11, 11, 14]
    assert [span.bold for span in spans_of(page)] == [False, False, False, True]
    assert page.lines[0].box == pytest.approx((72, 91.2, 90.3, 102.2), abs=0.2)


def test_a_ruled_row_is_one_line_with_its_wrapped_text_and_merged_cells():
    sheet = Sheet()
    sheet.grid([72, 400], [80, 100])
    sheet.grid([72, 200, 300, 400], [100, 132, 150])
    sheet.lines("Monthly charges", x=180, y=94).lines("Streets and", "highways", x=76, y=112)
    sheet.lines("$7.87", x=210, y=119).lines("Homes", x=76, y=145).lines("$1.55", x=310, y=145)
    lines = sheet.lines("After the table", y=180).read().lines
    assert shown(lines) == [
        "Monthly charges",
        "Streets and highways | $7.87",
        "Homes | $1.55",
        "After the table",
    ]
    columns = [[cell.columns for cell in line.cells] for line in lines]
    assert columns == [[(0, 2)], [(0, 0), (1, 1)], [(0, 0), (2, 2)], [None]]
    assert lines[1].cells[1].box == (200, 100, 300, 132)
    assert lines[0].table == lines[2].table is not lines[3].table


def test_unruled_rows_between_upright_rules_stay_apart():
    sheet = Sheet()
    sheet.grid([72, 200, 300], [85, 135])
    sheet.lines("First 750 kWh", "All other kWh", x=76).lines("12.811¢", "10.566¢", x=210)
    assert shown(sheet.read().lines) == ["First 750 kWh | 12.811¢", "All other kWh | 10.566¢"]


def test_a_grid_that_would_cut_through_a_word_is_read_as_printed():
    sheet = Sheet()
    sheet.grid([72, 150, 230], [85, 118, 135])
    sheet.lines("Price per kWh", x=120).lines("4.15", x=80, y=130).lines("3.90", x=160, y=130)
    assert shown(sheet.read().lines) == ["Price per kWh", "4.15 | 3.90"]


def test_a_few_words_justified_in_a_narrow_column_are_one_cell():
    sheet = Sheet()
    sheet.write(72, 100, "The official notwithstanding", spacing=30)
    assert shown(sheet.read().lines) == ["The official notwithstanding"]


def test_labels_beside_a_grid_stay_with_their_rows():
    sheet = Sheet()
    sheet.grid([200, 250, 300], [88, 103, 118])
    sheet.lines("Summer", "Winter").lines("1.10", "1.20", x=205).lines("2.10", "2.20", x=255)
    assert shown(sheet.read().lines) == ["Summer | 1.10 | 2.10", "Winter | 1.20 | 2.20"]


def test_a_frame_with_a_strip_for_change_codes_is_no_table():
    sheet = Sheet().lines(*[PROSE[:70]] * 30).lines("(I)", x=548)
    sheet.grid([60, 540, 570], [60, 700])
    page = sheet.read()
    assert [(line.text, line.table) for line in page.lines] == [(PROSE[:70].strip(), None)] * 30
    assert shown(page.asides) == ["(I)"]


def test_two_columns_of_prose_are_read_one_after_the_other():
    left, right = (textwrap.wrap(text * 4, 48) for text in (PROSE, PROSE[8:]))
    sheet = Sheet().lines(*left).lines(*right, x=320)
    sheet.write(220, 70, "A TITLE ACROSS BOTH COLUMNS")
    assert shown(sheet.read().lines) == ["A TITLE ACROSS BOTH COLUMNS", *left, *right]


def test_seasons_side_by_side_stay_side_by_side():
    rows = [f"{n}.037¢ per kWh for the next block" for n in range(14)]
    sheet = Sheet().lines(*rows).lines(*rows, x=320)
    assert shown(sheet.read().lines) == [f"{row} | {row}" for row in rows]


@given(font=fonts, offset=st.floats(0, 0.6), by_glyph=st.booleans())
def test_text_drawn_twice_for_bold_is_read_once(font, offset, by_glyph):
    sheet, x = Sheet(font), 72
    for piece in "Bill 1100.55" if by_glyph else ["Bill 1100.55"]:
        sheet.write(x + offset, 100, piece)
        x = sheet.write(x, 100, piece)
    assert shown(sheet.read().lines) == ["Bill 1100.55"]


def test_an_overprinted_stamp_is_not_shuffled_into_the_text():
    sheet = Sheet().lines("Issued by the President of the Company", x=150)
    sheet.write(72, 101, "Cancelled effective 01/31/2011", font="Courier", size=8)
    assert sorted(shown(sheet.read().lines)) == [
        "Cancelled effective 01/31/2011",
        "Issued by the President of the Company",
    ]


def test_stamps_and_watermarks_are_set_aside():
    sheet = Sheet().lines("The charge is $21.00", "for each month")
    sheet.write(72, 120, "DRAFT", size=72, colour=(0.8, 0.8, 0.8))
    sheet.canvas.rotate(-90)
    sheet.canvas.drawString(-700, 590, "OFFICIAL COPY")
    page = sheet.read()
    assert shown(page.lines) == ["The charge is $21.00", "for each month"]
    assert shown(page.asides) == ["DRAFT", "OFFICIAL COPY"]
    assert page.asides[1].box[:2] == pytest.approx((587.6, 92), abs=0.3)


def test_text_that_cannot_be_seen_is_not_read():
    sheet = Sheet().lines("Seen")
    sheet.write(72, 120, "unpainted", mode=3)
    sheet.write(72, 140, "white", colour=(1, 1, 1))
    sheet.write(700, 140, "off the page")
    sheet.canvas.rect(70, 792 - 165, 100, 18, fill=1)
    sheet.write(72, 160, "On black", colour=(1, 1, 1))
    assert shown(sheet.read().lines) == ["Seen", "On black"]


def test_letter_spacing_and_ligatures_are_spelt_plainly():
    sheet = Sheet("Vera").lines("ﬁrst ﬂoor −0.015")
    sheet.write(72, 140, "MONTHLY RATE", charSpace=2.5)
    assert shown(sheet.read().lines) == ["first floor -0.015", "MONTHLY RATE"]


def test_a_type_3_font_in_units_of_its_own_is_measured_by_its_glyphs():
    text = b"BT /F 0.1 Tf 72 700 Td (11 1) Tj 100 0 Td (1) Tj ET"
    data = (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font"
        b"<</F<</Type/Font/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 0 50 70]"
        b"/FirstChar 32/LastChar 49/Widths[25 %b 50]/Encoding<</Differences[32/space 49/one]>>"
        b"/ToUnicode 6 0 R/CharProcs<</one 5 0 R>>>>>>>>>>endobj\n"
        b"4 0 obj<<>>stream\n%b\nendstream endobj\n"
        b"5 0 obj<<>>stream\n50 0 20 0 30 70 d1 20 0 10 70 re f\nendstream endobj\n"
        b"6 0 obj<<>>stream\n1 beginbfrange <20> <31> <0020> endbfrange\nendstream endobj\n"
        b"trailer<</Root 1 0 R>>\n%%%%EOF"
    ) % (b"0 " * 16, text)
    (line,) = read_document(data, "bitmaps.pdf").pages[0].lines
    assert (shown([line]), line.size) == (["11 1 | 1"], 10)


def test_the_symbol_font_gives_its_symbols():
    sheet = Sheet().lines("Demand")
    sheet.write(112, 100, "≥", font="Symbol")
    assert read_document(sheet.pdf(), "sheet.pdf").pages[0].lines[0].text == "Demand ≥"


def test_text_and_marks_inside_a_scaled_form_are_placed_on_the_page():
    sheet = Sheet(size=20)
    sheet.canvas.beginForm("leaf")
    sheet.marked(100, 192, "7.33", struck=True)
    sheet.canvas.endForm()
    sheet.canvas.saveState()
    sheet.canvas.transform(0.5, 0, 0, 0.5, 50, 100)
    sheet.canvas.doForm("leaf")
    sheet.canvas.restoreState()
    (line,) = sheet.read().lines
    assert (shown([line]), line.size, line.box) == (["[-7.33-]"], 10, (100, 384, 117.5, 394))


def test_a_filled_in_form_field_is_read_in_its_place():
    sheet = Sheet("Helvetica").lines("Customer charge")
    sheet.canvas.acroForm.textfield("$21.00", x=200, y=688, height=16, fontSize=11, borderWidth=0)
    assert shown(sheet.read().lines) == ["Customer charge | $21.00"]


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_turned_and_cropped_page_is_measured_upright(rotation, reader):
    sheet = Sheet().lines("cropped away", y=10)
    sheet.marked(72, 100, "7.33", struck=True)
    pdf, output = pdfium.PdfDocument(sheet.pdf()), io.BytesIO()
    pdf[0].set_cropbox(20, 30, 600, 762)
    pdf[0].set_rotation(rotation)
    pdf.save(output)
    (page,) = read_document(output.getvalue(), "turned.pdf", reader=reader).pages
    assert (shown(page.lines), page.width, page.height) == (["[-7.33-]"], 580, 732)
    assert page.lines[0].box == pytest.approx((52, 61.2, 71.2, 72.2), abs=0.11)


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
def test_a_glyph_that_its_font_does_not_name_is_doubtful(reader):
    sheet = Sheet(pageCompression=0).lines("The charge is 4.1Z0 a month")
    data = sheet.pdf().replace(b"4.1Z0", b"4.1\x010")
    (page,) = read_document(data, "odd.pdf", reader=reader).pages
    assert [span.text for span in spans_of(page) if span.doubt] == ["4.1\ufffd0"]
    assert "does not identify" in page.problems[0]
