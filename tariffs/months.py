"""Calendar months, by name."""

from collections.abc import Collection

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def month_runs(months: Collection[int]) -> list[str]:
    """Each run of months, such as `Nov-Jun`; none for all twelve."""
    runs = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append("-".join(MONTHS[month - 1] for month in dict.fromkeys((first, last))))
    return runs
