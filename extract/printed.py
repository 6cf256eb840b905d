"""What one copy of a sheet prints about itself, word for word, before anything is concluded."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from extract.drafts import Draft
from extract.furniture.piece import Piece
from extract.furniture.stamps import Stamp
from extract.furniture.values import DATE, parse_date, parse_dates, parse_revision
from extract.lines import cite
from extract.utilities import Utility
from tariffs.schema import Source

_SUFFIX = re.compile(r"(.+?)-(\+?\d[\dA-Z]*(?:-\d+)?)")
_PLAIN_FIELDS = ("ends", "basis", "dockets", "ordered", "cancelled", "status", "exhibit")


class Value(NamedTuple):
    text: str
    source: Source


Printed = dict[str, Value]
"""By field: those of the forms' placeholders, and `version` for a number that ends the code."""


def read_printed(draft: Draft, utility: Utility | None, filing: str, code: str | None) -> Printed:
    """`code` is the hinted one, which can show where a printed code ends and its version begins."""
    lead = _lead_piece(draft.pieces)
    printed: Printed = {}
    for name in ("effective", "leaf", "supersedes_code", "code", *_PLAIN_FIELDS):
        pieces = draft.pieces if name == "leaf" else [lead, *draft.pieces]
        if name == "ends" and lead.value("effective"):
            pieces = [lead]
        if stamp := _first(pieces, name):
            printed[name] = _value(stamp, name, filing)
    printed |= _revisions(draft, lead, filing)
    if title := draft.title:
        prefix = utility.code_prefixes.get(title.keyword.lower(), "") if utility else ""
        printed["code"] = Value(prefix + title.code, cite(title.line, filing))
    if "revision" not in printed:
        _split_version(printed, bool(utility and utility.versions.in_code), code)
    _mend_wrapped_order(printed, lead)
    return printed


def _value(stamp: Stamp, name: str, filing: str) -> Value:
    return Value(stamp.values[name], cite(stamp.line, filing, stamp.text))


def _first(pieces: Sequence[Piece], name: str) -> Stamp | None:
    return next((stamp for piece in pieces for stamp in piece.stamps(name)), None)


def _lead_piece(pieces: Sequence[Piece]) -> Piece:
    """A schedule whose pages have their own dates is as new as the newest of them."""
    dated = [(day, p) for p in pieces if (day := parse_date(p.value("effective") or ""))]
    return max(dated, key=lambda pair: pair[0])[1] if dated else pieces[0]


def _revisions(draft: Draft, lead: Piece, filing: str) -> Printed:
    first_leaf = next(filter(None, (piece.value("leaf") for piece in draft.pieces)), None)
    own = [piece for piece in draft.pieces if piece.value("leaf") in (first_leaf, None)]
    dates = {parse_date(piece.value("effective") or "") for piece in own} - {None}
    if dates and parse_date(lead.value("effective") or "") not in dates:
        # A later page changed since, so the first page's revision would name two versions.
        return {}
    found: Printed = {}
    if stamp := _first(own, "revision"):
        found["revision"] = _value(stamp, "revision", filing)
    revision = parse_revision(stamp.values["revision"]) if stamp else None
    for earlier in (stamp for piece in own for stamp in piece.stamps("supersedes")):
        if revision is None or parse_revision(earlier.values["supersedes"]) != revision:
            found["supersedes"] = _value(earlier, "supersedes", filing)
            break
    return found


def _split_version(printed: Printed, in_code: bool, hinted: str | None) -> None:
    code, earlier = printed.get("code"), printed.get("supersedes_code")
    now = _SUFFIX.fullmatch(code.text) if code else None
    before = _SUFFIX.fullmatch(earlier.text) if earlier else None
    if not (code and now) or (hinted or "").upper() == code.text.upper():
        return
    in_series = before is not None and before[1] == now[1] and before[2] != now[2]
    if in_code or in_series or (hinted or "").upper() == now[1].upper():
        printed["code"], printed["version"] = Value(now[1], code.source), Value(now[2], code.source)
        if earlier and before and before[1] == now[1]:
            printed["supersedes_version"] = Value(before[2], earlier.source)


def _mend_wrapped_order(printed: Printed, lead: Piece) -> None:
    """An order's date that wrapped onto the next line is no blank."""
    order = printed.get("ordered")
    if order and not order.text:
        wrapped = re.search(rf"dated\s+({DATE})", lead.furniture, re.IGNORECASE)
        if wrapped and parse_dates(wrapped[1]):
            printed["ordered"] = Value(wrapped[1], order.source)


def self_named_rider(draft: Draft, filing: str) -> Value | None:
    """The code of a rider that lost its title: the one that its text cites more than any other."""
    if not any("this rider" in line.text.lower() for line in draft.body):
        return None
    cited = [
        (code, line)
        for line in draft.body
        for code in re.findall(r"\bRider ([A-Z][A-Z0-9-]*[A-Z0-9])\b", line.text)
    ]
    ranked = Counter(code for code, _ in cited).most_common(2)
    if not ranked or ranked[0][1] < 2 or ranked[0][1] in [count for _, count in ranked[1:]]:
        return None
    return next(Value(code, cite(line, filing)) for code, line in cited if code == ranked[0][0])
