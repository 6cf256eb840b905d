"""Opens files, folders, archives and e-mails, down to the documents inside."""

import io
import os
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from tariffbook.intake.sources.archives import is_clutter, is_zip, zip_members
from tariffbook.intake.sources.arrival import Arrival, Refusal, Unusable, base_name
from tariffbook.intake.sources.limits import Allowance, Limits, Spent, too_large
from tariffbook.intake.sources.mail import email_attachments, is_email
from tariffbook.printable import printable

_HEAD_BYTES = 2**16


def files_under(folder: Path, skip: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """In order of name. A folder that cannot be listed is given itself, to be reported."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        yield folder
        return
    for entry in entries:
        path = Path(entry.path)
        if is_clutter(entry.name):
            continue
        if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where access is denied
            yield path
        elif not entry.is_symlink() and path.resolve() not in skip:
            yield from files_under(path, skip)


def unpack_file(path: Path, limits: Limits) -> Iterator[Arrival | Refusal]:
    name, source = base_name(path.name), printable(str(path))
    try:
        mode = path.stat().st_mode
        if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
            yield Refusal(name, source, "is a pipe or a device; save what it gives to a file")
            return
        with path.open("rb") as file:
            yield from unpack(file, name, source, limits)
    except FileNotFoundError:
        yield Refusal(name, source, "does not exist; check the path")
    except OSError as error:
        yield Refusal(name, source, f"cannot be opened ({error.strerror}); check its permissions")


def unpack(file: BinaryIO, name: str, source: str, limits: Limits) -> Iterator[Arrival | Refusal]:
    allowance = Allowance(limits, file.seek(0, io.SEEK_END))
    try:
        yield from _unpack(file, name, source, allowance, 0)
    except Spent as error:
        yield Refusal(name, source, str(error))
    except MemoryError:
        yield Refusal(name, source, "does not fit in this computer's memory; split it into parts")


def _unpack(
    file: BinaryIO, name: str, source: str, allowance: Allowance, depth: int
) -> Iterator[Arrival | Refusal]:
    limits, size = allowance.limits, file.seek(0, io.SEEK_END)
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    file.seek(0)
    opener = zip_members if is_zip(head) else email_attachments if is_email(head, name) else None
    try:
        if opener is None:
            if size > limits.file_bytes:
                raise too_large(limits.file_bytes)
            yield Arrival(name, source, file.read(size))
            return
        if depth >= limits.depth:
            raise Unusable(f"lies inside {depth} archives or e-mails, the limit; unpack it first")
        for member, content in opener(file, allowance):
            inner = base_name(member), f"{source} > {printable(member)[-500:]}"
            if isinstance(content, Unusable):
                yield Refusal(*inner, str(content))
            else:
                yield from _unpack(io.BytesIO(content), *inner, allowance, depth + 1)
    except Spent:
        raise
    except Unusable as error:
        yield Refusal(name, source, str(error))
