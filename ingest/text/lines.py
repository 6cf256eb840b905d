"""A text or Markdown file as lines of cells."""

import re
from itertools import pairwise

from ingest.document import Cell, Line, Page
from ingest.text import latex
from ingest.text.inline import Inline

_LINE_END = re.compile(r"\r\r\n|\r\n|[\r\n\x85\u2028\u2029]")
# Form feeds, padding, DOS's end of file and a terminal's colours.
_UNPRINTED = re.compile(r"[\f\0\x1a]|\x1b\[[\d;]*m")
_HEADING = re.compile(r"#{1,6}(?:\s+|$)")
# An asterisk is kept, since it more often opens a footnote than an item.
_BULLET = re.compile(r"(?:[-+•] +|> ?)+")
_RULE = re.compile(r"[-=*_ ]{3,}|`{3}\w*|[-:+ ]*\|[-:|+ ]*")
_PIPE = re.compile(r"(?<!\\)\|")
_HTML_ROW = re.compile(r"</tr>", re.IGNORECASE)
_HTML_CELL = re.compile(r"<t[dh](\s[^<>]*)?>", re.IGNORECASE)
_COLUMN_SPAN = re.compile(r"colspan=[\"']?([1-9]\d?)", re.IGNORECASE)
# A leader's last dot is a decimal point when a zero and no other point follow it.
_GAP = re.compile(r"\s{3,}|(?:[.…] ?){4,}?(?:(?![.… ])(?!0\d+(?![\d.,]))|(?=\.0\d+(?![\d.,])))|\t")
_OTHER_LEADER = re.compile(r"(?<!\.)\.{4,} (?=\.\d)|(?<![_-])[_-]{4,} ?(?=\\?\$|\d*\.\d)")
_LONE_DOLLAR = re.compile(r"(?<![^\s(])(\\?\$)\s{2,}(?=[-(.\d])")

Part = tuple[str, tuple[int, int] | None]


def numbered_lines(text: str) -> list[str]:
    """The file's lines as `Line.number` counts them: form feeds end no line."""
    return _LINE_END.split(text)


def read_text(text: str) -> Page:
    sources = numbered_lines(text)
    lines: list[Line] = []
    inline, blank, tables = Inline(), False, 0
    for number, (source, following) in enumerate(pairwise([*sources, ""]), 1):
        blank = blank or source.startswith("\f")
        source = _UNPRINTED.sub("", source).rstrip()
        if not source:
            inline, blank = Inline(), True
        if not source or _RULE.fullmatch(source.strip()):
            continue
        indent = len(source) - len(source.lstrip(" \u00a0"))
        heading = _HEADING.match(source, indent)
        body = latex.rewrite(
            source[heading.end() :] if heading else _without_bullet(source[indent:])
        )
        for row in _HTML_ROW.split(body):
            in_table = bool(lines) and lines[-1].table is not None and not blank
            parts = _columns(row, in_table or "|" in following) or _runs(row)
            cells = tuple(
                Cell(spans, None, at) for each, at in parts if (spans := inline.spans(each))
            )
            if cells:
                tabular = cells[-1].columns is not None
                tables += tabular and not in_table
                table = tables if tabular else None
                lines.append(
                    Line(cells, None, number, None, None, table, bool(heading), indent, blank)
                )
                blank = False
    return Page(tuple(lines))


def _without_bullet(body: str) -> str:
    bullet = _BULLET.match(body)
    if not bullet or re.match(r">\s?[\d=$]", body):
        return body
    return body[bullet.end() :]


def _columns(body: str, among_rows: bool) -> list[Part]:
    """The cells of a row of a tab, pipe or HTML table. Empty if the line is no such row."""
    if "|" in body and (body.startswith("|") or among_rows) and _PIPE.search(body):
        texts = _PIPE.split(body.removeprefix("|"))
    elif "<" in body and _HTML_CELL.search(body):
        return _html_columns(body)
    elif "\t" in body:
        texts = body.split("\t")
    else:
        return []
    parts: list[Part] = []
    for column, text in enumerate(texts):
        if parts and parts[-1][0].strip() in ("$", "\\$") and re.match(r"\s*[-(.\d]", text):
            parts[-1] = (f"$ {text}", (column - 1, column))
        else:
            parts.append((" ".join(part for part, _ in _runs(text)), (column, column)))
    return parts


def _html_columns(body: str) -> list[Part]:
    before, *rest = _HTML_CELL.split(body)
    parts: list[Part] = [(before, None)]
    column = 0
    for attributes, text in zip(rest[::2], rest[1::2], strict=True):
        span = _COLUMN_SPAN.search(attributes or "")
        width = int(span[1]) if span else 1
        parts.append((text, (column, column + width - 1)))
        column += width
    return parts


def _runs(body: str) -> list[Part]:
    """Parted at wide gaps and dot leaders, as in text that keeps a page's layout."""
    body = _OTHER_LEADER.sub("\t", _LONE_DOLLAR.sub(r"\1 ", body))
    return [(part, None) for part in _GAP.split(body)]
