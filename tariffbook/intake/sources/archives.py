"""Reads the members of a zip archive into memory. Nothing is ever unpacked onto a disk."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO

from tariffbook.intake.sources.arrival import Unusable
from tariffbook.intake.sources.limits import Allowance, too_large

Member = tuple[str, bytes | Unusable]

_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}
_OFFICE_MARKS = {"[Content_Types].xml", "mimetype"}
_ENCRYPTED = 0x1
# zipfile cannot bound what bzip2 and LZMA expand to in one step.
_BOUNDED_METHODS = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
_INDEX_BYTES_A_MEMBER = 400
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
)


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_clutter(name: str) -> bool:
    """Whether this is a hidden file or one that an operating system leaves in folders."""
    hidden = name.startswith((".", "~$")) and name.strip(".") != ""
    return hidden or name.lower() in _CLUTTER


class _Metered(io.RawIOBase):
    """Refuses a huge index: zipfile takes it in one read, then builds an object for each entry."""

    def __init__(self, file: BinaryIO, members: int) -> None:
        self._file = file
        self.most_members: int | None = members

    def read(self, size: int = -1) -> bytes:
        if self.most_members and size > max(self.most_members * _INDEX_BYTES_A_MEMBER, 2**17):
            raise Unusable(f"holds more than {self.most_members:,} files; split it into parts")
        return self._file.read(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def seekable(self) -> bool:
        return True


def zip_members(file: BinaryIO, allowance: Allowance) -> Iterator[Member]:
    metered = _Metered(file, allowance.limits.members)
    try:
        archive = zipfile.ZipFile(metered)
    except _DAMAGE:
        raise Unusable("is a zip archive that is cut short or damaged; get it again") from None
    metered.most_members = None
    with archive:
        if _OFFICE_MARKS.intersection(archive.namelist()):
            raise Unusable("is an office document; save it as a PDF or as text")
        entries = sorted(filter(_is_wanted, archive.infolist()), key=lambda entry: entry.filename)
        if not entries:
            raise Unusable("is a zip archive with no files in it; check that it is the right one")
        most = allowance.limits.file_bytes
        allowance.draw(len(entries), sum(e.file_size for e in entries if e.file_size <= most))
        for entry in entries:
            yield entry.filename, _read(archive, entry, most)


def _is_wanted(entry: zipfile.ZipInfo) -> bool:
    parts = re.split(r"[/\\]", entry.filename)
    return bool(parts[-1]) and not any(map(is_clutter, parts))


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, most: int) -> bytes | Unusable:
    if entry.flag_bits & _ENCRYPTED:
        return Unusable("is password-protected; unpack it with its password and ingest the file")
    if entry.compress_type not in _BOUNDED_METHODS:
        return Unusable("is not packed with Deflate; unpack it yourself and ingest the file")
    if entry.file_size > most:
        return too_large(most)
    try:
        with archive.open(entry) as member:
            # A header can understate the size: the checksum then fails, with no more unpacked.
            return member.read(entry.file_size + 1)
    except _DAMAGE:
        return Unusable("is damaged inside its archive; get the archive again")
