"""What a comparison of two versions holds."""

from datetime import date
from typing import Literal

from tariffs.schema import Exact, Model, Source


class PriceChange(Model):
    """One price on both versions. `old` is null where it was added, `new` where removed."""

    key: str
    label: str
    unit: str
    old: Exact | None
    new: Exact | None
    change: Exact | None
    percent: Exact | None
    """The change as a share of the old price, so a credit that grows has a positive percent."""
    was: str | None = None
    """The old label, where a block bound, a season or the wording changed with it."""
    effective: date | None = None
    """The new price's own date, on a sheet that dates each row."""
    old_key: str | None = None
    old_source: Source | None = None
    new_source: Source | None = None


class RuleChange(Model):
    """A change to something other than a price, in plain words."""

    topic: str
    subject: str
    old: str | None
    new: str | None

    @property
    def name(self) -> str:
        """The subject, after its topic where the subject alone does not say it."""
        told = self.topic.removesuffix("s") in self.subject.lower()
        words = self.subject if told else f"{self.topic}: {self.subject}"
        return words[:1].upper() + words[1:]


class Run(Model):
    kind: Literal["same", "removed", "added"]
    text: str


class SectionChange(Model):
    """A section's redline: its lines, each a series of runs with a space between them."""

    heading: tuple[Run, ...]
    lines: tuple[tuple[Run, ...], ...]
    changed: bool


class Diff(Model):
    old: str
    new: str
    prices: tuple[PriceChange, ...]
    unchanged: int
    """How many prices are the same on both."""
    rules: tuple[RuleChange, ...]
    sections: tuple[SectionChange, ...]
    warnings: tuple[str, ...]
    """Reasons not to rely on a side: it is proposed, waits for review, or is from a redline."""
