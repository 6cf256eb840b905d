"""Finds each figure of a known version in a redline that lost its marks.

A figure is there either unchanged, or fused with what it is in the other version. Of all such
matches, the best set that keeps both copies in order is taken; what remains may then match out of
order, since a converter can flatten the same columns differently in two copies.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extract.redline.fused import Half, is_plausible, other_figure
from extract.redline.tokens import Token

_MOST_FRAGMENTS = 5


class Match(NamedTuple):
    known: int
    start: int
    end: int
    """The redline's figures from `start` up to `end` are this one's fragments."""
    score: int
    other: Half | None = None
    """What it is in the other version, where that differs."""
    negative: bool = False


def align_figures(known: Sequence[Token], redline: Sequence[Token], *, first: bool) -> list[Match]:
    """`first` says that the other version's digits usually come first, as an old one's do."""
    runs = _runs(redline)
    readings: dict[str, list[tuple[str, Half | None]]] = {}
    candidates = []
    for index, figure in enumerate(known):
        if figure.text not in readings:
            readings[figure.text] = list(_readings(figure.text, runs, first))
        for fused, other in readings[figure.text]:
            for start, end in runs[fused]:
                if score := _score(figure, redline[start:end], other):
                    negative = _is_negative(figure, redline[start:end], other)
                    candidates.append(Match(index, start, end, score, other, negative))
    chosen = _best_in_order(candidates, len(redline))
    return sorted(chosen + _out_of_order(candidates, chosen, known))


def _runs(redline: Sequence[Token]) -> dict[str, list[tuple[int, int]]]:
    """Where each text can be made of neighbouring figures."""
    runs = defaultdict(list)
    for start in range(len(redline)):
        text = ""
        for end in range(start, min(start + _MOST_FRAGMENTS, len(redline))):
            if end > start and not redline[end].joins:
                break
            text += redline[end].text
            runs[text].append((start, end + 1))
            text += redline[end].point
    return dict(runs)


def _readings(
    known: str, runs: dict[str, list[tuple[int, int]]], first: bool
) -> Iterator[tuple[str, Half | None]]:
    for fused in runs:
        if fused == known:
            yield fused, None
        elif len(fused) > len(known) and _holds(fused, known):
            other = other_figure(fused, known, first=first)
            if other:
                yield fused, other


def _holds(fused: str, known: str) -> bool:
    rest = iter(fused)
    return all(character in rest for character in known)


def _score(figure: Token, run: Sequence[Token], other: Half | None) -> int:
    context = (figure.before == run[0].before) + (figure.after == run[-1].after)
    if figure.decimal:
        if other is None:
            return 10 + 3 * context
        plausible = is_plausible(other.text, figure.text)
        if not (plausible or context or run[0].struck):
            return 0
        # Two fragments with decimal points are surely both prices; a lone digit may be a stray.
        both = sum("." in token.text for token in run) > 1
        return 10 + 3 * context + 3 * both + (len(run) if plausible else -1)
    if other is None:
        return 4 + context if len(run) == 1 or context == 2 else 0
    if not figure.text.replace(",", "").isdigit():
        return 6 + context if context else 0
    # Whole numbers also label and count, so one has changed only between the very same words.
    sound = context == 2 and is_plausible(other.text, figure.text) and other.text != figure.text
    parts = sorted(token.text for token in run)
    return 7 if sound and (len(run) == 1 or parts == sorted((other.text, figure.text))) else 0


def _is_negative(figure: Token, run: Sequence[Token], other: Half | None) -> bool:
    """The other version's sign. One before the whole run is shared, or is the first half's."""
    leading = run[0].sign.startswith(("-", "−")) or bool(
        run[0].sign and any(token.close for token in run)
    )
    later = any(token.negative and token.text.startswith(("0.", ".")) for token in run[1:]) or any(
        token.negative and token.decimal and (token.close or figure.negative) for token in run[1:]
    )
    if other is None:
        return leading
    if other.first or not figure.negative:
        return leading or (later and not figure.negative)
    # The known half comes first and has the leading sign, which a whole figure after it lacks.
    return later or (len(run) == 1 and run[0].text.count(".") == 1 and leading)


def _best_in_order(candidates: Sequence[Match], length: int) -> list[Match]:
    """The heaviest chain, by a Fenwick tree of the best chain that ends before each figure."""
    tree = [(0, -1)] * (length + 1)
    links: list[int] = []
    pending: list[tuple[int, tuple[int, int]]] = []

    def best_before(position: int) -> tuple[int, int]:
        best = (0, -1)
        while position:
            best = max(best, tree[position])
            position &= position - 1
        return best

    def settle() -> None:
        for position, chain in pending:
            while position <= length:
                tree[position] = max(tree[position], chain)
                position += position & -position
        pending.clear()

    for number, match in enumerate(candidates):
        if number and match.known != candidates[number - 1].known:
            settle()
        score, link = best_before(match.start)
        links.append(link)
        pending.append((match.end, (score + match.score, number)))
    settle()
    chain, number = [], best_before(length)[1]
    while number >= 0:
        chain.append(candidates[number])
        number = links[number]
    return chain


def _out_of_order(
    candidates: Sequence[Match], chosen: Sequence[Match], known: Sequence[Token]
) -> list[Match]:
    matched = {match.known for match in chosen}
    used = {index for match in chosen for index in range(match.start, match.end)}
    found = []
    for match in sorted(candidates, key=lambda match: -match.score):
        fragments = set(range(match.start, match.end))
        sound = known[match.known].decimal or match.other is None
        if sound and match.known not in matched and not fragments & used:
            matched.add(match.known)
            used |= fragments
            found.append(match)
    return found
