"""What extraction sees in a document, copy by copy, for a person to look at."""

from dataclasses import dataclass

from extract.filing import read_sheet
from extract.sheet import Amount, Reading, Sheet
from extract.sheets import Found
from tariffs.schema import Finding


@dataclass(frozen=True)
class Inspected:
    sheet: Sheet
    reading: Reading

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self.sheet.findings, *self.reading.findings)

    def amounts(self, page: int | None = None) -> list[Amount]:
        """In the order in which they are printed."""
        chosen = [a for a in self.reading.amounts if page is None or a.source.page == page]
        return sorted(chosen, key=_position)

    def to_json(self, page: int | None = None) -> dict[str, object]:
        identity = self.sheet.identity
        return {
            "ref": identity.ref,
            **identity.model_dump(mode="json"),
            "origin": self.sheet.origin,
            "outline": [{"depth": depth, "text": text} for depth, text in self.reading.outline],
            "amounts": [
                {"outcome": amount.outcome, "detail": amount.detail, "source": amount.source}
                for amount in self.amounts(page)
            ],
            "findings": [{"id": finding.id, **dict(finding)} for finding in self.findings],
        }


def inspect_sheets(
    found: Found, name: str | None = None, page: int | None = None
) -> list[Inspected]:
    """Reads every copy, or those with this code or ref, or those on this page."""
    return [
        Inspected(sheet, read_sheet(sheet))
        for sheet in found.sheets
        if (name is None or name.lower() in _names(sheet))
        and (page is None or sheet.origin.first <= page <= sheet.origin.last)
    ]


def _names(sheet: Sheet) -> set[str]:
    own = sheet.identity
    short = f"{own.code}@{own.version}"
    forms = (own.code, own.schedule, own.ref, short, f"{own.utility}/{short}")
    return {form.lower() for form in (*forms, f"{own.code}-{own.version}")}


def _position(amount: Amount) -> tuple[int, float, float]:
    source = amount.source
    left, _, _, bottom = source.box or (0, 0, 0, 0)
    return source.page or source.line or 0, round(bottom / 4), left
