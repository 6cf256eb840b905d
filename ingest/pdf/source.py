"""An open PDF that gives each page's upright ink, by either reader or by OCR."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import Literal

import pypdfium2 as pdfium

from ingest.errors import ReadError
from ingest.ink import Ink
from ingest.limits import PageRefusedError
from ingest.ocr.scan import read_scan, scan_of
from ingest.pdf.library import Pdf
from ingest.pdf.overlays import Overlays
from ingest.pdf.pdfium_reader import read_ink

Reader = Literal["pdfium", "pdfplumber"]


@contextmanager
def open_source(data: bytes, name: str, reader: Reader) -> Iterator[Callable[[int], Ink]]:
    """Gives a function from a page's number to its ink."""
    with ExitStack() as stack:
        pdf = stack.enter_context(closing(Pdf(data, name)))
        reference = None
        if reader == "pdfplumber":
            from ingest.pdf.plumber_reader import open_reference

            reference = stack.enter_context(open_reference(data, name))

        def ink_of(number: int) -> Ink:
            with refusing(name, number):
                with pdf.page(number) as page:
                    overlays = Overlays(page, number)
                    ink = overlays.over(read_ink(page))
                    scan = scan_of(page, ink)
                if scan and (scanned := read_scan(scan)).scanned:
                    return scanned
                return (overlays.over(reference(number)) if reference else ink).upright()

        yield ink_of


@contextmanager
def refusing(name: str, number: int) -> Iterator[None]:
    """Turns a page's failure into the error that names its file."""
    try:
        yield
    except (PageRefusedError, pdfium.PdfiumError) as error:
        cause = error if isinstance(error, PageRefusedError) else "is damaged"
        raise ReadError(
            f"{name} cannot be read: page {number} {cause}. Download or export it again."
        ) from None
