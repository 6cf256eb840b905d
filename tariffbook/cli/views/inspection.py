"""What `inspect` saw, as it is printed on a terminal."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from catalog.describe.records import SIDES, describe_extent
from tariffbook.cli.output import one_line, print_table, print_wrapped, say
from tariffbook.cli.views.findings import print_explanation
from tariffs.schema import Finding

if TYPE_CHECKING:
    from extract.inspection import Inspected

_WIDTH = 88


def print_sheet(seen: "Inspected", page: int | None) -> None:
    identity, origin = seen.sheet.identity, seen.sheet.origin
    say(f"{identity.ref}  {one_line(identity.title)}".rstrip(), bold=True)
    facts = {
        "effective": identity.effective,
        "through": identity.ends,
        "supersedes": identity.supersedes,
        "leaf": identity.leaf,
        "docket": "; ".join(identity.dockets),
    }
    stated = [f"{name} {value}" for name, value in facts.items() if value]
    place = f"{describe_extent(origin)} ({SIDES[origin.side]})"
    print_wrapped(f"{identity.kind.title()}, {place}", indent=2)
    if stated:
        print_wrapped(", ".join(stated), indent=2)
    say("\n  Outline", bold=True)
    for depth, text in seen.reading.outline:
        say("  " * (depth + 2) + _short(text, _WIDTH - 2 * depth))
    if amounts := seen.amounts(page):
        say("\n  Amounts", bold=True)
        rows = [
            (a.source.place, a.source.figure or _short(a.source.quote, 20), a.outcome, a.detail)
            for a in amounts
        ]
        print_table(rows, right=(1,), indent=4)
    print_findings("  Findings", seen.findings)
    say()


def print_summary(name: str, sheets: Sequence["Inspected"]) -> None:
    say(f"{one_line(name)}: {len(sheets) or 'no'} sheet{'s' * (len(sheets) != 1)}", bold=True)
    rows = []
    for seen in sheets:
        origin = seen.sheet.origin
        outcomes = Counter(amount.outcome for amount in seen.reading.amounts)
        counts = (outcomes["price"], outcomes["informational"], len(seen.findings))
        extent = describe_extent(origin).partition(" ")[2]
        rows.append((seen.sheet.identity.ref, SIDES[origin.side], extent, *counts))
    if rows:
        where = "Lines" if sheets[0].sheet.origin.medium == "text" else "Pages"
        heads = ("Sheet", "Copy", where, "Prices", "Informational", "Findings")
        print_table(rows, heads, right=(2, 3, 4, 5), indent=2)


def print_findings(heading: str, findings: Sequence[Finding]) -> None:
    if findings:
        say(f"\n{heading}", bold=True)
    for finding in findings:
        say(f"    {finding.code}{f', {finding.source.place}' if finding.source else ''}", "yellow")
        print_explanation(finding, indent=6)


def _short(text: str, width: int) -> str:
    text = one_line(text)
    return text if len(text) <= width else f"{text[: max(width, 4) - 3]}..."
