"""Writes out the other version of a redline that lost its marks, given one version's text."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from extract.lines import around, cite, placed, tabbed, with_spans
from extract.redline.align import Match, align_figures
from extract.redline.tokens import Token, tokenise
from extract.redline.wording import compare_words
from ingest.document import Line, Span
from tariffs.schema import Finding

_LOST = "the redline does not show what this figure is in this version, so it is the other's"


class Edit(NamedTuple):
    row: int
    start: int
    end: int
    text: str
    doubt: str | None = None


@dataclass
class Change:
    """One figure of the known version, and what the redline makes it in the other."""

    known: Token
    run: Sequence[Token]
    text: str
    negative: bool
    doubt: str | None

    @property
    def differs(self) -> bool:
        return (self.text, self.negative) != (self.known.text, self.known.negative)


class Derivation:
    def __init__(self, known: Sequence[Line], redline: Sequence[Line], *, older: bool) -> None:
        """`older` says that the version to derive is the old one."""
        self._known, self._redline = known, redline
        (our_words, ours), (their_words, theirs) = tokenise(known), tokenise(redline)
        ours, self._mended = _mended(ours, {token.text for token in theirs})
        self.wording = compare_words(our_words, their_words)
        matches = align_figures(ours, theirs, first=older)
        self.changes = [_change(match, ours, theirs, redline) for match in matches]
        matched = {match.known for match in matches}
        used = {index for match in matches for index in range(match.start, match.end)}
        self.lost = [t for index, t in enumerate(ours) if index not in matched and t.decimal]
        """The known version's figures that the redline lacks."""
        self.disputed = [*self.lost, *self._mended]
        """Those, and the ones that the redline shows to be damaged in the known version."""
        self._strays = [
            t for index, t in enumerate(theirs) if index not in used and "." in t.text[:-1]
        ]
        # A whole number is in doubt only where the redline has another in its very place.
        places = {(t.before, t.after) for index, t in enumerate(theirs) if index not in used}
        self._garbled = [
            t
            for index, t in enumerate(ours)
            if index not in matched and not t.decimal and (t.before, t.after) in places
        ]

    def mended_lines(self) -> tuple[Line, ...]:
        """The known version, with the figures that the redline has whole."""
        return tuple(
            _edited(self._known, [Edit(t.row, t.start, t.end, t.text) for t in self._mended])
        )

    def in_known_lines(self) -> tuple[Line, ...]:
        """The known version's own lines with the other's values put in, cited to the redline.

        Both versions then have one structure, however the converter damaged the redline's.
        """
        changed = [change.known for change in self.changes if change.differs or change.doubt]
        changed += self.lost
        edits = [Edit(t.row, t.start, t.end, t.text, _LOST) for t in self.lost]
        edits += [Edit(t.row, t.start, t.end, t.text) for t in self._mended if t not in changed]
        edits += [_signed(c, [c.known]) for c in self.changes if c.differs or c.doubt]
        edits += [_reworded([s.known], s.other, self._known) for s in self.wording.swaps]
        rows = dict(self.wording.rows)
        for change in sorted(
            self.changes, key=lambda c: (c.differs, c.known.decimal, -c.known.start)
        ):
            if change.known.decimal or change.known.row not in self.wording.rows:
                rows[change.known.row] = change.run[0].row
        lines, row = [], 0
        for index, line in enumerate(_edited(self._known, edits)):
            row = rows.get(index, row)
            lines.append(line._replace(number=self._redline[row].number))
        return tuple(lines)

    def in_redline_lines(self) -> tuple[Line, ...]:
        """The redline's own lines, with the known version's values taken out."""
        edits = [_signed(c, c.run) for c in self.changes if c.differs or c.doubt or c.run[1:]]
        edits += [_reworded(s.run, s.other, self._redline) for s in self.wording.swaps]
        return tuple(_unstruck(line) for line in _edited(self._redline, edits))

    def findings(self, filing: str) -> Iterator[Finding]:
        """What keeps the derived version from being certain, one finding for a line."""
        said = {
            token.row: f"has the figure {token.text}, which matches nothing in the other version"
            for token in self._strays[::-1]
        }
        for run in self.wording.extras:
            words = " ".join(word.text for word in run[:12])
            said.setdefault(run[0].row, f"has the words {words!r}, which the other version lacks")
        for token in self._garbled:
            row = self.wording.rows.get(token.row, 0)
            said.setdefault(row, f"has a number that cannot be split against {token.text}")
        for row, fault in sorted(said.items()):
            yield Finding(
                code="redline-unaligned",
                message=f"The redline has lost its marks, and {fault}.",
                action="Compare this version with the filed page; correct it, or accept this.",
                source=cite(self._redline[row], filing),
            )


def _mended(figures: Sequence[Token], whole: set[str]) -> tuple[list[Token], list[Token]]:
    """Joins a price that a converter broke, as in `4.1: 5`, where the redline has it in one."""
    result: list[Token] = []
    joined: list[Token] = []
    for token in figures:
        last = result[-1] if result and result[-1].row == token.row else None
        broken = last and last.text[-2:-1] == "." and token.start - last.end <= 2
        if last and broken and token.text.isdigit() and last.text + token.text in whole:
            result[-1] = last._replace(text=last.text + token.text, end=token.end)
            joined.append(result[-1])
        else:
            result.append(token)
    return result, joined


def _change(
    match: Match, ours: Sequence[Token], theirs: Sequence[Token], redline: Sequence[Line]
) -> Change:
    known, run = ours[match.known], theirs[match.start : match.end]
    # A converter's doubt is about the marks, which the alignment replaces. OCR's is about digits.
    scanned = redline[run[0].row].page is not None
    doubt = next((token.doubt for token in run if token.doubt and scanned), None)
    if match.other and match.other.rival:
        doubt = f"the redline's fused figure could also be read as {match.other.rival}"
    negative = match.negative if known.decimal and match.other else known.negative
    return Change(known, run, match.other.text if match.other else known.text, negative, doubt)


def _signed(change: Change, run: Sequence[Token]) -> Edit:
    """Puts the change's figure in place of a run, with the run's signs if those are right."""
    first, last = run[0], run[-1]
    if len(run) == 1 and first.negative == change.negative and bool(first.sign) == first.negative:
        return Edit(first.row, first.start, last.end, change.text, change.doubt)
    own = first.sign if first.negative or any(token.close for token in run) else ""
    close = last.close if own or last.sign else ""
    text = "$" * ("$" in own) + change.text + close.rstrip(")")
    if change.negative:
        text = f"({text})" if any(token.close for token in change.run) else f"-{text}"
    return Edit(first.row, first.start - len(own), last.end + len(close), text, change.doubt)


def _reworded(run: Sequence[Token], word: str, lines: Sequence[Line]) -> Edit:
    first = run[0]
    printed = tabbed(lines[first.row])[first.start : first.end]
    cased = word.upper() if printed.isupper() else word if printed.islower() else word.title()
    return Edit(first.row, first.start, run[-1].end, cased)


def _edited(lines: Sequence[Line], edits: Sequence[Edit]) -> Iterator[Line]:
    by_row = defaultdict(list)
    for edit in edits:
        by_row[edit.row].append(edit)
    for row, line in enumerate(lines):
        for edit in sorted(by_row[row], key=lambda edit: -edit.start):
            line = _replaced(line, edit)
        yield line


def _replaced(line: Line, edit: Edit) -> Line:
    """The spans that the edit touches become one."""
    spans = list(placed(line))
    hit = [p for p in spans if p[1] < edit.end and edit.start < p[1] + len(p[2].text)]
    (_, low, first), (_, high, last) = hit[0], hit[-1]
    merged = first._replace(
        text=first.text[: max(edit.start - low, 0)] + edit.text + last.text[edit.end - high :],
        box=around(span.box for _, _, span in hit),
        doubt=edit.doubt or (first.doubt if edit.text in first.text else None),
    )
    results = iter([merged if p == hit[0] else None if p in hit else p[2] for p in spans])
    return with_spans(line, lambda cell: filter(None, [next(results) for _ in cell.spans])) or line


def _unstruck(line: Line) -> Line:
    def plain(span: Span) -> Span:
        return span._replace(struck=False)

    return with_spans(line, lambda cell: map(plain, cell.spans)) or line
