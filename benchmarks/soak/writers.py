"""Eight writers at once on a catalogue that does not exist yet, while a reader looks on."""

import random
import shutil
import time
from contextlib import ExitStack
from pathlib import Path

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import CATALOG, Command, require, run

WRITERS = 8


def trial(root: Path, rounds: int, seed: int, each: int = 5) -> str:
    chance, looks = random.Random(seed), 0
    filings = [generate(number) for number in range(WRITERS * each)]
    paths = deliver(filings, root / "filings")
    require(run(root, "ingest", "--workers=1", *paths).status == 0, "the serial run failed")
    expected = checks.contents(root)
    for _ in range(rounds):
        shutil.rmtree(root / CATALOG)
        chance.shuffle(paths)
        # Each writer has filings of its own, and one that is also its neighbour's.
        shares = [[paths[n - 1], *paths[n::WRITERS]] for n in range(WRITERS)]
        with ExitStack() as stack:
            writers = [
                stack.enter_context(Command(root, "ingest", "--workers=1", *share))
                for share in shares
            ]
            while any(writer.running for writer in writers):
                looks += bool(checks.held(root, filings))
                time.sleep(0.2)
            for ended in (writer.wait() for writer in writers):
                # A version that comes before the one it supersedes may wait for review meanwhile.
                require(ended.status in (0, 3), f"a writer failed: {ended.err}")
        checks.require_complete(root, filings)
        require(checks.contents(root) == expected, "it differs from the serial run")
    return (
        f"{rounds} rounds of {WRITERS} writers and {len(filings)} filings in random order, each "
        f"equal to a serial run; a reader looked {looks} times and saw only whole filings"
    )
