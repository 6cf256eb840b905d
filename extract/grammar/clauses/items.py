"""Unmetered things with a monthly price each: lamps, poles, signals and their extras."""

import re
from collections import Counter
from decimal import Decimal

from extract.grammar.draft import Draft
from extract.grammar.heads import column_heads, heads_over
from extract.grammar.meaning import Meaning, lead_in, meaning_of
from extract.grammar.mentions import Mention
from extract.grammar.strips import Field
from extract.grammar.text import Text, join, slug

_THINGS = r"fixtures?|luminaires?|lamps?|poles?|posts?|signals?|lumens?|brackets?|guys?"
_UNMETERED = re.compile(r"light|signal", re.IGNORECASE)
_NOT_OF_THE_NAME = re.compile(
    r"\(\d+\)|\*+|\(\d+$|per month|monthly (?:customer )?(?:charge|rate)s?|/kwh|\brate\b"
    rf"|per (?:{_THINGS}|customer)(?: or post)?|or major fraction thereof|operating for a maximum day of",
    re.IGNORECASE,
)
_LITTLE_WORDS = frozenset(
    """a additional an and any are at be by can charge charges customer extra for in installed is
    less made may monthly not of on or provided rate shall such supplied than the to will""".split()  # noqa: SIM905
)


def read_items(draft: Draft) -> None:
    lighting = bool(_UNMETERED.search(draft.identity.title))
    heads = column_heads(draft.passages)
    taken: Counter[str] = Counter()
    for mention in draft.unread():
        meaning = meaning_of(draft, mention)
        if not _is_item(meaning, lighting):
            continue
        if mention.cell:
            label, kwh = _row_label(meaning, heads[mention.passage])
        else:
            label, kwh = _sentence_label(mention), None
        meaning.credit = bool(mention.words.search(r"\breduced(?: by)?$")) or (
            not mention.cell and mention.quote.plain[: mention.figure.start].endswith("reduced ")
        )
        if (dollars := meaning.dollars) is None:
            continue
        item = slug(label)
        taken[item] += 1
        draft.charges.append(
            draft.price(
                mention,
                dollars,
                name="item",
                label=label,
                unit="month",
                quantity="item",
                item=item if taken[item] == 1 else f"{item}-{taken[item]}",
                item_kwh=kwh,
            )
        )
        draft.claim(*meaning.layers)


def _is_item(meaning: Meaning, lighting: bool) -> bool:
    mention = meaning.mention
    own = join([mention.words, *mention.heads])
    if mention.after.search(r"^(?:per |/)(?:\S+ )?k(?:w|va|ilo)") or own.search(r"\bminimum\b"):
        return False
    if mention.cell is None:
        return lighting and meaning.name != "reps" and bool(mention.passage.text.search(_THINGS))
    if meaning.name in ("customer", "reps") and not mention.heads:
        return False
    metered = mention.before.search(r"\bper k(?:w|ilo)|\benergy\b|\bdemand\b")
    return not metered and (lighting or bool(own.search(rf"per (?:{_THINGS})")))


def _row_label(meaning: Meaning, lines: list[tuple[Field, ...]]) -> tuple[str, Decimal | None]:
    mention = meaning.mention
    passage = mention.passage
    words, kwh = [], None
    if paired := mention.after.search(r"^/ ?(\d+)$"):
        kwh = Decimal(paired[1])
    for each in passage.strip.fields:
        head = join(heads_over(each, lines, (each,))) if lines else Text()
        if re.fullmatch(r"[\d,]+", each.text.plain):
            if head.search("kwh") and not head.search("lumen"):
                kwh = Decimal(each.text.plain.replace(",", ""))
            elif each not in passage.values and not head.search("watt"):
                words.append(each.text.plain)
        elif each not in passage.values:
            words.append(each.text.plain)
    groups = [
        lead_in(each) for each in passage.above() if not each.is_heading or _is_group(each.text)
    ]
    named = [text.plain for text in reversed(groups) if len(text.plain.split()) <= 14]
    several = sum(cell.is_value for cell in passage.values) > 1
    columns = [text.plain for text in mention.heads] if several else []
    extra = [] if paired or len(mention.after.plain) < 5 else [mention.after.plain]
    parts = [
        _NOT_OF_THE_NAME.sub("", p).strip(" :,")
        for p in (*named, " ".join(words), " ".join(columns), *extra)
    ]
    return ", ".join(" ".join(part.split()) for part in parts if part), kwh


def _is_group(heading: Text) -> bool:
    return not heading.search(r"\brate\b|charges")


def _sentence_label(mention: Mention) -> str:
    """The telling words on each side of the amount, since a sentence gives it no name."""
    sentence, figure = mention.quote.plain, mention.figure
    clause = re.split(r"[:;]|\d(?:¢| cents)|\$ ?[\d.]+", sentence[: figure.start])[-1]
    after = re.split(r"[,;$]|\.(?!\d)", sentence[figure.end :])[0]
    before, after = (
        [
            w
            for w in re.findall(r"[\w-]+", _NOT_OF_THE_NAME.sub("", text))
            if w.lower() not in _LITTLE_WORDS
        ]
        for text in (clause, after)
    )
    words = " ".join([*before[:7], *after[:6]])
    return words[:1].upper() + words[1:] if words else "Extra"
