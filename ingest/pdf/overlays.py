"""What annotations draw over a page: stamps, typed-in text, form fields and hand-drawn strikes."""

from contextlib import closing
from dataclasses import replace

import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest.ink import STAMPED, Ink
from ingest.pdf.pdfium_reader import read_ink

_STAMPS = {raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_WATERMARK}
_ADDITIONS = {
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_WIDGET,
    raw.FPDF_ANNOT_LINE,
    raw.FPDF_ANNOT_INK,
    raw.FPDF_ANNOT_POLYLINE,
}


class Overlays:
    """Read while the page is open, and laid over its ink afterwards, whichever reader gives it."""

    def __init__(self, page: pdfium.PdfPage, number: int) -> None:
        kinds = set(_kinds(page))
        self._stamps = _drawn(page, number, _STAMPS) if kinds & _STAMPS else None
        self._additions = _drawn(page, number, _ADDITIONS) if kinds & _ADDITIONS else None

    def over(self, ink: Ink) -> Ink:
        if added := self._additions:
            ink = replace(ink, glyphs=ink.glyphs + added.glyphs, rules=ink.rules + added.rules)
        if self._stamps:
            stamps = self._stamps.glyphs
            stamps.style |= STAMPED
            ink = replace(ink, glyphs=ink.glyphs + stamps)
        return ink


def _kinds(page: pdfium.PdfPage) -> list[int]:
    kinds = []
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kinds.append(raw.FPDFAnnot_GetSubtype(annotation))
        raw.FPDFPage_CloseAnnot(annotation)
    return kinds


def _drawn(page: pdfium.PdfPage, number: int, kinds: set[int]) -> Ink:
    """PDFium reads an annotation's text only once it is flattened, here onto an emptied copy."""
    with closing(pdfium.PdfDocument.new()) as copy:
        copy.import_pages(page.pdf, [number - 1])
        with closing(copy[0]) as sheet:
            for index, kind in reversed(list(enumerate(_kinds(sheet)))):
                if kind not in kinds:
                    raw.FPDFPage_RemoveAnnot(sheet, index)
            for index in reversed(range(raw.FPDFPage_CountObjects(sheet))):
                item = raw.FPDFPage_GetObject(sheet, index)
                if raw.FPDFPage_RemoveObject(sheet, item):
                    raw.FPDFPageObj_Destroy(item)
            sheet.gen_content()
            raw.FPDFPage_Flatten(sheet, raw.FLAT_NORMALDISPLAY)
        with closing(copy[0]) as sheet:
            return read_ink(sheet)
