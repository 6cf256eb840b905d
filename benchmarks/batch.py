"""The whole `batch` command on long files of 15-minute data, beside a bare read by PyArrow.

Times are CPU seconds of a new process, start-up included. Memory should not grow with the file.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.billing import STARTS, load_in_wh
from catalog.store import Catalog
from tests.catalog.records import add
from tests.tariffs.records import SGS_TOU

WRITERS = {"csv": pyarrow.csv.CSVWriter, "parquet": pyarrow.parquet.ParquetWriter}
BARE_READS = {
    "csv": "import sys, pyarrow.csv as c; sum(map(len, c.open_csv(sys.argv[1])))",
    "parquet": "import sys, pyarrow.parquet as p;"
    "sum(map(len, p.ParquetFile(sys.argv[1]).iter_batches()))",
}


def write_usage(path: Path, accounts: int) -> None:
    random = np.random.default_rng(2018)
    starts = pa.array(STARTS, pa.timestamp("s", "UTC"))
    schema = pa.schema({"account": pa.string(), "start": starts.type, "kwh": pa.float64()})
    with WRITERS[path.suffix[1:]](str(path), schema) as writer:
        for number in range(accounts):
            names = pa.repeat(f"A{number}", len(starts))
            writer.write_table(pa.table([names, starts, load_in_wh(random) / 1000], schema=schema))


def measured(*arguments: object) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    child = subprocess.Popen([sys.executable, *map(str, arguments)], stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {arguments}")
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accounts", type=int, default=500)
    most = parser.parse_args().accounts
    print("| File | Customer-years | CPU seconds | Times a bare read | Peak MB |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        add(Catalog.create(folder / "catalog"), SGS_TOU)
        options = ("--schedule", SGS_TOU.ref, "--catalog", folder / "catalog")
        for form in WRITERS:
            for accounts in (max(1, most // 10), most):
                write_usage(path := folder / f"usage.{form}", accounts)
                bare, _ = measured("-c", BARE_READS[form], path)
                command = ("-m", "tariffbook", "batch", path, *options, "-o", folder / "bills.csv")
                seconds, megabytes = measured(*command)
                figures = f"{accounts:,} | {seconds:.1f} | {seconds / bare:.1f} | {megabytes:.0f}"
                print(f"| {form} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
