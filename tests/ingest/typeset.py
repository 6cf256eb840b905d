"""Small PDFs for the tests, measured from the top left like a `Document`. The wording is ours."""

import io
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import reportlab
from PIL import Image
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ingest.read import read_document

pdfmetrics.registerFont(TTFont("Vera", Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))
FONTS = ["Times-Roman", "Times-Italic", "Helvetica", "Helvetica-Bold", "Courier", "Vera"]
MARK_STYLES = ["rule", "bar", "double", "annotation"]
RED = (0.8, 0, 0)
PROSE = (
    "service under this schedule is offered to any customer whose demand stays below the limit "
    "that the company sets from time to time and who takes all of it through one meter "
)


class Sheet:
    def __init__(self, font="Times-Roman", size=11, **options):
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, pagesize=(612, 792), invariant=True, **options)
        self.font, self.size = font, size

    def write(self, x, y, text, *, font=None, size=None, colour=(0, 0, 0), spacing=0, **state):
        """Gives the x at which the text ends."""
        font, size = font or self.font, size or self.size
        self.canvas.saveState()
        self.canvas.setFont(font, size)
        self.canvas.setFillColorRGB(*colour)
        self.canvas.drawString(x, 792 - y, text, wordSpace=spacing, **state)
        self.canvas.restoreState()
        return x + pdfmetrics.stringWidth(text, font, size) + spacing * text.count(" ")

    def lines(self, *texts, x=72, y=100):
        for index, text in enumerate(texts):
            self.write(x, y + 1.2 * self.size * index, text)
        return self

    def rule(self, x0, y0, x1, y1, colour=(0, 0, 0)):
        self.canvas.setStrokeColorRGB(*colour)
        self.canvas.setLineWidth(0.6)
        self.canvas.line(x0, 792 - y0, x1, 792 - y1)

    def grid(self, xs, ys):
        for x in xs:
            self.rule(x, ys[0], x, ys[-1])
        for y in ys:
            self.rule(xs[0], y, xs[-1], y)

    def marked(self, x, y, text, *, struck, style="rule", colour=RED):
        end = self.write(x, y, text, colour=colour)
        at = y - 0.28 * self.size if struck else y + 0.11 * self.size
        if style == "annotation":
            low, high = 792 - y - 0.2 * self.size, 792 - y + 0.8 * self.size
            self.annotate(
                "StrikeOut" if struck else "Underline",
                (x, low, end, high),
                QuadPoints=[x, high, end, high, x, low, end, low],
                C=list(colour),
            )
        elif style == "bar":
            self.canvas.setFillColorRGB(*colour)
            self.canvas.rect(x, 792 - at - 0.4, end - x, 0.8, stroke=0, fill=1)
        else:
            for offset in (-0.06, 0.06) if style == "double" else (0,):
                self.rule(x, at + offset * self.size, end, at + offset * self.size, colour)
        return end

    def annotate(self, kind, rect, **entries):
        fields = {"Subtype": PDFName(kind), "Rect": list(rect), **entries}
        values = {k: PDFArray(v) if isinstance(v, list) else v for k, v in fields.items()}
        self.canvas._addAnnotation(PDFDictionary(values))

    def pdf(self):
        return self.canvas.getpdfdata()

    def read(self):
        """The first page, on which the two readers must agree."""
        data = self.pdf()
        fast, reference = (
            read_document(data, "sheet.pdf", reader=reader).pages[0]
            for reader in ("pdfium", "pdfplumber")
        )
        assert shown(fast.lines) == shown(reference.lines)
        assert shown(fast.asides) == shown(reference.asides)
        return fast


def shown(lines):
    """Cells parted by bars, with [-struck-], {+underlined+} and ^raised text."""

    def mark(span):
        text = f"[-{span.text}-]" if span.struck else span.text
        text = f"{{+{text}+}}" if span.underlined else text
        return " " * span.spaced + "^" * span.raised + text

    return [
        " | ".join("".join(map(mark, cell.spans)).strip() for cell in line.cells) for line in lines
    ]


def spans_of(page):
    return [span for line in page.lines for cell in line.cells for span in cell.spans]


def picture(data, *, lean=0.0, turn=0, specks=0, page=0):
    """The page as a 200 dpi scanner would see it."""
    with pdfium.PdfDocument(data) as pdf:
        image = pdf[page].render(scale=200 / 72).to_pil().convert("RGB")
    pixels = np.array(image.rotate(lean, Image.Resampling.BICUBIC, fillcolor="white"))
    for y, x in np.random.default_rng(0).integers(0, pixels.shape[:2], (specks, 2)):
        pixels[y : y + 2, x : x + 2] = 0
    return Image.fromarray(pixels).rotate(turn, expand=True)


def scanned(*images):
    output = io.BytesIO()
    images[0].save(
        output, "PDF", resolution=200, quality=85, save_all=True, append_images=images[1:]
    )
    return output.getvalue()
