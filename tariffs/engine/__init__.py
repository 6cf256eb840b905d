"""The billing engine: records, usage and facts in, itemised bills out. It does no I/O."""

from tariffs.bill import Bill, BilledDemand, Line
from tariffs.engine.biller import Biller, Versions, bill_usage

__all__ = ["Bill", "BilledDemand", "Biller", "Line", "Versions", "bill_usage"]
