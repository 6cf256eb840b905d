"""A page, or the stretch of a text file that was one, with its body apart from the rest."""

from dataclasses import dataclass, field
from datetime import date

from extract.furniture.stamps import Stamp
from extract.furniture.titles import Title
from extract.furniture.values import parse_date
from ingest.document import Line, Page


@dataclass
class Piece:
    page: Page
    title: Title | None = None
    names: list[Line] = field(default_factory=list)
    """Lines above the title or among the header's stamps, which may be more of the title."""
    header: list[Stamp] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    footer: list[Stamp] = field(default_factory=list)
    loose: list[str] = field(default_factory=list)
    """The other words of its header and footer, such as an address."""

    def stamps(self, name: str) -> list[Stamp]:
        """Those that print this field, the one to believe first."""
        # A header's docket is often that of the filing which reprints the sheet.
        order = self.footer + self.header if name == "dockets" else self.header + self.footer
        found = [stamp for stamp in order if name in stamp.values]
        if name == "effective":
            # Of two dates on a page, the earlier is that of the sheet which this one supersedes.
            found.sort(key=lambda stamp: parse_date(stamp.values[name]) or date.min, reverse=True)
        return found if name == "dockets" else sorted(found, key=lambda stamp: stamp.rank)

    def value(self, name: str) -> str | None:
        return next((stamp.values[name] for stamp in self.stamps(name)), None)

    @property
    def lines(self) -> list[Line]:
        """Every line, in no particular order."""
        stamped = [stamp.line for stamp in self.header + self.footer]
        return [*stamped, *self.names, *([self.title.line] if self.title else []), *self.body]

    @property
    def furniture(self) -> str:
        """The words of its headers and footers, one stamp or name a line."""
        texts = [stamp.text for stamp in self.header + self.footer]
        return "\n".join([*texts, *(line.text for line in self.names), *self.loose])
