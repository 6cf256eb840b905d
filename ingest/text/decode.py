"""A text file's bytes as characters, in any usual encoding."""

import codecs
import re

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# UTF-8 that was once read as Windows-1252 and saved again, as in "Â¢".
_TWICE_ENCODED = re.compile("[ÂÃ][\xa0-\xbf]|â€[^\x00-\x7f]")
_CENT_SIGNS = {b"\xa2": "cp1252", b"\x9b": "cp437", b"\xbd": "cp850"}


def decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if wide := _wide_encoding(data[:4096]):
        return data.decode(wide, "replace")
    text = data.decode("utf-8-sig", "surrogateescape")
    if _STRAY_BYTE.search(text):
        # Byte by byte, since files that were pasted together mix UTF-8 with a code page.
        page = _code_page(data)
        table = {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
        text = text.translate(table)
    return _TWICE_ENCODED.sub(_undo_encoding, text)


def _wide_encoding(head: bytes) -> str | None:
    """English in UTF-16 or UTF-32 with no byte order mark has zeros in regular places."""
    zeros = tuple(head[place::4].count(0) > 0.7 * len(head) / 4 for place in range(4))
    encodings: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return encodings.get(zeros)


def _code_page(data: bytes) -> str:
    """Windows's, unless the byte after the figures is DOS's cent sign or the quotes are a Mac's."""
    if len(re.findall(rb"[a-z]\xd5s|\s\xd2\w| [\xd0\xd1] ", data)) > len(
        re.findall(rb"[\x91-\x97]", data)
    ):
        return "mac_roman"
    counts = {page: len(re.findall(rb"\.\d+ ?" + sign, data)) for sign, page in _CENT_SIGNS.items()}
    return max(counts, key=counts.__getitem__)


def _undo_encoding(found: re.Match[str]) -> str:
    try:
        return found[0].encode("cp1252").decode()
    except UnicodeError:
        return found[0]
