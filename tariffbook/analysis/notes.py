"""The notes of many bills, each said once."""

from collections.abc import Sequence

from tariffs.bill import Bill


def dated_notes(bills: Sequence[Bill]) -> list[str]:
    """A note that is not on every month's bill comes after the months that it is on."""
    months: dict[str, dict[str, None]] = {}
    for bill in bills:
        for note in bill.notes:
            months.setdefault(note, {})[f"{bill.last:%b %Y}"] = None
    every = {f"{bill.last:%b %Y}" for bill in bills}
    return [
        note if own.keys() == every else f"{', '.join(own)}: {note}" for note, own in months.items()
    ]
