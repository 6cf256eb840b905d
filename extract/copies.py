"""One copy of a tariff sheet, on its way from a draft to a `Sheet`."""

from dataclasses import dataclass
from typing import Literal

from extract.drafts import Draft
from extract.printed import Printed
from extract.utilities import Utility
from ingest.document import Line
from tariffs.schema import Finding


@dataclass(frozen=True)
class Copy:
    draft: Draft
    utility: Utility | None
    """None where no utility file fits the sheet."""
    printed: Printed
    lines: tuple[Line, ...]
    side: Literal["clean", "redline-new", "redline-old"] = "clean"
    proposed: bool = False
    """It stands in a part of the filing that holds proposals."""
    findings: tuple[Finding, ...] = ()

    def text(self, name: str) -> str | None:
        return self.printed[name].text if name in self.printed else None

    @property
    def label(self) -> str:
        """Names it in a message, before it has a ref."""
        leaf = f"leaf {self.text('leaf')}" if self.text("leaf") else None
        return f"{self.text('code') or self.draft.name or leaf or 'a sheet'} ({self.draft.place})"
