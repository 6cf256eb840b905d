"""A comparison on a terminal. Colour only adds to marks that are there without it."""

from collections.abc import Sequence

from catalog.describe.figures import describe_price, describe_unit
from catalog.describe.records import describe_dockets
from catalog.diff import Diff, PriceChange, RuleChange, Run, SectionChange
from tariffbook.cli.output import echo, one_line, safe, say, styled
from tariffs.schema import Record

_MARKS = {"same": ("", "", None), "removed": ("[-", "-]", "red"), "added": ("{+", "+}", "green")}
_CONTEXT_WORDS = 8
_HEADS = ("Price", "Old", "New", "Change", "%")


def print_diff(diff: Diff, old: Record, new: Record, *, whole: bool) -> None:
    say(one_line(new.title or new.code), bold=True)
    for side, record in (("Old", old), ("New", new)):
        dockets = f", docket {describe_dockets(record.dockets)}" if record.dockets else ""
        effective = f"effective {record.effective}" if record.effective else "no effective date"
        say(one_line(f"{side}: {record.ref}, {effective}{dockets}"))
    for warning in diff.warnings:
        say(f"Note: {warning}.", "yellow")
    say()
    say(f"Prices: {len(diff.prices) or 'none'} changed, {diff.unchanged} the same", bold=True)
    print_prices(diff.prices)
    say()
    say(f"Rules: {len(diff.rules) or 'none'} changed", bold=True)
    print_rules(diff.rules)
    if diff.sections:
        say()
        _print_text(diff.sections, whole)


def _label(price: PriceChange) -> str:
    since = f", from {price.effective}" if price.effective else ""
    return one_line(f"{price.label}, {describe_unit(price.unit)}{since}")


def _cells(price: PriceChange) -> tuple[str, str, str, str]:
    """Old, new, change and percent."""
    old, new = ("" if n is None else describe_price(n, price.unit) for n in (price.old, price.new))
    if price.change is None:
        return old, new, "added" if new else "removed", ""
    percent = "" if price.percent is None else f"{price.percent:+}%"
    return old, new, describe_price(price.change, price.unit, signed=True), percent


def print_prices(prices: Sequence[PriceChange], *, heads: bool = True) -> None:
    rows = [(_label(p), *_cells(p)) for p in prices]
    widths = [max(map(len, column)) for column in zip(_HEADS, *rows, strict=True)]

    def line(row: Sequence[str], colours: Sequence[str | None], *, dim: bool = False) -> str:
        padded = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        cells = zip(padded, colours, strict=True)
        return "  " + "  ".join(styled(cell, colour, dim=dim) for cell, colour in cells).rstrip()

    if rows and heads:
        echo(line(_HEADS, [None] * len(_HEADS), dim=True))
    for price, row in zip(prices, rows, strict=True):
        echo(line(row, (None, "red", "green", None, None)))
        if price.was:
            say(f"    was: {one_line(price.was)}")


def print_rules(rules: Sequence[RuleChange]) -> None:
    for rule in rules:
        say(f"  {one_line(rule.name)}")
        for sign, words, colour in (("-", rule.old, "red"), ("+", rule.new, "green")):
            if words:
                say(f"    {sign} {one_line(words)}", colour)


def _print_text(sections: Sequence[SectionChange], whole: bool) -> None:
    changed = [section for section in sections if section.changed]
    counts = f"{len(changed) or 'none'} of {len(sections)} sections changed"
    say(f"Text: {counts}{'; [-removed-] {+added+}' if changed else ''}", bold=True)
    for section in sections if whole else changed:
        say()
        if section.heading:
            echo("  " + " ".join(_marked(run, bold=True) for run in section.heading))
        for line in section.lines:
            if whole or any(run.kind != "same" for run in line):
                echo("    " + " ".join(map(_marked, line if whole else _shortened(line))))


def _marked(run: Run, *, bold: bool = False) -> str:
    before, after, colour = _MARKS[run.kind]
    text = f"{before}{run.text}{after}"
    return styled(text, colour, bold=bold) if colour or bold else safe(text)


def _shortened(line: Sequence[Run]) -> list[Run]:
    """Only a few unchanged words on each side of a change."""
    runs = []
    for place, run in enumerate(line):
        words = run.text.split()
        head = words[:_CONTEXT_WORDS] if place else []
        tail = words[-_CONTEXT_WORDS:] if place < len(line) - 1 else []
        long = run.kind == "same" and len(words) > len(head) + len(tail) + _CONTEXT_WORDS // 2
        runs.append(Run(kind="same", text=" ".join([*head, "...", *tail])) if long else run)
    return runs
