"""Each bad file beside a good one, under a cap on memory and time."""

import re
import resource
import shutil
from collections.abc import Sequence
from pathlib import Path

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.hostile import Case
from benchmarks.soak.running import CATALOG, Command, require

MEMORY_MB, SECONDS, TIMEOUT = 1024, 60, 10


def _cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_MB * 2**20,) * 2)


def trial(root: Path, cases: Sequence[Case]) -> str:
    said = {case.what: refusal(root, case) for case in cases}
    rows = "".join(f"\n| ... {what} | `{line}` |" for what, line in said.items())
    return (
        f"{len(cases)} bad files, each refused in one line within {SECONDS} s and "
        f"{MEMORY_MB:,} MB a process, and the good file after each stored |{rows}"
    ).removesuffix(" |")


def refusal(root: Path, case: Case) -> str:
    good = [generate(0)]
    shutil.rmtree(root / CATALOG, ignore_errors=True)
    case.write(root)
    words = ("ingest", f"--timeout={TIMEOUT}", case.name, *deliver(good, root / "good"))
    with Command(root, *words, first=_cap_memory) as command:
        ended = command.wait(SECONDS)
    (root / case.name).unlink()
    lines = ended.err.splitlines()
    clear = len(lines) == 1 and case.name in lines[0] and re.search(case.cause, lines[0])
    require(ended.status == 1 and clear, f"{case.what}: exit {ended.status}, {lines}")
    checks.require_complete(root, good)
    return lines[0].removeprefix("error: ")
