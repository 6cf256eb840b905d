"""The fast reader: a page's ink through PDFium."""

import ctypes
from itertools import repeat
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest import limits
from ingest.ink import Ink, Markup
from ingest.pdf.drawing import MARKUP_STYLES, NOTE_KINDS, Drawing, Matrix, Point, bounds, display
from ingest.pdf.pdfium_text import read_glyphs, unchecked

_get_page_object = unchecked(raw.FPDFPage_GetObject, ctypes.c_size_t)
_get_form_object = unchecked(raw.FPDFFormObj_GetObject, ctypes.c_size_t)
_get_type = unchecked(raw.FPDFPageObj_GetType)
_get_matrix = unchecked(raw.FPDFPageObj_GetMatrix)
_get_fill = unchecked(raw.FPDFPageObj_GetFillColor)
_get_stroke = unchecked(raw.FPDFPageObj_GetStrokeColor)
_get_width = unchecked(raw.FPDFPageObj_GetStrokeWidth)
_get_draw_mode = unchecked(raw.FPDFPath_GetDrawMode)
_count_segments = unchecked(raw.FPDFPath_CountSegments)
_get_segment = unchecked(raw.FPDFPath_GetPathSegment, ctypes.c_size_t)
_get_point = unchecked(raw.FPDFPathSegment_GetPoint)
_get_segment_type = unchecked(raw.FPDFPathSegment_GetType)

# Where PDFium writes its answers. The lock that `Pdf.page` holds guards them.
_FLOATS, _INTS = (ctypes.c_float * 6)(), (ctypes.c_uint * 4)()
_FLOAT_SLOTS = [ctypes.byref(_FLOATS, 4 * i) for i in range(2)]
_INT_SLOTS = [ctypes.byref(_INTS, 4 * i) for i in range(4)]


def read_ink(page: pdfium.PdfPage) -> Ink:
    shown, width, height = display(page.get_bbox(), page.get_rotation())
    drawing = Drawing()
    texts = _draw_all(drawing, _get_page_object, page.raw, raw.FPDFPage_CountObjects(page), shown)
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        _annotate(drawing, annotation, shown)
        raw.FPDFPage_CloseAnnot(annotation)
    return drawing.with_glyphs(read_glyphs(page, shown, texts), width, height)


def _draw_all(drawing: Drawing, get: Any, holder: Any, count: int, outer: Matrix) -> list[int]:
    """Adds a page's or form's paths and pictures, and gives its text objects' addresses."""
    limits.check_page(count, limits.MAX_OBJECTS_ON_A_PAGE, "drawn objects")
    texts = []
    items = list(map(ctypes.c_void_p, map(get, repeat(holder), range(count))))
    for item, kind in zip(items, map(_get_type, items), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(item.value or 0)
            continue
        if not _get_matrix(item, _FLOATS):
            continue
        matrix = Matrix(*_FLOATS).then(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _draw_path(drawing, item, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            raw.FPDFImageObj_GetImagePixelSize(
                ctypes.cast(item, raw.FPDF_PAGEOBJECT),
                *(ctypes.cast(slot, ctypes.POINTER(ctypes.c_uint)) for slot in _INT_SLOTS[:2]),
            )
            limits.check_page(_INTS[0] * _INTS[1], limits.MAX_IMAGE_PIXELS, "pixels in one image")
            drawing.picture(matrix.box(0, 0, 1, 1))
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            inner = raw.FPDFFormObj_CountObjects(ctypes.cast(item, raw.FPDF_PAGEOBJECT))
            texts += _draw_all(drawing, _get_form_object, item, inner, matrix)
    return texts


def _draw_path(drawing: Drawing, path: Any, matrix: Matrix) -> None:
    _get_draw_mode(path, *_INT_SLOTS[:2])
    filled, stroked = _INTS[:2]
    fill = _colour(_get_fill, path) if filled else None
    stroke = _colour(_get_stroke, path) if stroked else None
    _get_width(path, _FLOATS)
    width = _FLOATS[0] * matrix.scale
    for points, curved in _subpaths(path, matrix):
        drawing.path(points, curved, fill, stroke, width)


def _colour(get: Any, item: Any) -> int | None:
    if not get(item, *_INT_SLOTS):
        return 0
    red, green, blue, alpha = _INTS
    return red << 16 | green << 8 | blue if alpha else None


def _subpaths(path: Any, matrix: Matrix) -> list[tuple[list[Point], bool]]:
    subpaths: list[tuple[list[Point], bool]] = []
    for index in range(_count_segments(path)):
        segment = ctypes.c_void_p(_get_segment(path, index))
        kind = _get_segment_type(segment)
        _get_point(segment, *_FLOAT_SLOTS)
        if kind == raw.FPDF_SEGMENT_MOVETO or not subpaths:
            subpaths.append(([], False))
        elif kind == raw.FPDF_SEGMENT_BEZIERTO:
            subpaths[-1] = (subpaths[-1][0], True)
        subpaths[-1][0].append(matrix.point(_FLOATS[0], _FLOATS[1]))
    return subpaths


def _annotate(drawing: Drawing, annotation: Any, shown: Matrix) -> None:
    rect = raw.FS_RECTF()
    hidden = raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN
    if hidden or not raw.FPDFAnnot_GetRect(annotation, rect):
        return
    box = shown.box(rect.left, rect.bottom, rect.right, rect.top)
    kind = _string(annotation, b"Subtype")
    if kind in NOTE_KINDS:
        drawing.notes.append((box, _string(annotation, b"Contents")))
    elif kind in MARKUP_STYLES:
        colour = _annotation_colour(annotation)
        boxes = []
        for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
            q = raw.FS_QUADPOINTSF()
            raw.FPDFAnnot_GetAttachmentPoints(annotation, index, q)
            corners = ((q.x1, q.y1), (q.x2, q.y2), (q.x3, q.y3), (q.x4, q.y4))
            boxes.append(bounds([shown.point(*corner) for corner in corners]))
        drawing.markups += [Markup(each, colour, MARKUP_STYLES[kind]) for each in boxes or [box]]


def _annotation_colour(annotation: Any) -> int:
    """PDFium gives no colour for an annotation that has an appearance, so its strokes are asked."""
    channels = [ctypes.c_uint() for _ in range(4)]
    if raw.FPDFAnnot_GetColor(annotation, raw.FPDFANNOT_COLORTYPE_Color, *channels):
        return channels[0].value << 16 | channels[1].value << 8 | channels[2].value
    item = raw.FPDFAnnot_GetObject(annotation, 0)
    return (_colour(_get_stroke, item) or _colour(_get_fill, item) or 0) if item else 0


def _string(annotation: Any, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
