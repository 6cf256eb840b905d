"""One version, laid out for an analyst on a terminal."""

from collections.abc import Sequence

from catalog.describe.charges import describe_prices
from catalog.describe.figures import describe_price, describe_unit
from catalog.describe.records import SIDES, describe_dockets, describe_extent
from catalog.describe.rules import rules_of
from catalog.describe.terms import describe_values
from catalog.entry import Entry
from catalog.listing import account_facts
from catalog.snapshot import Snapshot
from tariffbook.cli.output import one_line, print_table, print_wrapped, say
from tariffs.schema import Charge, Origin, Record

_HEADINGS = {
    "Seasons and hours": ("seasons", "hours", "holidays"),
    "Billing demand": ("demands",),
    "Minimum bill": ("minimums",),
    "Provisions": ("provisions",),
    "Riders": ("riders",),
    "Called for, not priced": ("unpriced",),
    "Availability": ("availability",),
}
_WIDEST_LABEL = 30


def print_title(record: Record) -> None:
    say(f"{record.ref}  {one_line(record.title)}".rstrip(), bold=True)


def print_sheet(snapshot: Snapshot, record: Record) -> None:
    print_title(record)
    _print_pairs(_identity(snapshot, record))
    _heading("Prices")
    print_prices(record, quotes=False)
    rules = rules_of(record, prices=True)
    for heading, topics in _HEADINGS.items():
        if pairs := [(rule.subject, rule.words) for rule in rules if rule.topic in topics]:
            _heading(heading)
            _print_pairs(pairs)
    if facts := account_facts(snapshot, record):
        _heading("Account facts, for `bill --set`")
        _print_pairs(
            [(fact.name, f"{fact.description} ({describe_values(fact)})") for fact in facts]
        )
    if record.findings:
        _print_findings(record)


def print_text(record: Record) -> None:
    print_title(record)
    for section in record.sections:
        _heading(section.heading)
        say(section.text)


def _heading(words: str) -> None:
    say()
    say(words, bold=True)


def _print_pairs(pairs: Sequence[tuple[str, str]]) -> None:
    width = min(max((len(label) for label, _ in pairs), default=0), _WIDEST_LABEL)
    for place, (label, words) in enumerate(pairs):
        if place and label == pairs[place - 1][0]:
            label = ""
        if len(label) > width:
            print_wrapped(label, indent=2)
        print_wrapped(words, f"{'' if len(label) > width else label:{width}}  ", indent=2)


def _identity(snapshot: Snapshot, record: Record) -> list[tuple[str, str]]:
    dates = f"from {record.effective}" if record.effective else "no date is known"
    dates += f" through {record.ends}" if record.ends else ""
    dates += f", for {record.basis} rendered" if record.basis else ""
    status = [f"{record.status} {record.kind}"]
    status += ["recovered from a redline"] if record.recovered else []
    status += ["WAITS FOR REVIEW"] if record.needs_review else []
    pairs = [
        ("Status", ", ".join(status)),
        ("Effective", dates),
        ("Leaf", record.leaf),
        ("Supersedes", record.supersedes),
        ("Followed by", _describe_successor(snapshot, Entry.of(record))),
        ("Dockets", describe_dockets(record.dockets)),
        ("Ordered", record.ordered),
        *(("Read from", _describe_origin(origin)) for origin in record.origins),
    ]
    return [(label, str(value)) for label, value in pairs if value]


def _describe_successor(snapshot: Snapshot, entry: Entry) -> str | None:
    if (successor := snapshot.successor(entry)) is None:
        return None
    words = f"{successor.version}, from {successor.effective}"
    if not snapshot.after_gap(entry):
        return words
    return f"{words}; it supersedes {successor.supersedes}, so this one may have ended sooner"


def _describe_origin(origin: Origin) -> str:
    scanned = ", scanned" if origin.medium == "scan" else ""
    place = f"{describe_extent(origin)}, {SIDES[origin.side]}{scanned}"
    return f"{origin.name} ({origin.filing[:8]}), {place}"


def _remarks(charge: Charge, record: Record) -> str:
    corrected = any(f.code == "corrected" and f.source == charge.source for f in record.findings)
    remarks = {
        f"item {charge.item}": charge.item,
        "a part, not billed alone": charge.role == "part",
        "a total, not billed": charge.role == "total",
        f"from {charge.effective}": charge.effective,
        f"in place of {', '.join(charge.replaces)}": charge.replaces,
        f"for {charge.per_days} days": charge.per_days,
        "corrected": corrected,
    }
    said = "; ".join(remark for remark, holds in remarks.items() if holds)
    return f" ({said})" if said else ""


def print_prices(record: Record, *, quotes: bool) -> None:
    descriptions = describe_prices(record)
    rows = [
        (
            number,
            describe_price(charge.price, charge.unit),
            describe_unit(charge.unit),
            charge.source.place,
            descriptions[key] + _remarks(charge, record),
            *([f'"{_shortened(charge)}"'] if quotes else []),
        )
        for number, (key, charge) in enumerate(record.prices(), 1)
    ]
    if rows:
        print_table(rows, right=(0, 1), indent=2)
    else:
        say("  The record has no prices.")


def _shortened(charge: Charge, most: int = 70) -> str:
    """The words around the figure; `--json` has them all."""
    quote = one_line(charge.source.quote)
    start = max(0, min(quote.find(charge.source.figure or "") - most // 2, len(quote) - most))
    end = start + most
    return f"{'...' if start else ''}{quote[start:end]}{'...' if quote[end:] else ''}"


def _print_findings(record: Record) -> None:
    from catalog.review.queue import waiting_in
    from tariffbook.cli.views.findings import print_finding

    if waiting := waiting_in(record):
        _heading(f"Waiting for `tariffbook review {record.ref}`")
        for item in waiting:
            print_finding(item)
    if settled := [finding for finding in record.findings if finding.accepted]:
        _heading("Settled in review")
        _print_pairs([(f.code, f"{f.message} ({f.accepted})") for f in settled])
