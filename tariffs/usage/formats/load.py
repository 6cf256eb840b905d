"""Any file of usage, recognised by its content and not by its name."""

import re
from datetime import date
from itertools import pairwise
from pathlib import Path

from tariffs.errors import UsageError
from tariffs.usage.formats.columns import TIME_HEADING, USAGE_HEADING, time_columns
from tariffs.usage.formats.options import EASTERN, NO_OPTIONS, UsageOptions, time_zone
from tariffs.usage.formats.reads import ONE_DAY
from tariffs.usage.formats.rows import encoding_of, first_bytes
from tariffs.usage.formats.shapes import CLOCK_HEADING
from tariffs.usage.formats.stamps import parse_stamp
from tariffs.usage.formats.table import words_of
from tariffs.usage.formats.table_file import read_table
from tariffs.usage.formats.tabular import usage_from_table
from tariffs.usage.model import Span, Usage

USAGE_EXAMPLE = "`from,to,kwh` for meter reads or `start,kwh` for intervals"


def load_usage(path: Path | str, options: UsageOptions = NO_OPTIONS, zone: str = EASTERN) -> Usage:
    """Meter reads or intervals from a CSV, xlsx, Green Button or Duke Energy file.

    `zone` is the utility's time zone, in which times with no offset are read.
    """
    path = Path(path)
    bills = read_dates(options)
    head = first_bytes(path)
    encoding = encoding_of(head)
    opening = head.decode(encoding, "replace").lstrip().lower()
    if opening.startswith(("<!doctype html", "<html")):
        raise UsageError(f"{path} is a web page; download the usage again, as CSV or XML")
    if opening.startswith("<"):
        from tariffs.usage.formats.espi import usage_from_xml

        return usage_from_xml(path, encoding, options, time_zone(zone), bills)
    table = read_table(path, usage_headings(options), options, example=USAGE_EXAMPLE)
    return usage_from_table(table, time_zone(zone), bills)


def usage_headings(options: UsageOptions) -> list[str]:
    """What marks the header of a table of usage: a time, and a quantity or a second date."""
    named = re.escape(words_of(options.column or "kwh"))
    return [TIME_HEADING, f"{USAGE_HEADING}|to|{named}|{CLOCK_HEADING}"]


def read_dates(options: UsageOptions) -> tuple[Span, ...]:
    """The days of each bill. A read date ends one bill, and the next starts the day after."""
    if not options.read_dates:
        return ()
    stamps = [
        parse_stamp(text.strip(), options.date_order == "dmy")
        for text in options.read_dates.split(",")
    ]
    if all(stamps):
        return _between([stamp.date() for stamp in stamps if stamp])
    path = Path(options.read_dates)
    if len(stamps) > 1 and not path.exists():
        raise UsageError(
            "--read-dates takes dates such as 2023-01-14,2023-02-13, or a file; check each date"
        )
    table = read_table(path, [TIME_HEADING], options, example="`from,to` or `read date`")
    start, end, unsaid = time_columns(table)
    if start and end:
        spans = sorted(set(table.spans(start.day, end.day)))
        for earlier, later in pairwise(spans):
            if later[0] <= earlier[1]:
                raise table.error(f"{later[0]} falls in two bills; both days of a bill count")
        return tuple(spans)
    when = end or unsaid
    if when is None:
        raise table.error("give the columns `from` and `to`, or one column `read date`")
    return _between(table.days(when.day))


def _between(days: list[date]) -> tuple[Span, ...]:
    if len(set(days)) < 2:
        raise UsageError("one read date makes no bill; give --read-dates the read before it too")
    return tuple((earlier + ONE_DAY, later) for earlier, later in pairwise(sorted(set(days))))
