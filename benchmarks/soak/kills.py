"""Kills `watch` at random moments. Nothing may be lost, and the next run must finish the work."""

import contextlib
import fcntl
import random
import shutil
import signal
import subprocess
import time
from collections import Counter
from pathlib import Path

import psutil

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.receiver import receiving, take_calls
from benchmarks.soak.running import CATALOG, Command, require, run

FILINGS = [generate(number) for number in range(3)]
_PRIVATE = f"{CATALOG}/.git/tariffbook"
_LONGEST_COMMIT = 0.08


def trial(root: Path, count: int, seed: int) -> str:
    chance, tally = random.Random(seed), Counter[str]()
    with receiving(root / "calls") as url:
        words = ("watch", "inbox", "--once", "--settle=0", "--push=./remote", f"--webhook={url}")
        for _ in ("cold", "warm"):
            folder, began = _lay_out(root), time.monotonic()
            require(run(folder, *words).status == 0, "an undisturbed run failed")
            span = time.monotonic() - began
        expected = checks.contents(folder)
        while (kills := tally["kills"]) < count:
            (root / "calls").unlink(missing_ok=True)
            folder = _lay_out(root)
            with Command(folder, *words) as victim:
                _bide(victim, folder, chance, span, aimed=bool(kills % 2))
                tally.update(_kill(victim, folder, with_children=kills % 4 > 1))
            _check_wreck(folder)
            ended = run(folder, *words)
            require(ended.status == 0, f"the next run failed: {ended.err}")
            _check_recovery(folder, expected, root / "calls")
    return (
        f"{count} kills: {tally['locked']} while the writer held the commit's lock, "
        f"{tally['moving']} of them while the branch or the files were being moved"
    )


def _lay_out(root: Path) -> Path:
    folder = root / "kill"
    shutil.rmtree(folder, ignore_errors=True)
    deliver(FILINGS, folder / "inbox")
    subprocess.run(["git", "init", "-q", "--bare", "--template=", folder / "remote"], check=True)
    return folder


def _is_locked(folder: Path) -> bool:
    """The victim is the only writer, so whoever holds this lock is it, inside a commit."""
    try:
        with (folder / _PRIVATE / "write.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _bide(victim: Command, folder: Path, chance: random.Random, span: float, aimed: bool) -> None:
    time.sleep(chance.uniform(0, span))
    if aimed:
        while victim.running and not _is_locked(folder):
            time.sleep(0.002)
        time.sleep(chance.uniform(0, _LONGEST_COMMIT))


def _kill(victim: Command, folder: Path, with_children: bool) -> list[str]:
    """Freezes it first, so that where it stood is known for certain."""
    if not victim.running:
        return []
    process = psutil.Process(victim.pid)
    victim.send(signal.SIGSTOP)
    while process.status() not in (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE):
        time.sleep(0.001)
    locked = _is_locked(folder)
    moving = locked and any(folder.glob(f"{_PRIVATE}/behind/*"))
    children = process.children(recursive=True)
    # The remote's own processes stand for a server, which would not die with this computer.
    for child in children if with_children and locked else ():
        with contextlib.suppress(psutil.NoSuchProcess):
            child.kill()
    victim.send(signal.SIGKILL)
    if victim.wait().status != -signal.SIGKILL:
        return []
    _require_gone(children)
    return ["kills", *["locked"] * locked, *["moving"] * moving]


def _require_gone(children: list[psutil.Process]) -> None:
    end = time.monotonic() + 30
    for child in children:
        with contextlib.suppress(psutil.NoSuchProcess):
            while child.is_running() and child.status() != psutil.STATUS_ZOMBIE:
                require(time.monotonic() < end, f"an orphan is left: {child.cmdline()}")
                time.sleep(0.005)


def _check_wreck(folder: Path) -> None:
    stored = checks.held(folder, FILINGS)
    for filing in FILINGS:
        require(filing in stored or (folder / "inbox" / filing.name).exists(), "a filing was lost")
    if checks.is_begun(folder):
        checks.verify(folder)


def _check_recovery(folder: Path, expected: str, calls: Path) -> None:
    checks.require_complete(folder, FILINGS)
    require(checks.contents(folder) == expected, "it differs from an undisturbed run")
    pushed = checks.git(folder, "ls-remote", str(folder / "remote"), "main")
    require(pushed.startswith(checks.git(folder, "rev-parse", "HEAD")), "the push was lost")
    names = [filing.name for filing in FILINGS]
    called = sorted(name for name, _ in take_calls(calls))
    require(called == names, f"the webhook heard of {called}")
    require(all((folder / "inbox/done" / name).exists() for name in names), "a file is not done")
