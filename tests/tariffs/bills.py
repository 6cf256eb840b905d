"""Short ways to make a bill and to look at it."""

from decimal import Decimal

from tariffs.engine import bill_usage
from tests.tariffs.records import monthly


def one_bill(versions, usage, riders=(), **facts):
    """The last bill of the usage. A figure or a tuple of figures stands for January 2023."""
    if isinstance(usage, int | tuple | None):
        usage = monthly("2023-01", usage)
    return bill_usage(versions, usage, facts, riders)[-1]


def totals(versions, usage, **facts):
    return [str(bill.total) for bill in bill_usage(versions, usage, facts)]


def quantities(bill, name):
    return [line.quantity for line in bill.lines if line.name == name]


def amounts(bill, name):
    return [str(line.amount) for line in bill.lines if line.name == name]


def demands(bills, name="billing"):
    return [used.value for bill in bills for used in bill.demands if used.demand.name == name]


def numbers(text):
    return [Decimal(word) for word in text.split()]
