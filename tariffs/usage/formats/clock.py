"""A file's stamps as instants: the intervals' length, their start or end, and daylight saving."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, time, timedelta, timezone, tzinfo
from itertools import groupby, pairwise

from tariffs.errors import UsageError
from tariffs.usage.formats.table import Table

HOUR = 3600
DAY = 24 * HOUR
LAST_INSTANT = 7_000_000_000
_USUAL_LENGTHS = (300, 600, 900, 1800, HOUR)
_EPOCH = datetime(1970, 1, 1)
RUN_OF_ANOTHER_LENGTH = 8


def local_text(instant: int, zone: tzinfo) -> str:
    return f"{datetime.fromtimestamp(instant, zone):%Y-%m-%d %H:%M %Z}"


def face_seconds(stamp: datetime) -> int:
    """Unix seconds, a stamp with no offset being taken at face value."""
    return int(stamp.timestamp() if stamp.tzinfo else (stamp - _EPOCH).total_seconds())


def usual_step(seconds: Sequence[int]) -> int | None:
    """The shortest distance between neighbours where the rest are gaps, else the commonest."""
    steps = Counter(later - earlier for earlier, later in pairwise(sorted(set(seconds))))
    shortest = min(steps, default=0)
    if shortest in _USUAL_LENGTHS and not any(step % shortest for step in steps):
        return shortest
    return min(steps, key=lambda step: (-steps[step], step), default=None)


def check_one_length(starts: Sequence[int], length: int, name: str, zone: tzinfo) -> None:
    """Refuse rising starts whose spacing changes, since longer intervals would pass for gaps."""
    at = 0
    for step, run in groupby(later - earlier for earlier, later in pairwise(starts)):
        count = len(list(run))
        if step % length or (length < step <= DAY and count >= RUN_OF_ANOTHER_LENGTH):
            raise UsageError(
                f"{name}: the readings are {length / 60:g} minutes apart, but {step / 60:g} from "
                f"{local_text(starts[at], zone)}; correct that time, or split the file where "
                "the intervals change length"
            )
        at += count


def stamps_mark_ends(table: Table, stamps: Sequence[datetime], length: int, zone: tzinfo) -> bool:
    """For a heading that does not say: whole days run from 00:00, or up to 24:00."""
    first, last = (
        stamp.astimezone(zone) if stamp.tzinfo else stamp for stamp in (min(stamps), max(stamps))
    )
    step = timedelta(seconds=length)
    as_starts = sum(edge.time() == time() for edge in (first, last + step))
    as_ends = sum(edge.time() == time() for edge in (first - step, last))
    if as_ends == 2:
        table.note("Each time was read as the end of its interval, since the last is midnight.")
        return True
    if as_starts and not as_ends:
        return False
    raise table.error(
        "the times could mark the start or the end of each interval; "
        "give --stamps start or --stamps end"
    )


def interval_starts(
    table: Table,
    stamps: Sequence[datetime],
    zone: tzinfo,
    readings: Sequence[object],
    ends_after: int = 0,
) -> list[int | None]:
    """Each row's start in Unix seconds; None for an empty row in the hour that spring skips.

    `readings` are the rows' values, None where a row has none or only zeros. They tell the two
    autumn hours from a repeated row. `ends_after` is the length, where stamps mark ends.
    """
    with_offset = [stamp.tzinfo is not None for stamp in stamps]
    if all(with_offset):
        return [face_seconds(stamp) - ends_after for stamp in stamps]
    if any(with_offset):
        raise table.error(
            "some times have an offset from UTC and some have none; write them all one way",
            with_offset.index(not with_offset[0]),
        )
    if ends_after and _ends_on_the_starts_clock(stamps, zone, ends_after):
        stamps, ends_after = [stamp - timedelta(seconds=ends_after) for stamp in stamps], 0
    instants = _instants(table, stamps, zone, readings)
    return [None if instant is None else instant - ends_after for instant in instants]


def _clock_change(stamp: datetime, zone: tzinfo) -> float:
    """Above zero for a time that spring skips, and below for one that autumn repeats."""
    before, after = zone.utcoffset(stamp), zone.utcoffset(stamp.replace(fold=1))
    return 0 if before is None or after is None else (after - before).total_seconds()


def _ends_on_the_starts_clock(stamps: Sequence[datetime], zone: tzinfo, length: int) -> bool:
    """Whether the last interval before the clocks change is said to end at 02:00."""
    step = timedelta(seconds=length)
    counts = Counter(stamp for stamp in stamps if stamp.hour <= 3 and stamp.minute == 0)
    return any(
        _clock_change(stamp, zone) > 0
        or (count > counts[stamp + timedelta(hours=1)] > 0 and _clock_change(stamp, zone) == 0)
        for stamp, count in counts.items()
        if _clock_change(stamp, zone) > 0 or _clock_change(stamp - step, zone) < 0
    )


def _instants(
    table: Table, stamps: Sequence[datetime], zone: tzinfo, readings: Sequence[object]
) -> list[int | None]:
    instants: list[int | None] = [int(stamp.replace(tzinfo=zone).timestamp()) for stamp in stamps]
    repeated: dict[datetime, list[int]] = defaultdict(list)
    skipped: list[int] = []
    for row, stamp in enumerate(stamps):
        if change := _clock_change(stamp, zone):
            (skipped if change > 0 else repeated[stamp]).append(row)
    if used := [row for row in skipped if readings[row] is not None]:
        standard = _standard_time(table, stamps, zone, used, repeated)
        return _instants(table, stamps, standard, readings)
    for row in skipped:
        instants[row] = None
        table.note(
            f"Empty rows in the hour that clocks skip on {stamps[row].date()} were left out."
        )
    plain = [stamp for stamp in stamps if stamp not in repeated] if repeated else []
    ordered = sorted(plain)
    for stamp, rows in repeated.items():
        if plain != ordered:
            by_value = sorted(rows, key=lambda row: str(readings[row]))
            rows = rows[::-1] if plain == ordered[::-1] else by_value
        second_hour = [row for row in rows if readings[row] != readings[rows[0]]] or rows[1:2]
        for row in second_hour:
            instants[row] = int(stamp.replace(tzinfo=zone, fold=1).timestamp())
        outcome = "both count" if second_hour else "the file has only one; the other is a gap"
        table.note(f"Clocks repeat an hour on {stamp.date()}: {outcome}.")
    return instants


def _standard_time(
    table: Table,
    stamps: Sequence[datetime],
    zone: tzinfo,
    skipped: list[int],
    repeated: dict[datetime, list[int]],
) -> tzinfo:
    """The clock of a file that runs straight through both changes, as a meter's own often does."""
    stamp = stamps[skipped[0]]
    step = usual_step([face_seconds(stamp) for stamp in stamps]) or DAY
    offset = zone.utcoffset(stamp)
    whole_hour = len({stamps[row] for row in skipped}) * step >= HOUR
    repeats = any(len(rows) > 1 for rows in repeated.values())
    if table.options.timezone or offset is None or repeats or not whole_hour:
        raise table.error(
            f"{stamp:%Y-%m-%d %H:%M} has usage, but clocks skip that hour in {zone}; correct the "
            "time, or name the file's clock, as with --timezone EST or --timezone UTC",
            skipped[0],
        )
    table.note(
        f"The file runs through the hour that clocks skip on {stamp.date()}, so its times were "
        f"read as {zone.tzname(stamp)} all year; --timezone names another clock."
    )
    return timezone(offset)
