"""One version of a schedule or rider."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from tariffs.schema.base import Exact, Finding, Model, Source
from tariffs.schema.charges import Charge, Conditions, Demand, Minimum, Range
from tariffs.schema.provisions import Provision
from tariffs.schema.time import Clock, Holidays, Season

# These become parts of paths, so nothing that could climb out of a folder is a name.
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9]([A-Za-z0-9._-]{0,62}[A-Za-z0-9])?$")]


class RiderUse(Model):
    """A rider that the sheet names, and whether its prices already hold it."""

    label: str
    code: str | None = None
    leaf: str | None = None
    treatment: Literal["included", "added"]
    source: Source


class Unpriced(Model):
    """A charge that the sheet calls for and does not price. Bills list it as missing."""

    label: str
    when: Conditions = Field(default_factory=dict)
    source: Source


class Fact(Model):
    """Something about the account that this sheet needs, beyond the standard facts."""

    name: str
    kind: Literal["choice", "flag", "number", "date", "dates", "text", "file"]
    description: str
    choices: tuple[str, ...] = ()
    default: str | None = None
    """With none, a bill that needs the fact asks for it."""


class Limit(Model):
    """One condition of availability.

    `contract_kw` and `peak_kw` carry a `range`, and `class` the `values` allowed. `closed` means
    closed to new customers. `purpose` is a use or trait that usage cannot show, in the quote.
    """

    on: Literal["contract_kw", "peak_kw", "class", "closed", "purpose"]
    range: Range | None = None
    values: tuple[str, ...] = ()
    months: int = 1
    """How many months of twelve must fall outside the range to rule a customer out."""
    source: Source


class Total(Model):
    """A printed sum: the keys of the charges that add up to the charge with key `key`."""

    key: str
    parts: tuple[str, ...]
    times: Exact | None = None
    """A multiplier between the sum and the total, such as a regulatory fee."""


class Note(Model):
    """An amount on the sheet that is known not to be a price."""

    reason: str
    source: Source


class Section(Model):
    """The sheet's own words, one paragraph or table row a line."""

    heading: str
    text: str


class Origin(Model):
    """One copy of the sheet, in one filing."""

    filing: str
    name: str
    medium: Literal["pdf", "scan", "text"]
    side: Literal["clean", "redline-new", "redline-old"] = "clean"
    first: int
    last: int
    """Pages of a PDF, or lines of a text file."""


class Identity(Model):
    """Which sheet this is, and when it is in force."""

    utility: Name
    code: Name
    version: Name
    kind: Literal["schedule", "rider"]
    status: Literal["approved", "proposed"] = "approved"
    title: str = ""
    leaf: str | None = None
    supersedes: Name | None = None
    effective: date | None = None
    ends: date | None = None
    """The last day in force, where the sheet prints one."""
    basis: Literal["service", "bills"] | None = None
    """Whether the dates are those of service rendered or of bills rendered."""
    dockets: tuple[str, ...] = ()
    ordered: date | None = None
    timezone: str = "America/New_York"
    cited: dict[str, Source] = Field(default_factory=dict)
    """Where each field above was read. One that came from a hint has no entry."""

    @property
    def schedule(self) -> str:
        return f"{self.utility}/{self.code}"

    @property
    def ref(self) -> str:
        suffix = "-proposed" if self.status == "proposed" else ""
        return f"{self.schedule}@{self.version}{suffix}"


class Terms(Model):
    """Everything on the sheet that decides a bill."""

    residential: bool = False
    charges: tuple[Charge, ...] = ()
    demands: tuple[Demand, ...] = ()
    minimums: tuple[Minimum, ...] = ()
    seasons: tuple[Season, ...] = ()
    clocks: tuple[Clock, ...] = ()
    holidays: Holidays | None = None
    provisions: tuple[Provision, ...] = ()
    riders: tuple[RiderUse, ...] = ()
    applies: Literal["included", "added", "elected"] | None = None
    """What a rider says of itself: in the schedules' prices, added to them, or chosen."""
    unpriced: tuple[Unpriced, ...] = ()
    facts: tuple[Fact, ...] = ()
    availability: tuple[Limit, ...] = ()
    totals: tuple[Total, ...] = ()
    notes: tuple[Note, ...] = ()

    def prices(self) -> Iterator[tuple[str, Charge]]:
        """Every price with its key, those inside minimum bills too."""
        for charge in self.charges:
            yield charge.key, charge
        for minimum in self.minimums:
            for charge in minimum.charges:
                yield f"{minimum.name}|{charge.key}", charge


class Record(Terms, Identity):
    """One version of a schedule or rider, as read from its filings."""

    origins: tuple[Origin, ...] = ()
    findings: tuple[Finding, ...] = ()
    sections: tuple[Section, ...] = ()

    @property
    def needs_review(self) -> bool:
        return any(finding.accepted is None for finding in self.findings)

    @property
    def recovered(self) -> bool:
        """Whether only a redline attests it."""
        return bool(self.origins) and all(origin.side != "clean" for origin in self.origins)
