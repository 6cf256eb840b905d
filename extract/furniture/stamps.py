"""Finds the stamps in a line: the phrases of a header or footer, and the values they print."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from extract.furniture.forms import Form, form
from extract.lines import MONEY
from ingest.document import Line

_FILLER = form("{any}")
_GAP = re.compile(r"[\s,;.|]*")


class Stamp(NamedTuple):
    values: dict[str, str]
    text: str
    line: Line
    start: int
    end: int
    rank: int
    """Of its form among the utility's own. All the common forms share the last rank."""
    open_ended: bool


@cache
def common_forms() -> tuple[str, ...]:
    text = Path(__file__).with_name("common.yaml").read_text(encoding="utf-8")
    return tuple(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


class StampReader:
    def __init__(self, templates: Iterable[str]) -> None:
        own = list(dict.fromkeys(templates))
        self._forms = [(rank, form(template)) for rank, template in enumerate(own)]
        self._forms += [(len(own), form(template)) for template in common_forms()]

    def chain(self, line: Line, text: str, start: int = 0) -> list[Stamp]:
        """The stamps that follow one another from `start`."""
        return [_stamp(line, *found) for found in self._matches(text, start)]

    def search(self, line: Line, text: str) -> list[Stamp]:
        """Every stamp that prints a value, wherever in the text it stands."""
        found = [
            (rank, candidate, match)
            for rank, candidate in self._candidates(text)
            if not candidate.open_ended
            for match in candidate.pattern.finditer(text)
            if match[0].strip() and _begins_a_word(match)
        ]
        found.sort(key=lambda item: (item[2].start(), -item[2].end(), item[0]))
        stamps: list[Stamp] = []
        for item in found:
            if not stamps or item[2].start() >= stamps[-1].end:
                stamps.append(_stamp(line, *item))
        return [stamp for stamp in stamps if stamp.values]

    def _candidates(self, text: str) -> list[tuple[int, Form]]:
        lower = text.lower()
        return [(rank, candidate) for rank, candidate in self._forms if candidate.needle in lower]

    def _matches(self, text: str, position: int) -> Iterator[tuple[int, Form, re.Match[str]]]:
        if text[position : position + 1].islower():
            return
        candidates = self._candidates(text[position : position + 600])
        # A stamp never begins in lower case; a sentence that wrapped onto this line does.
        while (position := skip_gap(text, position)) < len(text) and not text[position].islower():
            found = [
                (rank, candidate, match)
                for rank, candidate in candidates
                if (match := candidate.pattern.match(text, position))
                and match[0].strip()
                and not MONEY.search(text, position, match.end() + 1)
            ]
            if not found:
                return
            best = min(found, key=lambda item: (item[1].open_ended, -item[2].end(), item[0]))
            yield best
            position = best[2].end()
            # An open-ended form takes in what no other stamp follows on to explain.
            widest = max(found, key=lambda item: (item[1].open_ended, item[2].end()))
            if widest[1].open_ended and widest[2].end() > position:
                rest = list(self._matches(text, position))
                yield from rest
                position = rest[-1][2].end() if rest else position
                if position < widest[2].end():
                    yield widest[0], _FILLER, _FILLER.pattern.match(text, position) or widest[2]
                    position = widest[2].end()


def _begins_a_word(match: re.Match[str]) -> bool:
    return (
        match[0][0].isspace()
        or not match.string[max(match.start() - 1, 0) : match.start()].isalnum()
    )


def with_superseded(stamps: Sequence[Stamp]) -> list[Stamp]:
    """A revision that follows a bare `Cancels`, on its line or the next, is the one superseded."""
    result = []
    reach = 0
    for stamp in stamps:
        if reach and "leaf" in stamp.values:
            earlier = {"supersedes": stamp.values["revision"]} if "revision" in stamp.values else {}
            stamp, reach = stamp._replace(values=earlier), 0
        reach = 3 if "superseding" in stamp.values else max(reach - 1, 0)
        result.append(stamp)
    return result


def skip_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    end = gap.end() if gap else position
    # The point of `.5¢` is no full stop.
    return (
        end - 1
        if end > position and text[end - 1] == "." and text[end : end + 1].isdigit()
        else end
    )


def _stamp(line: Line, rank: int, source: Form, match: re.Match[str]) -> Stamp:
    text = match[0].strip()
    return Stamp(source.values(match), text, line, *match.span(), rank, source.open_ended)
