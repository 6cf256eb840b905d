"""Tries to make intake lose something, and prints what was tried. It ends at the first fault."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.soak import cluster, disk, flood, hostile, kills, limits, writers
from benchmarks.soak.running import Fault

TRIALS: dict[str, Callable[[Path, int], str]] = {
    "kills": lambda root, seed: kills.trial(root, 200, seed),
    "writers": lambda root, seed: writers.trial(root, 10, seed),
    "inbox": lambda root, seed: flood.trial(root, 1000, seed),
    "disk": lambda root, _: disk.trial(root, step=1),
    "cluster": lambda root, _: cluster.trial(root, 100),
    "limits": lambda root, _: limits.trial(root, [*hostile.QUICK, *hostile.SLOW]),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("trials", nargs="*", help=f"of {', '.join(TRIALS)}; by default, all")
    parser.add_argument("--seed", type=int, default=1)
    asked = parser.parse_args()
    if unknown := set(asked.trials) - set(TRIALS):
        parser.error(f"there is no trial {unknown.pop()!r}")
    print("| Trial | Passed |\n| --- | --- |", flush=True)
    for name in asked.trials or TRIALS:
        root = Path(tempfile.mkdtemp(prefix=f"soak-{name}-"))
        try:
            print(f"| {name} | {TRIALS[name](root, asked.seed)} |", flush=True)
        except Fault as fault:
            sys.exit(f"{name} failed, and its files are kept in {root}: {fault}")
        shutil.rmtree(root)


if __name__ == "__main__":
    main()
