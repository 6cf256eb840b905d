"""The small template language in which a utility's file describes its headers and footers."""

import re
from functools import cache, cached_property

from extract.furniture.values import DATE, DOCKETS, ORDINAL

CODE = r"(?-i:[A-Z0-9]+(?:[-./&][A-Za-z0-9]+)*)"
_REVISION = rf"{ORDINAL}(?:[\s-]*{ORDINAL})?|\d+"
_LEAF = r"(?-i:(?:[A-Z]{1,4}-)?\d+(?:[.-]\d+)*(?:-?[A-Z](?![a-z]))?|[A-Z][a-z]?\b)"
_DATE_OR_BLANK = rf"{DATE}|_{{3,}}[_,\s\d]*"

# What each placeholder reads.
FIELDS = {
    "revision": _REVISION,
    "supersedes": _REVISION,
    "leaf": _LEAF,
    "code": CODE,
    "supersedes_code": rf"{CODE}(?:-\+\d+)?",
    "effective": _DATE_OR_BLANK,
    "ends": DATE,
    "cancelled": DATE,
    "ordered": rf"{DATE}(?:(?:\s*,)?\s*(?:and\s+)?{DATE})*|_*",
    "basis": r"services?|usage|consumption|bill(?:s|ings?)|meter\s+readings?",
    "dockets": DOCKETS,
    "status": r"proposed|cancell?ed|pending|suspended",
    "exhibit": r"(?-i:[A-Z]{1,4}-\d+|[A-Z]\b|\d+[A-Z]?)",
    "page": r"\d{1,4}",
    "pages": r"\d{1,4}",
    "superseding": r"supersed(?:es|ing)|cancel(?:s|l?ing)|replac(?:es|ing)",
    "continued": r"cont(?:inued|'d|’d|\.)|concluded",
}
# What the others skip.
SKIPS = {
    "date": DATE,
    "number": r"\d+(?:\.\d+)?",
    "ordinal": _REVISION,
    "label": _LEAF,
    "docket": DOCKETS,
    "initials": r"(?-i:(?:[A-Z][A-Za-z]{0,2}\. ?){3,6})",
    "stray": r"\.?\d(?![\d.,]|\s*¢)",
    "clerk_date": r"[a-z]{2,4} \d\d 20\d\d",
    "any": r"[^\t]{0,160}(?![^\t])",
}
_SYNTAX = {"[": "(?:", "]": ")?", "<": "(?:", ">": ")", "|": "|", " ": r"\s*", "-": r"\s*[-–—]\s*"}
_TOKEN = re.compile(r"\{[^{}]*\}|[A-Za-z]+|.")


class Form:
    """One template. `[a|b]` is optional, `<a|b>` is a choice, and `{name}` is a placeholder."""

    def __init__(self, template: str) -> None:
        self.template = template
        self.open_ended = "{any}" in template
        self.fields: list[str] = []
        self.needle = ""
        """A word that any match holds, so that most forms are never compiled or tried."""
        self._source = self._translate()

    def _translate(self) -> str:
        parts, closers = [], []
        for token in _TOKEN.findall(" ".join(self.template.split())):
            if token in "[<":
                closers.append("]" if token == "[" else ">")
            elif token in "]>" and (not closers or closers.pop() != token):
                raise ValueError(f"the {token!r} in {self.template!r} closes nothing")
            elif token == "|" and not closers:
                raise ValueError(f"write the choice in {self.template!r} as <a|b>")
            elif token.isalpha() and not closers and len(token) > len(self.needle):
                self.needle = token.lower()
            parts.append(self._pattern_of(token))
        if closers:
            raise ValueError(f"{self.template!r} lacks a closing {closers[-1]!r}")
        if re.fullmatch(r"(?:\[.*\]|[\s.,:;])*", self.template) and "{" not in self.template:
            raise ValueError(f"{self.template!r} needs a word that is not optional")
        # Spaces are never given back, or a long gap would be tried in every division.
        return "".join(parts).replace(r"\s*", r"\s*+")

    def _pattern_of(self, token: str) -> str:
        if token in _SYNTAX:
            return _SYNTAX[token]
        if token in ".,:;":
            return rf"(?:\s*{re.escape(token)})?"
        if not token.startswith("{"):
            return re.escape(token)
        name = token[1:-1]
        if name in SKIPS:
            return f"(?:{SKIPS[name]})"
        if name not in FIELDS:
            known = ", ".join(f"{{{name}}}" for name in sorted(FIELDS | SKIPS))
            raise ValueError(f"{token} in {self.template!r} is no placeholder; use {known}")
        self.fields.append(name)
        return f"({FIELDS[name]})"

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        # A converter may run the next stamp on without a space, but never a word's own letters.
        return re.compile(rf"{self._source}(?-i:(?![a-z](?<=[A-Za-z].)))", re.IGNORECASE)

    def values(self, match: re.Match[str]) -> dict[str, str]:
        pairs = zip(self.fields, match.groups(), strict=True)
        return {name: text.strip() for name, text in pairs if text is not None}


@cache
def form(template: str) -> Form:
    return Form(template)
