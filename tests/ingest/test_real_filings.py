import io

import pypdfium2 as pdfium
import pytest

from extract.filing import extract_filing
from ingest.read import read_document
from tests.ingest.typeset import shown, spans_of


def excerpt(shared, pattern, *numbers):
    (path,) = (shared / "filings").glob(pattern)
    part, output = pdfium.PdfDocument.new(), io.BytesIO()
    part.import_pages(pdfium.PdfDocument(path), [number - 1 for number in numbers] or None)
    part.save(output)
    return output.getvalue()


@pytest.mark.parametrize(
    ("pattern", "numbers"),
    [
        ("pdf/dep-2022*", (3, 4, 58, 82, 95, 96, 150, 175)),
        ("pdf/dec-2017*", (29, 30)),
        ("awkward/lge*", (15, 92, 113)),
        ("awkward/hawaii*", (7, 25, 35)),
        *((f"other-states/{name}*", ()) for name in ("aes", "duke", "ent", "port", "*rev03")),
    ],
)
def test_both_readers_give_the_same_words_cells_and_marks(shared, pattern, numbers):
    data = excerpt(shared, pattern, *numbers)
    fast, reference = (
        [shown(page.lines + page.asides) for page in read_document(data, "x", reader=reader).pages]
        for reader in ("pdfium", "pdfplumber")
    )
    assert fast == reference


@pytest.mark.parametrize(
    ("pattern", "number", "prices"),
    [
        ("pdf/dep-2009*", 2, "$7.48 $1.00 6.037¢ 4.834¢ 3.845¢ $3.22/month $32.20/month"),
        ("other-states/dominion*", 2, "$119.91 $0.940 $0.709 $0.141 0.0055¢ $10.537 $10.265"),
        ("other-states/dominion*", 3, "$0.597 ($0.397) ($0.300) $2.371 2.310 0.3814¢ 0.2568¢"),
    ],
)
def test_a_scans_prices_are_read_rightly_and_without_doubt(shared, pattern, number, prices):
    (page,) = read_document(excerpt(shared, pattern, number), "scan.pdf").pages
    assert set(prices.split()) <= {span.text for span in spans_of(page) if not span.doubt}
    assert page.problems == ()


def test_a_scans_references_to_paragraphs_keep_their_numerals(shared):
    (page,) = read_document(excerpt(shared, "other-states/dominion*", 5), "scan.pdf").pages
    assert {"VIII.", "VII.A.,", "II.B.1.", "II.B.4."} <= {span.text for span in spans_of(page)}


def test_words_balloons_give_both_sides_of_each_figure(shared):
    (page,) = read_document(excerpt(shared, "awkward/hawaii*", 35), "blackline.pdf").pages
    assert "0.014{+663+}[-389-] million" in " ".join(shown(page.lines))
    assert not any("Deleted" in line.text for line in page.lines)


def test_a_stamp_that_is_an_annotation_is_set_aside(shared):
    (page,) = read_document(excerpt(shared, "other-states/aes*", 1), "rate.pdf").pages
    assert "April 7, 2021" in shown(page.asides)


def test_both_readers_give_the_same_records(shared):
    def without_boxes(value):
        if isinstance(value, dict):
            return {key: without_boxes(each) for key, each in value.items() if key != "box"}
        return [*map(without_boxes, value)] if isinstance(value, list | tuple) else value

    data = excerpt(shared, "pdf/dep-2022*", *range(1, 13), *range(95, 105))
    fast, reference = (
        extract_filing(read_document(data, "filing.pdf", reader=reader)).records
        for reader in ("pdfium", "pdfplumber")
    )
    assert {"dep/SGS@74", "dep/SGS@76"} <= {record.ref for record in fast}
    assert without_boxes([record.model_dump() for record in fast]) == without_boxes(
        [record.model_dump() for record in reference]
    )
