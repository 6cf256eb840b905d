"""An itemised bill. These are named tuples because a batch makes millions of them."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.months import month_runs
from tariffs.numbers import plain, rounded
from tariffs.schema import Charge, Demand, Source, Term


class Line(NamedTuple):
    """`quantity` times `price`, rounded half-up to the cent."""

    label: str
    name: str
    """The charge's name, such as `energy`; or `minimum` or `sales-tax`."""
    unit: str
    price: Decimal
    ref: str
    """The record that it was priced from; empty for sales tax."""
    source: Source | None
    charge: Charge | None
    note: str
    """How the quantity came about, such as `12 of 30 days`."""
    quantity: Decimal
    amount: Decimal

    @property
    def key(self) -> str:
        return self.charge.key if self.charge else self.name

    def to_json(self) -> dict[str, object]:
        return {
            "label": self.label,
            "quantity": plain(self.quantity),
            "unit": self.unit,
            "price": f"{self.price:f}",
            "amount": f"{self.amount:f}",
            "key": self.key,
            "ref": self.ref or None,
            "note": self.note,
            "source": self.source.model_dump(mode="json") if self.source else None,
        }


class BilledDemand(NamedTuple):
    """A demand on one bill, and the candidates that it was chosen from."""

    demand: Demand
    ref: str
    value: Decimal
    candidates: list[tuple[Term, Decimal]]
    """Each term that counted, with its figure before its share was taken."""
    steps: tuple[tuple[str, Decimal], ...]
    """What else was done: words with `{}` where the figure goes."""

    @property
    def how(self) -> str:
        """Such as `the greater of 96 kW (measured maximum) and 25 kW (floor)`, the winner first."""
        ranked = sorted(self.candidates, key=lambda pair: -pair[0].share * pair[1])
        words = [self._candidate(term, figure) for term, figure in ranked if figure]
        if len(words) > 1:
            most = "greater" if len(words) == 2 else "greatest"
            words = [f"the {most} of {', '.join(words[:-1])} and {words[-1]}"]
        return "; ".join([*words, *(step.format(rounded(n)) for step, n in self.steps)])

    def _candidate(self, term: Term, figure: Decimal) -> str:
        peak = f"{term.period} maximum" if term.period else "maximum"
        months = "".join(f"{run} " for run in month_runs(term.in_months))
        bills = f"{'this and ' * term.with_current}earlier {months}bills"
        what = {
            "measured": f"measured {peak}",
            "history": f"{peak} of {bills}",
            "fact": ", or else ".join(filter(None, (term.unless_fact, term.fact))),
            "floor": "floor",
            "average": "average load",
        }[term.kind]
        share = "" if term.share == 1 else f"{rounded(term.share * 100)}% of "
        return f"{share}{rounded(figure)} {self.demand.unit} ({what})"

    def to_json(self) -> dict[str, object]:
        return {
            "name": self.demand.name,
            "label": self.demand.label,
            "value": plain(self.value),
            "unit": self.demand.unit,
            "how": self.how,
            "ref": self.ref,
        }


class Bill(NamedTuple):
    """One bill, from `first` to `last`, both days included. `total` is the sum of its lines."""

    first: date
    last: date
    total: Decimal
    lines: tuple[Line, ...]
    kwh: Decimal | None
    demands: tuple[BilledDemand, ...]
    missing: tuple[str, ...]
    """What the sheet calls for and could not be priced, each with the reason."""
    notes: tuple[str, ...]
    """What else to know, such as gaps in the usage."""
    refs: tuple[str, ...]
    """The records that it was priced from, the schedule's versions first."""
    unreviewed: tuple[str, ...]
    """Those of `refs` that wait for review."""
    commit: str | None
    """The catalogue commit that the records were read at."""

    @property
    def needs_review(self) -> bool:
        return bool(self.unreviewed)

    def to_json(self) -> dict[str, object]:
        return {
            "from": self.first.isoformat(),
            "to": self.last.isoformat(),
            "kwh": None if self.kwh is None else plain(self.kwh),
            "lines": [line.to_json() for line in self.lines],
            "total": f"{self.total:f}",
            "demands": [demand.to_json() for demand in self.demands],
            "missing": list(self.missing),
            "notes": list(self.notes),
            "refs": list(self.refs),
            "needs_review": self.needs_review,
            "commit": self.commit,
        }
