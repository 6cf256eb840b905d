"""Strings that remember where each character was printed, however they are cut and joined."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

_SENTENCE_END = re.compile(r"(?<=\.)[\"')]?\s+(?=[A-Z(*])")
_ABBREVIATION = re.compile(r"(?:\b(?:[A-Z]|[IVX]+|Nos?|Va|Inc|Sec|[ap]\.m|i\.e|e\.g))\.$")
_SENTENCE_OPENER = re.compile(r"(?:The|This|If|When|For|However|In|An?|All) ")
UNPRINTED = -1


@cache
def _any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Text:
    plain: str = ""
    at: tuple[int, ...] = ()
    """Each character's offset in the `Script`, or UNPRINTED for a space put in by joining."""

    def __bool__(self) -> bool:
        return bool(self.plain)

    def cut(self, start: int, end: int | None = None) -> "Text":
        """A part of it, without spaces at either end."""
        part = self.plain[start:end]
        if len(part) == len(self.plain) and part == part.strip():
            return self
        start += len(part) - len(part.lstrip())
        part = part.strip()
        return Text(part, self.at[start : start + len(part)])

    def part(self, match: re.Match[str], group: int | str = 0) -> "Text":
        return self.cut(*match.span(group)) if match[group] else Text()

    def search(self, pattern: str) -> re.Match[str] | None:
        return _any_case(pattern).search(self.plain)

    def split(self, pattern: str) -> list["Text"]:
        parts, start = [], 0
        for match in re.finditer(pattern, self.plain):
            parts.append(self.cut(start, match.start()))
            start = match.end()
        return [part for part in (*parts, self.cut(start)) if part]

    def sentences(self) -> Iterator["Text"]:
        start = 0
        for end in _SENTENCE_END.finditer(self.plain):
            abbreviated = _ABBREVIATION.search(self.plain, max(0, end.start() - 8), end.start())
            if not abbreviated or _SENTENCE_OPENER.match(self.plain, end.end()):
                yield self.cut(start, end.end())
                start = end.end()
        if rest := self.cut(start):
            yield rest


def join(texts: Iterable[Text], between: str = " ") -> Text:
    parts = [text for text in texts if text.plain]
    if len(parts) == 1:
        return parts[0]
    plain, at = "", list[int]()
    for text in parts:
        broken_word = plain.endswith("-") and plain[-2:-1].isalpha()
        if plain and not broken_word:
            plain += between
            at += [UNPRINTED] * len(between)
        plain += text.plain
        at += text.at
    return Text(plain, tuple(at))


def slug(words: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", words.lower().replace(",", "")))
