"""Small files that intake keeps for itself. None is part of the catalogue, or of its clones."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from catalog.store import Catalog


def key_of(*parts: object) -> str:
    """A file name that stands for its parts and gives away no secret in them."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def write_whole(path: Path, content: str | bytes) -> None:
    """After a kill or a power cut, the file holds the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{os.getpid()}")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def recall(path: Path) -> dict[str, Any]:
    """Nothing where the file is missing or damaged: all that costs is doing some work again."""
    try:
        value = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return value if isinstance(value, dict) else {}


def append_line(path: Path, line: str) -> None:
    """One write, so that several writers' lines never mix."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab", buffering=0) as file:
        file.write(f"{line}\n".encode() if _ends_whole(path) else f"\n{line}\n".encode())


def _ends_whole(path: Path) -> bool:
    """A full disk can leave half a line, which must not swallow the next."""
    if not path.is_file() or path.stat().st_size == 0:
        return True
    with path.open("rb") as file:
        file.seek(-1, os.SEEK_END)
        return file.read(1) == b"\n"


def state_folder(catalog: Catalog) -> Path:
    return catalog.location.private_dir / "intake"
