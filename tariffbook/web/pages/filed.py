"""A filing as it was filed, with one figure marked. The PDF library loads on first use."""

import io
import re
from typing import NamedTuple

from catalog.errors import NotFoundError

_MARK = "#e8a000"
_DETAIL_SCALE = 3.5
_DETAIL_REACH = (110, 66)
"""Points across and down from the figure's centre."""
_LINES_BEFORE, _LINES_AFTER = 5, 34
_LONGEST_LINE = 5_000


class Line(NamedTuple):
    number: int
    parts: list[str]
    """The text, cut so that every second part is the figure."""


def page_count(data: bytes, name: str) -> int:
    from ingest.pdf.library import count_pages
    from ingest.sniff import is_pdf

    if not is_pdf(data, name):
        raise NotFoundError(f"{name} is text, which has numbered lines and no pages.")
    return count_pages(data, name)


def picture(data: bytes, name: str, page: int, box: str, detail: bool) -> bytes:
    """The page as a PNG; with `detail`, only the part around the box, enlarged."""
    from PIL import Image

    from ingest.render import render_page

    if not box:
        return render_page(data, page, name=name)
    left, top, right, bottom = map(float, box.rstrip(",").split(","))
    marks = [((left, top, right, bottom), _MARK)]
    if not detail:
        return render_page(data, page, marks, name=name)
    image = Image.open(io.BytesIO(render_page(data, page, marks, scale=_DETAIL_SCALE, name=name)))
    x0, x1 = _around(left, right, _DETAIL_REACH[0], image.width)
    y0, y1 = _around(top, bottom, _DETAIL_REACH[1], image.height)
    output = io.BytesIO()
    image.crop((x0, y0, x1, y1)).save(output, "PNG")
    return output.getvalue()


def _around(low: float, high: float, reach: float, size: int) -> tuple[int, int]:
    """Pixels that hold the box, centred on it as far as the page's edges allow."""
    length = min(round(max(2 * reach, high - low + 20) * _DETAIL_SCALE), size)
    start = min(max(round((low + high) / 2 * _DETAIL_SCALE - length / 2), 0), size - length)
    return start, start + length


def lines_near(data: bytes, number: int, figure: str) -> tuple[list[Line], int]:
    """The lines around one, and how many the file has."""
    from ingest.text.decode import decode
    from ingest.text.lines import numbered_lines

    lines = numbered_lines(decode(data))
    near = range(max(number - _LINES_BEFORE, 1), min(number + _LINES_AFTER, len(lines)) + 1)
    shown = [Line(n, _cut(lines[n - 1], figure if n == number else "")) for n in near]
    return shown, len(lines)


def _cut(line: str, figure: str) -> list[str]:
    # By its digits alone: the file may escape the sign, or set a tag between them.
    digits = re.search(r"[\d.,]*\d", figure)
    line = line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
    if not digits:
        return [line]
    alone = re.split(rf"(?<![\d.])({re.escape(digits[0])})(?!\d)", line)
    return alone if len(alone) > 1 else list(line.partition(digits[0]))
