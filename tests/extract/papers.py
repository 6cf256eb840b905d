"""Makes small filings for tests, in this project's own wording.

In a PDF's lines, `[-this-]` is struck, `{+this+}` inserted and `__this__` underlined in black.
A tab moves to the right half of the page, and `^` before a line puts it in the footer.
"""

import io
import re
from dataclasses import dataclass

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from extract.sheets import find_sheets
from ingest.read import read_document

pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
FONTS = ("Times-Roman", "Helvetica", "Courier", "Times-Bold", "Helvetica-Oblique", "Vera")
BLACK, RED, BLUE, GREEN = (0, 0, 0), (0.8, 0, 0), (0, 0, 0.9), (0, 0.5, 0.2)
_MARKUP = re.compile(r"(\[-.*?-\]|\{\+.*?\+\}|__.*?__|\t)")

BODY = """
AVAILABILITY

This Schedule is available to any shop or office that takes service through one meter.

MONTHLY RATE

Customer Charge $21.00 per month

Energy Charge 12.811¢ per kWh
"""


@dataclass(frozen=True)
class Style:
    font: str = "Times-Roman"
    size: float = 10
    deleted: tuple = RED
    inserted: tuple = RED
    bars: bool = False
    """Marks are filled rectangles, as Word draws them, instead of stroked lines."""
    weight: float = 0.6


PLAIN = Style()


def typeset(*pages, style=PLAIN):
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(612, 792), invariant=True)
    for page in pages:
        lines = page.strip("\n").split("\n")
        footer = [line[1:] for line in lines if line.startswith("^")]
        leading = style.size * 1.25
        for row, line in enumerate(line for line in lines if not line.startswith("^")):
            _draw(canvas, line, 750 - row * leading, style)
        for row, line in enumerate(footer[::-1]):
            _draw(canvas, line, 36 + row * leading, style)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def _draw(canvas, line, y, style):
    x = 40 + 6 * (len(line) - len(line.lstrip(" ")))
    canvas.setFont(style.font, style.size)
    for part in filter(None, _MARKUP.split(line.lstrip(" "))):
        if part == "\t":
            x = max(x + 30, 340)
            continue
        marks = {
            "[-": (style.deleted, 0.28),
            "{+": (style.inserted, -0.12),
            "__": (BLACK, -0.12),
        }
        colour, rise = marks.get(part[:2], (BLACK, None)) if part.strip("_") else (BLACK, None)
        text = part if rise is None else part[2:-2]
        width = canvas.stringWidth(text)
        canvas.setFillColorRGB(*colour)
        canvas.setStrokeColorRGB(*colour)
        canvas.drawString(x, y, text)
        if rise is not None and style.bars:
            canvas.rect(x, y + rise * style.size - style.weight / 2, width, style.weight, 0, 1)
        elif rise is not None:
            canvas.setLineWidth(style.weight)
            canvas.line(x, y + rise * style.size, x + width, y + rise * style.size)
        x += width


def pdf(*pages, style=PLAIN):
    return read_document(typeset(*pages, style=style), "filing.pdf", workers=1)


def text(*parts):
    return read_document("\n\n".join(parts).encode(), "filing.txt")


def dep_sheet(body=BODY, version="76", supersedes="74", day="December 1, 2022", code="SGS"):
    return (
        "Duke Energy Progress, LLC\n(North Carolina Only)\n\n"
        f"SMALL GENERAL SERVICE\nSCHEDULE {code}-{version}\n{body}\n"
        f"Supersedes Schedule {code}-{supersedes}\n"
        f"Effective for service rendered on and after {day}\n"
        "NCUC Docket No. E-2, Subs 1292 and 1293\n"
    )


def dec_leaf(
    body=BODY,
    title="SCHEDULE RS (NC)\nRESIDENTIAL SERVICE",
    revision="Forty-Third Revised",
    supersedes="Forty-Second Revised",
    leaf="11",
    effective="Effective for service rendered on and after January 1, 2017",
    order="NCUC Docket No. E-7, Sub 1026, Order dated September 19, 2016",
):
    number = f"North Carolina {revision} Leaf No. {leaf}"
    footer = f"{number}\n{effective}\n{order}\n" if effective else ""
    return (
        f"Duke Energy Carolinas, LLC Electricity No. 4\n{number}\n"
        f"Superseding North Carolina {supersedes} Leaf No. {leaf}\n\n{title}\n{body}\n{footer}"
    )


def only_sheet(document, *args, **kwargs):
    found = find_sheets(document, *args, **kwargs)
    assert len(found.sheets) == 1, found
    return found.sheets[0]


def refs(found):
    return [sheet.identity.ref for sheet in found.sheets]


def codes(holder):
    return [finding.code for finding in holder.findings]


def words(sheet):
    return [line.text for line in sheet.lines]


def shared_start(one, other):
    return max(
        (one[:size] for size in range(len(one) + 1) if other.startswith(one[:size])), key=len
    )


def printed(body):
    return [" ".join(line.split()) for line in body.splitlines() if line.strip()]
