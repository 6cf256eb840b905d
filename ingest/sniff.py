"""What a file is, by its content and not by its name."""

import html
import re

from ingest import limits
from ingest.errors import ReadError
from ingest.text.decode import decode

_TO_PDF = "Save it as a PDF, and read that."
_UNPACK = "Unpack it, and read the files inside."
_SIGNATURES = (
    (rb"PK\x03\x04.*word/", f"a Word document. {_TO_PDF}"),
    (rb"PK\x03\x04.*xl/", f"an Excel workbook. {_TO_PDF}"),
    (rb"PK\x03\x04.*opendocument", f"an OpenDocument file. {_TO_PDF}"),
    (rb"\xd0\xcf\x11\xe0", f"a Word, Excel or Outlook file. {_TO_PDF}"),
    (rb"\{\\rtf", f"an RTF document. {_TO_PDF}"),
    (rb"\xffWPC", f"a WordPerfect document. {_TO_PDF}"),
    (rb"%!PS", f"a PostScript file. {_TO_PDF}"),
    (rb"PK[\x03\x05\x07][\x04\x06\x08]", f"a zip archive. {_UNPACK}"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|.{257}ustar[ \0]", f"an archive. {_UNPACK}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP", f"an image. {_TO_PDF}"),
)
_WEB_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body|script|meta|title)\b",
    re.IGNORECASE | re.DOTALL,
)
_CHALLENGE = re.compile(
    r"just a moment|captcha|cf-chl|challenge-platform|checking your browser|are (you )?(a )?human"
    r"|enable javascript|attention required|incapsula|not a robot",
    re.IGNORECASE,
)
_ERROR = re.compile(
    r"\b[45]\d\d\b|error|not ?found|denied|forbidden|unavailable|rejected", re.IGNORECASE
)
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f\ufffd]")


def is_pdf(data: bytes, name: str) -> bool:
    """Raises `ReadError` for a file that is empty, too large, cut short or of a foreign kind."""
    if len(data) > limits.MAX_BYTES:
        raise _too_large(name, len(data), limits.MAX_BYTES)
    if not data or data.isspace():
        raise ReadError(f"{name} is empty. Download or copy it again.")
    for signature, kind in _SIGNATURES:
        if re.match(signature, data[:65536], re.DOTALL):
            raise ReadError(f"{name} is not a PDF or text but {kind}")
    if not data.startswith(b"%PDF") and not re.search(rb"%PDF-\d\.\d\s*[\r\n%]", data[:1024]):
        return False
    # PDFium would rebuild what it can of a file cut short, and lose the rest without a word.
    end = max(data.rfind(b"%%EOF"), data.rfind(b"startxref"))
    if end < 0 or re.search(rb"\d+ \d+ obj", data[end : end + 4096]):
        raise ReadError(f"{name} is a truncated PDF: its end is missing. Download it again.")
    return True


def as_text(data: bytes, name: str) -> str:
    """Raises `ReadError` unless the file is text that could be a filing."""
    head = decode(data[:65536])
    if len(_CONTROLS.findall(head)) > 2 + len(head) / 50:
        raise ReadError(f"{name} is neither a PDF nor text. Check that it is the right file.")
    if _WEB_PAGE.match(head) or re.match(r"\s*(<\?xml[^>]*>\s*)?<Error>", head):
        raise ReadError(f"{name} is {_web_page(head)}")
    if len(data) > limits.MAX_TEXT_BYTES:
        raise _too_large(name, len(data), limits.MAX_TEXT_BYTES)
    text = decode(data)
    if (count := max(text.count("\n"), text.count("\r"))) > limits.MAX_TEXT_LINES:
        raise ReadError(
            f"{name} has {count:,} lines, and the limit is {limits.MAX_TEXT_LINES:,}. "
            "Split it into parts."
        )
    return text


def _web_page(source: str) -> str:
    found = re.search(r"<(?:title|h1|code)[^<>]*>([^<]+)", source, re.IGNORECASE)
    words = " ".join(html.unescape(found[1]).split()) if found else ""
    title = "".join(filter(str.isprintable, words))[:80]
    called = f' ("{title}")' if title else ""
    if _CHALLENGE.search(source):
        return (
            f"a web site's bot challenge page{called}, not a filing. "
            "Download the filing in a browser, and read that file."
        )
    if _ERROR.search(title) or "<Error>" in source:
        return f"a web site's error page{called}, not a filing. Check the address, and try again."
    return f"an HTML page{called}, not a filing. Download the filing itself, or print it to PDF."


def _too_large(name: str, size: int, limit: int) -> ReadError:
    return ReadError(
        f"{name} is {size / 2**20:,.0f} MB, and the limit is {limit / 2**20:,.0f} MB. "
        "Split it into parts."
    )
