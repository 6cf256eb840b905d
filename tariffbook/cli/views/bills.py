"""Bills as a person reads them in a terminal."""

from collections.abc import Sequence

from catalog.describe.charges import describe_charge
from catalog.describe.figures import describe_money, describe_price
from tariffbook.cli.output import one_line, print_table, say
from tariffs.bill import Bill, Line
from tariffs.numbers import NO_DOLLARS, rounded

LONGEST_NOTE_IN_A_ROW = 40


def _row(line: Line, bill: Bill) -> tuple[str, ...]:
    own = line.ref.partition("@")[0] == bill.refs[0].partition("@")[0]
    label = describe_charge(line.charge) if line.charge and own else line.label
    if line.name == "sales-tax":
        quantity, price = describe_money(line.quantity), f"{rounded(line.price * 100)}%"
    else:
        quantity = (
            f"{rounded(line.quantity)} {'x' if line.charge and line.charge.item else line.unit}"
        )
        price = describe_price(line.price, line.unit)
    place = line.source.place if line.source and (line.source.page or line.source.line) else ""
    note = line.note if len(line.note) <= LONGEST_NOTE_IN_A_ROW else ""
    cited = ", ".join(filter(None, (line.ref if len(bill.refs) > 1 else "", place, note)))
    return label, quantity, price, describe_money(line.amount), cited


def _print_bill(bill: Bill, shared: Sequence[str]) -> None:
    schedule = bill.refs[0].partition("@")[0]
    versions = " and ".join(ref for ref in bill.refs if ref.partition("@")[0] == schedule)
    say(f"{bill.first} to {bill.last} on {versions}", bold=True)
    rows = [
        *(_row(line, bill) for line in bill.lines),
        ("Total", "", "", describe_money(bill.total), ""),
    ]
    print_table(rows, ("Charge", "Quantity", "Price", "Amount", "From"), right=(1, 2, 3), indent=2)
    # Across a change of version, the same demand is determined under each.
    for words in dict.fromkeys(
        f"{used.demand.label}: {rounded(used.value)} {used.demand.unit}"
        + (f", from {used.how}" if used.how else "")
        for used in bill.demands
    ):
        say(f"  {one_line(words)}")
    for line in bill.lines:
        if len(line.note) > LONGEST_NOTE_IN_A_ROW:
            say(f"  {one_line(line.label)}: {one_line(line.note)}")
    for note in bill.notes:
        if note not in shared:
            say(f"  Note: {one_line(note)}", "yellow")


def print_bills(bills: Sequence[Bill]) -> None:
    # What holds for several bills alike is said once, after them.
    shared = [n for n in bills[0].notes if bills[1:] and all(n in bill.notes for bill in bills)]
    for bill in bills:
        _print_bill(bill, shared)
        say()
    if len(bills) > 1:
        total = sum((bill.total for bill in bills), NO_DOLLARS)
        say(
            f"{len(bills)} bills, {bills[0].first} to {bills[-1].last}: {describe_money(total)}",
            bold=True,
        )
    for note in shared:
        say(f"Note: {one_line(note)}", "yellow")
    if missing := dict.fromkeys(entry for bill in bills for entry in bill.missing):
        say("Not priced, and so not in the total:", "yellow")
        for entry in missing:
            lacking = [f"{bill.last:%Y-%m}" for bill in bills if entry in bill.missing]
            which = f" (bills of {', '.join(lacking)})" if len(lacking) < len(bills) else ""
            say(f"  {one_line(entry)}{which}")
    if bills[0].commit:
        say(f"Priced from catalogue commit {bills[0].commit[:12]}.")
