"""Read tariff filings into a catalogue, compare versions, and bill from them.

The names in `__all__` are the public API. Each is imported when it is first used, so that the
command line, which passes through this package, starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from catalog.diff import Diff
    from catalog.entry import Entry
    from catalog.errors import CatalogError, NotFoundError
    from catalog.history import Revision
    from catalog.snapshot import Snapshot
    from tariffbook.analysis.batch import AccountBills, AccountUsage, bill_accounts, bill_arrays
    from tariffbook.analysis.compare import Comparison, compare
    from tariffbook.analysis.impact import Impact, bill_impact
    from tariffbook.api import diff, get_record, history, ingest, list_versions, open_catalog
    from tariffbook.billing import bill
    from tariffbook.intake.report import Report
    from tariffs.bill import Bill
    from tariffs.errors import (
        FactError,
        FactNeeded,
        NotBillable,
        NotInForce,
        TariffError,
        UsageError,
        UsageTooCoarse,
    )
    from tariffs.schema import Record
    from tariffs.usage.formats.load import load_usage
    from tariffs.usage.formats.options import UsageOptions
    from tariffs.usage.model import Intervals, MeterRead

__all__ = [
    "AccountBills",
    "AccountUsage",
    "Bill",
    "CatalogError",
    "Comparison",
    "Diff",
    "Entry",
    "FactError",
    "FactNeeded",
    "Impact",
    "Intervals",
    "MeterRead",
    "NotBillable",
    "NotFoundError",
    "NotInForce",
    "Record",
    "Report",
    "Revision",
    "Snapshot",
    "TariffError",
    "UsageError",
    "UsageOptions",
    "UsageTooCoarse",
    "bill",
    "bill_accounts",
    "bill_arrays",
    "bill_impact",
    "compare",
    "diff",
    "get_record",
    "history",
    "ingest",
    "list_versions",
    "load_usage",
    "open_catalog",
]

_HOMES = {
    "catalog.diff": "Diff",
    "catalog.entry": "Entry",
    "catalog.errors": "CatalogError NotFoundError",
    "catalog.history": "Revision",
    "catalog.snapshot": "Snapshot",
    "tariffbook.analysis.batch": "AccountBills AccountUsage bill_accounts bill_arrays",
    "tariffbook.analysis.compare": "Comparison compare",
    "tariffbook.analysis.impact": "Impact bill_impact",
    "tariffbook.api": "diff get_record history ingest list_versions open_catalog",
    "tariffbook.billing": "bill",
    "tariffbook.intake.report": "Report",
    "tariffs.bill": "Bill",
    "tariffs.errors": (
        "FactError FactNeeded NotBillable NotInForce TariffError UsageError UsageTooCoarse"
    ),
    "tariffs.schema": "Record",
    "tariffs.usage.formats.load": "load_usage",
    "tariffs.usage.formats.options": "UsageOptions",
    "tariffs.usage.model": "Intervals MeterRead",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would take any misspelt name for ours.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'tariffbook' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
