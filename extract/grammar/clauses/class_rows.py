"""Finds the lines of a rider's table that belong to each rate class."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from extract.grammar.clauses.rate_classes import schedule_codes
from extract.grammar.strips import Field, Strip
from extract.grammar.text import Text, join

_CLASS = re.compile(
    r"^(?:non-?)?(?:residential|(?:small |medium |large )?general|commercial|industrial|seasonal"
    r"|(?:outdoor |street |sports field )?lighting|traffic|outdoor|opt\b)",
    re.IGNORECASE,
)
_SCHEDULES_FOLLOW = re.compile(r"\(?applicable to schedules?:?|\bschedules?\b:?", re.IGNORECASE)
_OPEN_LIST = re.compile(r"[A-Z\d, &-]+[,&-]")
MULTIPLIER = r"multiplier [x×] ?(\d\.\d+)$"
_LONGEST_CAPTION = 70


@dataclass
class ClassRows:
    """One class's lines of a table, with the heads and captions above them."""

    heads: list[tuple[Field, ...]]
    captions: list[Text]
    strips: list[Strip] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[Strip]:
        return [strip for strip in self.strips if amounts_in(strip)]

    @cached_property
    def is_a_list(self) -> bool:
        """Whether its prices stand one under another, each with a label of its own."""
        one_each = all(len(amounts_in(row)) == 1 for row in self.rows)
        return len(self.rows) > 1 and one_each and not amounts_in(self.strips[0])

    @cached_property
    def columns(self) -> tuple[Field, ...]:
        cells = {(cell.left, cell.right): cell for row in self.rows for cell in amounts_in(row)}
        return tuple(sorted(cells.values(), key=lambda cell: cell.left))

    @cached_property
    def labels(self) -> list[Field]:
        named = self.strips[:1] if self.is_a_list else self.strips
        return [each for strip in named for each in strip.fields if not each.is_value]

    @cached_property
    def words(self) -> Text:
        """The column that names the class."""
        return join(each.text for each in self.labels if self._names_the_class(each))

    @property
    def name(self) -> str:
        name = _SCHEDULES_FOLLOW.split(self.words.plain)[0].strip(" *:")
        return name.title() if name.isupper() else name

    @cached_property
    def schedules(self) -> tuple[str, ...]:
        listed = _SCHEDULES_FOLLOW.split(self.words.plain, maxsplit=1)[1:]
        beside = join(each.text for each in self.labels if not self._names_the_class(each))
        return schedule_codes(" ".join([*listed, beside.plain]))

    @property
    def multiplier(self) -> Decimal | None:
        found = (strip.text.search(MULTIPLIER) for strip in self.strips)
        return next((Decimal(match[1]) for match in found if match), None)

    @property
    def runs_on(self) -> bool:
        """Whether the lines so far leave its prices or its list of schedules still to come."""
        labels = [f.text for strip in self.strips for f in strip.fields if not f.is_value]
        priced = any(map(amounts_in, self.strips))
        return not priced or any(text.search(r"(?:[,&:-]|\band)$") for text in labels[-1:])

    def _names_the_class(self, label: Field) -> bool:
        return self.is_a_list or label.overlap(self.labels[0]) > 0


def amounts_in(strip: Strip) -> list[Field]:
    """The fields with amounts. In a table's wrapped row the first field can be one."""
    return [each for each in strip.fields if each.is_value and each.figures]


def find_classes(strips: list[Strip]) -> list[ClassRows]:
    found: list[ClassRows] = []
    heads: list[tuple[Field, ...]] = []
    captions: list[Text] = []
    current: ClassRows | None = None
    early: list[Strip] = []
    for strip in strips:
        words, alone = strip.text.plain, len(strip.fields) == 1
        prose = alone and (len(words) > _LONGEST_CAPTION or words[0] == "*")
        named = _CLASS.match(words) and not (prose and strip.line.table is None)
        if named or (current and _is_like(current.strips[0], strip)):
            current, early = ClassRows(heads, captions, [strip, *early]), []
            found.append(current)
        elif alone and _OPEN_LIST.fullmatch(words) and not (current and current.runs_on):
            early.append(strip)  # A class's name can stand beside the middle of its schedules.
        elif prose or (alone and words.endswith(".")):
            current, heads, captions = None, [], []
        elif alone and not strip.is_priced and strip.text.search(r"¢|\$|cents|dollars"):
            current, captions = None, [strip.text]
        elif current:
            current.strips.append(strip)
        elif not strip.is_priced:
            heads = [*heads, strip.fields]
    return [each for each in found if each.rows and each.labels]


def _is_like(row: Strip, strip: Strip) -> bool:
    """A row with a name, schedules and prices, under another such, is a class whatever its name."""
    return all(
        amounts_in(each) and sum(not cell.is_value for cell in each.fields[:2]) == 2
        for each in (row, strip)
    )
