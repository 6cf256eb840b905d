"""Commits files all or nothing, one writer at a time, and clears up after a killed one.

A commit's objects are written first, where nothing refers to them. Moving the branch is one
rename, and is the only step that a reader can see.
"""

import re
import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from catalog.errors import CatalogError
from catalog.repo.location import NO_GIT, Location
from catalog.repo.log import SEAL_TRAILER, seal
from catalog.repo.objects import Objects, blob_id
from catalog.repo.worktree import WorkTree

try:
    import git
except ImportError as error:  # GitPython looks for the git program as it is imported.
    raise CatalogError(NO_GIT) from error

UNFINISHED_PREFIX = ".tariffbook-new-"
WAIT_SECONDS = 600
# Git holds a branch's lock for an instant, but the index's while a user writes a message.
BRIEF_LOCK_SECONDS = 5.0
INDEX_LOCK_SECONDS = 600.0
_SCRATCH_BRANCH = "refs/tariffbook/unfinished"
_MOST_PACKS = 40
_MOST_LOOSE_IN_A_FOLDER = 25


class BranchMovedError(CatalogError):
    """Someone committed with git itself while a commit was being prepared."""


def ensure_repository(folder: Path) -> Location:
    """Give a folder an empty repository unless it has one. It appears whole or not at all."""
    try:
        if Location.at(folder) is None:
            _init(folder)
    except (OSError, CatalogError) as error:
        if Location.at(folder) is None:  # Otherwise another writer got there first.
            raise _unwritable(folder, error) if isinstance(error, OSError) else error from None
    location = Location.at(folder)
    assert location is not None
    return location


def _init(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    top = Path(tempfile.mkdtemp(prefix=UNFINISHED_PREFIX, dir=folder.resolve()))
    try:
        _git(Location(top, top / ".git"), "init", "--template=", "--initial-branch=main")
        (top / ".git").rename(folder / ".git")
    finally:
        shutil.rmtree(top, ignore_errors=True)


def _unwritable(folder: Path, error: OSError) -> CatalogError:
    return CatalogError(
        f"cannot write to the catalogue {folder}: {error.strerror or error}. Nothing was "
        "changed. Check the free space and the permissions there, then try again."
    )


def _git(location: Location, *arguments: str, given: bytes = b"") -> str:
    scratch = location.private_dir if location.private_dir.is_dir() else location.root
    with tempfile.TemporaryFile(dir=scratch) as stream:
        stream.write(given)
        stream.seek(0)
        try:
            status, output, errors = git.Git(location.root).execute(
                ["git", *arguments],
                istream=stream,
                env=location.environment(),
                with_extended_output=True,
                with_exceptions=False,
                start_new_session=True,
            )
        except git.GitCommandNotFound as error:
            raise CatalogError(NO_GIT) from error
    if status:
        raise location.failure(errors or f"git {arguments[0]} was stopped")
    return str(output)


class Writer:
    """Get one from `writing`."""

    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._location = objects.location
        self._tree = WorkTree(objects)
        self.warnings: list[str] = []

    def commit(
        self, base: str | None, files: Mapping[str, bytes | None], message: str, author: str
    ) -> str:
        """Write (or with None, delete) files that differ from those of `base`, on top of it."""
        self._refuse_if_busy()
        start = base or _git(self._location, "mktree")
        ids = {path: None if data is None else blob_id(data, start) for path, data in files.items()}
        has_trailers = re.search(r"\n\n(\w+: .*\n)*\w+: .*\Z", message)
        sealed = message + ("\n" if has_trailers else "\n\n") + f"{SEAL_TRAILER}: {seal(ids)}\n"
        stream = self._import_stream(base, files, sealed, author)
        commit = _git(self._location, "fast-import", "--quiet", "--done", given=stream)
        self._tree.leaving(start)
        try:
            _git(self._location, "update-ref", "HEAD", commit, base or "")
        except CatalogError as error:
            head = self._head()
            if head == base:
                raise
            if head != commit:
                raise BranchMovedError(str(error)) from error
        self._catch_up(patience=INDEX_LOCK_SECONDS)
        self._repack()
        return commit

    def _refuse_if_busy(self) -> None:
        """A commit made here would be left behind when the user goes back to their branch."""
        git_dir = self._location.git_dir
        if (git_dir / "MERGE_HEAD").exists() or b"ref:" not in (git_dir / "HEAD").read_bytes():
            raise CatalogError(
                f"the catalogue {self._location.root} is on no branch, or in the middle of a "
                "merge. See `git status` there, finish that or switch to a branch, and try again."
            )

    def _import_stream(
        self, base: str | None, files: Mapping[str, bytes | None], message: str, author: str
    ) -> bytes:
        def counted(data: bytes) -> list[bytes]:
            return [b"data %d" % len(data), data]

        name = re.sub(r"[<>\s\0]+", " ", author).strip()
        when = f"{self._time_after(base)} +0000"
        heading = (
            f"commit {_SCRATCH_BRANCH}\nmark :1\n"
            f"author {name} <> {when}\ncommitter tariffbook <> {when}"
        )
        parts = [heading.encode("utf-8", "replace"), *counted(message.encode("utf-8", "replace"))]
        if base:
            parts.append(f"from {base}".encode())
        for path, data in files.items():
            if data is None:
                parts.append(f"D {path}".encode())
            else:
                parts += [f"M 100644 inline {path}".encode(), *counted(data)]
        # Resetting the scratch branch keeps it from ever being written.
        parts.append(f"\nget-mark :1\nreset {_SCRATCH_BRANCH}\n\ndone\n".encode())
        return b"\n".join(parts)

    def _time_after(self, base: str | None) -> int:
        """Never before the parent, so that a clock set back cannot confuse `--as-known`."""
        parent = self._objects.read(base) if base else b""
        stamp = re.search(rb"^committer .*> (\d+) ", parent, re.MULTILINE)
        return max(int(time.time()), int(stamp[1]) if stamp else 0)

    def _head(self) -> str | None:
        head = self._objects.find("HEAD^{commit}")
        return head.id if head else None

    def _catch_up(self, patience: float) -> None:
        """The commit stands whatever happens here; the next writer tries again."""
        head = self._head()
        if head is None or not self._tree.behind:
            return
        try:
            _outwait(self._location.git_dir / "index.lock", patience)
            kept = self._tree.catch_up(head)
        except (CatalogError, OSError) as error:
            self.warnings.append(f"the files in the folder lag behind the last commit: {error}")
            return
        self.warnings += [
            f"{path} has edits of yours, so it was left as it is. Commands read the committed file."
            for path in kept
        ]

    def recover(self) -> None:
        location = self._location
        head = (location.git_dir / "HEAD").read_text("utf-8")
        branch = location.common_dir / f"{head.removeprefix('ref:').strip()}.lock"
        for lock in (location.git_dir / "HEAD.lock", branch):
            _outwait(lock, BRIEF_LOCK_SECONDS)
        for folder in location.root.glob(f"{UNFINISHED_PREFIX}*"):
            shutil.rmtree(folder, ignore_errors=True)
        self._sweep()
        # Where the work tree is behind, the index's lock is most likely a dead writer's.
        self._catch_up(patience=BRIEF_LOCK_SECONDS)

    def _sweep(self) -> None:
        """Delete half-written packs, once they are too old to be a running git's."""
        location = self._location
        packs = location.common_dir / "objects" / "pack"
        for file in (*packs.glob("*tmp[-_]*"), *location.git_dir.glob("fast_import_crash_*")):
            with suppress(OSError):
                if time.time() - file.stat().st_mtime > INDEX_LOCK_SECONDS:
                    file.unlink()

    def _repack(self) -> None:
        """Keep the objects in few files. Unlike `git gc`, this takes no lock to go stale."""
        store = self._location.common_dir / "objects"
        packs, loose = len(list(store.glob("pack/*.pack"))), len(list(store.glob("17/*")))
        if packs > _MOST_PACKS or loose > _MOST_LOOSE_IN_A_FOLDER:
            with suppress(CatalogError, OSError):
                _git(self._location, "repack", "-d", "-q", "-n", "--geometric=2")


def _outwait(lock: Path, stale_after: float) -> None:
    """Give a running git a moment to drop its lock, and remove one that is stale."""
    with suppress(FileNotFoundError):
        began = time.time()
        while (now := time.time()) - min(lock.stat().st_mtime, began) < stale_after:
            if now - began > BRIEF_LOCK_SECONDS + 1:
                return
            time.sleep(0.02)
        lock.unlink()


@contextmanager
def writing(objects: Objects) -> Iterator[Writer]:
    """The sole right to write. The system releases it when its holder dies."""
    location = objects.location
    try:
        location.private_dir.mkdir(exist_ok=True)
        with FileLock(location.private_dir / "write.lock", timeout=WAIT_SECONDS):
            writer = Writer(objects)
            writer.recover()
            yield writer
    except Timeout:
        raise CatalogError(
            f"another tariffbook has been writing to {location.root} for {WAIT_SECONDS} seconds. "
            "Wait for it or stop it, then try again."
        ) from None
    except OSError as error:
        raise _unwritable(location.root, error) from error
