"""A paragraph or row, in its place under the headings and lead-ins that govern it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from extract.grammar.strips import Field, Strip
from extract.grammar.text import Text, join

MOST_WORDS_IN_A_TITLE = 16
TOPICS = {
    "minimum": r"\bminimums?\b(?! (?:term|contract|demand(?! charge)))",
    "power factor": r"power factor",
    "hours": r"\bhours\b(?!/| use)|peak periods|rating periods|time periods|holidays",
    "demand": r"determination of .*demand|^billing demands?\b(?!:? *\$)|^demand:?$",
    "availability": r"^availab|^applicab|^eligib",
    "riders": r"^(?:applicable )?riders?\b|^additional charges|^adjustments",
    "terms": r"^(?:late )?payments?\b|^contract(?: period| term|$)|^term\b|^type of service"
    r"|^character of service|^sales tax|^general$|notification|^requirements",
    "rate": r"\brates?\b|\bcharges\b|^monthly bill|^bill determination",
}


@dataclass(eq=False)
class Passage:
    strip: Strip
    parent: "Passage | None"
    is_heading: bool = False
    children: list["Passage"] = field(default_factory=list)

    @cached_property
    def text(self) -> Text:
        return self.strip.text

    @cached_property
    def label(self) -> Text:
        """A row's words before its first value; all of a paragraph."""
        return join(f.text for f in self.strip.fields[: len(self.strip.fields) - len(self.values)])

    @cached_property
    def values(self) -> tuple[Field, ...]:
        """A row's fields from its first value on."""
        fields = self.strip.fields
        if not self.strip.is_row:
            return ()
        # A bare decimal before a row's other labels is a size or a code, not its price.
        bare = bool(re.fullmatch(r"[\d.]+", fields[0].text.plain)) and not fields[1].is_value
        return fields[next(n for n, each in enumerate(fields) if each.is_value and n >= bare) :]

    @cached_property
    def title(self) -> Text:
        """Its words if they are few, else those before an early colon."""
        words = self.label if self.values or not self.strip.fields else self.strip.fields[0].text
        colon = words.plain.find(":")
        if 0 < colon < 60:
            return words.cut(0, colon)
        return words if len(words.plain.split()) <= MOST_WORDS_IN_A_TITLE else Text()

    @cached_property
    def topic(self) -> str | None:
        """What the nearest title that says so is about, such as `minimum` or `hours`."""
        inherited = self.parent.topic if self.parent else None
        words = self.title.plain.lower()
        is_title = self.is_heading or (len(words.split()) <= 5 and not words.endswith("."))
        own = next((t for t, cue in TOPICS.items() if is_title and re.search(cue, words)), None)
        overrides = not inherited or own in ("minimum", "power factor", "riders")
        return (own if overrides else None) or inherited

    @property
    def is_priced_below(self) -> bool:
        return any(each.strip.is_priced for each in self.below())

    @property
    def outermost(self) -> "Passage":
        """The heading of its section, or itself where nothing encloses it."""
        return self.parent.outermost if self.parent else self

    def above(self) -> Iterator["Passage"]:
        """The passages that enclose it, nearest first."""
        if self.parent:
            yield self.parent
            yield from self.parent.above()

    def below(self) -> Iterator["Passage"]:
        for child in self.children:
            yield child
            yield from child.below()
