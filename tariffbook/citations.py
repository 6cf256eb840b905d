"""Confirms each price by reading its cited box or line again in the stored filing.

The figure is parsed here afresh, not by the grammar, so that one mistake cannot confirm itself.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from catalog.derive.corrections import CORRECTED
from catalog.snapshot import Snapshot
from catalog.verify import Fault
from ingest.document import Line, Span
from ingest.errors import ReadError
from tariffs.schema import Charge, Origin, Record, Source

_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?|\.\d+")
_PRICE = re.compile(r"\d*\.\d+")
_LINES_RUN_ON = 4
_POWERS = (("mill", -3), ("¢|c(?!r)", -2), (r"\$", 0))


class _Claim(NamedTuple):
    """That a place in a filing prints a price."""

    ref: str
    price: Decimal
    source: Source
    side: str
    waits: bool


class _Place(NamedTuple):
    words: str
    fused: bool
    """It holds both sides of a redline, with nothing to tell them apart."""


def figure_is(figure: str, price: Decimal) -> bool:
    """A credit may be printed unsigned, and a table's figures without their currency."""
    number = _NUMBER.search(figure)
    if number is None:
        return price == 0
    if price > 0 and re.search(r"[-(]", figure[: number.start()]):
        return False
    shown = [power for sign, power in _POWERS if re.search(sign, figure, re.IGNORECASE)]
    printed = Decimal(number[0].replace(",", ""))
    return abs(price) in {printed.scaleb(power) for power in shown[:1] or (0, -2, -3)}


def _holds(place: _Place, figure: str) -> bool:
    number = _NUMBER.search(figure)
    if number is None:
        return "".join(figure.split()).lower() in "".join(place.words.split()).lower()
    if place.fused:
        rest = iter(place.words)
        return all(character in rest for character in number[0])
    digits = " ?".join(map(re.escape, number[0]))
    return re.search(rf"(?<!\d)(?<!\d[.,]){digits}(?![.,]?\d)", place.words) is not None


def _printed(line: Line) -> str:
    """A footnote's number gives way to a star, so that it is no digit of any figure."""
    return " ".join("".join(map(_span_text, cell.spans)).strip() for cell in line.cells)


def _span_text(span: Span) -> str:
    return " " * span.spaced + (re.sub(r"\d+", "*", span.text) if span.raised else span.text)


def _text_place(lines: Mapping[int, str], claim: _Claim) -> _Place:
    """The cited line, or a next one where a redline's quote begins on it and runs on."""
    number, figure = claim.source.line or 0, claim.source.figure or ""
    cited = _Place(lines.get(number, ""), claim.side != "clean")
    if cited.fused and figure and not _holds(cited, figure):
        earlier = _PRICE.findall(claim.source.quote.partition(figure)[0])
        if earlier and _holds(cited, earlier[0]):
            following = (lines.get(number + n, "") for n in range(1, _LINES_RUN_ON + 1))
            return next(
                (p for words in following if _holds(p := _Place(words, True), figure)), cited
            )
    return cited


class Citations:
    """Takes records one at a time, then opens each filing once."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._claims: dict[str, list[_Claim]] = defaultdict(list)
        self.counts = Counter({"confirmed": 0, "scanned": 0, "entered": 0})
        self.faults: list[Fault] = []
        self.notes: list[Fault] = []
        """Failures on records that wait for review in any case."""

    def take(self, record: Record) -> None:
        entered = {finding.source for finding in record.findings if finding.code == CORRECTED}
        for _, charge in record.prices():
            origin = _origin(record, charge)
            if charge.source in entered:
                self.counts["entered"] += 1
            elif origin.medium == "scan":
                self.counts["scanned"] += 1
            else:
                price = _printed_price(record, charge)
                claim = _Claim(record.ref, price, charge.source, origin.side, record.needs_review)
                self._claims[charge.source.filing].append(claim)

    def check(self, intact: set[str], track: Callable[[list[str]], Iterable[str]] = iter) -> None:
        """`intact` names the filings that have their hashes; `track` can show progress."""
        for sha256 in track(sorted(self._claims)):
            claims = self._claims[sha256]
            if sha256 not in intact:
                self._fail(claims[0], f"its filing {sha256[:12]} is missing or damaged")
                continue
            try:
                for claim, place in zip(claims, self._places(sha256, claims), strict=True):
                    self._judge(claim, place)
            except ReadError as error:
                self._fail(claims[0], f"its filing cannot be read again ({error})")

    def _places(self, sha256: str, claims: list[_Claim]) -> Iterator[_Place | None]:
        """None for a place that only OCR can read."""
        filing, data = self._snapshot.find_filing(sha256), self._snapshot.filing_bytes(sha256)
        if filing.medium == "text":
            from ingest.read import read_document

            lines: dict[int, str] = defaultdict(str)
            for page in read_document(data, filing.name).pages:
                for line in page.lines:
                    lines[line.number or 0] += f"{_printed(line)}  "
            yield from (_text_place(lines, claim) for claim in claims)
            return
        from ingest.reread import words_in_boxes

        boxes = [(c.source.page or 1, c.source.box or (0, 0, 0, 0)) for c in claims]
        for claim, found in zip(claims, words_in_boxes(data, boxes, filing.name), strict=True):
            words = found.old if claim.side == "redline-old" else found.new
            fused = claim.side != "clean" and not found.struck
            yield None if found.scanned else _Place(words, fused)

    def _judge(self, claim: _Claim, place: _Place | None) -> None:
        figure = claim.source.figure
        if figure is None or not figure_is(figure, claim.price):
            self._fail(claim, f"the cited figure is {figure or 'missing'}")
        elif place is None:
            self.counts["scanned"] += 1
        elif _holds(place, figure):
            self.counts["confirmed"] += 1
        else:
            self._fail(claim, f"the filing has {place.words.strip()[:80]!r} there, not {figure}")

    def _fail(self, claim: _Claim, why: str) -> None:
        message = (
            f"the price {claim.price:f}, cited at {claim.source.place}, is not confirmed: {why}. "
            "Check the sheet, then correct it with `tariffbook review` or run `reextract`."
        )
        (self.notes if claim.waits else self.faults).append(Fault("citation", claim.ref, message))


def _printed_price(record: Record, charge: Charge) -> Decimal:
    """`$678.31 for the first 50 kW` is a monthly sum and a free block, which cites that sum."""
    if charge.price or not any(block.up_to and not block.over for block in charge.blocks):
        return charge.price
    sums = (c for c in record.charges if c.source == charge.source and c.quantity == "month")
    return next(sums, charge).price


def _origin(record: Record, charge: Charge) -> Origin:
    """The copy that a price was read from."""
    source = charge.source
    place = source.page or source.line or 0
    around = (o for o in record.origins if o.filing == source.filing and o.first <= place <= o.last)
    return next(around, record.origins[0])
