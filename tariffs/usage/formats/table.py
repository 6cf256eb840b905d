"""A table whose cells are read as numbers, dates and times. `table_file` finds one in a file."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from itertools import chain

from tariffs.errors import UsageError
from tariffs.usage.formats import numbers, stamps
from tariffs.usage.formats.options import NO_OPTIONS, UsageOptions
from tariffs.usage.formats.rows import Row

_SHORTEST_BILL = 21
_SPELT_UNIT = re.compile(
    r"(?<![a-z])(kilo|mega|k|m)?(?:watts?|w)([\W_]?(?:hours?|hrs?|h))?(?![a-z]| end| begin)",
    re.IGNORECASE,
)


def words_of(heading: str) -> str:
    """`StartTime (kWh)` as `start time kwh`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", heading))
    text = _SPELT_UNIT.sub(lambda m: f"{(m[1] or '')[:1]}w{'h' * bool(m[2])}", text)
    text = re.sub(r"(?<=[a-z]{3}) ?k ?(wh?)\b", r" k\1", text.lower())
    return " ".join(re.findall(r"[^\W_]+|[$¢%]", text))


def quoted(text: str) -> str:
    """A cell as a message shows it: short, and with nothing that a terminal would obey."""
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


@dataclass
class Table:
    """Columns are named by their place. A cell that cannot be read raises, naming its line."""

    name: str
    headings: list[str]
    rows: list[Row]
    options: UsageOptions = NO_OPTIONS
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    """What was left out or assumed in reading it."""

    @cached_property
    def words(self) -> list[str]:
        return [words_of(heading) for heading in self.headings]

    def error(self, message: str, row: int | None = None) -> UsageError:
        place = "" if row is None else f", line {self.rows[row].line}"
        return UsageError(f"{self.name}{place}: {message}")

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def find_all(self, pattern: str) -> list[int]:
        return [place for place, words in enumerate(self.words) if re.fullmatch(pattern, words)]

    def find(self, pattern: str) -> int | None:
        found = self.find_all(pattern)
        if len(found) > 1:
            raise self.error(f"the columns {self.listed(found)} mean the same; keep only one")
        return found[0] if found else None

    def need(self, pattern: str) -> int:
        found = self.find(pattern)
        if found is None:
            raise self.error(f"there is no column {pattern.split('|')[0]!r}; add one")
        return found

    def listed(self, columns: Sequence[int]) -> str:
        return ", ".join(quoted(self.headings[column]) for column in columns)

    def texts(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: int) -> list[Decimal]:
        """The column's numbers, none of which may be left out."""
        values = self.numbers_or_blanks(column)
        if None in values:
            row = values.index(None)
            raise self.error(f"{self.listed([column])} has no value; fill it in", row)
        return [value for value in values if value is not None]

    def numbers_or_blanks(self, column: int) -> list[Decimal | None]:
        texts = self.texts(column)
        comma = self._decimal_comma(texts)
        values = [numbers.parse_number(text, comma) for text in texts]
        for row, value in enumerate(values):
            if value is None and not numbers.is_blank(texts[row]):
                raise self.error(
                    f"{quoted(texts[row])} under {self.listed([column])} is not a number like "
                    f"{'1.234,5' if comma else '1,234.5'}; correct it",
                    row,
                )
        return values

    def days(self, column: int) -> list[date]:
        return [stamp.date() for stamp in self.stamps(column)]

    def spans(self, first: int, last: int) -> list[tuple[date, date]]:
        """The first and last days of bills, or of single days."""
        texts = self.texts(first), self.texts(last)
        day_first = self._day_first([*texts[0], *texts[1]], _like_bills)
        starts, ends = map(self._parsed, (first, last), texts, (day_first, day_first))
        return [(start.date(), end.date()) for start, end in zip(starts, ends, strict=True)]

    def stamps(self, column: int, time: int | None = None, *, run: bool = False) -> list[datetime]:
        """The column's dates, at the times in the column `time` if there is one.

        With `run`, the days are expected to follow one another.
        """
        texts = self.texts(column)
        if time is not None:
            texts = list(map(stamps.with_time, texts, self.texts(time)))
        return self._parsed(column, texts, self._day_first(texts, _like_a_run if run else bool))

    def _parsed(self, column: int, texts: list[str], day_first: bool) -> list[datetime]:
        found = []
        for row, text in enumerate(texts):
            stamp = stamps.parse_stamp(text, day_first)
            if stamp is None:
                raise self.error(
                    f"{quoted(text)} under {self.listed([column])} is not a date like 2023-01-31"
                    f" or {'31/01/2023' if day_first else '1/31/2023'} 14:00; correct it",
                    row,
                )
            found.append(stamp)
        return found

    def _cells(self) -> Iterator[str]:
        return chain.from_iterable(cells for _, cells in self.rows)

    def _decimal_comma(self, texts: list[str]) -> bool:
        if self.options.decimal:
            return self.options.decimal == "comma"
        if (shown := numbers.uses_decimal_comma(texts)) is not None:
            return shown
        doubtful = next((text for text in texts if numbers.reads_two_ways(text)), None)
        if doubtful is None or self.separator == ",":
            return False
        if (shown := numbers.uses_decimal_comma(self._cells())) is not None:
            return shown
        # A workbook keeps real decimals as numbers, so 1.234 as text there is suspect.
        if self.separator != ";" and ("." if self.separator else ",") in doubtful:
            return False
        raise self.error(
            f"the mark in {quoted(doubtful)} could be a decimal mark or separate thousands; "
            "give --decimal point or --decimal comma",
            texts.index(doubtful),
        )

    def _day_first(self, texts: list[str], likely: Callable[[list[int]], bool]) -> bool:
        """Month first, unless a date shows otherwise; asked if only the other is `likely`."""
        if self.options.date_order:
            return self.options.date_order == "dmy"
        if texts[0][:4].isdigit() and all(text[:4].isdigit() for text in texts):
            return False
        if (shown := stamps.puts_day_first(chain(texts, self._cells()))) is not None:
            return shown
        doubtful = next((text for text in texts if stamps.order_matters(text)), None)
        if doubtful is None:
            return False
        american, european = (likely(_day_numbers(texts, day_first)) for day_first in (False, True))
        if "." in doubtful[:3] or (european and not american):
            raise self.error(
                f"the date {quoted(doubtful)} could have its day or its month first; "
                "give --date-order mdy or --date-order dmy",
                texts.index(doubtful) % len(self.rows),
            )
        self.note("Dates were read with the month first; --date-order dmy reads the day first.")
        return False


def _day_numbers(texts: list[str], day_first: bool) -> list[int]:
    parsed = (stamps.parse_stamp(text, day_first) for text in texts)
    return [stamp.toordinal() if stamp else 0 for stamp in parsed]


def _like_a_run(days: list[int]) -> bool:
    return max(days) - min(days) < _SHORTEST_BILL


def _like_bills(days: list[int]) -> bool:
    """`days` holds every first day, and then every last."""
    count = len(days) // 2
    lengths = [last - first for first, last in zip(days, days[count:], strict=False)]
    if max(lengths) <= 1 < count:
        return _like_a_run(days)
    return all(_SHORTEST_BILL <= length <= 3 * _SHORTEST_BILL for length in lengths)
