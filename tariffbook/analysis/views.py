"""Comparisons and bill impact as a person reads them in a terminal."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from textwrap import fill, shorten

from catalog.describe import describe_price
from tariffbook.analysis.cases import Change
from tariffbook.analysis.compare import Choice, Comparison
from tariffbook.analysis.impact import Impact
from tariffbook.cli.output import one_line, print_table, say

_WIDTH = 100
_LONGEST_QUOTE = 280


def _money(amount: Decimal, *, signed: bool = False) -> str:
    return describe_price(amount, "dollar", signed=signed)


def _section(heading: str, lines: Iterable[str], colour: str | None = None) -> None:
    if lines := list(lines):
        say()
        say(heading, colour, bold=True)
        for line in lines:
            say(fill(one_line(line), _WIDTH, initial_indent="  ", subsequent_indent="    "))


def print_comparison(comparison: Comparison) -> None:
    say(f"Usage from {comparison.first} to {comparison.last}", bold=True)
    billed = [choice for choice in comparison.choices if choice.bills]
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
    if not any(choice.status in ("available", "conditional") for choice in billed):
        say("No schedule is both available and billable on this usage.", "yellow")
    if current and current.status == "not-available":
        say(f"Your schedule, {current.ref}, comes to {_money(current.total)}.")
    _section("To confirm", _by_words((c, c.confirm) for c in billed))
    for status, heading in (
        ("not-billed", "Could not be billed"),
        ("not-available", "Not available"),
    ):
        choices = [choice for choice in comparison.choices if choice.status == status]
        _section(heading, _by_words((choice, choice.reasons[:1]) for choice in choices))
    own = _by_words((c, [m for m in c.missing if m not in everywhere]) for c in billed)
    _section("Not priced, and so not in the totals", [*everywhere, *own], "yellow")
    _section("Notes", comparison.notes)


def _print_ranking(choices: list[Choice], against: Choice, everywhere: list[str]) -> None:
    rows = []
    for place, choice in enumerate(choices, start=1):
        marks = {
            "yours": choice.is_current,
            "waits for review": choice.needs_review,
            "lacks charges": choice.missing != everywhere,
        }
        difference = "" if choice is against else _money(choice.total - against.total, signed=True)
        remarks = ", ".join(mark for mark, holds in marks.items() if holds)
        title = shorten(choice.title, 50, placeholder="...")
        rows.append((place, choice.ref, title, _money(choice.total), difference, remarks))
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


def _cells(change: Change) -> list[str]:
    percent = "" if not change.percent else f"{change.percent:+f}%"
    return [_money(change.old), _money(change.new), _money(change.change, signed=True), percent]


def print_impact(impact: Impact) -> None:
    say(f"{impact.old} to {impact.new}", bold=True)
    heads = ["Old", "New", "Change", "Percent"]
    if len(impact.cases) == 1:
        case = impact.cases[0]
        say(f"{one_line(case.label)}, {case.first} to {case.last}")
        say()
        added = [("Base rates", case.base), *case.added] if case.added else []
        lines = (*case.charges, *added, ("Total", case.total))
        rows = [[label, *_cells(change)] for label, change in lines]
        print_table(rows, ["Charge", *heads], right=range(1, 5), indent=2)
    else:
        for title, part in (("Base rates", "base"), ("With added riders", "total")):
            if part == "base" or impact.adds_riders:
                say()
                say(title if impact.adds_riders else "Monthly bills", bold=True)
                rows = [
                    [
                        ", ".join(filter(None, (case.season, case.label))),
                        *_cells(getattr(case, part)),
                    ]
                    for case in impact.cases
                ]
                print_table(rows, ["Usage", *heads], right=range(1, 5), indent=2)
    _section("The step, by the riders that the prices include", (s.words for s in impact.steps))
    _section("Assumed", impact.assumptions)
    _section("Not priced, and so not in the totals", impact.missing, "yellow")
    _section("Notes", impact.notes)
