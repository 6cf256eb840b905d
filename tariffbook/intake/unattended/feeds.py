"""A list of addresses at which utilities replace their leaves in place."""

import codecs
import hashlib
import json
import shlex
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tariffbook.intake.sources.arrival import Unusable
from tariffbook.intake.sources.fetch import Download, Patience, Unavailable, fetch
from tariffbook.intake.sources.gather import shown_url
from tariffbook.intake.sources.http import parse_url
from tariffbook.intake.state import key_of, recall, write_whole
from tariffbook.printable import printable
from tariffs.errors import TariffError

_HINTS = ("--utility", "--schedule")
_LARGEST_LIST = 2**22
_LONGEST_LINE = 8_000


@dataclass(frozen=True)
class Feed:
    url: str
    utility: str | None = None
    schedule: str | None = None


def read_feeds(path: Path) -> list[Feed]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_LIST + 1)
    except OSError as error:
        raise TariffError(f"{path}: cannot be read ({error.strerror}); check --urls") from None
    if len(data) > _LARGEST_LIST:
        raise TariffError(f"{path}: is too large for a list of URLs; check --urls")
    return list(dict.fromkeys(parse_feeds(data, printable(str(path)))))


def parse_feeds(data: bytes, name: str) -> Iterator[Feed]:
    """One address a line, then its hints. `#` begins a comment."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                yield _parse_feed(line)
            except Unusable as error:
                shown = shown_url(line.strip()[:_LONGEST_LINE])[:80]
                raise TariffError(f"{name}, line {number}: {shown} {error}") from None


def _parse_feed(line: str) -> Feed:
    url, *rest = line.split(maxsplit=1)
    if len(line) > _LONGEST_LINE or "\ufffd" in url:
        raise Unusable("is not a valid URL; save the list as UTF-8 text, one address a line")
    parse_url(url)
    try:
        words = [w for word in shlex.split("".join(rest), comments=True) for w in word.split("=")]
        hints = dict(zip(words[::2], words[1::2], strict=True))
    except ValueError:
        hints = {"": ""}
    if not set(hints) <= set(_HINTS):
        # No --effective: the next file at the address would be given the last one's date.
        raise Unusable(
            "may be followed only by --utility U and --schedule CODE; write spaces as %20"
        )
    return Feed(url, *map(hints.get, _HINTS))


class FeedMemory:
    """What each address last gave, so that only a change is downloaded and read."""

    def __init__(self, folder: Path, most_bytes: int, patience: Patience) -> None:
        self._folder, self._most_bytes, self._patience = folder, most_bytes, patience

    def news(self, feed: Feed) -> Download | None:
        known = recall(self._path(feed))
        if time.time() < known.get("not_before", 0):
            return None
        try:
            download = fetch(feed.url, self._most_bytes, self._patience, known.get("conditions"))
        except Unavailable as error:
            self._save(feed, {**known, "not_before": time.time() + error.pause})
            raise
        if download and hashlib.sha256(download.data).hexdigest() == known.get("sha256"):
            self.remember(feed, download)
            return None
        return download

    def remember(self, feed: Feed, download: Download) -> None:
        """Called only once the download is stored or set aside, so that a kill cannot lose it."""
        digest = hashlib.sha256(download.data).hexdigest()
        self._save(feed, {"conditions": download.conditions, "sha256": digest})

    def _save(self, feed: Feed, known: dict[str, object]) -> None:
        write_whole(self._path(feed), json.dumps(known))

    def _path(self, feed: Feed) -> Path:
        return self._folder / key_of(feed.url, feed.utility, feed.schedule)
