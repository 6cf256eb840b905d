"""Takes a fused value apart, given one of its two halves.

`11.41612.811` with `12.811` leaves `11.416`. A redline often replaces only some digits, so
`13.5143` with `13.43` leaves `13.51`, and it may put the new digits first.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import NamedTuple

_NUMBER = re.compile(r"(?:0|[1-9]\d*|[1-9]\d{0,2}(?:,\d{3})+)?(?:\.\d+)?")
_LONGEST = 40
# A price seldom moves by more than this factor, so a reading beyond it yields to one within it.
_PLAUSIBLE = 3


class Half(NamedTuple):
    text: str
    first: bool
    """Whether its own digits stand before those of the known half."""
    rival: str | None = None
    """Another reading that is as good."""


def halves(fused: str, known: str) -> Iterator[Half]:
    """Each text that would give `fused` if one stretch of it were replaced to give `known`."""
    extra = len(fused) - len(known)
    if extra <= 0 or len(fused) > _LONGEST:
        return
    for start in range(len(known) + 1):
        if not fused.startswith(known[:start]):
            return
        for end in range(len(known), start - 1, -1):
            if not fused.endswith(known[end:]):
                break
            own, both = known[start:end], fused[start : end + extra]
            if both.endswith(own):
                yield Half(known[:start] + both[:extra] + known[end:], True)
            if both.startswith(own):
                yield Half(known[:start] + both[-extra:] + known[end:], False)


def other_figure(fused: str, known: str, *, first: bool) -> Half | None:
    """The likeliest other half of a figure. `first` is where the other half usually stands."""
    if separator := next((mark for mark in "/:" if mark in known), None):
        return _other_by_fields(fused, known, separator, first)
    if not _NUMBER.fullmatch(known):
        return None
    readings = [half for half in halves(fused, known) if _has_shape(half.text, fused, known)]
    if not readings:
        return None

    def unlikeliness(half: Half) -> tuple[bool, ...]:
        unlike = _decimals(half.text) != _decimals(known)
        return unlike, not is_plausible(half.text, known), half.first != first, half.text == known

    best = min(readings, key=lambda half: (unlikeliness(half), _distance(half.text, known)))
    rivals = (h.text for h in readings if unlikeliness(h) == unlikeliness(best))
    return best._replace(rival=next((text for text in rivals if text != best.text), None))


def is_plausible(figure: str, known: str) -> bool:
    low, high = sorted(map(_value, (figure, known)))
    return high <= low * _PLAUSIBLE


def _has_shape(text: str, fused: str, known: str) -> bool:
    """Only a figure that was replaced whole may change its number of decimals."""
    if not _NUMBER.fullmatch(text) or ("." in text) != ("." in known):
        return False
    return _decimals(text) == _decimals(known) or fused in (text + known, known + text)


def _other_by_fields(fused: str, known: str, separator: str, first: bool) -> Half | None:
    """A date or a time of day, replaced whole or in any of its fields."""
    ours, theirs = fused.split(separator), known.split(separator)
    shape = r"\d\d?:[0-5]\d" if separator == ":" else r"(?:0?\d|1[0-2])/[0-3]?\d/(?:\d\d){1,2}"
    if len(ours) == len(theirs):
        fields = [other_fields(*pair) for pair in zip(ours, theirs, strict=True)]
        readings = [separator.join(parts) for parts in product(*fields)]
    else:
        readings = [half.text for half in halves(fused, known)]
    last = len(theirs[-1])
    valid = (r for r in readings if re.fullmatch(shape, r) and len(r.split(separator)[-1]) == last)
    return next((Half(text, first) for text in valid), None)


def other_fields(fused: str, known: str) -> list[str]:
    """What one field of a date may have been, a whole replacement first."""
    if fused == known:
        return [known]
    return sorted({half.text for half in halves(fused, known)}, key=lambda text: (len(text), text))


def _decimals(text: str) -> int:
    return len(text.partition(".")[2])


def _value(text: str) -> Decimal:
    return Decimal(text.replace(",", ""))


def _distance(figure: str, known: str) -> Decimal:
    return abs(_value(figure) - _value(known))
