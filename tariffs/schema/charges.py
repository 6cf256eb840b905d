"""Charges, the demands that they are priced on, and minimum bills."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tariffs.schema.base import Exact, Model, Source
from tariffs.schema.time import MAIN_CLOCK


class Range(Model):
    """Bounds on a number. One that is left out does not limit it."""

    at_least: Exact | None = None
    above: Exact | None = None
    at_most: Exact | None = None
    below: Exact | None = None

    def holds(self, value: Decimal) -> bool:
        return not (
            (self.at_least is not None and value < self.at_least)
            or (self.above is not None and value <= self.above)
            or (self.at_most is not None and value > self.at_most)
            or (self.below is not None and value >= self.below)
        )

    def __str__(self) -> str:
        bounds = {">=": self.at_least, ">": self.above, "<=": self.at_most, "<": self.below}
        return "".join(f"{sign}{bound:f}" for sign, bound in bounds.items() if bound is not None)


# Account facts that must all hold: a choice by its value, a flag by "yes" or "no", a number by a
# range.
Conditions = dict[str, str | Range]


class Block(Model):
    """A slice of a quantity: what lies above `over`, up to and including `up_to`."""

    over: Exact = Decimal(0)
    up_to: Exact | None = None
    per_kw_of: str | None = None
    """For an hours-use block, the demand that both bounds are multiplied by."""

    def __str__(self) -> str:
        top = "" if self.up_to is None else f"{self.up_to:f}"
        return f"{self.over:f}-{top}{'/kW' if self.per_kw_of else ''}"


class Charge(Model):
    """A price times a quantity, limited by blocks and by conditions."""

    name: str
    """What it is for, in the same word on every sheet where one exists: `customer`, `energy`,
    `demand`, `three-phase`, `reps`. Otherwise its label as a slug."""
    label: str
    price: Exact
    """Dollars for each unit, with the digits as printed. A credit is negative."""
    unit: str
    """`kWh`, `kW`, `kVA`, `kVAr`, `month` or `day`; `each` for a one-time fee."""
    quantity: str
    """What the price multiplies: `month`, `day`, `energy`, `demand` (the one named in `demand`),
    `item` (the count of `item` in the account's inventory), `once` (never on a monthly bill), or
    a quantity that a provision defines."""
    demand: str | None = None
    item: str | None = None
    item_kwh: Exact | None = None
    """The monthly energy that the sheet assigns to one unmetered item."""
    period: str | None = None
    season: str | None = None
    blocks: tuple[Block, ...] = ()
    """Outermost first. An inner block counts from the start of the block around it."""
    when: Conditions = Field(default_factory=dict)
    replaces: tuple[str, ...] = ()
    """Names of charges that this one stands in for, as far as its blocks reach."""
    per_days: int | None = None
    """The length of month that the price assumes: the quantity is scaled by days / `per_days`."""
    role: Literal["billed", "part", "total"] = "billed"
    """A `part` of a billed price and a `total` of billed prices are listed and never billed."""
    rider: str | None = None
    """On a summary sheet, the rider that the row belongs to."""
    rate_class: str | None = None
    schedules: tuple[str, ...] = ()
    """In a rider, the schedules that the row covers. With none, `rate_class` decides."""
    effective: date | None = None
    """For a row that carries a date of its own."""
    source: Source

    @property
    def key(self) -> str:
        """Its meaning, without its price or wording, so that versions line up."""
        parts = [
            self.rate_class,
            self.name,
            self.item,
            self.demand,
            self.period,
            self.season,
            *map(str, self.blocks),
            *(f"{fact}={value}" for fact, value in sorted(self.when.items())),
            self.unit,
        ]
        return "|".join(part for part in parts if part)


class Term(Model):
    """One candidate for a demand, multiplied by `share`.

    `measured` is this bill's peak. `history` is the highest measured peak of earlier bills.
    `fact` is a number that the account gives. `floor` is `kw`. `average` is kWh over hours.
    """

    kind: Literal["measured", "history", "fact", "floor", "average"]
    share: Exact = Decimal(1)
    period: str | None = None
    clock: str = MAIN_CLOCK
    months: int | None = None
    """How many bills before this one count. With none, all that run on without a break."""
    with_current: bool = False
    in_months: tuple[int, ...] = ()
    """The only billing months that count, January being 1."""
    fact: str | None = None
    unless_fact: str | None = None
    """A fact that takes the place of `fact` where the account gives it."""
    until_reached: bool = False
    """The term ends for good once this demand reaches the whole of the fact."""
    kw: Exact | None = None
    when: Conditions = Field(default_factory=dict)
    source: Source


class PowerFactor(Model):
    """A rule that starts where the power factor is under `below`.

    On a kW demand, the measured peak is multiplied by `below` / power factor. On a kVAr demand,
    the demand is zero at a better power factor, and otherwise kVAr less `free_share` of peak kW.
    """

    below: Exact
    free_share: Exact | None = None
    when: Conditions = Field(default_factory=dict)
    source: Source


class Demand(Model):
    """The greatest of its terms, less another demand if it names one, and never below zero."""

    name: str
    label: str
    unit: Literal["kW", "kVA", "kVAr"] = "kW"
    minutes: int | None = None
    """The interval that a peak is averaged over, where the sheet says."""
    terms: tuple[Term, ...]
    less: str | None = None
    only_if: dict[str, Range] = Field(default_factory=dict)
    """It is zero unless these other demands are in range."""
    power_factor: PowerFactor | None = None
    source: Source


class Minimum(Model):
    """A floor: the bill's lines named in `includes`, plus `charges`."""

    name: str = "minimum"
    includes: tuple[str, ...] = ()
    charges: tuple[Charge, ...] = ()
    compares: tuple[str, ...] = ()
    """Names of the only lines held to the floor. With none, all of the schedule's own lines."""
    every: Literal["month", "year"] = "month"
    """A yearly minimum is made up on the last bill of the contract year."""
    idle_months_free: bool = False
    """Under a yearly minimum, a month with no energy is billed nothing."""
    when: Conditions = Field(default_factory=dict)
    source: Source
