"""A rider's prices by rate class: a row for each class, or a short sum under each class's name."""

import re
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from extract.grammar.clauses.rate_classes import add_total, schedule_codes, unless_opted_out
from extract.grammar.draft import Draft
from extract.grammar.figures import CENTS, DOLLARS
from extract.grammar.heads import heads_over
from extract.grammar.mentions import Mention
from extract.grammar.strips import Field, Strip
from extract.grammar.text import Text, join, slug
from tariffs.schema import Charge

_CLASS = re.compile(
    r"^(?:non-?)?(?:residential|(?:small |medium |large )?general|commercial|industrial|seasonal"
    r"|(?:outdoor |street |sports field )?lighting|traffic|outdoor|opt\b)",
    re.IGNORECASE,
)
_REVENUE_CLASSES = ("residential", "commercial", "industrial")
_SCHEDULES_FOLLOW = re.compile(r"\(?applicable to schedules?:?|\bschedules?\b:?", re.IGNORECASE)
_SUM = re.compile(r"\b(?:net|total)\b", re.IGNORECASE)
_MULTIPLIER = re.compile(r"multiplier [xX×] ?(\d\.\d+)$", re.IGNORECASE)
_INCLUDED = r"rates? shown below (?:is|are) included in the monthly rate"
_ADDED = r"not included in the (?:rate schedules|monthly rate)|applied in addition to all"
_QUANTITIES = {"kWh": "energy", "kW": "demand", "month": "month"}
_LONGEST_CAPTION = 70


@dataclass
class _Class:
    """One class's lines of a table, with the heads and captions above them."""

    heads: list[tuple[Field, ...]]
    captions: list[Text]
    strips: list[Strip] = field(default_factory=list)


def read_rider_tables(draft: Draft) -> None:
    if draft.identity.kind != "rider" or draft.applies:
        return
    for each in _classes(draft.strips):
        _read_class(draft, each)
    if not draft.charges:
        return
    for _, sentence in draft.sentences():
        if sentence.search(_INCLUDED) or sentence.search(_ADDED):
            draft.applies = draft.applies or ("added" if sentence.search(_ADDED) else "included")
            draft.claim(sentence)
        elif sentence.search(
            r"opt-out|opt out|dsm and ee credit|regulatory fee|adjusted annually"
            r"|all service|service supplied"
        ):
            draft.claim(sentence)


def _classes(strips: list[Strip]) -> list[_Class]:
    found: list[_Class] = []
    heads: list[tuple[Field, ...]] = []
    captions: list[Text] = []
    current: _Class | None = None
    for strip in strips:
        words = strip.text.plain
        prose = len(strip.fields) == 1 and (len(words) > _LONGEST_CAPTION or words[0] == "*")
        if _CLASS.match(words) and not (prose and strip.line.table is None):
            current = _Class(heads, captions[-1:], [strip])
            found.append(current)
        elif prose or (len(strip.fields) == 1 and words.endswith(".")):
            current, heads, captions = None, [], []
        elif (
            not strip.is_priced
            and strip.text.search(r"¢|\$|cents|dollars")
            and len(strip.fields) == 1
        ):
            current, captions = None, [strip.text]
        elif current:
            current.strips.append(strip)
        elif not strip.is_priced:
            heads = [*heads, strip.fields]
    return found


def _cells(strip: Strip) -> list[Field]:
    """The fields with amounts. In a table's wrapped row the first field can be one."""
    return [each for each in strip.fields if each.is_value and each.figures]


def _read_class(draft: Draft, each: _Class) -> None:
    rows = [strip for strip in each.strips if _cells(strip)]
    if not rows:
        return
    first = each.strips[0]
    listed = len(rows) > 1 and not _cells(first) and all(len(_cells(r)) == 1 for r in rows)
    named = [first] if listed else each.strips
    labels = [f for strip in named for f in strip.fields if not f.is_value]
    column = join(f.text for f in labels if f.overlap(labels[0]) > 0 or listed)
    name, *rest = _SCHEDULES_FOLLOW.split(column.plain, maxsplit=1)
    beside = join(f.text for f in labels if f.overlap(labels[0]) <= 0 and not listed)
    scope = {
        "rate_class": name.strip(" *:").title() if name.isupper() else name.strip(" *:"),
        "schedules": schedule_codes(" ".join([*rest, beside.plain])),
    }
    columns = tuple(
        sorted(
            {(c.left, c.right): c for r in rows for c in _cells(r)}.values(), key=lambda c: c.left
        )
    )
    read = [
        charge
        for row in rows
        for cell in _cells(row)
        for charge in _read_cell(draft, each, row if listed else None, cell, columns, column, scope)
    ]
    read = _told_apart(read)
    times = next(
        (Decimal(m[1]) for s in each.strips if (m := _MULTIPLIER.search(s.text.plain))), None
    )
    draft.charges += _with_roles(draft, read, times)
    for strip in each.strips:
        for mention in draft.unread(strip.text) if _MULTIPLIER.search(strip.text.plain) else ():
            draft.note(mention, "a multiplier, not money")
    if read:
        draft.claim(*(strip.text for strip in each.strips), *each.captions)
        draft.claim(*(head.text for line in each.heads for head in line))


def _read_cell(
    draft: Draft,
    each: _Class,
    row: Strip | None,
    cell: Field,
    columns: tuple[Field, ...],
    class_words: Text,
    scope: dict[str, object],
) -> list[Charge]:
    heads = join(heads_over(cell, each.heads, columns))
    label = row.fields[0].text if row else heads
    charges = []
    ends = [figure.start for figure in cell.figures[1:]] + [None]
    for figure, end in zip(cell.figures, ends, strict=False):
        after = cell.text.cut(figure.end, end)
        layers = [after, heads, *each.captions]
        unit = next(filter(None, (_unit(draft, text) for text in layers)), None)
        stated = next((scale for text in layers[1:] if (scale := _scale(text)) is not None), None)
        mention = next((m for m in draft.mentions if m.figure.id == figure.id), None)
        shown = mention.column_scale if mention and figure.scale is None else figure.scale
        dollars = figure.dollars(stated if shown is None else shown)
        if unit is None or dollars is None or figure.id in draft.amounts:
            continue
        only = after.plain if after.search(r"^\(.* only\)$") else ""
        words = re.sub(r"\([^)]*(?:/|per)[^)]*\)|\*", "", f"{label.plain} {only}").strip()
        quote = join([label if row else class_words, cell.text])
        when = unless_opted_out(only)
        revenue_class = slug(class_words.plain).split("-")[0]
        if unit == "month" and not scope["schedules"] and revenue_class in _REVENUE_CLASSES:
            when = {"class": revenue_class}
        charges.append(
            draft.price(
                Mention(
                    figure, mention.passage if mention else draft.passages[0], quote, label, after
                ),
                dollars,
                name=slug(words) or "rider",
                label=" ".join(words.split()) or draft.identity.title,
                unit=unit,
                quantity=_QUANTITIES[unit],
                when=when,
                **scope,
            )
        )
        if figure.scale is not None and stated not in (None, figure.scale):
            message = f"{figure.text.plain} shows one currency and its column head another."
            draft.report("doubtful-figure", f"{message} The figure's own is used.", quote, figure)
    return charges


def _told_apart(charges: list[Charge]) -> list[Charge]:
    """Columns whose heads were lost are told apart by their order."""
    seen: Counter[str] = Counter()
    named = []
    for charge in charges:
        seen[charge.key] += 1
        name = charge.name if seen[charge.key] == 1 else f"{charge.name}-{seen[charge.key]}"
        named.append(charge.model_copy(update={"name": name}))
    return named


def _unit(draft: Draft, text: Text) -> str | None:
    tags = draft.tags(text)
    units = [unit for unit in tags.values("unit") if unit in _QUANTITIES]
    return units[0] if units else "month" if "month" in tags.values("every") else None


def _scale(text: Text) -> int | None:
    return CENTS if text.search(r"¢|\bcents\b") else DOLLARS if text.search(r"\$|dollars") else None


def _with_roles(draft: Draft, charges: list[Charge], times: Decimal | None) -> list[Charge]:
    """The last sum is billed, unless a customer can opt out of some of its parts."""
    sums = [c for c in charges if _SUM.search(c.label)]
    if len(sums) != 1 or len({charge.unit for charge in charges}) > 1:
        return charges
    net = sums[0]
    final = charges[-1] if times else net
    parts = [charge for charge in charges if charge not in (net, final)]
    add_total(draft, net, parts)
    if final is not net:
        add_total(draft, final, [net], times)
    if final is net and any(fact.endswith("opt_out") for c in parts for fact in c.when):
        return [*parts, net.model_copy(update={"role": "total"})]
    return [c if c is final else c.model_copy(update={"role": "part"}) for c in charges]
