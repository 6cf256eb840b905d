"""An inbox folder: which of its files are whole, and where each goes once it has been read."""

import fcntl
import os
import signal
import sys
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from tariffbook.intake.sources.archives import is_zip
from tariffbook.intake.sources.arrival import base_name
from tariffbook.intake.sources.unpack import files_under
from tariffbook.intake.state import write_whole

DONE, SET_ASIDE = "done", "set-aside"
NOTES = {DONE: ".report.txt", SET_ASIDE: ".reason.txt"}
GRACE = 10
"""How many settling times a file that looks unfinished is given to go on."""

_PARTIAL = (".part", ".partial", ".crdownload", ".download", ".filepart", ".tmp")
_TAIL_BYTES = 2**16 + 22  # a zip's end record and its longest comment
_LONGEST_STEM = 180


class Stamp(NamedTuple):
    inode: int
    size: int
    modified: int
    changed: int


def _stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


class Inbox:
    def __init__(self, folder: Path, settle: float, skip: frozenset[Path] = frozenset()) -> None:
        self.folder, self.settle = folder, settle
        self._skip = skip | {(folder / name).resolve() for name in NOTES}
        self._due: dict[Path, tuple[Stamp, float]] = {}

    def look(self) -> list[Path]:
        """The files that are there, whole or not. Each change to one starts its wait again."""
        now, due = time.monotonic(), {}
        for path in files_under(self.folder, self._skip):
            if self._is_delivery(path) and (stamp := _stamp(path)):
                known = self._due.get(path)
                due[path] = known if known and known[0] == stamp else (stamp, now + self.settle)
        self._due = due
        return list(due)

    def _is_delivery(self, path: Path) -> bool:
        partial = any(p.lower().endswith(_PARTIAL) for p in path.relative_to(self.folder).parts)
        return not partial and path != self.folder and path.resolve() not in self._skip

    def is_whole(self, path: Path) -> bool:
        stamp, due = self._due[path]
        overdue = time.monotonic() - due
        if overdue < 0 or _stamp(path) != stamp:
            return False
        if not path.is_file():
            return True
        try:
            with path.open("rb", buffering=0) as file:
                if _has_writer(file.fileno()):
                    return False
                return overdue >= (GRACE - 1) * self.settle or _has_end(file.fileno(), stamp.size)
        except OSError:
            return True  # reading it will say what is wrong

    def is_untouched(self, path: Path) -> bool:
        return _stamp(path) == self._due[path][0]

    def postpone(self, path: Path, seconds: float) -> None:
        self._due[path] = (self._due[path][0], time.monotonic() + seconds)

    def put_away(self, path: Path, shelf: str, note: str) -> Path:
        """Writes the note first, so that no file is ever set aside without its reason."""
        return path.rename(self._reserve(path, shelf, note))

    def set_aside(self, name: str, data: bytes, note: str) -> None:
        """For a download, which its address may never give again."""
        write_whole(self._reserve(self.folder / base_name(name), SET_ASIDE, note), data)

    def _reserve(self, path: Path, shelf: str, note: str) -> Path:
        target = next(free for free in self._places(path, shelf) if not os.path.lexists(free))
        write_whole(target.with_name(target.name + NOTES[shelf]), note)
        return target

    def _places(self, path: Path, shelf: str) -> Iterator[Path]:
        folder = self.folder / shelf / path.parent.relative_to(self.folder)
        stem = os.fsdecode(os.fsencode(path.stem)[:_LONGEST_STEM])
        for copy in count(1):
            yield folder / f"{stem}{f'-{copy}' if copy > 1 else ''}{path.suffix[:12]}"


def _has_writer(descriptor: int) -> bool:
    """Linux refuses a read lease on a file that any process here has open for writing."""
    if sys.platform != "linux":
        return False
    try:
        # A lease that is broken sends a signal, and the default one would end this process.
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError) and _grants_leases(descriptor)
    fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
    return False


def _grants_leases(descriptor: int) -> bool:
    """NFS and SMB give the same refusal with no writer at all. A local disk has a major number."""
    return os.major(os.fstat(descriptor).st_dev) != 0 or not _has_network_mounts()


def _has_network_mounts() -> bool:
    kinds = {line.split()[2] for line in Path("/proc/mounts").read_bytes().splitlines()}
    return bool(kinds & {b"nfs", b"nfs4", b"cifs", b"smb3"})


def _has_end(descriptor: int, size: int) -> bool:
    head = os.pread(descriptor, 1024, 0)
    tail = os.pread(descriptor, _TAIL_BYTES, max(size - _TAIL_BYTES, 0))
    if is_zip(head):
        return b"PK\x05\x06" in tail
    if b"%PDF-" in head:
        return b"%%EOF" in tail[-1024:]
    return size > 0
