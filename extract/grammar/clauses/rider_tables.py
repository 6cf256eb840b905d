"""A rider's prices by rate class: a row for each class, or a short sum under each class's name."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extract.grammar.clauses.class_rows import MULTIPLIER, ClassRows, amounts_in, find_classes
from extract.grammar.clauses.rate_classes import add_total, unless_opted_out
from extract.grammar.draft import Draft
from extract.grammar.figures import CENTS, DOLLARS, Figure
from extract.grammar.heads import heads_over
from extract.grammar.mentions import Mention
from extract.grammar.qualifiers import qualifiers
from extract.grammar.text import Text, join, slug
from tariffs.schema import Charge, Conditions

_REVENUE_CLASSES = ("residential", "commercial", "industrial")
_QUANTITIES = {"kWh": "energy", "kW": "demand", "month": "month"}
_SUM = re.compile(r"\b(?:net|total)\b", re.IGNORECASE)
_INCLUDED = r"rates? shown below (?:is|are) included in the monthly rate"
_ADDED = (
    r"not included in the (?:company's )?(?:rate schedules|monthly rate)"
    r"|applied in addition to all|(?:must|shall|will) be (?:added|applied) to the (?:monthly )?bill"
)
_EXPLAINS = (
    r"opt-out|opt out|dsm and ee credit|regulatory fee|all service|service supplied"
    r"|adjusted (?:at least )?(?:semi-?)?annually"
)
# The qualifiers of those sentences that leave the prices as they are.
_USUAL = (
    rf"{_ADDED}|otherwise applicable|fixed \d+[ -]month period|excluding the [\w ]*regulatory fee"
    r"|billed kwh times the sum|lesser annual usage|adjusted at least"
    r"|^.*\bopt[- ]out\b.*notified.*$"
)
_ONE_PROGRAMME = r"\((?:dsm|ee) only\)"
_NEGATIVE = r"\b(?:decrement(?:al)?s?|credits?|refunds?)\b"
_EITHER_SIGN = r"\bincrement|\bcharges? ?(?:/|or|and) ?\(?credit|tax credit"
_CONDITIONS = ("period", "season", "months", "block", "hours-use", "date", "time", "days", "phase")


@dataclass(frozen=True)
class _Entry:
    """One figure of a table, with the words that say what it is."""

    figure: Figure
    quote: Text
    label: Text
    after: Text
    heads: tuple[Text, ...]
    """Its column's heads, then the table's caption."""


def read_rider_tables(draft: Draft) -> None:
    if draft.identity.kind != "rider" or draft.applies:
        return
    for each in find_classes(draft.strips):
        _read_class(draft, each)
    if draft.charges:
        _read_prose(draft)


def _read_prose(draft: Draft) -> None:
    for _, sentence in draft.sentences():
        included = sentence.search(_INCLUDED)
        if included or sentence.search(_ADDED):
            draft.applies = draft.applies or ("included" if included else "added")
        elif not sentence.search(_EXPLAINS):
            continue
        draft.accept(sentence, _USUAL)
    if all(charge.price >= 0 for charge in draft.charges):
        _report_unsigned_decrement(draft)


def _report_unsigned_decrement(draft: Draft) -> None:
    for _, sentence, lower in draft.every_sentence:
        negative = re.search(r"decrement|\b(?:a|the) (?:credit|refund)\b|credited", lower)
        if negative and not sentence.search(_EITHER_SIGN):
            message = "The sheet speaks of a decrement, and no price has a sign. None was added."
            draft.report("doubtful-figure", message, sentence)
            return


def _read_class(draft: Draft, rows: ClassRows) -> None:
    read = _told_apart([c for entry in _entries(rows) if (c := _charge(draft, rows, entry))])
    for unit in dict.fromkeys(charge.unit for charge in read):
        draft.charges += _with_roles(draft, rows, [c for c in read if c.unit == unit])
    for strip in rows.strips:
        for mention in draft.unread(strip.text) if strip.text.search(MULTIPLIER) else ():
            draft.note(mention, "a multiplier, not money")
    if read:
        for label in rows.labels:
            draft.accept(label.text, MULTIPLIER)
        draft.claim(*(row.text for row in rows.rows), *rows.captions)
        draft.claim(*(head.text for line in rows.heads for head in line))


def _entries(rows: ClassRows) -> Iterator[_Entry]:
    for row in rows.rows:
        for cell in amounts_in(row):
            heads = join(heads_over(cell, tuple(rows.heads), rows.columns))
            label = row.fields[0].text if rows.is_a_list else heads
            quote = join([label if rows.is_a_list else rows.words, cell.text])
            ends = [figure.start for figure in cell.figures[1:]] + [None]
            for figure, end in zip(cell.figures, ends, strict=True):
                after = cell.text.cut(figure.end, end)
                yield _Entry(figure, quote, label, after, (heads, *rows.captions))


def _charge(draft: Draft, rows: ClassRows, entry: _Entry) -> Charge | None:
    figure = entry.figure
    unit = next(filter(None, (_unit(draft, text) for text in (entry.after, *entry.heads))), None)
    found = next((each for each in draft.mentions if each.figure.id == figure.id), None)
    dollars = _dollars(entry, found.column_scale if found else None)
    if unit is None or dollars is None or figure.id in draft.amounts:
        return None
    only = entry.after.plain if entry.after.search(rf"^{_ONE_PROGRAMME}$") else ""
    words = re.sub(r"\([^)]*(?:/|per)[^)]*\)|\*", "", f"{entry.label.plain} {only}").strip()
    passage = found.passage if found else draft.passages[0]
    charge = draft.price(
        Mention(figure, passage, entry.quote, entry.label, entry.after),
        dollars,
        name=slug(words) or "rider",
        label=" ".join(words.split()) or draft.identity.title,
        unit=unit,
        quantity=_QUANTITIES[unit],
        when=_revenue_class(rows, unit) or unless_opted_out(only),
        rate_class=rows.name,
        schedules=rows.schedules,
    )
    _report_doubts(draft, entry)
    return charge


def _revenue_class(rows: ClassRows, unit: str) -> Conditions:
    name = slug(rows.words.plain).split("-")[0]
    by_revenue = unit == "month" and not rows.schedules and name in _REVENUE_CLASSES
    return {"class": name} if by_revenue else {}


def _dollars(entry: _Entry, column_scale: int | None) -> Decimal | None:
    scales = (entry.figure.scale, column_scale, _stated_scale(entry))
    dollars = entry.figure.dollars(next((scale for scale in scales if scale is not None), None))
    words = join([entry.label, entry.after, *entry.heads])
    negative = words.search(_NEGATIVE) and not words.search(_EITHER_SIGN)
    return -abs(dollars) if dollars and negative else dollars


def _stated_scale(entry: _Entry) -> int | None:
    for text in entry.heads:
        if text.search(r"¢|\$|\bcents\b|dollars"):
            return CENTS if text.search(r"¢|\bcents\b") else DOLLARS
    return None


def _report_doubts(draft: Draft, entry: _Entry) -> None:
    figure = entry.figure
    if figure.scale is not None and _stated_scale(entry) not in (None, figure.scale):
        message = f"{figure.text.plain} shows one currency and its column head another."
        draft.report("doubtful-figure", f"{message} The figure's own is used.", entry.quote, figure)
    for text in filter(None, (entry.label, entry.after, *entry.heads)):
        if qualifiers(text, _ONE_PROGRAMME) or draft.tags(text).first(*_CONDITIONS):
            message = (
                f'"{text.plain}" may limit when {figure.text.plain} applies, and was not read.'
            )
            draft.report("unread-condition", message, entry.quote, figure)
            return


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


def _with_roles(draft: Draft, rows: ClassRows, charges: list[Charge]) -> list[Charge]:
    """The last sum is billed, unless a customer can opt out of some of its parts."""
    if len(charges) == 1:
        return charges
    sums = [charge for charge in charges if _SUM.search(charge.label)]
    if not sums and len(charges) > 2 and sum(c.price for c in charges[:-1]) == charges[-1].price:
        sums = charges[-1:]
    if len(sums) != 1:
        if len({str(charge.when) for charge in charges}) < len(charges):
            message = "This class has several prices and no one sum of them. All are billed."
            draft.report("unread-condition", message, rows.words)
        return charges
    net = sums[0]
    final = charges[-1] if rows.multiplier else net
    parts = [charge for charge in charges if charge not in (net, final)]
    add_total(draft, net, parts)
    if final is not net:
        add_total(draft, final, [net], rows.multiplier)
    if final is net and any(fact.endswith("opt_out") for c in parts for fact in c.when):
        return [*parts, net.model_copy(update={"role": "total"})]
    return [c if c is final else c.model_copy(update={"role": "part"}) for c in charges]
