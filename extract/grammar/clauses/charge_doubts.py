"""Findings on the prices that were read with something assumed or not understood."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from extract.grammar.draft import Draft
from extract.grammar.figures import CENTS
from extract.grammar.meaning import Meaning
from extract.grammar.units import METERED

_MOST_FIGURES_NAMED = 6


def report_doubts(draft: Draft, meanings: list[Meaning]) -> None:
    """Prices under one lead-in share a finding for their unknown words."""
    groups: dict[object, list[Meaning]] = defaultdict(list)
    for meaning in meanings:
        _report_assumptions(draft, meaning)
        if meaning.every == "year":
            meaning.unknown.append("per year")
        if meaning.unit == "month" and meaning.name in (None, *METERED) and not meaning.unknown:
            meaning.unknown.append(meaning.mention.words.plain)
        if meaning.unknown:
            passage = meaning.mention.passage
            groups[passage if meaning.mention.in_prose else passage.parent].append(meaning)
        elif meaning.unpaired:
            _report_unpaired(draft, meaning)
    for group in _without_repeats(groups.values()):
        _report_unknown_words(draft, group)


def _without_repeats(groups: Iterable[list[Meaning]]) -> list[list[Meaning]]:
    """A group with no unknown word of its own joins the earlier one that has them all."""
    kept: list[tuple[set[str], list[Meaning]]] = []
    for group in groups:
        words = {word for meaning in group for word in meaning.unknown}
        if earlier := next((members for known, members in kept if words <= known), None):
            earlier += group
        else:
            kept.append((words, group))
    return [members for _, members in kept]


def _report_assumptions(draft: Draft, meaning: Meaning) -> None:
    mention = meaning.mention
    figure = mention.figure.text.plain
    if meaning.unit_assumed:
        message = f"{figure} has no unit of its own. It is recorded per {meaning.unit}."
        draft.report("assumed-unit", message, mention.quote, mention.figure)
    if meaning.scale_assumed:
        currency = "cents" if meaning.scale == CENTS else "dollars"
        message = f"{figure} shows no currency. From its unit and size it is read as {currency}."
        draft.report("assumed-currency", message, mention.quote, mention.figure)


def _report_unknown_words(draft: Draft, group: list[Meaning]) -> None:
    first = group[0]
    words = " ".join(dict.fromkeys(word for meaning in group for word in meaning.unknown))
    figures = [meaning.mention.figure.text.plain for meaning in group]
    if len(group) == 1:
        read = f"{figures[0]} was read as a price per {first.unit}, but these words around it"
    else:
        more = ", ..." * (len(group) > _MOST_FIGURES_NAMED)
        listed = ", ".join(figures[:_MOST_FIGURES_NAMED]) + more
        read = f"{len(group)} prices were read ({listed}), but these words around them"
    draft.report(
        "unread-condition",
        f'{read} were not understood and may limit when a price applies: "{words[:300]}".',
        first.mention.quote,
        first.mention.figure,
        "If each applies as recorded, accept this. Otherwise correct or remove the charge.",
    )
    outcome = draft.amounts[first.mention.figure.id]
    for meaning in group[1:]:
        key = meaning.mention.figure.id
        draft.amounts[key] = replace(outcome, source=draft.amounts[key].source)


def _report_unpaired(draft: Draft, meaning: Meaning) -> None:
    mention = meaning.mention
    draft.report(
        "unpaired-price",
        f"{mention.figure.text.plain} stands under {' and '.join(meaning.unpaired)}, with a "
        "different number of prices than labels. One may have been lost; this one is recorded "
        "for each.",
        mention.quote,
        mention.figure,
        "Check the filed page, then correct the prices or accept this finding.",
    )
