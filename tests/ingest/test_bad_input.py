import gzip
import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from reportlab.lib.utils import ImageReader

from ingest import limits
from ingest.errors import ReadError
from ingest.read import read_document
from tests.ingest.typeset import Sheet


def leaf(**options):
    sheet = Sheet(pageCompression=0, **options).lines("Pole", "Arm", x=76).lines("4.15", x=210)
    sheet.grid([72, 200, 300], [88, 103, 118])
    sheet.marked(72, 200, "7.33", struck=True)
    sheet.marked(120, 200, "7.73", struck=False, style="annotation")
    sheet.canvas.showPage()
    return sheet.lines("Second page").pdf()


def zipped(member):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(member, "words")
    return output.getvalue()


def refusal(data):
    with pytest.raises(ReadError) as caught:
        read_document(data, "filing.pdf")
    message = str(caught.value)
    assert message.startswith("filing.pdf ")
    assert message.isprintable()
    return message


LEAF = leaf()
BAD_FILES = {
    "is empty": b"",
    "holds no words": b"\xef\xbb\xbf\r\n",
    "truncated": LEAF[: len(LEAF) // 2],
    "its end is missing": LEAF + b"9 0 obj\n<< /Length",
    "damaged": b"%PDF-1.7\nnothing\n%%EOF",
    "password": leaf(encrypt="secret"),
    "Word document": zipped("word/document.xml"),
    "zip archive": zipped("a.pdf"),
    "an archive": gzip.compress(LEAF, mtime=0),
    "an image": b"\x89PNG\r\n\x1a\n" + bytes(40),
    "RTF": rb"{\rtf1 words}",
    "neither a PDF nor text": bytes(range(256)) * 8,
    "bot challenge": b"<!DOCTYPE html><title>Just a moment...</title>",
    'error page ("404 [2JNot Found")': b"\n<html><title>404 \x1b[2JNot\nFound</title>",
    "an HTML page": b"<html><body>Dockets</body></html>",
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_gets_one_line_with_its_cause(cause):
    assert cause in refusal(BAD_FILES[cause])


def test_content_decides_what_a_file_is_and_not_its_name():
    assert read_document(b"\r\n" + LEAF, "leaf.txt").medium == "pdf"
    assert read_document(b"RATE", "leaf.pdf").medium == "text"


def test_a_pdf_locked_only_against_changes_is_read():
    assert read_document(leaf(encrypt=""), "leaf.pdf").pages[1].lines[0].text == "Second page"


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("MAX_BYTES", LEAF),
        ("MAX_PAGES", LEAF),
        ("MAX_GLYPHS_ON_A_PAGE", LEAF),
        ("MAX_OBJECTS_ON_A_PAGE", LEAF),
        ("MAX_TEXT_BYTES", b"words"),
        ("MAX_TEXT_LINES", b"a\nb\nc"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, data):
    monkeypatch.setattr(limits, limit, 1)
    assert "the limit is" in refusal(data)


def test_a_vast_image_is_refused_before_it_is_decoded():
    sheet = Sheet()
    sheet.canvas.drawImage(ImageReader(Image.new("L", (11111, 1))), 0, 0, 612, 792)
    data = sheet.pdf().replace(b"/Height 1 ", b"/Height 99999 ")
    assert "1,111,088,889 pixels in one image" in refusal(data)


@settings(max_examples=150)
@given(
    edits=st.lists(
        st.tuples(
            st.integers(0, len(LEAF) - 1),
            st.sampled_from([b"", b"0", b"-", b"99999999999", b" ", b"(", b"/", b"\xff", b".0001"]),
        ),
        max_size=8,
    ),
    reader=st.sampled_from(["pdfium", "pdfplumber"]),
)
def test_a_corrupted_pdf_is_read_or_refused(edits, reader):
    data = bytearray(LEAF)
    for place, replacement in edits:
        data[place : place + 1] = replacement
    with suppress(ReadError):
        assert read_document(bytes(data), "leaf.pdf", reader=reader).pages


@given(st.binary(max_size=200))
def test_any_bytes_are_read_or_refused(data):
    with suppress(ReadError):
        assert read_document(data, "file").pages[0].lines
