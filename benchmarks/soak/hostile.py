"""Files that are broken, mislabelled or past a limit, each with what must be said of it."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from ingest.limits import MAX_BYTES, MAX_PAGES
from tariffbook.intake.sources.limits import MB, Limits

_PAGE = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]%b>>"


class Case(NamedTuple):
    what: str
    name: str
    make: Callable[[], bytes | int]
    """The file's bytes, or the size of a sparse file."""
    cause: str
    """A pattern that the one line of refusal must match."""

    def write(self, folder: Path) -> None:
        content = self.make()
        with (folder / self.name).open("wb") as file:
            if isinstance(content, int):
                file.truncate(content)
            else:
                file.write(content)


def _pdf(pages: list[bytes], *others: bytes) -> bytes:
    """`others` are objects 3, 4 and so on."""
    kids = b" ".join(b"%d 0 R" % (3 + len(others) + n) for n in range(len(pages)))
    tree = b"<</Type/Pages/Count %d/Kids[%b]>>" % (len(pages), kids)
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", tree, *others, *(_PAGE % p for p in pages)]
    data, places = bytearray(b"%PDF-1.7\n"), [b"0000000000 65535 f \n"]
    for number, body in enumerate(objects, 1):
        places.append(b"%010d 00000 n \n" % len(data))
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n" % (len(places), len(data))
    return b"%bxref\n0 %d\n%b%b%%%%EOF\n" % (bytes(data), len(places), b"".join(places), trailer)


def _stream(chunks: Iterable[bytes], keys: bytes = b"") -> bytes:
    packer = zlib.compressobj(1)
    data = b"".join([*map(packer.compress, chunks), packer.flush()])
    return b"<<%b/Filter/FlateDecode/Length %d>>stream\n%b\nendstream" % (keys, len(data), data)


def _with_object(*objects: bytes) -> bytes:
    page = b"/Contents 3 0 R/Resources<</XObject<</X 4 0 R>>>>"
    return _pdf([page], _stream([b"612 0 0 792 0 0 cm /X Do"]), *objects)


def _vast_image() -> bytes:
    keys = b"/Subtype/Image/Width 60000/Height 60000/BitsPerComponent 8/ColorSpace/DeviceGray"
    return _with_object(_stream([bytes(MB)], keys))


def endless_drawing() -> bytes:
    """Each form draws the next ten times, twelve deep, from a file of a few kilobytes."""
    form = b"/Subtype/Form/BBox[0 0 1 1]/Resources<</XObject<</X %d 0 R>>>>"
    return _with_object(*(_stream([b"/X Do " * 10], form % (5 + depth)) for depth in range(12)))


def _locked_pdf() -> bytes:
    canvas = Canvas(io.BytesIO(), encrypt="secret")
    canvas.drawString(72, 720, "Customer charge $21.00")
    return bytes(canvas.getpdfdata())


def _zip(members: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return buffer.getvalue()


def _nested(depth: int) -> bytes:
    return _zip([("inner.zip", _nested(depth - 1) if depth else b"text")])


QUICK = [
    Case("Empty file", "a.pdf", lambda: b"", "empty"),
    Case("Truncated PDF", "a.pdf", lambda: _pdf([b""])[:-60], "truncated"),
    Case("Password-protected PDF", "a.pdf", _locked_pdf, "password"),
    Case("Challenge page named .pdf", "a.pdf", lambda: b"<html><title>Just a moment", "challenge"),
    Case("Image named .pdf", "a.pdf", lambda: b"\x89PNG\r\n\x1a\n" + bytes(99), "image"),
    Case("File past the size limit", "a.pdf", lambda: MAX_BYTES + 1, "limit"),
    Case("Image of 3.6 billion pixels", "a.pdf", _vast_image, "limit"),
    Case("Zips nested 20 deep", "a.zip", lambda: _nested(20), "limit"),
    Case(
        "E-mails nested 5,000 deep",
        "a.eml",
        lambda: b"Content-Type: message/rfc822\n\n" * 5000,
        "damaged",
    ),
]
SLOW = [
    Case("PDF past the page limit", "a.pdf", lambda: _pdf([b""] * (MAX_PAGES + 1)), "limit"),
    Case(
        "Zip bomb of 600 MB",
        "a.zip",
        lambda: _zip((f"{n}", bytes(20 * MB)) for n in range(30)),
        "unpacks",
    ),
    Case(
        "Zip past the member limit",
        "a.zip",
        lambda: _zip((f"{n}", b"") for n in range(Limits.members + 1)),
        "more than",
    ),
    Case(
        "Page that inflates to 2 GB",
        "a.pdf",
        lambda: _pdf([b"/Contents 3 0 R"], _stream([b" " * MB] * 2048)),
        "could not be read|limit|damaged",
    ),
    Case("Page that draws a trillion forms", "a.pdf", endless_drawing, "could not be read|limit"),
]
