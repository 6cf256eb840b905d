import io
import multiprocessing
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from ingest.errors import ReadError
from ingest.pdf import library, pages
from ingest.read import read_document
from ingest.render import render_page
from ingest.reread import words_in_boxes
from tests.ingest.typeset import Sheet

forks = pytest.mark.skipif(sys.platform != "linux", reason="pages are read in threads here")


@pytest.fixture(scope="module")
def book():
    sheet = Sheet()
    for number in range(1, 61):
        x = sheet.marked(sheet.write(72, 100, f"Rate {number}."), 100, "51", struck=True)
        sheet.write(sheet.marked(x, 100, "43", struck=False), 96, "1", size=7)
        sheet.canvas.showPage()
    return sheet.pdf()


def test_workers_give_the_same_document_and_report_every_page(book):
    calls = []
    shared_out = read_document(
        book,
        "book.pdf",
        workers=2,
        progress=lambda *call: calls.append(call),
        meanwhile=lambda: calls.append("meanwhile"),
    )
    assert repr(shared_out) == repr(read_document(book, "book.pdf", workers=1))
    assert calls == ["meanwhile", *((done, 60) for done in range(1, 61))]


def test_reopening_a_long_file_to_free_memory_changes_nothing(book, monkeypatch):
    whole = read_document(book, "book.pdf", workers=1)
    monkeypatch.setattr(library, "_PAGES_BEFORE_REOPENING", 7)
    assert read_document(book, "book.pdf", workers=1) == whole


@forks
def test_a_daemon_which_may_have_no_children_reads_with_threads(book):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        document = pool.apply(read_document, (book, "book.pdf"), {"workers": 2})
    assert document == read_document(book, "book.pdf", workers=1)


@forks
def test_a_worker_that_dies_is_an_error_and_not_a_hang(book, monkeypatch):
    monkeypatch.setattr(pages, "lay_out", lambda ink, number: os._exit(1))
    with pytest.raises(ReadError, match=r"book\.pdf crashed"):
        read_document(book, "book.pdf", workers=2)


def test_threads_can_render_pages_with_their_boxes_at_once(book):
    def render(page):
        return render_page(book, page, [((200, 200, 240, 220), "#0000ff")], scale=1)

    with ThreadPoolExecutor(4) as pool:
        pictures = list(pool.map(render, [1, 2] * 6))
    assert pictures == [render(1), render(2)] * 6
    image = Image.open(io.BytesIO(pictures[0]))
    assert image.size == (612, 792)
    assert [image.getpixel(at) for at in ((220, 210), (220, 240))] == [(207, 207, 255), (255,) * 3]


def test_a_page_that_is_not_there_is_named(book):
    with pytest.raises(ReadError, match="no page 61"):
        render_page(book, 61)
    with pytest.raises(ReadError, match="page 61"):
        words_in_boxes(book, [(61, (0, 0, 1, 1))])


def test_a_cited_box_gives_both_sides_of_its_redline(book):
    line, nothing = (72, 90, 200, 103), (300, 300, 400, 400)
    seventh, empty, second = words_in_boxes(book, [(7, line), (7, nothing), (2, line)])
    assert seventh == ("Rate 7.5143 1", "Rate 7.43 1", "Rate 7.51 1", "51", False)
    assert (empty.printed, second.new) == ("", "Rate 2.43 1")
