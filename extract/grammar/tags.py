"""Tags the lexicon's phrases in a text, with spaCy's tokenizer and phrase matcher."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from spacy.matcher import PhraseMatcher
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.vocab import Vocab

from extract.grammar.lexicon import MACROS, PATTERNS

_MONTHS = {
    form: number
    for number, name in enumerate(
        "january february march april may june july august september october november "
        "december".split(),
        start=1,
    )
    for form in (name, name[:3])
} | {"sept": 9}
_DAYS = {
    form: index
    for index, stem in enumerate(("mon", "tues", "wednes", "thurs", "fri", "satur", "sun"))
    for form in (f"{stem}day", f"{stem}days", stem[:3])
}
_UNITS = "one two three four five six seven eight nine ten eleven twelve".split()
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()
_NUMBER_WORDS = (
    {word: value for value, word in enumerate(_UNITS, start=1)}
    | {word: 10 * value for value, word in enumerate(_TENS, start=2)}
    | {"fifteen": 15}
)
_PUNCTUATION = r"[^\w\s.,:]|(?<!\d)[,:]|[,:](?!\d)|\.(?!\d)|_"
_IGNORED = frozenset('-().*"')
_NUMBER = re.compile(r"(\d{1,3}(,\d{3})+|\d+)(\.\d+)?|\.\d+")


class Tag(NamedTuple):
    kind: str
    value: str
    start: int
    end: int
    numbers: tuple[Decimal, ...] = ()
    ordinals: tuple[int, ...] = ()
    """The months (from 1) or weekdays (from 0) in it."""


class Tagged:
    def __init__(self, tags: tuple[Tag, ...], loose: tuple[str, ...]) -> None:
        self.tags = tags
        self.loose = loose
        """The words in no tag, in lower case."""
        self.kinds = frozenset(tag.kind for tag in tags)

    def all(self, *kinds: str) -> list[Tag]:
        return [] if self.kinds.isdisjoint(kinds) else [t for t in self.tags if t.kind in kinds]

    def first(self, *kinds: str) -> Tag | None:
        return None if self.kinds.isdisjoint(kinds) else self.all(*kinds)[0]

    def values(self, kind: str) -> list[str]:
        return [*dict.fromkeys(tag.value for tag in self.all(kind))] if kind in self.kinds else []

    def unknown(self, known: Collection[str]) -> list[str]:
        return [word for word in self.loose if word not in known]


@cache
def _normal(word: str) -> str:
    lower = word.lower()
    if lower in _MONTHS and word != "may":
        return "MONTH"
    if lower in _DAYS:
        return "DAY"
    if re.fullmatch(r"\d\d?:\d\d", word):
        return "#:#"
    return "#" if lower in _NUMBER_WORDS or _NUMBER.fullmatch(word) else lower


def _expand(pattern: str) -> Iterator[list[str]]:
    slots = [
        slot.removesuffix("?").split("|") + [""] * slot.endswith("?")
        for slot in pattern.format(**MACROS).split()
    ]
    for choice in product(*slots):
        yield [word for words in choice if words for word in words.split("_")]


class Tagger:
    def __init__(self, own_words: tuple[tuple[str, str], ...]) -> None:
        self._vocab = Vocab()
        self._tokenizer = Tokenizer(
            self._vocab,
            prefix_search=re.compile(f"^(?:{_PUNCTUATION})").search,
            infix_finditer=re.compile(rf"{_PUNCTUATION}|(?<=\d)(?=[A-Za-z])").finditer,
        )
        self._matcher = PhraseMatcher(self._vocab)
        for label, patterns in PATTERNS.items():
            self._add(label, [phrase for pattern in patterns for phrase in _expand(pattern)])
        self._meanings = {own: self._tag(usual).tags for own, usual in own_words}
        for own in self._meanings:
            self._add(f"own:{own}", [[word for word, _ in self._words(own)]])
        self.tag = lru_cache(maxsize=8192)(self._tag)

    def _add(self, label: str, phrases: list[list[str]]) -> None:
        strings = self._vocab.strings
        keys = [[strings.add(_normal(w) if w.islower() else w) for w in p] for p in phrases]
        self._matcher.add(label, keys)  # type: ignore[arg-type]  # Hashes spare a Doc a phrase.

    def _words(self, text: str) -> list[tuple[str, int]]:
        words = ((token.text, token.idx) for token in self._tokenizer(text))
        return [(word, at) for word, at in words if word not in _IGNORED and not word.isspace()]

    def _tag(self, text: str) -> Tagged:
        words = self._words(text)
        doc = Doc(self._vocab, words=[_normal(word) for word, _ in words])
        matches = [(self._vocab.strings[key], a, b) for key, a, b in self._matcher(doc)]
        taken = [False] * len(words)
        tags: list[Tag] = []
        for label, first, last in sorted(matches, key=_precedence):
            if not any(taken[first:last]):
                taken[first:last] = [True] * (last - first)
                tags += self._make(label, words[first:last])
        loose = (word.lower() for (word, _), used in zip(words, taken, strict=True) if not used)
        return Tagged(tuple(sorted(tags, key=lambda tag: tag.start)), tuple(loose))

    def _make(self, label: str, words: list[tuple[str, int]]) -> list[Tag]:
        kind, _, value = label.partition(":")
        start, end = words[0][1], words[-1][1] + len(words[-1][0])
        if kind == "own":
            return [tag._replace(start=start, end=end) for tag in self._meanings[value]]
        lower = [word.lower() for word, _ in words]
        numbers = tuple(
            Decimal(_NUMBER_WORDS.get(word) or word.replace(",", ""))
            for word in lower
            if _normal(word) == "#"
        )
        if kind == "phase":
            value = "three" if lower[0] in ("three", "3", "poly", "polyphase") else "single"
        ordinals = tuple(n for w in lower if (n := _MONTHS.get(w, _DAYS.get(w))) is not None)
        return [Tag(kind, value, start, end, numbers, ordinals)]


def _precedence(match: tuple[str, int, int]) -> tuple[int, bool, int, str]:
    label, first, last = match
    return first - last, not label.startswith("own:"), first, label


@cache
def tagger(own_words: tuple[tuple[str, str], ...] = ()) -> Tagger:
    return Tagger(own_words)


def number_of(tag: Tag) -> Decimal:
    """Its one number: `thirty (30)` and `seventy-five` each spell one."""
    first, *rest = tag.numbers
    spelt_in_two = len(rest) == 1 and first >= 20 and first % 10 == 0 and rest[0] < 10
    return first + rest[0] if spelt_in_two else tag.numbers[-1]
