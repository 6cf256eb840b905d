"""Green Button feeds, and Duke Energy's download, which borrows their tags but counts in kWh.

Both name the meter and the account. No message or note repeats any text of the file.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from tariffs.errors import UsageError
from tariffs.usage.formats.clock import DAY, HOUR, LAST_INSTANT, usual_step
from tariffs.usage.formats.numbers import parse_number
from tariffs.usage.formats.options import UsageOptions
from tariffs.usage.formats.reads import gather_reads
from tariffs.usage.formats.series import UNITS, Channel, Series, Unit, named_unit
from tariffs.usage.model import MeterRead, Span, Usage

_UNIT_CODES = {"72": "wh", "38": "w", "73": "varh", "63": "var"}
_FLOWS: dict[str, Channel] = {"0": "delivered", "1": "delivered", "4": "net", "19": "received"}
_RUNNING_TOTALS = {"2", "3", "9"}
_DUKE_METER = ("servicePointId", "serviceType", "unitOfMeasure")
_ESTIMATED = {"8", "9", "12", "estimated", "estimate"}


class _Reading(NamedTuple):
    start: int
    seconds: int | None
    value: Decimal
    estimated: bool


@dataclass
class _Stream:
    """The readings of one channel of one meter."""

    channel: Channel
    unit: Unit
    seconds: int | None
    readings: list[_Reading] = field(default_factory=list)

    @property
    def length(self) -> int | None:
        stated = Counter(reading.seconds for reading in self.readings if reading.seconds)
        if stated:
            return stated.most_common(1)[0][0]
        return self.seconds or usual_step([reading.start for reading in self.readings])


def usage_from_xml(
    path: Path, encoding: str, options: UsageOptions, zone: tzinfo, bills: tuple[Span, ...]
) -> Usage:
    name = str(path)
    root = _parse(name, path.read_bytes().decode(encoding, "replace"))
    notes = _zone_notes(root, zone)
    used, *others = _choose(name, _streams(name, root, options), options, notes)
    if estimated := sum(reading.estimated for reading in used.readings):
        notes.append(f"{estimated:,} reading(s) are the utility's estimates.")
    seconds = options.minutes * 60 if options.minutes else used.length
    if seconds is None:
        raise UsageError(f"{name}: one reading does not show how long it is; give --minutes")
    if seconds > DAY + HOUR:
        return gather_reads(name, _monthly_reads(name, used, others, zone), bills, notes)
    series = Series(name, zone, DAY if seconds >= DAY - HOUR else seconds, notes)
    for stream in (used, *others):
        leeway = HOUR if series.seconds == DAY else 0
        if any(abs((r.seconds or seconds) - seconds) > leeway for r in stream.readings):
            raise UsageError(
                f"{name}: the readings are not all {seconds / 60:g} minutes long; "
                "download each stretch of one length by itself"
            )
        series.add(stream.channel, stream.unit, ((r.start, r.value) for r in stream.readings))
    return series.usage(bills)


def _parse(name: str, text: str) -> Element:
    try:
        root: Element = fromstring(re.sub(r"^\s*(<\?xml [^>]*>)?", "", text))
    except DefusedXmlException:
        raise UsageError(
            f"{name} declares XML entities, which are refused; download it again from the utility"
        ) from None
    except ParseError as error:
        raise UsageError(
            f"{name}, line {error.position[0]}: the XML is damaged or cut short; download it again"
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _whole(name: str, element: Element, path: str, low: int, high: int) -> int | None:
    if not (text := _text(element, path)):
        return None
    number = parse_number(text)
    if number is None or number % 1 or not low <= number <= high:
        tag = path.rpartition("/")[2]
        raise UsageError(f"{name}: a <{tag}> is not a whole number in range; download it again")
    return int(number)


def _links(entry: Element, *relations: str) -> set[str]:
    links = entry.findall("link")
    return {link.get("href", "").rstrip("/") for link in links if link.get("rel") in relations}


def _streams(name: str, root: Element, options: UsageOptions) -> list[_Stream]:
    entries = list(root.iter("entry")) or [root]
    types = [entry for entry in entries if entry.find(".//ReadingType") is not None]
    meters = [entry for entry in entries if entry.find(".//MeterReading") is not None]
    streams: dict[object, _Stream | None] = {}
    for entry in entries:
        for block in entry.iter("IntervalBlock"):
            meter = next((meter for meter in meters if _owns(meter, entry)), None)
            key = (meter, *(_text(block, f"interval/{tag}") for tag in _DUKE_METER))
            if key not in streams:
                streams[key] = (
                    _typed_stream(name, _reading_type(name, meter, types), options)
                    if types
                    else _untyped_stream(name, root, block, options)
                )
            if stream := streams[key]:
                stream.readings += _readings(name, block)
    return [stream for stream in streams.values() if stream and stream.readings]


def _owns(meter: Element, block: Element) -> bool:
    above = tuple(f"{href}/" for href in _links(meter, "self", "related"))
    return any(f"{href}/".startswith(above) for href in _links(block, "self", "up"))


def _reading_type(name: str, meter: Element | None, types: list[Element]) -> Element:
    if len(types) > 1:
        related = set() if meter is None else _links(meter, "related")
        types = [entry for entry in types if _links(entry, "self") & related]
    if len(types) != 1:
        raise UsageError(
            f"{name}: the feed does not say which ReadingType its readings have, so their unit "
            "is not known; download it again, or as CSV"
        )
    return next(types[0].iter("ReadingType"))


def _typed_stream(name: str, kind: Element, options: UsageOptions) -> _Stream | None:
    """None for readings that are not electricity used or sent in an interval."""
    unit = _UNIT_CODES.get(_text(kind, "uom"))
    channel = _FLOWS.get(_text(kind, "flowDirection") or "1")
    if not _text(kind, "uom"):
        if not options.unit:
            raise UsageError(f"{name}: the ReadingType gives no unit; give --unit Wh or kWh")
        unit = options.unit
    electric = _text(kind, "commodity") in ("", "0", "1", "2")
    if (
        not (unit and channel and electric)
        or _text(kind, "accumulationBehaviour") in _RUNNING_TOTALS
    ):
        return None
    if "var" in unit:
        if channel == "received":
            return None
        channel = "reactive"
    exponent, power = UNITS.get(unit) or named_unit(unit)
    exponent += _whole(name, kind, "powerOfTenMultiplier", -12, 12) or 0
    seconds = _whole(name, kind, "intervalLength", 0, LAST_INSTANT)
    return _Stream(channel, Unit(exponent, power), seconds)


def _untyped_stream(
    name: str, root: Element, block: Element, options: UsageOptions
) -> _Stream | None:
    """Duke's form: one entry, with no ReadingType and no durations."""
    if re.search("gas|water", _text(block, "interval/serviceType").lower()):
        return None
    unit = options.unit or _text(block, "interval/unitOfMeasure").lower()
    if not unit and root.tag == "entry" and block.find(".//timePeriod/duration") is None:
        unit = "kwh"
    if not options.unit and unit not in UNITS:
        raise UsageError(
            f"{name} does not say whether its readings are Wh, as Green Button's are, or kWh, "
            "as Duke's are; give --unit Wh or --unit kWh"
        )
    seconds = _whole(name, block, "interval/secondsPerInterval", 0, LAST_INSTANT)
    return _Stream("delivered", named_unit(unit), seconds)


def _readings(name: str, block: Element) -> list[_Reading]:
    readings: list[_Reading] = []
    for element in block.iter("IntervalReading"):
        if not (text := _text(element, "value")):
            continue  # a gap, which the bill reports
        start = _whole(name, element, "timePeriod/start", 0, LAST_INSTANT)
        value = parse_number(text) if "," not in text else None
        if start is None or value is None:
            raise UsageError(
                f"{name}: reading {len(readings) + 1} of a block lacks its start, or its value is "
                "not a number; download it again"
            )
        quality = _text(element, "readingQuality") or _text(element, "ReadingQuality/quality")
        seconds = _whole(name, element, "timePeriod/duration", 0, 400 * DAY)
        readings.append(_Reading(start, seconds, value, quality.lower() in _ESTIMATED))
    return readings


def _choose(
    name: str, streams: list[_Stream], options: UsageOptions, notes: list[str]
) -> list[_Stream]:
    """The stream to bill, and then its received and reactive energy."""
    used = [stream for stream in streams if stream.channel in ("delivered", "net")]
    if not used:
        raise UsageError(
            f"{name} holds no interval readings of electricity used; "
            "download Green Button or Duke Energy usage"
        )

    def rank(stream: _Stream) -> tuple[bool, int, bool]:
        return stream.unit.power, stream.length or 0, stream.channel == "net"

    best = [stream for stream in used if rank(stream) == min(map(rank, used))]
    if options.column:
        best = [stream for n, stream in enumerate(used, 1) if str(n) == options.column]
    if len(best) != 1:
        raise UsageError(
            f"{name} holds {len(used)} series of usage, as from several meters; "
            f"choose one with --column and its number, 1 to {len(used)}"
        )
    chosen = best[0]
    if len(used) > 1:
        notes.append(f"Of {len(used)} series of usage, number {used.index(chosen) + 1} is billed.")
    others = [s for s in streams if s not in used and s.length == chosen.length]
    if chosen.channel == "net":
        others = [stream for stream in others if stream.channel != "received"]
    if len({stream.channel for stream in others}) < len(others) or (options.column and others):
        notes.append("Received and reactive energy could not be tied to the meter; none is billed.")
        others = []
    return [chosen, *others]


def _monthly_reads(
    name: str, used: _Stream, others: list[_Stream], zone: tzinfo
) -> list[MeterRead]:
    if used.unit.power or not all(reading.seconds for reading in used.readings):
        raise UsageError(f"{name}: the readings are days apart, and give no energy for each bill")
    sent = {
        reading.start: abs(reading.value.scaleb(stream.unit.exponent))
        for stream in others
        if stream.channel == "received"
        for reading in stream.readings
    }
    return [
        MeterRead(
            datetime.fromtimestamp(start + DAY // 2, zone).date(),
            datetime.fromtimestamp(start + (seconds or 0) - DAY // 2, zone).date(),
            value.scaleb(used.unit.exponent),
            received_kwh=sent.get(start),
        )
        for start, seconds, value, _ in used.readings
    ]


def _zone_notes(root: Element, zone: tzinfo) -> list[str]:
    theirs = parse_number(_text(root, ".//LocalTimeParameters/tzOffset"))
    ours = zone.utcoffset(datetime(2020, 1, 1))
    if theirs is None or ours is None or theirs == int(ours.total_seconds()):
        return []
    return [f"The meter keeps UTC{float(theirs) / HOUR:+g}; its hours are billed in {zone} time."]
