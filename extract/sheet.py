"""What passes between finding a filing's sheets and reading their terms."""

from dataclasses import dataclass, field
from typing import Literal

from ingest.document import Line
from tariffs.schema import Finding, Identity, Origin, Section, Source, Terms


@dataclass(frozen=True)
class Sheet:
    """One version of one schedule or rider, as a clean copy would print it."""

    identity: Identity
    origin: Origin
    lines: tuple[Line, ...]
    """The body alone: no title, running header, footer or stamp, and one side of a redline."""
    words: dict[str, str] = field(default_factory=dict)
    """The utility's own phrases, in lower case, each with the usual phrase that it means."""
    findings: tuple[Finding, ...] = ()
    zone_assumed: bool = False
    """Neither the sheet nor a utility's file gives its time zone."""


@dataclass(frozen=True)
class Amount:
    """One amount of money on a sheet, and what became of it."""

    source: Source
    outcome: Literal["price", "informational", "finding"]
    detail: str


@dataclass(frozen=True)
class Reading:
    """What the grammar made of a sheet's body."""

    terms: Terms
    sections: tuple[Section, ...]
    findings: tuple[Finding, ...]
    amounts: tuple[Amount, ...]
    outline: tuple[tuple[int, str], ...]
    """Each heading and paragraph, with its depth."""
