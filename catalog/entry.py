"""A version's identity and dates, which cost far less to read than its record."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from catalog.format.layout import PROPOSED
from tariffs.schema import Record


class Entry(NamedTuple):
    """Each field is the record's field of that name."""

    utility: str
    code: str
    version: str
    kind: str
    status: str = "approved"
    title: str = ""
    leaf: str | None = None
    supersedes: str | None = None
    effective: date | None = None
    ends: date | None = None
    basis: str | None = None
    applies: str | None = None
    needs_review: bool = False
    recovered: bool = False

    @classmethod
    def of(cls, record: Record) -> "Entry":
        return cls(*(getattr(record, name) for name in cls._fields))

    @classmethod
    def from_header(cls, header: Mapping[str, Any]) -> "Entry":
        fields: dict[str, Any] = {}
        for name in cls._fields:
            if (value := header.get(name)) is None:
                if name not in cls._field_defaults:
                    raise ValueError(f"it has no {name}")
            elif name in ("effective", "ends"):
                fields[name] = date.fromisoformat(str(value))
            else:
                fields[name] = value if isinstance(value, bool) else str(value)
        return cls(**fields)

    @property
    def schedule(self) -> str:
        return f"{self.utility}/{self.code}"

    @property
    def approved(self) -> bool:
        return self.status == "approved"

    @property
    def ref(self) -> str:
        return f"{self.schedule}@{self.version}{'' if self.approved else PROPOSED}"
