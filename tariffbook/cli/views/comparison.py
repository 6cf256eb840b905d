"""A ranking of schedules on a terminal."""

from collections.abc import Iterable, Sequence
from textwrap import shorten

from catalog.describe.figures import describe_money
from tariffbook.analysis.compare import Choice, Comparison
from tariffbook.cli.output import print_section, print_table, say

_LONGEST_QUOTE = 280


def print_comparison(comparison: Comparison) -> None:
    say(f"Usage from {comparison.first} to {comparison.last}", bold=True)
    billed = [choice for choice in comparison.choices if choice.bills]
    if not any(choice.status == "available" for choice in billed):
        say("No schedule that is open without conditions can be billed on this usage.", "yellow")
    current = next((choice for choice in billed if choice.is_current), None)
    everywhere = [m for c in billed[:1] for m in c.missing if all(m in o.missing for o in billed)]
    for status, heading in (
        ("available", "Available, cheapest first"),
        ("conditional", "Available only if you meet the conditions below"),
    ):
        if choices := [choice for choice in billed if choice.status == status]:
            say()
            say(heading, bold=True)
            _print_ranking(choices, current or billed[0], everywhere)
    if current and current.status == "not-available":
        say(f"Your schedule, {current.ref}, comes to {describe_money(current.total)}.")
    print_section("To confirm", _by_words((c, c.confirm) for c in billed))
    for status, heading in (
        ("not-billed", "Could not be billed"),
        ("not-available", "Not available"),
    ):
        choices = [choice for choice in comparison.choices if choice.status == status]
        print_section(heading, _by_words((choice, choice.reasons[:1]) for choice in choices))
    own = _by_words((c, [m for m in c.missing if m not in everywhere]) for c in billed)
    print_section("Not priced, and so not in the totals", [*everywhere, *own], "yellow")
    print_section("Notes", comparison.notes)


def _print_ranking(choices: list[Choice], against: Choice, everywhere: list[str]) -> None:
    rows = []
    for place, choice in enumerate(choices, start=1):
        marks = {
            "yours": choice.is_current,
            "waits for review": choice.needs_review,
            "lacks charges": choice.missing != everywhere,
        }
        difference = (
            "" if choice is against else describe_money(choice.total - against.total, signed=True)
        )
        remarks = ", ".join(mark for mark, holds in marks.items() if holds)
        title = shorten(choice.title, 50, placeholder="...")
        rows.append((place, choice.ref, title, describe_money(choice.total), difference, remarks))
    heads = ("", "Schedule", "Title", "Total", f"Against {against.ref.partition('/')[2]}", "")
    print_table(rows, heads, right=(0, 3, 4), indent=2)


def _by_words(said: Iterable[tuple[Choice, Sequence[str]]]) -> list[str]:
    """Each sentence once, after the schedules that it is said of."""
    refs: dict[str, list[str]] = {}
    for choice, sentences in said:
        for sentence in sentences:
            refs.setdefault(sentence, []).append(choice.ref.partition("/")[2])
    return [
        f"{', '.join(names)}: {shorten(words, _LONGEST_QUOTE, placeholder='...')}"
        for words, names in refs.items()
    ]
