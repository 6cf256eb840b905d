"""Names for inventory items: short enough to type, and the same from one version to the next."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from extract.grammar.meaning import lead_in
from extract.grammar.mentions import Mention
from extract.grammar.outline import Passage
from extract.grammar.strips import Field
from extract.grammar.text import slug

THINGS = r"fixtures?|luminaires?|lamps?|poles?|posts?|signals?|lumens?|brackets?|guys?"
_NOT_OF_THE_NAME = re.compile(
    r"\(\d+\)|\*+|per month|monthly (?:customer )?(?:charge|rate)s?|/kwh|\brate\b"
    rf"|per (?:{THINGS}|customer)(?: or post)?|or major fraction thereof"
    r"|operating for a maximum day of| - no longer available.*|with lamps of| or less$",
    re.IGNORECASE,
)
_LITTLE_WORDS = frozenset(
    """a additional an and any are at be by can charge charges company's customer extra for in
    installed is less made may monthly not of on or per provided rate shall should such supplied
    than the to when where will with""".split()
)
_WORDS_IN_A_SHORT_GROUP = 6
_WORDS_IN_A_LONG_GROUP = 14


@dataclass
class ItemName:
    own: str
    groups: list[str]
    """The headings over it, nearest first."""
    label: str | None = None
    kwh: Decimal | None = None

    def with_groups(self, count: int) -> str:
        return ", ".join(filter(None, [*reversed(self.groups[:count]), self.own]))


def distinct(names: list[ItemName]) -> list[tuple[str, str]]:
    """An id and a label for each, with as few of its headings as tell it from the others."""
    depths = [
        int(len(n.groups[0].split()) <= _WORDS_IN_A_SHORT_GROUP) if n.groups else 0 for n in names
    ]
    for _ in range(max((len(name.groups) for name in names), default=0)):
        labels = [name.with_groups(depth) for name, depth in zip(names, depths, strict=True)]
        counts = Counter(labels)
        depths = [d + (counts[label] > 1) for d, label in zip(depths, labels, strict=True)]
    taken: Counter[str] = Counter()
    found = []
    for name, depth in zip(names, depths, strict=True):
        words = name.with_groups(depth)
        item = "-".join(w for w in slug(words).split("-") if w not in _LITTLE_WORDS - {"a", "per"})
        taken[item] += 1
        found.append((item if taken[item] == 1 else f"{item}-{taken[item]}", name.label or words))
    return found


def _tidy(words: str) -> str:
    words = " ".join(_NOT_OF_THE_NAME.sub("", words).replace("()", "").split()).strip(" :,")
    return words.capitalize() if re.fullmatch(r"[A-Z ]{5,}", words) else words


def name_of_row(mention: Mention, earlier: list[Passage]) -> ItemName:
    passage = mention.passage
    paired = mention.after.search(r"^/ ?(\d+)$")
    words, kwh = [], Decimal(paired[1]) if paired else None
    for each in passage.strip.fields:
        head = _head_of_count(each, earlier) if re.fullmatch(r"\d[\d,]*", each.text.plain) else ""
        if head == "kwh":
            kwh = Decimal(each.text.plain.replace(",", ""))
        elif each not in passage.values and head != "watt":
            words.append(f"{each.text.plain} {head}")
    several = sum(cell.is_value for cell in passage.values) > 1
    columns = " ".join(_tidy(head.plain) for head in mention.heads) if several else ""
    remark = "" if paired or len(mention.after.plain) < 5 else mention.after.plain
    note = mention.after.search(r"^\((\d+)\)$")
    remark = f"note {note[1]}" if note else remark
    groups = [
        _tidy(lead_in(each).plain)
        for each in passage.above()
        if not (each.is_heading and each.topic == "rate")
    ]
    return ItemName(
        ", ".join(filter(None, map(_tidy, [" ".join(words), columns, remark]))),
        [group for group in groups if 0 < len(group.split()) <= _WORDS_IN_A_LONG_GROUP],
        kwh=kwh,
    )


def _head_of_count(count: Field, earlier: list[Passage]) -> str:
    """Whether a whole number in a row is energy, lumens or watts, by the head above it."""
    for passage in reversed(earlier):
        if len(passage.strip.fields) > 1 and not passage.values:
            for head in passage.strip.fields:
                if head.overlap(count) > 0 and (match := head.text.search("kwh|lumen|watt")):
                    return match[0].lower()
    return ""


def name_in_sentence(mention: Mention) -> ItemName:
    """The telling words on each side of the amount, since a sentence gives it no name."""
    sentence, figure = mention.quote.plain, mention.figure
    before = re.split(r"[:;]|\d(?:¢| cents)|\$ ?[\d.]+", sentence[: figure.start])[-1].split()
    after = re.split(r"[;$]|,(?! respectively)|\.(?!\d)|\d+ cents", sentence[figure.end :])[
        0
    ].split()
    if before[:2] == ["per", "month,"]:
        before = before[2:]
    telling = [
        [word for word in _tidy(" ".join(words)).split() if word.lower() not in _LITTLE_WORDS]
        for words in (before, after)
    ]
    start = sentence.split() if not telling[0] else before
    label = f"{' '.join(start[:12]).strip(' ,')} … {' '.join(after[:14])}".strip(" …")
    own = " ".join([*telling[0][:4], *[w for w in telling[1] if not re.search(r"%|plus", w)][:5]])
    return ItemName(own or "extra", [], label=label[:1].upper() + label[1:])
