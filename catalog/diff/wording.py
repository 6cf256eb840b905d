"""Whether two wordings name the same thing."""

import re
from difflib import SequenceMatcher

_FILLER = frozenset(
    {"and", "charge", "each", "fixture", "for", "monthly", "of", "per", "rate", "the", "unit"}
)
_CONTRARY = frozenset({"except", "excluding", "no", "non", "not", "off", "without"})
_SHORTEST_MISSPELT = 5


def _words(text: str) -> frozenset[str]:
    """The words that carry meaning, in lower case and singular, with `9,500` as `9500`."""
    words = re.findall(r"\d+(?:\.\d+)?|[a-z]+", re.sub(r"(?<=\d),(?=\d)", "", text.lower()))
    singular = (word.removesuffix("s") if len(word) > 3 else word for word in words)
    return frozenset(singular) - _FILLER


def same_thing(old: str, new: str, *, corroborated: bool) -> bool:
    """Order, filler and a slip of one letter make no difference; a number or another word does.

    With `corroborated`, as by an unchanged price, one wording may say more than the other.
    """
    if _numbers(old) != _numbers(new):
        return False
    before, after = _words(old), _words(new)
    lost = {word for word in before - after if not _misspelt(word, after - before)}
    gained = {word for word in after - before if not _misspelt(word, before - after)}
    if before and not lost and not gained:
        return True
    one_sided = not (lost and gained) and bool(before & after)
    return corroborated and one_sided and not (lost | gained) & _CONTRARY


def _numbers(text: str) -> list[str]:
    return re.findall(r"\d+", re.sub(r"(?<=\d),(?=\d)", "", text))


def _misspelt(word: str, others: frozenset[str]) -> bool:
    return len(word) >= _SHORTEST_MISSPELT and any(_one_apart(word, other) for other in others)


def _one_apart(word: str, other: str) -> bool:
    shared = sum(block.size for block in SequenceMatcher(None, word, other).get_matching_blocks())
    return word.isalpha() and max(len(word), len(other)) - shared <= 1
