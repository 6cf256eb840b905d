"""Opening PDFium's documents and pages. PDFium is not thread-safe, so one lock guards it."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from ingest import limits
from ingest.errors import ReadError

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )

# PDFium keeps what it has parsed until the file closes, so memory would grow with the pages read.
_PAGES_BEFORE_REOPENING = 100
_LOCKED = (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)


class Pdf:
    """An open file, which threads may share."""

    def __init__(self, data: bytes, name: str) -> None:
        self._data = data
        self._opened = 0
        with _LOCK:
            try:
                self._document = pdfium.PdfDocument(data)
            except pdfium.PdfiumError as error:
                if error.err_code in _LOCKED:
                    cause = (
                        "is password-protected. Save a copy without the password, and read that."
                    )
                else:
                    cause = "is a damaged PDF, or one with no pages. Download or export it again."
                raise ReadError(f"{name} {cause}") from None
            self.page_count = len(self._document)

    @contextmanager
    def page(self, number: int) -> Iterator[pdfium.PdfPage]:
        """Page `number`, from 1. Other threads wait until the block ends."""
        with _LOCK:
            self._opened += 1
            if self._opened % _PAGES_BEFORE_REOPENING == 0:
                self.close()
                self._document = pdfium.PdfDocument(self._data)
            try:
                page = self._document[number - 1]
            except pdfium.PdfiumError:
                raise limits.PageRefusedError("is damaged or missing") from None
            with closing(page):
                yield page

    def close(self) -> None:
        with _LOCK:
            self._document.close()


def photograph(
    page: pdfium.PdfPage, scale: float, annotations: bool = True
) -> tuple["Image", float]:
    """The page as shown, and the pixels to a point that it was given."""
    width, height = page.get_size()
    scale = min(scale, math.sqrt(limits.MAX_RENDERED_PIXELS / max(width * height, 1)))
    scale = min(scale, 30_000 / max(width, height, 1))  # Tesseract counts pixels in 16 bits
    with closing(page.render(scale=scale, draw_annots=annotations, rev_byteorder=True)) as bitmap:
        return bitmap.to_pil().convert("RGB"), scale


@contextmanager
def without_text(page: pdfium.PdfPage) -> Iterator[None]:
    """Hides the page's text objects for a while. The file is not changed."""
    texts = list(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT]))
    for text in texts:
        pdfium.raw.FPDFPageObj_SetIsActive(text, False)
    try:
        yield
    finally:
        for text in texts:
            pdfium.raw.FPDFPageObj_SetIsActive(text, True)


def count_pages(data: bytes, name: str) -> int:
    with closing(Pdf(data, name)) as pdf:
        return pdf.page_count
