"""What the engine would charge on given days, so that an export cannot disagree with a bill."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.account import Account, Facts
from tariffs.blocks import reach_of
from tariffs.engine import Biller, Versions
from tariffs.engine.book import Book
from tariffs.engine.days import Days
from tariffs.engine.plan import Plan, Planner
from tariffs.engine.shelf import Shelf
from tariffs.engine.steps import Step
from tariffs.errors import TariffError
from tariffs.numbers import ONE, UNLIMITED, ZERO
from tariffs.schema import Block, Record
from tariffs.schema.provisions import GivenPrice


class WouldMisprice(TariffError):
    """The format cannot hold something that decides an ordinary bill."""


class Tier(NamedTuple):
    up_to: Decimal
    own: Decimal
    riders: Decimal


Ladder = tuple[Tier, ...]


def planner(
    versions: Versions, riders: Sequence[Record], facts: Facts
) -> tuple[Account, Callable[[date, date], Plan]]:
    account = Biller(versions, facts, riders).account
    shelf, book = Shelf(versions, riders, facts), Book(account)

    def plan_for(first: date, last: date) -> Plan:
        plan = Planner(shelf, book, Days(first, last)).plan()
        plan.rules = [rule for rule in plan.rules if not _adds_nothing(rule.provision, account)]
        return plan

    return account, plan_for


def _adds_nothing(provision: object, account: Account) -> bool:
    """A price that is zero unless the account gives it, and that it has not given."""
    return (
        isinstance(provision, GivenPrice)
        and provision.absent == "zero"
        and account.get(provision.fact) is None
    )


def blocks_of(step: Step) -> list[tuple[Block, ...]]:
    """Its own blocks, and those of the charges that stand in for it."""
    return [blocks for blocks in (step.charge.blocks, *step.taken) if blocks]


def ladder(own: Sequence[Step], riders: Sequence[Step]) -> Ladder:
    """The steps' prices added up for each stretch of their quantity, an hours-use block per kW."""

    def reach(blocks: tuple[Block, ...]) -> tuple[Decimal, Decimal]:
        return reach_of(blocks, lambda _: ONE)

    def reaches(blocks: tuple[Block, ...], low: Decimal) -> bool:
        return reach(blocks)[0] <= low < reach(blocks)[1]

    def total(steps: Sequence[Step], low: Decimal) -> Decimal:
        reaching = (step for step in steps if reaches(step.charge.blocks, low))
        kept = (step for step in reaching if not any(reaches(b, low) for b in step.taken))
        return sum((step.price for step in kept), ZERO)

    steps = (*own, *riders)
    edges = {edge for step in steps for blocks in blocks_of(step) for edge in reach(blocks)}
    tops = sorted((edges | {UNLIMITED}) - {ZERO})
    lows = zip([ZERO, *tops], tops, strict=False)
    return tuple(Tier(top, total(own, low), total(riders, low)) for low, top in lows)


def energy_steps(steps: Sequence[Step], day: date, minute: int) -> list[Step]:
    """Those that price a kWh used at that minute."""
    return [
        step
        for step in steps
        if step.reading
        and step.reading.period in (None, step.reading.calendar.period_at(day, minute))
    ]
