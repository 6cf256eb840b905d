"""Reads committed files through one `git cat-file` process, never from the work tree."""

import hashlib
import os
import re
import subprocess
import threading
import weakref
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from catalog.errors import CatalogError
from catalog.repo.location import Location

_MOST_LISTINGS = 512


class GitObject(NamedTuple):
    id: str
    data: bytes


def blob_id(data: bytes, like: str) -> str:
    """The name that git gives this content, in a repository whose names are `like` this one."""
    algorithm = "sha1" if len(like) == 40 else "sha256"
    return hashlib.new(algorithm, b"blob %d\0" % len(data) + data).hexdigest()


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:
        with suppress(OSError), process:
            process.kill()  # A forked child may hold its input open, so closing that is not enough.


class Objects:
    """Safe to share between threads, to use after a fork, and to pickle."""

    def __init__(self, location: Location) -> None:
        self.location = location
        self._listings: dict[str, dict[bytes, bytes]] = {}
        self._owner = os.getpid()
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def __reduce__(self) -> tuple[type["Objects"], tuple[Location]]:
        return Objects, (self.location,)

    def find(self, name: str) -> GitObject | None:
        """The object that a revision such as `HEAD^{commit}` names."""
        if not name.isprintable():
            return None
        if self._owner != os.getpid():
            self._owner, self._turn, self._process = os.getpid(), threading.Lock(), None
        with self._turn:
            # A signal to a whole service stops git too, so a second try starts it afresh.
            with suppress(EOFError, BrokenPipeError):
                return self._ask(name)
            try:
                return self._ask(name)
            except (EOFError, BrokenPipeError):
                raise self._damaged(name) from None

    def read(self, object_id: str) -> bytes:
        found = self.find(object_id)
        if found is None:
            raise self._damaged(object_id)
        return found.data

    def _damaged(self, name: str) -> CatalogError:
        return CatalogError(
            f"git cannot read {name} in the catalogue {self.location.root}. "
            "Run `git fsck` there, and restore the catalogue from a clone if it is damaged."
        )

    def _ask(self, name: str) -> GitObject | None:
        # Given back only after a whole answer, so an interrupted one never reaches the next caller.
        process, self._process = self._process, None
        if process is None:
            process = self.location.start("cat-file", "--batch", stderr=subprocess.DEVNULL)
            weakref.finalize(self, _stop, process, self._owner)
        assert process.stdin and process.stdout
        process.stdin.write(f"{name}\n".encode())
        process.stdin.flush()
        header = process.stdout.readline().split()
        if not header:
            raise EOFError
        found = None
        if header[-1].isdigit():
            found = GitObject(header[0].decode(), process.stdout.read(int(header[-1])))
            if not process.stdout.read(1):
                raise EOFError
        self._process = process
        return found

    def listing(self, tree_id: str) -> dict[bytes, bytes]:
        """The raw id of each name in a folder."""
        if (found := self._listings.get(tree_id)) is None:
            if len(self._listings) >= _MOST_LISTINGS:
                self._listings.clear()
            entry = re.compile(rb"\d+ ([^\0]+)\0(.{%d})" % (len(tree_id) // 2), re.DOTALL)
            found = self._listings[tree_id] = dict(entry.findall(self.read(tree_id)))
        return found


class Files:
    """The files of one commit."""

    def __init__(self, objects: Objects, commit: GitObject) -> None:
        self.objects = objects
        self.commit = commit.id
        self._top = commit.data.split(maxsplit=2)[1].decode()

    def id(self, path: str) -> str | None:
        """Git's name for the file or folder at a path."""
        found = self._top
        for part in filter(None, path.split("/")):
            child = self.objects.listing(found).get(part.encode("utf-8", "replace"))
            if child is None:
                return None
            found = child.hex()
        return found

    def read(self, path: str) -> bytes | None:
        found = self.id(path)
        return None if found is None else self.objects.read(found)

    def children(self, folder: str) -> Iterator[tuple[str, str]]:
        """The name and the id of each thing in a folder. A missing folder is empty."""
        found = self.id(folder)
        for name, child in (self.objects.listing(found) if found else {}).items():
            if not name.startswith(b"."):
                yield name.decode("utf-8", "replace"), child.hex()

    def names(self, folder: str) -> list[str]:
        return [name for name, _ in self.children(folder)]
