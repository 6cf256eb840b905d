"""What a user can tell the extractor about a document that does not print it."""

import re
from dataclasses import dataclass
from datetime import date

from tariffs.errors import TariffError

NAME = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]{0,62}[A-Za-z0-9])?")


@dataclass(frozen=True)
class Hints:
    utility: str | None = None
    schedule: str | None = None
    effective: date | None = None

    def __post_init__(self) -> None:
        for flag, value in (("--utility", self.utility), ("--schedule", self.schedule)):
            if value is not None and not NAME.fullmatch(value):
                raise TariffError(
                    f"{flag} {value!r} cannot name a record: use up to 64 letters and digits,"
                    " with hyphens or points between them."
                )


NO_HINTS = Hints()
