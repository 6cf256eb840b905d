"""A schedule's twelve months, as URDB sees time: whole hours of weekdays and of weekends."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NoReturn, TypeVar

from catalog.export.plans import Ladder, WouldMisprice
from tariffs.account import Account
from tariffs.calendar import SATURDAY, Calendar, days_from, holidays_in
from tariffs.engine.plan import Plan
from tariffs.engine.steps import Step
from tariffs.numbers import UNLIMITED

Fields = dict[str, Any]
Period = TypeVar("Period", bound=Hashable)


@dataclass
class Month:
    first: date
    last: date
    plan: Plan

    @property
    def steps(self) -> list[Step]:
        return [*self.plan.steps, *self.plan.added]


@dataclass
class Year:
    ref: str
    account: Account
    months: list[Month]
    notes: dict[str, None] = field(default_factory=dict)

    def note(self, words: str) -> None:
        self.notes[words] = None

    def refuse(self, what: str) -> NoReturn:
        raise WouldMisprice(
            f"URDB cannot express {what}, and would misprice {self.ref}; "
            "export it with --format json or --format csv"
        )

    def schedules(
        self,
        name: str,
        calendars: Sequence[Calendar],
        period_at: Callable[[Month, date, int], Period],
    ) -> tuple[list[Period], Fields]:
        """The distinct periods, and their numbers in the weekday and weekend tables of 12 by 24."""
        periods: dict[Period, int] = {}
        fields: Fields = {}
        for kind in ("weekday", "weekend"):
            days = [self._usual_day(month, kind, calendars) for month in self.months]
            fields[f"{name}{kind}schedule"] = [
                [
                    periods.setdefault(period_at(month, day, hour * 60), len(periods))
                    for hour in range(24)
                ]
                for month, day in zip(self.months, days, strict=True)
            ]
        return list(periods), fields

    def _usual_day(self, month: Month, kind: str, calendars: Sequence[Calendar]) -> date:
        """A day that stands for all of the month's weekdays, or all of its weekend days."""
        holidays = {
            day for each in calendars for day in holidays_in(each.terms.holidays, month.first.year)
        }
        days = [
            day
            for day in days_from(month.first, month.last)
            if (day.weekday() >= SATURDAY) == (kind == "weekend") and day not in holidays
        ]
        for calendar in calendars:
            hours = {self._hours(calendar, day) for day in days}
            if len(hours) > 1:
                self.refuse(f"hours that differ from one {kind} to another in {month.first:%B}")
        return days[0]

    def _hours(self, calendar: Calendar, day: date) -> tuple[str | None, ...]:
        for start, _, period in calendar.day(day):
            if start % 60 and period != calendar.period_at(day, start - 1):
                self.refuse(f"a period that starts at {start // 60}:{start % 60:02}")
        return tuple(calendar.period_at(day, hour * 60) for hour in range(24))


def tiers(ladder: Ladder, unit: str | None = None) -> list[Fields]:
    """Riders go in `adj`. The last tier has no `max`."""
    return [
        {"rate": float(own)}
        | ({"adj": float(riders)} if riders else {})
        | ({} if up_to == UNLIMITED else {"max": float(up_to)})
        | ({"unit": unit} if unit else {})
        for up_to, own, riders in ladder
    ]
