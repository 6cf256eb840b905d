"""How much one source may hold. Each limit is far above any real docket."""

from dataclasses import dataclass

from ingest.limits import MAX_BYTES
from tariffbook.intake.sources.arrival import Unusable

MB = 2**20


@dataclass(frozen=True)
class Limits:
    file_bytes: int = MAX_BYTES
    email_bytes: int = 100 * MB
    depth: int = 5
    """Archives and e-mails inside one another."""
    members: int = 50_000
    """Files in one source, those of the archives inside it too."""
    expanded_bytes: int = 50_000 * MB
    expansion: int = 200
    """How many times its own size a source may unpack to, beyond `free_bytes`."""
    free_bytes: int = 50 * MB


def megabytes(size: int) -> str:
    return f"{size / MB:,.0f} MB" if size >= MB else f"{size:,} bytes"


def too_large(limit: int) -> Unusable:
    return Unusable(f"is larger than the limit of {megabytes(limit)}; split it into parts")


class Spent(Unusable):
    """The whole source is past a limit, so none of the rest of it is opened."""


class Allowance:
    """What one source may still unpack. Everything nested in it draws on the same allowance."""

    def __init__(self, limits: Limits, size: int) -> None:
        self.limits = limits
        self._most = min(limits.expanded_bytes, limits.free_bytes + limits.expansion * size)
        self._members = self._size = 0

    def draw(self, members: int, size: int) -> None:
        self._members += members
        self._size += size
        if self._members > self.limits.members:
            raise Spent(f"holds more than {self.limits.members:,} files; split it into parts")
        if self._size > self._most:
            raise Spent(
                f"unpacks to more than {megabytes(self._most)}, the limit for an archive of its "
                "size; if you trust it, unpack it yourself and ingest the folder"
            )
