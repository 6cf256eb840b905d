"""Runs out of disk at each step of an ingest, on a tiny file system that only this run can see."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import require, run

_PRIVATELY = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
_MOUNT = 'mount -t tmpfs -o size=2m tmpfs "$0" && exec "$@"'
_PAGE = 4096
NOT_RUN = "not run: it needs Linux's `unshare` and the right to mount a tmpfs"


def trial(root: Path, step: int) -> str:
    def privately(*command: str) -> subprocess.CompletedProcess[str]:
        words = [*_PRIVATELY, _MOUNT, str(root), *command]
        return subprocess.run(words, capture_output=True, text=True, cwd=Path(__file__).parents[2])

    if not shutil.which("unshare") or privately("true").returncode:
        return NOT_RUN
    done = privately(sys.executable, "-m", __name__, str(root), str(step))
    require(done.returncode == 0, done.stderr)
    return done.stdout.strip()


def sweep(root: Path, step: int) -> str:
    """Leaves more room each time, in steps of that many pages, until the run succeeds."""
    filings, words = [generate(0), generate(1)], ("watch", "inbox", "--once", "--settle=0")
    folder, ballast, failures = root / "work", root / "ballast", 0
    while True:
        shutil.rmtree(folder, ignore_errors=True)
        deliver(filings, folder / "inbox")
        room = failures * step * _PAGE
        ballast.write_bytes(os.urandom(shutil.disk_usage(root).free - room))
        cramped = run(folder, *words)
        stored = checks.held(folder, filings)
        require(cramped.status == 1 or stored == filings, "a failure went unreported")
        require(not (folder / "inbox/set-aside").exists(), "a good file was set aside")
        ballast.unlink()
        if checks.is_begun(folder):
            checks.verify(folder)
        ended = run(folder, *words)
        require(ended.status == 0, f"with {room} bytes free, then room again: {ended.err}")
        checks.require_complete(folder, filings)
        if cramped.status == 0 and not cramped.err and "warning" not in cramped.out:
            return f"{failures} runs with 0 to {room // 1024 - 4 * step} KB free, then room again"
        failures += 1


if __name__ == "__main__":
    print(sweep(Path(sys.argv[1]), int(sys.argv[2])))
