"""Commit messages, which say what a filing changed."""

from collections import Counter
from collections.abc import Sequence

from catalog.derive.draft import VersionChange
from catalog.describe.figures import counted
from catalog.diff import pair_prices
from catalog.format.notes import Filing
from tariffs.schema import Record


def line(text: str, most: int = 200) -> str:
    """Someone else's text as one printable line, which cannot pass for a trailer or a command."""
    words = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return words if len(words) <= most else f"{words[: most - 3]}..."


def _price_changes(old: Record, new: Record) -> str:
    pairs = pair_prices(old, new)
    changed = sum(not (a and b) or a.charge.price != b.charge.price for a, b in pairs)
    return f"{counted(changed, 'price')} changed"


def _describe(change: VersionChange) -> str:
    before, after = change.before, change.after
    if after is None:
        return f"{change.ref}: removed"
    if before is None:
        said = ["new", f"effective {after.effective}" if after.effective else "no effective date"]
        if change.previous:
            said.append(f"{_price_changes(change.previous, after)} from {change.previous.version}")
    elif len(after.origins) > len(before.origins):
        said = ["another copy"]
    else:
        said = [_price_changes(before, after)]
    return f"{change.ref}: {', '.join(said)}{', needs review' if after.needs_review else ''}"


def _summary(changes: Sequence[VersionChange]) -> str:
    states = Counter(change.state for change in changes if change.state != "same")
    counts = (f"{counted(number, 'version')} {state}" for state, number in sorted(states.items()))
    return ", ".join(counts) or "no version changed"


def compose(subject: str, changes: Sequence[VersionChange], *more: str) -> str:
    listed = "\n".join(_describe(change) for change in changes if change.state != "same")
    return "\n\n".join(filter(None, (line(subject, 120), listed, *more)))


def filing_message(filing: Filing, changes: Sequence[VersionChange], *, again: bool) -> str:
    # The dockets of a redline's old side are those of an earlier order.
    copies = [
        (origin.side == "redline-old", change.after.dockets)
        for change in changes
        if change.after
        for origin in change.after.origins
        if origin.filing == filing.sha256
    ]
    dockets = Counter(docket for old, cited in copies if not old for docket in cited)
    named = ", ".join(docket for docket, _ in dockets.most_common(1))
    what = f"{line(filing.name, 50)}{f' (Docket {line(named, 30)})' if named else ''}"
    subject = f"{f'Read {what} again' if again else f'Add {what}'}: {_summary(changes)}"
    trailers = [f"Filing: {filing.sha256}", *(f"Docket: {line(d)}" for d in filing.dockets)]
    return compose(subject, changes, "\n".join(trailers))


def rereading_message(filings: Sequence[Filing], changes: Sequence[VersionChange]) -> str:
    if len(filings) == 1:
        return filing_message(filings[0], changes, again=True)
    return compose(f"Read {counted(len(filings), 'filing')} again: {_summary(changes)}", changes)
