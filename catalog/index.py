"""Lists a schedule's versions, through a cache where it has many.

The cache maps git's name for a record's file to its header. That name is a hash of the content,
so an entry is never stale, whichever commit is read. Without the cache, reading is only slower.
"""

import json
import os
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from catalog.entry import Entry
from catalog.format.files import load_header, parsing
from catalog.format.layout import KIND_FOLDERS
from catalog.repo.objects import Files

_WORTH_CACHING = 8


def read_entries(files: Files, schedule: str) -> list[Entry]:
    """Every version in a schedule's folder, in no order."""
    paths = {
        blob: f"{top}/{schedule}/{name}"
        for top in KIND_FOLDERS.values()
        for name, blob in files.children(f"{top}/{schedule}")
        if name.endswith(".yaml")
    }
    cache = files.objects.location.private_dir / "index" / f"{schedule.replace('/', '@')}.json"
    many = len(paths) >= _WORTH_CACHING
    known = _load(cache) if many else {}
    headers, entries = {}, []
    for blob, path in paths.items():
        with parsing(path):
            headers[blob] = known.get(blob) or load_header(files.objects.read(blob))
            entries.append(Entry.from_header(headers[blob]))
    if many and not headers.keys() <= known.keys():
        _save(cache, headers)
    return entries


def _load(cache: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(cache.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _save(cache: Path, headers: dict[str, Any]) -> None:
    scratch = cache.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
    with suppress(OSError):
        # A folder made by another user, such as root, would lock the owner's writes out.
        if hasattr(os, "geteuid") and os.geteuid() != cache.parents[2].stat().st_uid:
            return
        cache.parent.mkdir(parents=True, exist_ok=True)
        try:
            scratch.write_text(json.dumps(headers, default=str), "utf-8")
            scratch.replace(cache)
        finally:
            scratch.unlink(missing_ok=True)
