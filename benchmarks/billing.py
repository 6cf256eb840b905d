"""1,000 customer-years of 15-minute data on SGS-TOU, beside PySAM's Utilityrate5, on one core.

Each side keeps its model between customers and is handed each load in the form that it takes
fastest. They take turns, ten customers at a time, and only CPU time in billing is counted.
tariffbook bills the whole schedule, line by line. PySAM leaves out the holidays, the off-peak
excess demand and the minimum bill, which it cannot express.
"""

import argparse
import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from tariffs.engine import Biller
from tariffs.usage.model import Intervals
from tests.tariffs import utilityrate
from tests.tariffs.records import SGS_TOU

TURN = 10
STARTS = utilityrate.STARTS + 5 * 3600  # 2018 in Eastern time, with both changes of the clock.


def load_in_wh(random: np.random.Generator) -> Any:
    """An office's day, at a random size and with noise in every interval."""
    hour = np.arange(len(STARTS)) % 96 / 4
    shape = 1 + 1.5 * np.exp(-(((hour - 14) / 4) ** 2))
    return (random.uniform(4e3, 6e4) * shape * random.uniform(0.8, 1.2, len(shape))).astype(int)


def with_a_gap(wh: Any) -> tuple[Any, Any]:
    """One interval lost, so that no two customers share their starts."""
    lost = int(wh.sum()) % len(wh)
    return np.delete(STARTS, lost), np.delete(wh, lost)


def cpu_seconds(work: Callable[[Any], object], loads: Iterable[Any]) -> float:
    began = time.process_time()
    for load in loads:
        work(load)
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=1000)
    turns = max(1, parser.parse_args().customers // TURN)
    # Freeing one large block stops glibc from handing memory back between runs, which would
    # otherwise slow PySAM by half.
    np.empty(30_000_000, np.uint8)
    model = utilityrate.sgs_tou()
    from_wh, from_kwh, gappy = (Biller(SGS_TOU) for _ in range(3))
    sides = {
        "PySAM Utilityrate5, model reused": (
            lambda wh: (wh / 250).tolist(),
            lambda kw: utilityrate.monthly_bills(model, kw),
        ),
        "tariffbook, from whole Wh": (
            lambda wh: wh,
            lambda wh: from_wh.bill(Intervals(STARTS, 900, wh)),
        ),
        "tariffbook, from kWh as floats": (
            lambda wh: wh / 1000,
            lambda kwh: from_kwh.bill(Intervals.from_kwh(STARTS, kwh, minutes=15)),
        ),
        "tariffbook, each customer with a gap of their own": (
            with_a_gap,
            lambda arrays: gappy.bill(Intervals(arrays[0], 900, arrays[1])),
        ),
    }
    spent = dict.fromkeys(sides, 0.0)
    random = np.random.default_rng(2018)
    for _ in range(turns):
        loads = [load_in_wh(random) for _ in range(TURN)]
        for name, (prepare, work) in sides.items():
            spent[name] += cpu_seconds(work, [prepare(load) for load in loads])
    peer, years = next(iter(spent.values())), turns * TURN
    print(f"| {years:,} customer-years on SGS-TOU | CPU seconds | ms a year | Times as fast |")
    print("| --- | ---: | ---: | ---: |")
    for name, seconds in spent.items():
        print(f"| {name} | {seconds:.2f} | {seconds / years * 1000:.2f} | {peer / seconds:.1f} |")


if __name__ == "__main__":
    main()
