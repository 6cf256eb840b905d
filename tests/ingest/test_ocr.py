import io
import re

import numpy as np
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from ingest.ocr import figures
from ingest.ocr.engine import Word
from ingest.ocr.recognise import REDLINE
from ingest.read import read_document
from ingest.render import render_page
from ingest.reread import words_in_boxes
from tests.ingest.typeset import Sheet, picture, scanned, shown, spans_of

RATES = [
    "The monthly bill is the sum of these charges:",
    "Customer charge of $21.00 for each meter",
    "Energy charge of 6.037¢ for the first 1,250 kWh",
    "Demand credit of ($0.397) for every kilowatt",
]


def read(data):
    return read_document(data, "scan.pdf").pages[0]


def rates():
    return Sheet().lines(*RATES).pdf()


@pytest.mark.parametrize(("turn", "lean"), [(0, 1.5), (90, -3), (180, 0.6), (270, 0)])
def test_a_speckled_scan_is_straightened_and_read_without_doubt(turn, lean):
    page = read(scanned(picture(rates(), turn=turn, lean=lean, specks=150)))
    assert shown(page.lines) == RATES
    assert (page.scanned, page.problems, page.width) == (True, (), pytest.approx(612, abs=1))
    assert not any(span.doubt for span in spans_of(page))
    assert page.lines[0].box[:2] == pytest.approx((72, 91), abs=2)


def test_a_box_on_a_turned_scan_is_shown_and_read_again_in_the_same_place():
    data = scanned(picture(rates(), turn=90, lean=2))
    (box,) = (span.box for span in spans_of(read(data)) if span.text == "$21.00")
    (words,) = words_in_boxes(data, [(1, box)])
    assert (words.new, words.scanned) == ("$21.00", True)
    image = Image.open(io.BytesIO(render_page(data, 1, scale=1)))
    assert np.asarray(image.crop(box)).mean() < 235


@pytest.mark.parametrize("hidden", ["invisible", "behind the picture"])
def test_a_scans_own_text_layer_is_not_trusted(hidden):
    sheet = Sheet()
    sheet.write(72, 113, "Customer charge of $21,00", mode=3 if hidden == "invisible" else 0)
    sheet.canvas.drawImage(ImageReader(picture(rates())), 0, 0, 612, 792)
    assert shown(read(sheet.pdf()).lines) == RATES


def test_a_picture_of_prices_among_real_text_is_read_in_its_place():
    sheet = Sheet().lines("Above the picture", y=60).lines("Below the picture", y=260)
    sheet.canvas.drawImage(
        ImageReader(picture(rates()).crop((0, 200, 1700, 600))), 0, 576, 612, 144
    )
    assert shown(read(sheet.pdf()).lines) == ["Above the picture", *RATES, "Below the picture"]


def test_a_scan_keeps_its_table_leaders_and_outline():
    sheet = Sheet().lines("Customer charge" + "." * 40 + " $21.00", y=60)
    sheet.lines("III.", y=80).lines("Lighting prices", x=110, y=80)
    sheet.grid([72, 200, 300], [100, 132, 150])
    sheet.lines("Streets and", "highways", x=76, y=113).lines("$7.87", x=210, y=119)
    sheet.lines("Homes", x=76, y=145).lines("$1.55", x=210, y=145)
    assert shown(read(scanned(picture(sheet.pdf(), lean=1))).lines) == [
        "Customer charge | $21.00",
        "III. | Lighting prices",
        "Streets and highways | $7.87",
        "Homes | $1.55",
    ]


@pytest.mark.parametrize(
    ("old", "colour"), [("11.416", (0, 0, 0)), ("51", (0, 0, 0)), ("", (0.8, 0, 0))]
)
def test_a_scanned_redline_is_never_taken_for_clean(old, colour):
    sheet = Sheet().lines(*RATES)
    x = sheet.marked(sheet.write(72, 200, "Price 1."), 200, old, struck=True, colour=colour)
    sheet.marked(x, 200, "43", struck=False, colour=colour)
    assert REDLINE in read(scanned(picture(sheet.pdf()))).problems


def test_a_footnote_number_is_not_taken_for_a_digit_of_the_price():
    sheet = Sheet().lines(*RATES)
    sheet.write(sheet.write(72, 200, "Each lamp is 6.26"), 196, "2", size=7.5)
    spans = spans_of(read(scanned(picture(sheet.pdf()))))
    (price,) = (span for span in spans if span.text.startswith("6.26"))
    assert price.text == "6.26" or price.doubt


def test_a_figure_that_reads_two_ways_is_doubtful(monkeypatch):
    monkeypatch.setattr(figures, "read_line", lambda image: [Word("$27.00", 90, 0, 1)])
    doubts = [span.doubt for span in spans_of(read(scanned(picture(rates())))) if span.doubt]
    assert 'OCR read this figure both as "$27.00" and as "$21.00"' in doubts


def test_a_blank_scan_has_no_lines():
    page = read(scanned(picture(Sheet().lines(" ").pdf(), specks=200)))
    assert (page.lines, page.problems) == ((), ())


@pytest.mark.parametrize("size", [(1, 1), (9, 700), (700, 9), (400, 400)])
@pytest.mark.parametrize("grain", [0, 2, 14])
def test_a_picture_that_is_not_print_gives_no_sure_price(size, grain):
    noise = np.random.default_rng(grain).random((400 // (grain or 400),) * 2) > 0.45 + (not grain)
    image = Image.fromarray(noise).resize(size).convert("L")
    page = read(scanned(image))
    assert not [span.text for span in spans_of(page) if "$" in span.text and not span.doubt]


def test_a_page_whose_font_hides_its_characters_is_read_by_ocr():
    data = Sheet("Vera", pageCompression=0).lines(*RATES).pdf()
    private = re.sub(rb"(<[0-9A-F]{2}> <)00", rb"\g<1>E0", data)
    page = read(private)
    assert (shown(page.lines), page.scanned) == (RATES, True)


def test_a_stamp_of_real_text_on_a_scan_is_kept_exactly():
    sheet = Sheet("Courier", 7)
    sheet.canvas.drawImage(ImageReader(picture(rates(), lean=1)), 0, 0, 612, 792)
    sheet.write(72, 30, "Received: 01/29/2010 Il1|O0")
    assert shown(read(sheet.pdf()).lines) == ["Received: 01/29/2010 Il1|O0", *RATES]
