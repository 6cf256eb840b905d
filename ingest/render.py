"""A page as a picture, with boxes drawn on it."""

import io
from collections.abc import Iterable
from contextlib import closing

from PIL import ImageColor, ImageDraw

from ingest.document import Box
from ingest.errors import ReadError
from ingest.ocr.scan import scan_of
from ingest.pdf.library import Pdf, photograph
from ingest.pdf.overlays import Overlays
from ingest.pdf.pdfium_reader import read_ink
from ingest.pdf.source import refusing
from ingest.sniff import is_pdf

Colour = str | int | tuple[int, int, int]
_PADDING = 1.5


def render_page(
    data: bytes,
    page: int,
    boxes: Iterable[tuple[Box, Colour]] = (),
    *,
    scale: float = 2,
    name: str = "The filing",
) -> bytes:
    """A PNG of a page, counted from 1, turned and straightened as it was when it was read.

    A colour is a CSS name or `#rrggbb`, a number 0xRRGGBB, or three channels. `scale` is pixels to
    a point. Threads may call this at once.
    """
    if not is_pdf(data, name):
        raise ReadError(f"{name} is text, and has no page to show. Look at its lines instead.")
    with closing(Pdf(data, name)) as pdf, refusing(name, page):
        if not 1 <= page <= pdf.page_count:
            raise ReadError(f"{name} has no page {page}. Choose one from 1 to {pdf.page_count}.")
        with pdf.page(page) as shown:
            ink = Overlays(shown, page).over(read_ink(shown))
            image, scale = photograph(shown, scale)
            scan = scan_of(shown, ink)
    image = scan.pose().apply(image) if scan else image.rotate(ink.direction, expand=True)
    pen = ImageDraw.Draw(image, "RGBA")
    for (x0, y0, x1, y1), colour in boxes:
        (left, right), (top, bottom) = sorted((x0, x1)), sorted((y0, y1))
        edges = (left - _PADDING, top - _PADDING, right + _PADDING, bottom + _PADDING)
        rgb = _channels(colour)
        pen.rectangle([edge * scale for edge in edges], (*rgb, 48), rgb, max(round(scale), 1))
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=3)
    return output.getvalue()


def _channels(colour: Colour) -> tuple[int, ...]:
    if isinstance(colour, str):
        return ImageColor.getrgb(colour)[:3]
    return tuple(colour.to_bytes(3)) if isinstance(colour, int) else colour
