"""Finds the words that a redline without marks has beyond those of a known version."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from diff_match_patch import diff_match_patch

from extract.redline.tokens import Token

# Words that decide a bill, in kinds within which one replaces another.
_KINDS = (
    {"january", "february", "march", "april", "may", "june"}
    | {"july", "august", "september", "october", "november", "december"},
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"},
    {"two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"}
    | {"fifteen", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"},
    {"summer", "winter"},
    {"weekdays", "weekends"},
    {"greater", "lesser", "less", "more"},
    {"included", "excluded", "including", "excluding"},
)
_DECISIVE = {"not", "holidays"}.union(*_KINDS)
# Fewer words in a row than this are taken for a converter's slips.
_PHRASE = 4


class Swap(NamedTuple):
    known: Token
    run: Sequence[Token]
    other: str


@dataclass
class Wording:
    rows: dict[int, int] = field(default_factory=dict)
    """For a line of the known version, the redline's line that has its first word."""
    swaps: list[Swap] = field(default_factory=list)
    extras: list[Sequence[Token]] = field(default_factory=list)
    """Phrases of the other version alone, whose place in it cannot be told."""
    shared: float = 0
    """The share of the known version's words that the redline has."""


def compare_words(known: Sequence[Token], redline: Sequence[Token]) -> Wording:
    wording = Wording()
    surplus = Counter(word.text for word in redline) - Counter(word.text for word in known)
    everything = "".join(word.text for word in known)
    for same, ours, theirs in _stretches(known, redline):
        if same:
            for mine, its in zip(ours, theirs, strict=True):
                wording.rows.setdefault(known[mine].row, redline[its].row)
            wording.shared += len(ours) / len(known)
        elif swap := _swap(known, ours, redline, theirs):
            wording.swaps.append(swap)
        else:
            run = redline[theirs.start : theirs.stop]
            extra = [word for word in run if word.text in surplus and len(word.text) > 1]
            decisive = any(word.struck or word.text in _DECISIVE for word in extra)
            novel = "".join(word.text for word in run) not in everything
            if decisive or (novel and len({word.text for word in extra}) >= _PHRASE + len(ours)):
                wording.extras.append(run)
    return wording


def _stretches(
    known: Sequence[Token], redline: Sequence[Token]
) -> Iterator[tuple[bool, range, range]]:
    """Whether each stretch is the same in both, and its words in each."""
    letters: dict[str, str] = {}
    ours, theirs = (
        "".join(letters.setdefault(word.text, chr(0x10000 + len(letters))) for word in words)
        for words in (known, redline)
    )
    differ = diff_match_patch()
    differ.Diff_Timeout = 0  # A time limit would make the result depend on the machine.
    left = right = 0
    gap = [0, 0]
    for operation, text in [*differ.diff_main(ours, theirs, False), (0, "")]:
        if operation:
            gap[operation > 0] += len(text)
            continue
        if gap != [0, 0]:
            yield False, range(left, left + gap[0]), range(right, right + gap[1])
        left, right, gap = left + gap[0], right + gap[1], [0, 0]
        yield True, range(left, left + len(text)), range(right, right + len(text))
        left, right = left + len(text), right + len(text)


def _swap(
    known: Sequence[Token], ours: range, redline: Sequence[Token], theirs: range
) -> Swap | None:
    """`JuneJuly`, or `June July`, where the known version has one of the two."""
    if len(theirs) != 1 or len(ours) > 1:
        return None
    word = redline[theirs.start]
    if ours:
        mine = known[ours.start]
        rests = (word.text.removeprefix(mine.text), word.text.removesuffix(mine.text))
        return next((Swap(mine, [word], rest) for rest in rests if _akin(rest, mine.text)), None)
    for step in (0, -1):
        mine_at, beside_at = ours.start + step, theirs.start + (step or 1)
        if 0 <= mine_at < len(known) and 0 <= beside_at < len(redline):
            run = sorted((word, redline[beside_at]), key=lambda token: token.start)
            touching = run[0].row == run[1].row and run[1].start - run[0].end == 1
            if touching and _akin(word.text, known[mine_at].text):
                return Swap(known[mine_at], run, word.text)
    return None


def _akin(one: str, other: str) -> bool:
    return one != other and any(one in kind and other in kind for kind in _KINDS)
