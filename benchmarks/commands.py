"""Whole commands, against a bare start of Python and against the size of the catalogue.

Both catalogues hold the sample filing, padded with renamed and backdated copies of its record in
the same utility. A hundredth of the padding is earlier versions of the very schedule that the
commands ask about, and a tenth is riders. Commands take turns, and the fastest run counts.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from catalog.store import Catalog
from catalog.submission import Submission
from tariffbook.cli.output import NEEDS_REVIEW
from tariffs.schema import Record

SAMPLE = Path(__file__).parents[1] / "fixtures" / "sample-filing.pdf"
TARIFFBOOK = [sys.executable, "-m", "tariffbook"]
BARE = [sys.executable, "-c", "import pydantic, typer"]
COMMANDS = {
    "bill": ["bill", "dep/SGS", "--kwh", "2350", "--from", "2023-01-01", "--to", "2023-01-31"],
    "show": ["show", "dep/SGS"],
    "diff": ["diff", "SGS-74", "SGS-76"],
}
SMALL = 100
VERSIONS_OF_A_SCHEDULE = 20
VERSIONS_IN_A_FILING = 250


def seconds(command: list[str], catalog: Path | None = None) -> float:
    environment = os.environ | {"TARIFFBOOK_CATALOG": str(catalog)}
    began = time.perf_counter()
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode not in (0, NEEDS_REVIEW):
        sys.exit(f"{' '.join(command)} failed: {done.stderr}")
    return time.perf_counter() - began


def padding(model: Record, count: int) -> Iterator[Record]:
    own = count // 100
    for number in range(count):
        family, step = (-1, number) if number < own else divmod(number, VERSIONS_OF_A_SCHEDULE)
        yield model.model_copy(
            update={
                "code": model.code if family < 0 else f"X{family}",
                "kind": "rider" if family % 10 == 1 else "schedule",
                "version": f"v{step}",
                "supersedes": f"v{step - 1}" if step else None,
                "effective": date(1990, 1, 1) + timedelta(days=30 * step),
            }
        )


def build(folder: Path, size: int) -> Path:
    seconds([*TARIFFBOOK, "ingest", str(SAMPLE)], folder)
    catalog = Catalog.open(folder)
    held = catalog.snapshot()
    records = list(padding(held.resolve("dep/SGS@76"), size - len(held.entries())))
    for start in range(0, len(records), VERSIONS_IN_A_FILING):
        data = f"Padding from {start}".encode()
        batch = records[start : start + VERSIONS_IN_A_FILING]
        catalog.add_filing(data, Submission(hashlib.sha256(data).hexdigest(), "padding.txt", batch))
    return folder


def new_filing(folder: Path, number: int) -> Path:
    """The sample with other bytes, so that it is read and committed anew."""
    path = folder / f"filing-{number}.pdf"
    path.write_bytes(SAMPLE.read_bytes() + b"\n%% copy %d\n" % number)
    return path


def fastest(runs: list[tuple[list[str], Path | None]], rounds: int) -> list[float]:
    turns = [[seconds(*run) for run in runs] for _ in range(rounds)]
    return [min(times) for times in zip(*turns, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--versions", type=int, default=10_000, help="in the large catalogue")
    parser.add_argument("--rounds", type=int, default=10)
    options = parser.parse_args()
    large = f"{options.versions:,} versions"
    print(f"| Command | {SMALL} versions | Times a bare start | {large} | Times {SMALL} versions |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        catalogs = [build(folder / "small", SMALL), build(folder / "large", options.versions)]
        for name, words in COMMANDS.items():
            runs = [(BARE, None), *(([*TARIFFBOOK, *words], catalog) for catalog in catalogs)]
            bare, few, many = fastest(runs, options.rounds)
            print(
                f"| `{name}` | {few:.3f} s | {few / bare:.2f} | {many:.3f} s | {many / few:.2f} |"
            )
        filings = [new_filing(folder, number) for number in range(3)]
        turns = [[seconds([*TARIFFBOOK, "ingest", str(f)], c) for c in catalogs] for f in filings]
        few, many = (min(times) for times in zip(*turns, strict=True))
        print(f"| one more `ingest` | {few:.3f} s | | {many:.3f} s | {many / few:.2f} |")


if __name__ == "__main__":
    main()
