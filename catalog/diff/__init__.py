"""What changed between two versions: prices, rules and wording."""

from catalog.diff.compare import diff_records
from catalog.diff.model import Diff, PriceChange, RuleChange, Run, SectionChange
from catalog.diff.pairing import Pair, Price, pair_prices

__all__ = [
    "Diff",
    "Pair",
    "Price",
    "PriceChange",
    "RuleChange",
    "Run",
    "SectionChange",
    "diff_records",
    "pair_prices",
]
