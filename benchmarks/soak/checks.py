"""What must hold of a catalogue, at any moment and at the end."""

import hashlib
import subprocess
from collections.abc import Sequence
from pathlib import Path

from benchmarks.soak.filings import Generated
from benchmarks.soak.running import CATALOG, require, run
from catalog.store import Catalog


def git(folder: Path, *words: str) -> str:
    done = subprocess.run(["git", "-C", folder / CATALOG, *words], capture_output=True, text=True)
    require(done.returncode == 0, f"git {words[0]}: {done.stderr}{done.stdout}")
    return done.stdout.strip()


def is_begun(folder: Path) -> bool:
    return (folder / CATALOG / ".git/refs/heads/main").exists()


def held(folder: Path, filings: Sequence[Generated]) -> list[Generated]:
    """Those in the catalogue. Each must be there whole and right, or not there at all."""
    if not is_begun(folder):
        return []
    snapshot, found = Catalog.open(folder / CATALOG).snapshot(), []
    entries = {entry.ref: entry for entry in snapshot.entries()}
    for filing in filings:
        sha256 = hashlib.sha256(filing.data).hexdigest()
        prices = {
            ref: {charge.price for _, charge in snapshot.record(entries[ref]).prices()}
            for ref in filing.prices.keys() & entries.keys()
        }
        if snapshot.filing(sha256) or prices:
            require(prices == filing.prices, f"{filing.name} is held as {prices}")
            require(snapshot.filing_bytes(sha256) == filing.data, f"{filing.name} is altered")
            found.append(filing)
    return found


def verify(folder: Path) -> None:
    ended = run(folder, "verify")
    require(ended.status == 0, f"verify: {ended.out}{ended.err}")


def require_complete(folder: Path, filings: Sequence[Generated]) -> None:
    require(len(held(folder, filings)) == len(filings), "a filing was lost")
    commits = int(git(folder, "rev-list", "--count", "HEAD")) - 1
    require(commits == len(filings), f"{commits} commits for {len(filings)} filings")
    changes = git(folder, "status", "--porcelain")
    require(not changes, f"the work tree differs from the last commit:\n{changes}")
    git(folder, "fsck", "--strict")
    verify(folder)


def contents(folder: Path) -> str:
    """Equal for two catalogues exactly when every file in them is."""
    return git(folder, "rev-parse", "HEAD^{tree}")
