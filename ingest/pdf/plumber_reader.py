"""The reference reader: a page's ink through pdfplumber, which shares no code with PDFium."""

import io
import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pdfplumber
from pdfminer.converter import PDFLayoutAnalyzer
from pdfminer.pdffont import PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdftypes import resolve1, resolve_all
from pdfminer.psparser import literal_name
from pdfminer.utils import decode_text

from ingest.errors import ReadError
from ingest.ink import BOLD, INVISIBLE, UNKNOWN, Glyphs, Ink, Markup
from ingest.limits import PageRefusedError
from ingest.pdf.drawing import (
    MARKUP_STYLES,
    NOTE_KINDS,
    Drawing,
    Matrix,
    Point,
    bounds,
    display,
    is_bold,
    pose,
)

# pdfminer warns of every flaw that it works around.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())
_STYLE_OF_MODE = {2: BOLD, 3: INVISIBLE, 7: INVISIBLE}
_HIDDEN = 2


@contextmanager
def open_reference(data: bytes, name: str) -> Iterator[Callable[[int], Ink]]:
    """Gives a function from a page's number to its ink."""
    # On a damaged file pdfminer can raise nearly any exception.
    try:
        pdf = pdfplumber.open(io.BytesIO(data))
        pages = pdf.pages
    except Exception as error:
        raise ReadError(f"{name} is too damaged for pdfplumber. Export it again.") from error

    def ink_of(number: int) -> Ink:
        try:
            return _read(pdf, pages[number - 1].page_obj)
        except Exception as error:
            raise PageRefusedError("is too damaged for pdfplumber") from error

    with pdf:
        yield ink_of


def _read(pdf: Any, page: Any) -> Ink:
    media, crop = Matrix().box(*page.mediabox), Matrix().box(*page.cropbox)
    visible = (*map(max, media[:2], crop[:2]), *map(min, media[2:], crop[2:]))
    shown, width, height = display((visible[0], visible[1], visible[2], visible[3]), page.rotate)
    device = _Device(pdf.rsrcmgr)
    PDFPageInterpreter(pdf.rsrcmgr, device).render_contents(page.resources, page.contents, shown)
    for annotation in map(resolve1, resolve1(page.annots) or ()):
        _annotate(device.drawing, annotation, shown)
    return device.drawing.with_glyphs(Glyphs.from_rows(device.rows), width, height)


class _Device(PDFLayoutAnalyzer):
    """pdfplumber's own characters leave out their font's size and whether they are painted."""

    def __init__(self, resources: Any) -> None:
        super().__init__(resources)
        self.drawing = Drawing()
        self.rows: list[tuple[float, ...]] = []
        self._style = 0
        self._outer_matrices: list[Any] = []

    def begin_figure(self, name: str, bbox: Any, matrix: Any) -> None:
        self._outer_matrices.append(self.ctm)

    def end_figure(self, _: str) -> None:
        self.ctm = self._outer_matrices.pop()

    def render_image(self, name: str, stream: Any) -> None:
        self.drawing.picture(Matrix(*self.ctm).box(0, 0, 1, 1))

    def render_string(self, textstate: Any, seq: Any, ncs: Any, graphicstate: Any) -> None:
        self._style = _STYLE_OF_MODE.get(textstate.render, 0)
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(self, *arguments: Any) -> float:
        matrix, font, font_size, scaling, rise, cid, _, state = arguments
        try:
            text = font.to_unichr(cid) or UNKNOWN
        except PDFUnicodeNotDefined:
            text = UNKNOWN
        advance: float = font.char_width(cid) * font_size * scaling
        size, angle = pose(Matrix(*matrix), font_size)
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        (x, y), (end_x, end_y) = (Matrix(*matrix).point(along, rise) for along in (0, advance))
        left, step = x * cos + y * sin, ((end_x - x) * cos + (end_y - y) * sin) / len(text)
        style = self._style | (BOLD if is_bold(str(font.fontname)) else 0)
        look = (y * cos - x * sin, size, angle, _colour(state.ncolor), style, -1)
        for place, letter in enumerate(text):
            self.rows.append((ord(letter), left + place * step, left + (place + 1) * step, *look))
        return advance

    def paint_path(self, gstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Any) -> None:
        matrix = Matrix(*self.ctm)
        subpaths: list[tuple[list[Point], list[str]]] = []
        for operator, *numbers in path:
            if operator == "m" or not subpaths:
                subpaths.append(([], []))
            points, operators = subpaths[-1]
            points += map(matrix.point, numbers[::2], numbers[1::2]) if numbers else points[:1]
            operators.append(operator)
        for points, operators in subpaths:
            self.drawing.path(
                points,
                not set(operators) <= set("mlh"),
                _colour(gstate.ncolor) if fill else None,
                _colour(gstate.scolor) if stroke else None,
                gstate.linewidth,
            )


def _colour(components: Any) -> int:
    values = components if isinstance(components, tuple | list) else [components]
    if not values or not all(isinstance(value, int | float) for value in values):
        return 0
    if len(values) == 4:
        values = [(1 - value) * (1 - values[3]) for value in values[:3]]
    channels = (list(values) * 3)[:3]
    return int.from_bytes(bytes(min(max(int(255 * each + 0.5), 0), 255) for each in channels))


def _annotate(drawing: Drawing, annotation: Any, shown: Matrix) -> None:
    if not isinstance(annotation, dict) or "Rect" not in annotation:
        return
    if resolve1(annotation.get("F", 0)) & _HIDDEN:
        return
    kind = literal_name(resolve1(annotation.get("Subtype")))
    box = shown.box(*resolve_all(annotation["Rect"]))
    if kind in NOTE_KINDS:
        drawing.notes.append((box, decode_text(resolve1(annotation.get("Contents", b"")))))
    elif kind in MARKUP_STYLES:
        numbers = resolve_all(annotation.get("QuadPoints", []))
        corners = list(map(shown.point, numbers[::2], numbers[1::2]))
        boxes = [bounds(corners[at : at + 4]) for at in range(0, len(corners), 4)]
        colour = _colour(resolve_all(annotation.get("C")))
        drawing.markups += [Markup(each, colour, MARKUP_STYLES[kind]) for each in boxes or [box]]
