"""Unmetered things with a monthly price each: lamps, poles, signals and their extras."""

import re

from extract.grammar.clauses.informational import points_back
from extract.grammar.clauses.item_names import (
    THINGS,
    ItemName,
    distinct,
    name_in_sentence,
    name_of_row,
)
from extract.grammar.draft import Draft
from extract.grammar.figures import DOLLARS
from extract.grammar.meaning import Meaning, meaning_of
from extract.grammar.mentions import Mention
from extract.grammar.text import join

_UNMETERED = re.compile(r"light|signal", re.IGNORECASE)


def read_items(draft: Draft) -> None:
    lighting = bool(_UNMETERED.search(draft.identity.title))
    mentions = [each for each in draft.unread() if lighting or _is_per_thing(each)]
    meanings = [meaning_of(draft, mention) for mention in mentions]
    items = [_settled(meaning) for meaning in meanings if _is_item(meaning)]
    names = [
        name_of_row(each.mention, draft.passages[: draft.passages.index(each.mention.passage)])
        if each.mention.cell
        else name_in_sentence(each.mention)
        for each in items
    ]
    _report_unnamed_columns(draft, items, names)
    for meaning, name, (item, label) in zip(items, names, distinct(names), strict=True):
        if (dollars := meaning.dollars) is not None:
            draft.charges.append(
                draft.price(
                    meaning.mention,
                    dollars,
                    name="item",
                    label=label,
                    unit="month",
                    quantity="item",
                    item=item,
                    item_kwh=name.kwh,
                )
            )
            draft.claim(*meaning.layers)


def _report_unnamed_columns(draft: Draft, items: list[Meaning], names: list[ItemName]) -> None:
    seen = set()
    for meaning, name in zip(items, names, strict=True):
        row = (meaning.mention.passage, name.own)
        if row in seen and meaning.mention.cell:
            message = "The heads of this table were not read, so its columns are only numbered."
            draft.report("unlabelled-columns", message, meaning.mention.passage.text)
            return
        seen.add(row)


def _is_per_thing(mention: Mention) -> bool:
    return bool(mention.cell and join([mention.words, *mention.heads]).search(f"per (?:{THINGS})"))


def _is_item(meaning: Meaning) -> bool:
    mention = meaning.mention
    own = join([mention.words, *mention.heads])
    if mention.after.search(r"^(?:per |/)(?:\S+ )?k(?:w|va|ilo)") or own.search(r"\bminimum\b"):
        return False
    if mention.cell is None:
        about_things = bool(mention.passage.text.search(THINGS))
        return about_things and meaning.name != "reps" and not points_back(mention)
    if meaning.name in ("customer", "reps") and not mention.heads:
        return False
    return not mention.before.search(r"\bper k(?:w|ilo)|\benergy\b|\bdemand\b")


def _settled(meaning: Meaning) -> Meaning:
    """A table of reduced charges lists charges; only `reduced $1.72` is a credit."""
    mention = meaning.mention
    before = mention.before if mention.cell else mention.quote.cut(0, mention.figure.start)
    meaning.credit = bool(before.search(r"\b(?:reduced|reduction|credit|discount)(?: by| of)?$"))
    if meaning.scale is None and re.fullmatch(r"\d*\.\d\d", mention.figure.text.plain):
        meaning.scale = DOLLARS
    return meaning
