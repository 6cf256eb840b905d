"""One line's Markdown and HTML as characters with their marks, then as spans."""

import html
import re
import sys
from collections import Counter
from itertools import groupby

from ingest.characters import plain_text
from ingest.document import Span
from ingest.ink import UNKNOWN

_MARKS = {
    **dict.fromkeys(("del", "s", "strike"), "struck"),
    **dict.fromkeys(("u", "ins"), "underlined"),
    **dict.fromkeys(("b", "strong"), "bold"),
    "sup": "raised",
    "doubt": "doubt",
}
_BREAKS = "br|p|div|li|ul|ol|hr|h[1-6]|table|thead|tbody|tr|td|th|html|body|center|blockquote"
_SILENT = "i|em|sub|mark|span|a|font|small|big|code|pre|img|math"
_TOKEN = re.compile(
    r"\\(?P<escaped>[!-/:-@\[-`{-~])"
    rf"|<(?P<closing>/?)(?P<tag>del|s|strike|u|ins|b|strong|sup|doubt|{_BREAKS}|{_SILENT})"
    r"(?:\s[^<>=]{0,40}=[^<>]{0,400}|\s*/?)>"
    r"|(?P<entity>&(?:\w{2,8}|#\d{1,7}|#x[\da-f]{1,6});)"
    r"|<!--.{0,400}?-->|!\[[^\[\]]{0,400}\]\([^()]{0,400}\)"
    r"|\[(?P<link>[^\[\]]{1,400})\]\((?:https?:|mailto:|#)[^()]{0,400}\)"
    r"|(?P<unmapped>\(cid:\d+\))"
    r"|(?P<superscript>[⁰¹²³⁴-⁹]+)"
    r"|(?P<overlaid>(?:.[\u0335\u0336])+)",
    re.IGNORECASE,
)
# Emphasis hugs its words, which tells it from the asterisks of footnotes.
_EMPHASIS = [
    (re.compile(r"~~(.{1,2000}?)~~"), r"<del>\1</del>"),
    (re.compile(r"(?<![\\*])\*\*\*(?![\s*])(.{1,2000}?)(?<![\s\\*])\*\*\*"), r"<b>\1</b>"),
    (re.compile(r"(?<![\\*])\*\*(?![\s*,;)])([^\t]{1,2000}?)(?<![\s\\])\*\*(?!\*)"), r"<b>\1</b>"),
    (re.compile(r"(?<![\w\\])__(?![\s_])(.{1,2000}?)(?<![\s_\\])__(?!\w)"), r"<b>\1</b>"),
    (
        re.compile(r"(?<![^\s>(])([*_])(?=[\w\\$])(?!_)([^*_\t]{1,2000})(?<![\s\\])\1(?![\w*])"),
        r"\2",
    ),
]
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
GARBLED = "the converter turned this figure into a formula, and its marks or signs may be lost"
UNDECODED = "one of these characters was lost when the file was saved"

Piece = tuple[str, frozenset[str]]


class Inline:
    """Reads a paragraph's cells and lines in order, since a tag can stay open across them."""

    def __init__(self) -> None:
        self._open: Counter[str] = Counter()

    def spans(self, source: str) -> tuple[Span, ...]:
        spans = []
        spaced = True
        for marks, pieces in groupby(self._pieces(source), key=lambda piece: piece[1]):
            text = plain_text("".join(piece[0] for piece in pieces).replace("\u00ad", ""))
            struck, underlined = "struck" in marks, "underlined" in marks
            bold, raised = "bold" in marks, "raised" in marks
            for place, word in enumerate(text.split(" ")):
                spaced = spaced or place > 0
                if word:
                    doubt = GARBLED if "doubt" in marks else UNDECODED if UNKNOWN in word else None
                    word = sys.intern(word)
                    spans.append(
                        Span(word, None, spaced, struck, underlined, 0, bold, raised, doubt)
                    )
                    spaced = False
        return tuple(spans)

    def _pieces(self, source: str) -> list[Piece]:
        if "*" in source or "_" in source or "~" in source:
            for pattern, replacement in _EMPHASIS:
                source = pattern.sub(replacement, source)
        pieces, done = [], 0
        for found in _TOKEN.finditer(source):
            pieces.append((source[done : found.start()], self._marks()))
            pieces.append(self._token(found))
            done = found.end()
        pieces.append((source[done:], self._marks()))
        return [piece for piece in pieces if piece[0]]

    def _marks(self, *extra: str) -> frozenset[str]:
        return frozenset([*(mark for mark, depth in self._open.items() if depth), *extra])

    def _token(self, found: re.Match[str]) -> Piece:
        tag = (found["tag"] or "").lower()
        if mark := _MARKS.get(tag):
            self._open[mark] = max(0, self._open[mark] + (-1 if found["closing"] else 1))
        if found["superscript"]:
            return found[0].translate(_SUPERSCRIPTS), self._marks("raised")
        if found["overlaid"]:
            return found[0][::2], self._marks("struck")
        if found["unmapped"]:
            return UNKNOWN, self._marks()
        if found["entity"]:
            return html.unescape(found[0]), self._marks()
        if re.fullmatch(_BREAKS, tag):
            return " ", self._marks()
        return found["escaped"] or (found["link"] or "").replace("\\", ""), self._marks()
