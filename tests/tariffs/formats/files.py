"""Usage files made for tests."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from tariffs.usage.formats.load import load_usage
from tariffs.usage.formats.options import UsageOptions

EASTERN = ZoneInfo("America/New_York")


def load(folder, content, **options):
    path = folder / "usage.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_usage(path, UsageOptions(**options))


def readings(first="2023-03-01", days=2, minutes=15):
    """Each interval of whole local days, as its start in UTC and a kWh that varies."""
    midnight = datetime.fromisoformat(first).replace(tzinfo=EASTERN)
    start, end = (day.astimezone(UTC) for day in (midnight, midnight + timedelta(days)))
    step = timedelta(minutes=minutes)
    return [
        (start + n * step, Decimal(100 + n * 37 % 800) / 1000) for n in range((end - start) // step)
    ]


def table(header, row, rows):
    """CSV text; `row` takes the local start and the kWh."""
    return "\n".join([header, *(row(start.astimezone(EASTERN), kwh) for start, kwh in rows)])


def later(start, minutes):
    return (start.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(EASTERN)


def energy(intervals, channel="delivered"):
    values = getattr(intervals, channel).tolist()
    return [
        (start, Fraction(value, intervals.per_kwh))
        for start, value in zip(intervals.starts.tolist(), values, strict=True)
    ]


def expected(rows):
    return [(int(start.timestamp()), Fraction(kwh)) for start, kwh in rows]


def green_button(*series):
    """A feed. Each series is (ReadingType fields, seconds, [(start, value)])."""
    entries = []
    for n, (kind, seconds, rows) in enumerate(series):
        fields = "".join(f"<{tag}>{value}</{tag}>" for tag, value in kind.items())
        block = "".join(
            f"<IntervalReading><timePeriod><duration>{seconds}</duration>"
            f"<start>{int(start.timestamp())}</start></timePeriod><value>{value}</value>"
            "</IntervalReading>"
            for start, value in rows
        )
        entries += [
            f'<link rel="up" href="/MeterReading/{n}/IntervalBlock"/>'
            f"<content><IntervalBlock>{block}</IntervalBlock></content>",
            f'<link rel="self" href="/MeterReading/{n}"/><link rel="related" href="/Type/{n}"/>'
            "<content><MeterReading/></content>",
            f'<link rel="self" href="/Type/{n}"/>'
            f"<content><ReadingType>{fields}</ReadingType></content>",
        ]
    body = "".join(f"<entry>{entry}</entry>" for entry in entries)
    return f'<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom">{body}</feed>'


def duke(rows, header=""):
    block = "".join(
        f"<e:IntervalReading><e:timePeriod><e:start>{int(start.timestamp())}</e:start>"
        f"</e:timePeriod><e:value>{kwh}</e:value></e:IntervalReading>"
        for start, kwh in rows
    )
    return (
        '<a:entry xmlns:e="http://naesb.org/espi" xmlns:a="http://www.w3.org/2005/Atom">'
        f"<a:content><e:IntervalBlock>{header}{block}</e:IntervalBlock></a:content></a:entry>"
    )
