"""A file's bytes as a `Document`."""

import hashlib
from collections.abc import Callable
from typing import Literal

from ingest.document import Document
from ingest.errors import ReadError
from ingest.sniff import as_text, is_pdf


def read_document(
    data: bytes,
    name: str,
    *,
    progress: Callable[[int, int], None] | None = None,
    workers: int | None = None,
    reader: Literal["pdfium", "pdfplumber"] = "pdfium",
    meanwhile: Callable[[], object] | None = None,
) -> Document:
    """Reads a PDF, scanned or not, or a text or Markdown file. Raises `ReadError` if it cannot.

    `progress` is called with the pages done and the pages in all. `workers` is the most cores to
    use: all of them unless it is given. `meanwhile` is called once if other processes do the
    reading, while they do it.
    """
    report = progress or (lambda done, total: None)
    if is_pdf(data, name):
        from ingest.pdf.pages import read_pages

        pages = read_pages(data, name, report, workers, reader, meanwhile)
        return Document(name, hashlib.sha256(data).hexdigest(), "pdf", pages)

    from ingest.text.lines import read_text

    page = read_text(as_text(data, name))
    if not page.lines:
        raise ReadError(f"{name} is empty: it holds no words. Download or convert it again.")
    report(1, 1)
    return Document(name, hashlib.sha256(data).hexdigest(), "text", (page,))
