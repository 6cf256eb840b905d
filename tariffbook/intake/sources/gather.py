"""Expands what a user named (files, folders and URLs) into documents, one at a time."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from tariffbook.intake.sources.arrival import Arrival, Refusal, Unusable, base_name
from tariffbook.intake.sources.limits import Limits
from tariffbook.intake.sources.unpack import files_under, unpack, unpack_file
from tariffbook.printable import printable

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://")
_SECRET_KEY = r"token|key|secret|passw|sig|auth|credential"


def shown_url(url: str) -> str:
    """Without the password or token that may be in it, so that it can be logged and committed."""
    url = re.sub(r"(?<=://)[^/?#]*@", "", url)
    return printable(re.sub(rf"(?i)([?&][\w-]*({_SECRET_KEY})[\w-]*=)[^&#]*", r"\1...", url))


def gather(
    sources: Iterable[str | Path], limits: Limits, skip: frozenset[Path] = frozenset()
) -> Iterator[Arrival | Refusal]:
    """`skip` holds folders, such as the catalogue, that are never searched for filings."""
    for source in sources:
        if isinstance(source, str) and _URL.match(source):
            yield from _from_url(source, limits)
        elif os.path.isdir(source):  # noqa: PTH112 - Path("") would be the current folder
            yield from _from_folder(Path(source), limits, skip)
        else:
            yield from unpack_file(Path(source), limits)


def _from_folder(
    folder: Path, limits: Limits, skip: frozenset[Path]
) -> Iterator[Arrival | Refusal]:
    paths = list(files_under(folder, skip))
    if not paths:
        reason = "is a folder with no files in it; check the path"
        yield Refusal(base_name(str(folder)), printable(str(folder)), reason)
    for path in paths:
        yield from unpack_file(path, limits)


def _from_url(url: str, limits: Limits) -> Iterator[Arrival | Refusal]:
    from tariffbook.intake.sources.fetch import Patience, fetch  # httpx is slow to load

    source = shown_url(url)
    try:
        download = fetch(url, limits.file_bytes, Patience())
    except Unusable as error:
        yield Refusal(base_name(source), source, str(error))
        return
    if download:
        yield from unpack(io.BytesIO(download.data), download.name, source, limits)
