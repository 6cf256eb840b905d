"""One document on its way in, or the reason why there is none."""

import hashlib
import re
from dataclasses import dataclass, field
from functools import cached_property

from tariffbook.printable import printable

LONGEST_NAME = 200


def base_name(path: str) -> str:
    """The last part of a name that a stranger chose. It labels a filing and is never opened."""
    name = printable(re.split(r"[/\\]", path.rstrip("/\\"))[-1]).strip()
    return name[-LONGEST_NAME:] if name.strip(".") else "unnamed"


@dataclass(frozen=True)
class Arrival:
    name: str
    source: str
    """Where it came from, such as `docket.zip > order.eml > tariffs.pdf`."""
    data: bytes = field(repr=False)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True)
class Refusal:
    name: str
    source: str
    reason: str
    """One line with the cause and what to do next."""


class Unusable(Exception):
    """A source holds nothing that can be read. The message gives the cause and what to do next."""
