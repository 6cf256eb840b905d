"""One spelling for characters that files write in several ways."""

import re
import unicodedata

from ingest.ink import UNKNOWN

# Symbol and Wingdings fonts put their glyphs at U+F000 plus a byte. Where the two fonts disagree
# about a byte, it is left unknown, unless one of them is by far the usual meaning.
_SYMBOL_FONTS = {
    **{0xF000 + code: "•" for code in b"\xb7\xa7\xa8\x6c\x6e\x76\x9f\xd8\xfc"},
    **{0xF000 + ord(same): same for same in " ()+,./0123456789:;<=>%[]_"},
    0xF02A: "*",
    0xF02D: "-",
    0xF053: "Σ",
    0xF0E5: "Σ",
    0xF044: "Δ",
    0xF062: "β",
    0xF0A3: "≤",
    0xF0B3: "≥",
    0xF0B4: "×",
    0xF0B8: "÷",
    0xF0B1: "±",
    0xF0B0: "°",
    0xF0BE: "—",
    0xF0D2: "®",
    0xF0E2: "®",
    0xF06F: "□",
    0xF071: "□",
    0xF0D6: "√",
}
_SPELLINGS = {
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    **dict.fromkeys("\u2010\u2011\u2212\u00ad", "-"),
    **dict.fromkeys("ȼ₵", "¢"),
    "\u037e": ";",
    "\u2215": "/",
}
_UNUSUAL = re.compile(r"[^ -~]")


def plain(character: str) -> str:
    """Its usual spelling: perhaps empty, or several letters, or `UNKNOWN`."""
    code = ord(character)
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if code in _SYMBOL_FONTS:
        return _SYMBOL_FONTS[code]
    if character.isspace() and not 0x1C <= code <= 0x1F:
        return " "
    if 0xFB00 <= code <= 0xFB06 or 0xFF01 <= code <= 0xFFE6:
        return unicodedata.normalize("NFKC", character)
    category = unicodedata.category(character)
    if category == "Cf":
        return ""
    return UNKNOWN if category[0] == "C" else character


def plain_text(text: str) -> str:
    return _UNUSUAL.sub(lambda found: plain(found[0]), text)
