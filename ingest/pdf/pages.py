"""Every page of a PDF."""

from collections.abc import Callable

from ingest.document import Page
from ingest.layout.page import lay_out
from ingest.pdf.library import count_pages, open_page, open_pdf
from ingest.pdf.pdfium_reader import read_ink


def read_pages(
    data: bytes, name: str, progress: Callable[[int, int], None], workers: int | None, reader: str
) -> tuple[Page, ...]:
    pages = []
    with open_pdf(data, name) as pdf:
        total = count_pages(pdf)
        for number in range(1, total + 1):
            with open_page(pdf, number) as page:
                ink = read_ink(page)
            pages.append(lay_out(ink, number))
            progress(number, total)
    return tuple(pages)
