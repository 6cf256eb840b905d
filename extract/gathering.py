"""Decides, piece by piece, whether a sheet runs on or another begins."""

import re
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher

from extract.drafts import Draft
from extract.furniture.division import divided
from extract.furniture.piece import Piece
from extract.furniture.titles import Title, is_name, names_no_tariff, opens_soon
from extract.lines import squeezed

_SAME_OPENING = 0.8


def gather(pieces: Iterable[Piece], *, one_schedule: bool) -> list[Draft]:
    """With `one_schedule`, the user has named one, and a sheet ends only on clear signs."""
    drafts: list[Draft] = []
    for whole in pieces:
        for piece in divided(whole, drafts[-1].title if drafts else None):
            if not (drafts and _continues(drafts[-1], piece, one_schedule)):
                drafts.append(Draft())
            elif piece.title and (title := drafts[-1].title) and title.code != piece.title.code:
                piece = _untitled(piece, piece.title)
            drafts[-1].pieces.append(piece)
    return drafts


def _untitled(piece: Piece, title: Title) -> Piece:
    """Gives a line that was no title back to the body, with the lines between it and the stamps."""
    last = max((stamp.line.box[1] for stamp in piece.header if stamp.line.box), default=0)
    below = [line for line in piece.names if not line.box or line.box[1] > last]
    lines = sorted([*below, title.line], key=lambda line: line.box[1] if line.box else 0)
    return replace(piece, title=None, names=[], body=lines + piece.body)


def _continues(draft: Draft, piece: Piece, one_schedule: bool) -> bool:
    alone = Draft([piece])
    exhibits = {draft.value("exhibit"), piece.value("exhibit")}
    if alone.is_paper or (None not in exhibits and len(exhibits) > 1):
        return False
    if draft.is_paper:
        return not (piece.title or alone.opening or piece.value("leaf") or piece.value("effective"))
    if _is_new_copy(draft, piece):
        return False
    if piece.title:
        return _title_runs_on(draft, piece, piece.title, one_schedule)
    before, now = draft.value("leaf"), piece.value("leaf")
    if before and now:
        return before == now or _leaf_runs_on(draft, piece, before, now, one_schedule)
    if not (draft.title or before or draft.opening):
        # Front matter, unless it already states prices.
        return not (now or alone.opening) or (one_schedule and bool(draft.rates))
    if one_schedule:
        return True
    fresh_exhibit = piece.page.number and piece.value("exhibit") and not draft.value("exhibit")
    reopens = now and opens_soon(piece.body) and piece.page.number and draft.opening
    return not (_is_closed(draft.pieces[-1]) or fresh_exhibit or reopens)


def _title_runs_on(draft: Draft, piece: Piece, title: Title, one_schedule: bool) -> bool:
    if draft.title and draft.title.code == title.code:
        return True
    if opens_soon(piece.body):
        return False
    # The first page's title was not recognised, or this line only looks like one.
    last = draft.pieces[-1]
    leaves = {_stem(draft.value("leaf") or "?"), _stem(piece.value("leaf") or "")}
    pages = (last.value("page"), piece.value("page"))
    numbered_on = bool(pages[0] and pages[1] and int(pages[0]) + 1 == int(pages[1]))
    if draft.title is None:
        related = one_schedule or len(leaves) == 1 or _says_continued(last, piece)
        return related and bool(draft.opening or draft.rates)
    if not title.keyword.isupper() and piece.value("leaf") == (draft.value("leaf") or "?"):
        return True
    if one_schedule:
        return not (title.keyword.isupper() and _is_closed(last))
    return numbered_on and not title.keyword.isupper() and piece.value("pages") is not None


def _leaf_runs_on(draft: Draft, piece: Piece, before: str, now: str, one_schedule: bool) -> bool:
    """Whether a page with no title, and a number of its own, is more of the sheet before."""
    last = draft.pieces[-1]
    if opens_soon(piece.body) and draft.opening and not (one_schedule and piece.page.number):
        return False
    if _stem(before) == _stem(now) or _says_continued(last, piece):
        return True
    if names_no_tariff(piece.furniture) and not names_no_tariff(last.furniture):
        return False
    if one_schedule:
        return True
    first = piece.body[0].text if piece.body else ""
    follows = before.isdigit() and now == str(int(before) + 1) and not names_no_tariff(first)
    return bool(draft.title) and not _is_closed(last) and (follows or not is_name(first))


def _is_new_copy(draft: Draft, piece: Piece) -> bool:
    """Whether the sheet starts again, as when its redline follows it."""
    last = draft.pieces[-1]
    same_leaf = piece.value("leaf") == draft.value("leaf")
    revisions = {squeezed(each.value("revision") or "") for each in (draft, piece)}
    if same_leaf and "" not in revisions and len(revisions) > 1:
        return piece.value("page") in (None, "1") or _is_closed(last)
    if piece.page.number and last.page is not piece.page:
        restarts = piece.value("page") == "1" and piece.value("pages") and last.value("page")
        if restarts and (same_leaf or not piece.value("leaf")):
            return True
    if opens_soon(piece.body) and (before := draft.opening):
        now = Draft([piece]).opening or ""
        return SequenceMatcher(None, before, now, autojunk=False).ratio() > _SAME_OPENING
    # A leaf with no opening heading starts again after its last page.
    return bool(
        same_leaf and piece.value("leaf") and _is_closed(last) and piece.value("page") == "1"
    )


def _is_closed(piece: Piece) -> bool:
    numbered = (stamp.values for stamp in piece.stamps("pages"))
    return any(values.get("page") == values["pages"] for values in numbered)


def _says_continued(last: Piece, piece: Piece) -> bool:
    return any("continued" in stamp.values for stamp in last.footer + piece.header)


def _stem(leaf: str) -> str:
    """Sheets 5, 5.1 and 5A are pages of one schedule."""
    return re.sub(r"(?<=\d)(?:[.-]\d+|-?[A-Z])$", "", leaf)
