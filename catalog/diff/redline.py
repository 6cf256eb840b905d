"""A redline of the sheets' text. Its unit is the whole word, so it never splits a number."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from diff_match_patch import diff_match_patch

from catalog.diff.model import Run, SectionChange
from tariffs.schema import Section

Kind = Literal["same", "removed", "added"]
_Line = tuple[str, ...]
# A figure keeps a sign that is set apart from it, and a word that was broken at a hyphen is one.
_WORD = re.compile(r"(?:\$ (?=[\d.]))?(?:\S*\w- (?=\w))?\S+(?:(?<=\d) [¢%]\S*)?")
_ALIKE = 0.4
_LONGEST_STRAY = 2
_SHORTEST_REWRITE = 3


class _Word(NamedTuple):
    text: str
    ends_line: bool

    @property
    def letters(self) -> str:
        return self.text.replace(" ", "")


class _Stretch(NamedTuple):
    """Items that stayed the same, or old items that gave way to new ones."""

    same: bool
    old: slice
    new: slice


def redline_sections(old: Sequence[Section], new: Sequence[Section]) -> list[SectionChange]:
    changes = []
    for before, after in _pair_sections(old, new):
        heading = [run for line in redline(before.heading, after.heading) for run in line]
        lines = redline(before.text, after.text)
        changed = any(run.kind != "same" for line in (heading, *lines) for run in line)
        changes.append(SectionChange(heading=tuple(heading), lines=tuple(lines), changed=changed))
    return changes


def redline(old: str, new: str) -> list[tuple[Run, ...]]:
    """The lines of `new`, with what `old` had instead. Spacing and line breaks are no change."""
    before, after = _lines(old), _lines(new)
    marked: list[tuple[Kind, _Word]] = []
    for stretch in _compare(before, after):
        was, now = before[stretch.old], after[stretch.new]
        marked += _mark_rows(was, now) if len(was) == len(now) else _mark_words(was, now)
    return [
        tuple(
            Run(kind=kind, text=" ".join(text for _, text in words))
            for kind, words in groupby(line, key=lambda word: word[0])
        )
        for line in _break_lines(marked)
    ]


def _lines(text: str) -> list[_Line]:
    return [words for line in text.splitlines() if (words := tuple(_WORD.findall(line)))]


def _mark_rows(old: list[_Line], new: list[_Line]) -> Iterator[tuple[Kind, _Word]]:
    """Where only figures changed, each is compared with the one in its own row and column."""
    for in_place, group in groupby(zip(old, new, strict=True), key=lambda r: _only_figures(*r)):
        was, now = zip(*group, strict=True)
        if not in_place:
            yield from _mark_words(was, now)
            continue
        for before, after in zip(_words(was), _words(now), strict=True):
            if before.letters == after.letters:
                yield "same", after
            else:
                yield from (("removed", before._replace(ends_line=False)), ("added", after))


def _only_figures(old: _Line, new: _Line) -> bool:
    return len(old) == len(new) and all(
        was == now or all(any(map(str.isdigit, word)) for word in (was, now))
        for was, now in zip(old, new, strict=True)
    )


def _words(lines: Sequence[_Line]) -> list[_Word]:
    return [_Word(text, at == len(line)) for line in lines for at, text in enumerate(line, 1)]


def _compare(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[_Stretch]:
    """diff-match-patch compares strings, so each distinct item stands as one character."""
    letters: dict[Hashable, str] = {}
    before, after = (
        "".join(letters.setdefault(item, chr(len(letters))) for item in side) for side in (old, new)
    )
    edits = diff_match_patch().diff_main(before, after, checklines=False)
    stretches, at_old, at_new = [], 0, 0
    for same, group in groupby(edits, key=lambda edit: bool(edit[0] == 0)):
        from_old, from_new = at_old, at_new
        for operation, items in group:
            at_old += len(items) if operation <= 0 else 0
            at_new += len(items) if operation >= 0 else 0
        stretches.append(_Stretch(same, slice(from_old, at_old), slice(from_new, at_new)))
    return stretches


def _mark_words(old: Sequence[_Line], new: Sequence[_Line]) -> Iterator[tuple[Kind, _Word]]:
    before, after = _words(old), _words(new)
    stretches = _compare([word.letters for word in before], [word.letters for word in after])
    for stretch in _without_strays(stretches):
        if stretch.same:
            yield from (("same", word) for word in after[stretch.new])
        else:
            yield from (("removed", word) for word in before[stretch.old])
            yield from (("added", word) for word in after[stretch.new])


def _without_strays(stretches: list[_Stretch]) -> list[_Stretch]:
    """A stray "of the" between two rewritten passages is easier to read as part of them."""
    kept: list[_Stretch] = []
    for stretch in stretches:
        if len(kept) > 1 and _rewrite(stretch) and _rewrite(kept[-2]) and _stray(kept[-1]):
            first = kept[-2]
            old = slice(first.old.start, stretch.old.stop)
            kept[-2:] = [_Stretch(False, old, slice(first.new.start, stretch.new.stop))]
        else:
            kept.append(stretch)
    return kept


def _length(stretch: _Stretch) -> int:
    return int(max(side.stop - side.start for side in (stretch.old, stretch.new)))


def _rewrite(stretch: _Stretch) -> bool:
    return not stretch.same and _length(stretch) >= _SHORTEST_REWRITE


def _stray(stretch: _Stretch) -> bool:
    return _length(stretch) <= _LONGEST_STRAY


def _break_lines(marked: list[tuple[Kind, _Word]]) -> Iterator[list[tuple[Kind, str]]]:
    """Break where the new text does; a removed line keeps a line of its own."""
    line: list[tuple[Kind, str]] = []
    for kind, word in marked:
        line.append((kind, word.text))
        if word.ends_line and (kind != "removed" or all(k == "removed" for k, _ in line)):
            yield line
            line = []
    if line:
        yield line


def _pair_sections(
    old: Sequence[Section], new: Sequence[Section]
) -> Iterator[tuple[Section, Section]]:
    """By heading and in order; under a new heading, by text that is mostly the same."""
    nothing = Section(heading="", text="")
    before, after = ([tuple(s.heading.casefold().split()) for s in side] for side in (old, new))
    for stretch in _compare(before, after):
        if stretch.same:
            yield from zip(old[stretch.old], new[stretch.new], strict=True)
            continue
        waiting = list(old[stretch.old])
        for later in new[stretch.new]:
            place = next((n for n, s in enumerate(waiting) if _alike(s.text, later.text)), None)
            if place is None:
                yield nothing, later
                continue
            yield from ((dropped, nothing) for dropped in waiting[:place])
            yield waiting[place], later
            del waiting[: place + 1]
        yield from ((dropped, nothing) for dropped in waiting)


def _alike(old: str, new: str) -> bool:
    before, after = set(old.split()), set(new.split())
    return len(before & after) >= _ALIKE * len(before | after)
