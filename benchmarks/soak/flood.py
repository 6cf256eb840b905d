"""Many filings through one running `watch`, some slowly written, some unreadable."""

import json
import random
import signal
import time
from pathlib import Path

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import Command, require

_ONE_IN = 50
_SETTLE = 0.2


def trial(root: Path, count: int, seed: int) -> str:
    filings = [generate(number) for number in range(count)]
    random.Random(seed).shuffle(filings)
    inbox, broken = root / "inbox", [f"broken-{n}.pdf" for n in range(0, count, _ONE_IN)]
    inbox.mkdir()
    with Command(root, "watch", "inbox", f"--settle={_SETTLE}", "--log=log") as watcher:
        for name, start in zip(broken, range(0, count, _ONE_IN), strict=True):
            slow, *others = filings[start : start + _ONE_IN]
            with (inbox / slow.name).open("wb", buffering=0) as file:
                file.write(slow.data[: len(slow.data) // 2])
                deliver(others, inbox)
                (inbox / name).write_bytes(b"%PDF-1.7\n" + name.encode())
                time.sleep(4 * _SETTLE)
                file.write(slow.data[len(slow.data) // 2 :])
        end = time.monotonic() + 60 + 3 * count
        while watcher.running and any(inbox.glob("*.*")):
            require(time.monotonic() < end, "the inbox never emptied")
            time.sleep(_SETTLE)
        watcher.send(signal.SIGTERM)
        ended = watcher.wait(30)
    require(ended.status == 0, f"watch ended with {ended.status}: {ended.err[-500:]}")
    checks.require_complete(root, filings)
    logged = sorted(json.loads(line)["name"] for line in (root / "log").read_text().splitlines())
    require(logged == sorted([*broken, *(f.name for f in filings)]), "the log is not complete")
    for name in broken:
        reason = (inbox / "set-aside" / f"{name}.reason.txt").read_text()
        require("truncated" in reason, f"{name} was set aside because: {reason}")
    return (
        f"{count:,} filings in random order, {len(broken)} of them written with a pause, all "
        f"stored with the right prices; {len(broken)} broken files set aside; stopped by SIGTERM"
    )
