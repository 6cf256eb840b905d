"""Finds clauses in a sheet's running words, however its lines and paragraphs were broken.

A pattern is a regular expression over words with one space between them. Case, possessives, list
marks and most punctuation are gone, and numbers are in digits. `<name>` is a number, `<$name>` an
amount of money, `@word` that word or a synonym, and `~` a few words that carry no weight. A figure
or a weighty word that no pattern took, in a sentence that one did, is a finding.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import accumulate, groupby
from typing import Any

from extract.grammar.draft import Draft
from extract.grammar.mentions import Mention
from extract.grammar.provisions.synonyms import SYNONYMS
from extract.grammar.text import Text, join
from tariffs.schema import Charge, Source

_MOST_IDLE_WORDS = 14
_NOT_UNDERSTOOD = "These words may change a bill, and were not understood"
_WORD = re.compile(
    r"(?P<dropped>\(\w\)|'s\b)|\d+(?:,\d{3})*(?:\.\d+)?|\.\d+|[A-Za-z]+|[$¢%=+×÷Σ]|(?<= )-(?= )"
)
_CARDINALS = "one two three four five six seven eight nine ten eleven twelve"
_ORDINALS = "1st second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_SPELT = {
    word: str(number)
    for words in (_CARDINALS, _ORDINALS)
    for number, word in enumerate(words.split(), 1)
} | {"fifteen": "15", "thirty": "30", "sixty": "60", "×": "x", "percent": "%"}
_WEIGHTY = re.compile(
    "not|no|never|except|unless|only|if|when|whenever|until|provided|but|without|less|more"
    "|greater|higher|lower|smaller|larger|least|plus|minus|times|twice|half|double[ds]?"
    "|exclud(?:es?|ed|ing)|multiplied|divided|reduced|increased|waived|over|under|exceeds?"
    "|excess|average|lowest|summer|winter|peak|(?:non)?residential|commercial|industrial"
    "|week(?:day|end)s?|holidays?|[a-z]{3,6}days?|annual|year|january|february|march|april|june"
    "|july|august|(?:septem|octo|novem|decem)ber"
)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    number = r"(?P<\1>[\\d.,]*\\d)"
    pattern = re.sub(r"<\$(\w+)>", rf"(?:\\$ )?{number}(?: ¢| cents)?", pattern)
    pattern = re.sub(r"(?<!\?P)<(\w+)>", number, pattern)
    pattern = re.sub(r"@(\w+)", lambda word: f"(?:{SYNONYMS[word[1]]})", pattern)
    # Weighty words are kept in capitals, so a gap of small letters cannot swallow one.
    pattern = pattern.replace("~ ", f"(?-i:[a-z]+ ){{0,{_MOST_IDLE_WORDS}}}?")
    return re.compile(f" (?:{pattern})(?= )", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class _Word:
    spelling: str
    sentence: int
    start: int
    end: int


@dataclass(frozen=True)
class Clause:
    wording: "Wording"
    match: re.Match[str]

    def __getitem__(self, group: str) -> str:
        """A group's words, in small letters; empty where it took no part."""
        return (self.match[group] or "").lower()

    def printed(self, group: int | str = 0) -> Text:
        return self.wording.printed(*self.match.span(group))

    @property
    def source(self) -> Source:
        return self.wording.draft.source(self.printed())

    def number(self, group: str) -> Decimal:
        return Decimal(self[group].replace(",", ""))

    def share(self, group: str) -> Decimal:
        return self.number(group).scaleb(-2)

    def mention(self, group: str = "price") -> Mention | None:
        """The amount, unless it was read already or shows no currency."""
        found = self.wording.draft.unread(self.printed(group))
        return next((each for each in found if each.figure.in_dollars is not None), None)

    def price(self, group: str = "price", *, credit: bool = False, **fields: Any) -> list[Charge]:
        """The amount as a charge. One that cannot be read is left for the accounting to report."""
        mention = self.mention(group)
        if mention is None or (dollars := mention.figure.in_dollars) is None:
            return []
        return [self.wording.draft.price(mention, -abs(dollars) if credit else dollars, **fields)]


class Wording:
    """The words of some sentences of one sheet, and which of them the patterns have taken."""

    def __init__(self, draft: Draft, sentences: list[Text] | None = None) -> None:
        self.draft = draft
        self._sentences = sentences or [s for p in draft.passages for s in p.text.sentences()]
        self._words = [
            word for index, each in enumerate(self._sentences) for word in _words(each, index)
        ]
        self._plain = f" {' '.join(word.spelling for word in self._words)} "
        self._starts = [*accumulate((len(word.spelling) + 1 for word in self._words), initial=0)]
        self._taken: set[int] = set()
        self._lacking: list[str] = []

    def _places(self, start: int, end: int) -> range:
        return range(bisect_right(self._starts, start) - 1, bisect_right(self._starts, end - 1))

    def printed(self, start: int, end: int) -> Text:
        return self._text([self._words[place] for place in self._places(start, end)])

    def _text(self, words: list[_Word]) -> Text:
        runs = ([*run] for _, run in groupby(words, lambda word: word.sentence))
        return join(self._sentences[run[0].sentence].cut(run[0].start, run[-1].end) for run in runs)

    def every(self, pattern: str) -> Iterator[Clause]:
        """Take each match that no earlier pattern took."""
        for match in _compiled(pattern).finditer(self._plain):
            places = self._places(*match.span())
            if not self._taken.issuperset(places):
                self._taken.update(places)
                yield Clause(self, match)

    def take(self, pattern: str) -> Clause | None:
        return next(self.every(pattern), None)

    def need(self, what: str, pattern: str) -> Clause | None:
        """A clause that the rule depends on. `close` reports it if the sheet has none."""
        clause = self.take(pattern)
        if clause is None:
            self.lacks(what)
        return clause

    def lacks(self, what: str) -> None:
        self._lacking.append(what)

    def allow(self, *patterns: str) -> None:
        """Take words that restate the rule, or leave the bill as it is computed."""
        for pattern in patterns:
            for _ in self.every(pattern):
                pass

    def close(self, subject: Clause, watch: str = "") -> None:
        """Claim the sentences that were taken, and report what is lacking or left over in them.

        `watch` has the terms of the rule's optional clauses. Any other sentence that uses one is
        reported, so that a clause in unknown words is not taken for an absent one.
        """
        if self._lacking:
            message = (
                f"This rule depends on words that were not understood: {'; '.join(self._lacking)}."
            )
            self.draft.report("unread-clause", message, subject.printed())
            self._lacking = []
        touched = {self._words[place].sentence for place in self._taken}
        for index, members in groupby(enumerate(self._words), lambda pair: pair[1].sentence):
            if index in touched:
                self._close_sentence(self._sentences[index], [*members])
        if watch:
            self.watch(watch)

    def watch(self, terms: str) -> None:
        for match in _compiled(terms).finditer(self._plain):
            sentence = self._sentences[self._words[self._places(*match.span())[0]].sentence]
            if not self.draft.is_claimed(sentence):
                self.draft.report("unread-clause", f"{_NOT_UNDERSTOOD}.", sentence)

    def _close_sentence(self, sentence: Text, members: list[tuple[int, _Word]]) -> None:
        self.draft.claim(sentence)
        for is_taken, run in groupby(members, lambda pair: pair[0] in self._taken):
            words = [word for _, word in run if word.spelling != "."]
            idle = all(word.spelling.isalpha() and word.spelling.islower() for word in words)
            if not is_taken and (not idle or len(words) > _MOST_IDLE_WORDS):
                stray = self._text(words).plain[:200]
                message = f'{_NOT_UNDERSTOOD}: "{stray}".'
                self.draft.report("unread-clause", message, sentence)


def _words(sentence: Text, index: int) -> Iterator[_Word]:
    last = ""
    for match in _WORD.finditer(sentence.plain):
        lower = match[0].lower()
        spelling = lower.upper() if _WEIGHTY.fullmatch(lower) else _SPELT.get(lower, lower)
        repeats = last in _SPELT and _SPELT[last] == match[0]  # "thirty (30)"
        if not (match["dropped"] or repeats):
            yield _Word(spelling, index, *match.span())
        last = lower
    if sentence.plain.endswith(".") and not sentence.plain.endswith(".m."):
        yield _Word(".", index, len(sentence.plain) - 1, len(sentence.plain))


def speaks_of(draft: Draft, *cues: str) -> bool:
    return any(draft.sentences(*cues))
