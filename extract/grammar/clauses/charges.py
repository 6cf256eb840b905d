"""Prices of the month, of energy and of demand, in rows or in sentences."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product

from extract.grammar.blocks import Ladders
from extract.grammar.clauses.charge_doubts import report_doubts
from extract.grammar.clauses.charge_names import label_of, name_of
from extract.grammar.clauses.demands import demand_for
from extract.grammar.clauses.minimums import is_minimum
from extract.grammar.clauses.rate_classes import with_totals_marked
from extract.grammar.draft import Draft
from extract.grammar.meaning import FLAGS, Choice, Meaning, assume_currency, layer_tag, meaning_of
from extract.grammar.seasons import Dates, enter
from tariffs.schema import Block, Charge, Conditions

_QUANTITIES = {"month": "month", "day": "day", "kWh": "energy"} | dict.fromkeys(
    ("kW", "kVA", "kVAr"), "demand"
)
_BLOCKS = ("hours-use", "block")
_WITH_TAX = r"\bincl(?:uding|\.) (?:[\w ]+ )?(?:tax|SUT)\b"
_FLAG_WORDS = {
    "electric_heat": "The home is heated by electricity.",
    "income_eligible": "The account qualifies by its income.",
}


def read_charges(draft: Draft) -> None:
    meanings = [meaning_of(draft, mention) for mention in draft.unread() if not is_minimum(mention)]
    for meaning in meanings:
        assume_currency(meaning)
    meanings = [each for each in meanings if each.unit in _QUANTITIES and each.dollars is not None]
    if any(each.name == "three-phase" for each in meanings):
        _treat_single_phase_as_the_base(meanings)
    _read_transmission_as_a_voltage(meanings)
    _deal_flattened_columns(meanings)
    ladders = Ladders()
    meanings = [part for meaning in meanings for part in _with_covered_block(meaning)]
    charges: list[Charge] = []
    for meaning in meanings:
        read = [*_charges(draft, meaning, ladders)]
        # A converter can print a row twice, the second time garbled. Its finding stands.
        garbled = meaning.unknown and not meaning.mention.passage.strip.on_page
        seen = {(charge.name, charge.price) for charge in charges} if garbled else set()
        for charge in (each for each in read if (each.name, each.price) not in seen):
            charges.append(_told_apart(charge, charges) if meaning.unknown else charge)
    report_doubts(draft, meanings)
    draft.charges += _with_variants_exclusive(with_totals_marked(draft, charges))


def _told_apart(charge: Charge, earlier: list[Charge]) -> Charge:
    """Prices that only unknown words tell apart are numbered, so that each can be corrected."""
    taken, name, number = {each.key for each in earlier}, charge.name, 1
    while charge.key in taken:
        number += 1
        charge = charge.model_copy(update={"name": f"{name}-{number}"})
    return charge


def _with_covered_block(meaning: Meaning) -> list[Meaning]:
    """A flat sum for a first block is a monthly charge, and that block at no further price."""
    if not meaning.covers:
        return [meaning]
    free = replace(meaning.mention, figure=replace(meaning.mention.figure, number=Decimal(0)))
    block = replace(meaning, mention=free, unit=meaning.covers, covers=None, unknown=[])
    return [block, replace(meaning, name="first-block")]


def _treat_single_phase_as_the_base(meanings: list[Meaning]) -> None:
    for meaning in meanings:
        if meaning.name == "three-phase":
            meaning.choices["phase"] = ["three"]
        elif meaning.choices.get("phase") == ["single"]:
            del meaning.choices["phase"]


def _read_transmission_as_a_voltage(meanings: list[Meaning]) -> None:
    """`Transmission` is a part of the bill, unless it labels a row or column beside `Primary`."""

    def is_labelled(meaning: Meaning, words: str) -> bool:
        mention = meaning.mention
        return any(text.search(words) for text in (mention.before, *mention.heads))

    for meaning in meanings:
        if "voltage" not in meaning.choices and is_labelled(
            meaning, r"^(?:[\d, ]+ )?transmission:?$"
        ):
            lead = meaning.mention.passage.parent
            beside = (each for each in meanings if each.mention.passage.parent is lead)
            if any(is_labelled(each, r"\b(?:primary|secondary)\b") for each in beside):
                meaning.choices["voltage"] = ["transmission"]


def _deal_flattened_columns(meanings: list[Meaning]) -> None:
    """Under several heads run together, the nth price of a kind belongs to the nth head."""
    groups: dict[tuple[str, ...], list[Meaning]] = defaultdict(list)
    for meaning in meanings:
        for kind, choices in meaning.choices.items():
            if len(choices) > 1 and kind not in meaning.shared_choices:
                names = [f"{k}={[_word(c) for c in cs]}" for k, cs in meaning.choices.items()]
                groups[kind, f"{meaning.name}", f"{meaning.unit}", *names].append(meaning)
    for (kind, *_), group in groups.items():
        choices = group[0].choices[kind]
        for index, meaning in enumerate(group):
            if len(group) == len(choices):
                meaning.choices[kind] = [choices[index]]
            else:
                meaning.unpaired = [_word(choice) for choice in choices]


def _word(choice: Choice) -> str:
    return choice.name if isinstance(choice, Dates) else str(choice)


def _charges(draft: Draft, meaning: Meaning, ladders: Ladders) -> Iterator[Charge]:
    mention, dollars = meaning.mention, meaning.dollars
    assert dollars is not None
    quantity = _QUANTITIES[meaning.unit or ""]
    if quantity in ("month", "day") and not meaning.covers:
        meaning.unknown += _block_words(draft, meaning)
    name = name_of(draft, meaning, quantity)
    for chosen in _combinations(meaning):
        dates, period = chosen.pop("season", None), chosen.pop("period", None)
        season = enter(draft, dates) if isinstance(dates, Dates) else None
        when = {fact: value for fact, value in chosen.items() if not isinstance(value, Dates)}
        demand = demand_for(draft, meaning) if quantity == "demand" else None
        run = (name, demand, period, season, str(when))
        yield draft.price(
            mention,
            dollars,
            name=name,
            label=label_of(draft, meaning, name),
            role="total" if _includes_tax(meaning) else "billed",
            unit=meaning.unit,
            quantity=quantity,
            demand=demand,
            period=period if quantity == "energy" else None,
            season=season,
            blocks=_blocks(draft, meaning, ladders, run),
            when=_declared(draft, when),
        )
    draft.claim(*meaning.layers)


def _includes_tax(meaning: Meaning) -> bool:
    """A price printed again with sales tax is listed, and the one without it is billed."""
    mention = meaning.mention
    return any(text.search(_WITH_TAX) for text in (mention.after, *mention.heads))


def _combinations(meaning: Meaning) -> list[dict[str, Choice]]:
    options = {
        kind: [one for c in choices for one in (c.split("|") if isinstance(c, str) else [c])]
        for kind, choices in meaning.choices.items()
    }
    return [dict(zip(options, chosen, strict=True)) for chosen in product(*options.values())]


def _block_words(draft: Draft, meaning: Meaning) -> list[str]:
    found = filter(None, (layer_tag(draft, meaning, kind) for kind in _BLOCKS))
    return [text.plain[tag.start : tag.end] for tag, text in found]


def _blocks(
    draft: Draft, meaning: Meaning, ladders: Ladders, run: tuple[object, ...]
) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for kind in () if meaning.unit in ("month", "day") else _BLOCKS:
        if found := layer_tag(draft, meaning, kind):
            tag, text = found
            demand = demand_for(draft, meaning) if kind == "hours-use" else None
            block = ladders.climb((*run, kind, *blocks), tag, text, demand)
            several = len(draft.tags(text).all(kind)) > 1
            if block is None or several:
                meaning.unknown.append(text.plain[tag.start : tag.end])
            blocks += [block] if block else []
    return tuple(blocks)


def _declared(draft: Draft, when: Conditions) -> Conditions:
    for fact in when.keys() & _FLAG_WORDS.keys():
        draft.flag(fact, _FLAG_WORDS[fact])
    return when


def _with_variants_exclusive(charges: list[Charge]) -> list[Charge]:
    """A plain price beside the same price for a flag is the one for accounts without the flag."""
    for flag in FLAGS:
        varied = {_without(charge, flag).key for charge in charges if flag in charge.when}
        charges = [
            charge.model_copy(update={"when": {**charge.when, flag: "no"}})
            if charge.key in varied
            else charge
            for charge in charges
        ]
    return charges


def _without(charge: Charge, flag: str) -> Charge:
    when = {fact: value for fact, value in charge.when.items() if fact != flag}
    return charge.model_copy(update={"when": when})
