"""What every part of a record is built from: exact numbers, citations and findings."""

import hashlib
from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer


def _refuse_float(value: object) -> object:
    if isinstance(value, float):
        raise ValueError("write the number in quotes, so that its digits are kept as printed")
    return value


# Written as a plain decimal string: str() would turn 0.0000005 into 5E-7.
Exact = Annotated[
    Decimal,
    BeforeValidator(_refuse_float),
    PlainSerializer(lambda number: format(number, "f"), return_type=str, when_used="json"),
]


class Model(BaseModel):
    """Immutable and closed to unknown keys. Validators are built on first use, to start fast."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Source(Model):
    """Where a value was read. A PDF gives `page` and `box`; a text file gives `line`."""

    filing: str
    """The SHA-256 of the filing, in hex."""
    page: int | None = None
    line: int | None = None
    box: tuple[float, float, float, float] | None = None
    """Left, top, right and bottom, in points from the top left. For a price, around the figure."""
    quote: str
    """The words that the value was read from."""
    figure: str | None = None
    """For a price, the figure as printed in the box, such as `12.811¢`."""

    @property
    def place(self) -> str:
        return f"page {self.page}" if self.page else f"line {self.line}"


class Finding(Model):
    """Something that an analyst has to look at before the record can be trusted."""

    code: str
    """The kind of fault, such as `unread-amount`."""
    message: str
    action: str
    """What to do about it."""
    source: Source | None = None
    accepted: str | None = None
    """Who settled it and why. A settled finding no longer holds the record back."""

    @property
    def id(self) -> str:
        """Stays the same when the filing is read again, wherever on the page the words fall."""
        about = f"{self.source.figure}|{self.source.quote}" if self.source else self.message
        return hashlib.sha256(f"{self.code}|{about}".encode()).hexdigest()[:8]
