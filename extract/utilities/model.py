"""The contents of a utility's file."""

from collections.abc import Mapping
from typing import Annotated
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, Field, StringConstraints

from extract.furniture.forms import form
from tariffs.schema import Model


def _checked_form(template: str) -> str:
    form(template)
    return template


def _checked_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"{name!r} is no time zone; write one like America/Chicago") from None
    return name


Phrase = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Lowered = Annotated[Phrase, AfterValidator(str.lower)]
Template = Annotated[Phrase, AfterValidator(_checked_form)]
Prefix = Annotated[str, Field(pattern=r"^([A-Za-z][A-Za-z0-9-]{0,7})?$")]


class Versions(Model):
    """How a utility numbers its versions."""

    in_code: bool = False
    """The title's code ends in the version, as in `SGS-76`, on sheets with no leaf revision."""
    revision_prefix: Prefix = ""
    """Put before a leaf's revision, where it could collide with an older numbering."""


class Utility(Model):
    id: str
    """The file's name, and the first part of its records' refs."""
    names: tuple[Phrase, ...] = Field(min_length=1)
    """As sheets print them, former names too."""
    jurisdiction: tuple[Phrase, ...] = ()
    """Where one company files in several states, phrases of which its filings here print one."""
    docket_prefix: Phrase | None = None
    timezone: Annotated[str, AfterValidator(_checked_zone)]
    versions: Versions = Field(default_factory=Versions)
    code_prefixes: dict[Lowered, Prefix] = Field(default_factory=dict)
    """For the word before a title's code, what to put before the code."""
    headers: tuple[Template, ...] = ()
    footers: tuple[Template, ...] = ()
    words: dict[Lowered, Lowered] = Field(default_factory=dict)

    @property
    def forms(self) -> tuple[str, ...]:
        literal = (name.translate(str.maketrans("", "", "[]<>|{}")) for name in self.names)
        names = (f"{name}[, <LLC|Inc.|Corporation|Company>]" for name in literal)
        return (*self.headers, *self.footers, *names)


Utilities = Mapping[str, Utility]
