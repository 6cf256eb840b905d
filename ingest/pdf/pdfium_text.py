"""A page's glyphs through PDFium, with no Python code run for each glyph.

PDFium answers for one glyph at a time. `map` drives its functions, stripped of ctypes' argument
checks, straight into numpy's memory, and fonts and colours are asked for once for each text object.
"""

import ctypes
from collections import deque
from contextlib import closing
from itertools import pairwise, repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest import limits
from ingest.ink import BOLD, INVISIBLE, SPACED, UNKNOWN, Floats, Glyphs, Ints, own_frame
from ingest.pdf.drawing import Matrix, is_bold, pose

_INVISIBLE_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


def unchecked(function: Any, returns: Any = ctypes.c_int) -> Any:
    """The same C function at a third of the cost. Pointers must be passed as ctypes objects."""
    bare = ctypes.PYFUNCTYPE(returns)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


_get_unicode = unchecked(raw.FPDFText_GetUnicode)
_get_origin = unchecked(raw.FPDFText_GetCharOrigin)
_get_box = unchecked(raw.FPDFText_GetLooseCharBox)
_get_object = unchecked(raw.FPDFText_GetTextObject, ctypes.c_size_t)
_get_matrix = unchecked(raw.FPDFText_GetMatrix)
_get_size = unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
_get_colour = unchecked(raw.FPDFText_GetFillColor)
_has_no_unicode = unchecked(raw.FPDFText_HasUnicodeMapError)
_get_font = unchecked(raw.FPDFTextObj_GetFont, ctypes.c_size_t)
_get_mode = unchecked(raw.FPDFTextObj_GetTextRenderMode)


class _Column:
    """An array that PDFium writes to, with a pointer to each row made once. The lock guards it."""

    def __init__(self, dtype: type, width: int) -> None:
        self.values: Any = np.zeros((0, width), dtype)
        self._pointers: list[Any] = []

    def pointers(self, count: int) -> list[Any]:
        if count > len(self._pointers):
            self.values = np.zeros((2 * count, self.values.shape[1]), self.values.dtype)
            start = ctypes.c_char.from_buffer(self.values)
            offsets = range(0, self.values.nbytes, self.values.strides[0])
            self._pointers = [ctypes.byref(start, offset) for offset in offsets]
        return self._pointers


_X, _Y = _Column(np.float64, 1), _Column(np.float64, 1)
_BOX, _MATRIX = _Column(np.float32, 4), _Column(np.float32, 6)
_RGBA = [_Column(np.uint32, 1) for _ in range(4)]


def _ask(function: Any, text: Any, indices: range | list[int], *columns: _Column) -> Floats:
    count = len(indices)
    deque(map(function, repeat(text), indices, *(c.pointers(count) for c in columns)), maxlen=0)
    return np.hstack([column.values[:count] for column in columns], dtype=np.float64)


def read_glyphs(page: pdfium.PdfPage, shown: Matrix, objects: list[int]) -> Glyphs:
    """`objects` are the addresses of the page's text objects, in the order they are drawn."""
    with closing(page.get_textpage()) as textpage:
        count = textpage.count_chars()
        limits.check_page(count, limits.MAX_GLYPHS_ON_A_PAGE, "characters")
        if count <= 0:
            return Glyphs.from_rows([])
        text = ctypes.byref(textpage.raw.contents)
        every = range(count)
        code = _codes(textpage, count)
        owner = np.fromiter(map(_get_object, repeat(text), every), np.int64, count)
        x, y = _ask(_get_origin, text, every, _X, _Y).T
        box = _ask(_get_box, text, every, _BOX)
        owners, firsts, which = np.unique(owner, return_index=True, return_inverse=True)
        size, angle, colour, style = _styles(text, owners.tolist(), firsts.tolist(), shown)
        _flag_unmapped(text, code, firsts, which)

    a, b, c, d, e, f = shown
    direction = angle[which]
    left, baseline = a * x + c * y + e, b * x + d * y + f
    x0, y0 = a * box[:, 0] + c * box[:, 1] + e, b * box[:, 0] + d * box[:, 1] + f
    x1, y1 = a * box[:, 2] + c * box[:, 3] + e, b * box[:, 2] + d * box[:, 3] + f
    right = np.maximum(x0, x1)
    if (turned := np.flatnonzero(direction)).size:
        left[turned], baseline[turned] = own_frame(
            left[turned], baseline[turned], direction[turned]
        )
        middle, _ = own_frame((x0 + x1)[turned] / 2, (y0 + y1)[turned] / 2, direction[turned])
        right[turned] = 2 * middle - left[turned]
    glyphs = Glyphs(
        code, left, right, baseline, size[which], direction, colour[which], style[which],
        np.full(count, -1),
    )  # fmt: skip
    _share_ligatures(glyphs, which)
    # PDFium adds spaces and line ends of its own, which have no width.
    drawn = (owner != 0) & ~((code == 32) & (box[:, 0] == box[:, 2]))
    return _with_lost_spaces(glyphs[drawn], owner[drawn], objects)


def _with_lost_spaces(glyphs: Glyphs, owner: Ints, objects: list[int]) -> Glyphs:
    """PDFium drops a space that is a text object by itself, and Word often squeezes those."""
    after = np.flatnonzero(owner[1:] != owner[:-1]) + 1
    gap = glyphs.left[after] - glyphs.right[after - 1]
    after = after[(gap > 0.04 * glyphs.size[after]) & (gap < glyphs.size[after])]
    if after.size:
        kept = {int(owner[0]), *owner[1:][owner[1:] != owner[:-1]].tolist()}
        follows_lost = {this for before, this in pairwise(objects) if before not in kept}
        glyphs.style[after[[each in follows_lost for each in owner[after].tolist()]]] |= SPACED
    return glyphs


def _codes(textpage: pdfium.PdfTextPage, count: int) -> Ints:
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    if raw.FPDFText_GetText(textpage, 0, count, buffer) == count + 1:
        code: Ints = np.frombuffer(bytes(buffer), np.uint16, count).astype(np.int64)
    else:  # it left control characters out, so positions no longer match
        code = np.fromiter(map(_get_unicode, repeat(textpage.raw), range(count)), np.int64, count)
    for index in np.flatnonzero((code == 0x02) | (code == 0xFFFE)).tolist():
        code[index] = ord("-" if raw.FPDFText_IsHyphen(textpage, index) == 1 else UNKNOWN)
    return code


def _styles(
    text: Any, owners: list[int], firsts: list[int], shown: Matrix
) -> tuple[Floats, Ints, Ints, Ints]:
    """The size, angle, colour and style of each text object."""
    matrices = _ask(_get_matrix, text, firsts, _MATRIX)[:, :4].tolist()
    red, green, blue, alpha = _ask(_get_colour, text, firsts, *_RGBA).astype(np.int64).T
    pointers = list(map(ctypes.c_void_p, owners))
    keys = list(
        zip(
            map(tuple, matrices),
            map(_get_size, repeat(text), firsts),
            map(_get_font, pointers),
            map(_get_mode, pointers),
            strict=True,
        )
    )
    known = {key: _style(*key, shown) for key in set(keys)}
    size, angle, style = np.array([known[key] for key in keys]).T
    hidden = np.where(alpha == 0, INVISIBLE, 0)
    colour = red << 16 | green << 8 | blue
    return size, angle.astype(np.int64), colour, style.astype(np.int64) | hidden


def _style(
    matrix: tuple[float, ...], font_size: float, font: int, mode: int, shown: Matrix
) -> tuple[float, int, int]:
    name = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(font, raw.FPDF_FONT), name, len(name))
    style = BOLD if is_bold(name.value.decode("latin-1")) else 0
    if mode in _INVISIBLE_MODES:
        style |= INVISIBLE
    elif mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE:
        style |= BOLD
    return (*pose(Matrix(*matrix).then(shown), font_size), style)


def _flag_unmapped(text: Any, code: Ints, firsts: Ints, which: Ints) -> None:
    """Where a font does not say what its glyphs mean, PDFium passes their numbers off as text."""
    suspects = np.array(list(map(_has_no_unicode, repeat(text), firsts.tolist()))) == 1
    for index in np.flatnonzero(suspects[which] | (code > 126)).tolist():
        if _has_no_unicode(text, index) == 1 and code[index] != 32:
            code[index] = ord(UNKNOWN)


def _share_ligatures(glyphs: Glyphs, owner: Ints) -> None:
    """PDFium gives each letter of a ligature the whole ligature's place."""
    left, right = glyphs.left, glyphs.right
    same = (left[1:] == left[:-1]) & (right[1:] == right[:-1]) & (owner[1:] == owner[:-1])
    same &= (right[1:] > left[1:]) & (glyphs.baseline[1:] == glyphs.baseline[:-1])
    if same.any():
        edges = np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2)
        for first, last in edges.tolist():
            cuts = np.linspace(left[first], right[first], last - first + 2)
            left[first : last + 1], right[first : last + 1] = cuts[:-1], cuts[1:]
