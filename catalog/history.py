"""What changed, when and by which order: for one schedule, one filing or a span of dates."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import cache

from catalog.describe.records import describe_cautions
from catalog.diff import PriceChange, RuleChange, diff_records
from catalog.diff.trails import Trail, choose_trails, follow_prices
from catalog.entry import Entry
from catalog.errors import NotFoundError
from catalog.format.layout import Slot
from catalog.snapshot import Snapshot
from catalog.timeline import Timeline
from tariffs.schema import Exact, Model, Record, Source

_COPIED = ("ref", "title", "status", "effective", "ends", "dockets", "ordered", "needs_review")


class Level(Model):
    key: str
    label: str
    unit: str
    price: Exact
    source: Source


class Revision(Model):
    """One version, and how it differs from the approved version before it."""

    ref: str
    title: str
    status: str
    effective: date | None
    ends: date | None
    dockets: tuple[str, ...]
    ordered: date | None
    filings: tuple[str, ...]
    """The SHA-256 of each filing that holds a copy."""
    commit: str
    """The commit that brought it."""
    known: datetime
    """When that commit was made."""
    later_commits: tuple[str, ...]
    """Those that changed it since, such as corrections."""
    needs_review: bool
    previous: str | None
    """What it is compared with: never a proposal. With none, `prices` and `rules` are empty."""
    gap: str | None
    """What is missing from the chain just before it."""
    warnings: tuple[str, ...]
    prices: tuple[PriceChange, ...]
    rules: tuple[RuleChange, ...]
    levels: tuple[Level, ...] = ()
    """In the history of a charge, its price on this version, changed or not."""


def revisions(snapshot: Snapshot, entries: list[Entry]) -> list[Revision]:
    load = cache(snapshot.record)
    found = []
    for entry in entries:
        timeline = snapshot.timeline(Slot.of(entry).schedule)
        previous, record = timeline.previous(entry), load(entry)
        diff = diff_records(load(previous), record, text=False) if previous else None
        first, *later = snapshot.commits(entry)
        found.append(
            Revision(
                **{name: getattr(record, name) for name in _COPIED},
                filings=tuple(dict.fromkeys(origin.filing for origin in record.origins)),
                commit=first.id,
                known=first.time,
                later_commits=tuple(commit.id for commit in later),
                previous=previous.ref if previous else None,
                gap="; ".join(_gaps(timeline, entry, previous)) or None,
                warnings=(*describe_cautions(record), *_cautions(timeline, entry, previous)),
                prices=diff.prices if diff else (),
                rules=diff.rules if diff else (),
            )
        )
    return found


def _gaps(timeline: Timeline, entry: Entry, previous: Entry | None) -> Iterator[str]:
    # A sheet can supersede a revision that never took effect; the chain runs on through it.
    link = entry
    for earlier in timeline.ancestors(entry):
        if earlier.approved:
            break
        link = earlier
    if link.supersedes and timeline.superseded(link) is None:
        span = previous and f", so the changes since {previous.version} may span several orders"
        yield f"version {link.supersedes} is not in the catalogue{span or ''}"
    ended, began = previous.ends if previous else None, entry.effective
    if entry.approved and ended and began and (began - ended).days > 1:
        first, last = ended + timedelta(1), began - timedelta(1)
        yield f"no version in the catalogue was in force from {first} to {last}"


def _cautions(timeline: Timeline, entry: Entry, previous: Entry | None) -> Iterator[str]:
    named = timeline.superseded(entry)
    if named and not named.approved and entry.approved:
        yield f"it supersedes {named.version}, of which only a proposed or suspended copy is held"
    if previous and previous.needs_review:
        yield f"{previous.ref}, which it is compared with, waits for review"


def price_trails(snapshot: Snapshot, schedule: str) -> list[Trail]:
    load = cache(snapshot.record)
    steps = ((snapshot.previous(entry), entry) for entry in snapshot.versions(schedule))
    return follow_prices((load(old) if old else None, load(new)) for old, new in steps)


def schedule_history(
    snapshot: Snapshot, schedule: str, charge: str | None = None
) -> list[Revision]:
    """Every version, proposals too, oldest first. `charge` is a key, or words from a label."""
    history = revisions(snapshot, snapshot.versions(schedule))
    if charge is None:
        return history
    trails = choose_trails(price_trails(snapshot, schedule), charge)
    return [_narrowed(revision, trails) for revision in history]


def _narrowed(revision: Revision, trails: list[Trail]) -> Revision:
    labelled = [(t.label, t.prices[revision.ref]) for t in trails if revision.ref in t.prices]
    levels = tuple(
        Level(key=key, label=label, unit=charge.unit, price=charge.price, source=charge.source)
        for label, (key, charge) in labelled
    )
    keys = {level.key for level in levels}
    before = {t.prices[revision.previous].key for t in trails if revision.previous in t.prices}
    prices = tuple(p for p in revision.prices if p.key in (before if p.new is None else keys))
    return revision.model_copy(update={"levels": levels, "prices": prices, "rules": ()})


def filing_changes(snapshot: Snapshot, filing: str) -> list[Revision]:
    """The versions that a filing puts forward. The old side of its redlines is not among them."""
    note = snapshot.find_filing(filing)
    held = filter(None, (snapshot.entry_in(Slot.of_ref(ref)) for ref in note.refs))
    return revisions(snapshot, [e for e in held if _filed_in(snapshot.record(e), note.sha256)])


def _filed_in(record: Record, sha256: str) -> bool:
    return any(o.filing == sha256 and o.side != "redline-old" for o in record.origins)


def dated_changes(
    snapshot: Snapshot, first: date, last: date, utility: str | None = None
) -> tuple[list[Revision], list[str]]:
    """The versions that are dated in these days, by date, and the approved ones with no date."""
    entries = [e for e in snapshot.entries() if not utility or e.utility == utility.lower()]
    if utility and not entries:
        held = ", ".join(snapshot.utilities()) or "none"
        raise NotFoundError(f"the catalogue has no utility {utility!r}. Give one of: {held}.")
    dated = [entry for entry in entries if entry.effective and first <= entry.effective <= last]
    dated.sort(key=lambda entry: entry.effective or date.min)
    return revisions(snapshot, dated), [e.ref for e in entries if e.approved and not e.effective]
