"""The riders that a schedule names, and other charges that it calls for and does not price."""

import re
from typing import Literal

from extract.grammar.draft import Draft
from extract.grammar.text import Text, slug
from tariffs.schema import Conditions, RiderUse, Unpriced

_CODE = r"[A-Z]{2,}(?:-\d+)?"
_INCLUDES = (
    r"^the monthly rate(?:, shown above,)? includes (?:.*?set forth in |.*?(?=\bRider))(?P<list>.+)"
)
_ADDED = (
    r"(?:will|shall) be added to the (?:monthly )?bill|(?:will|shall) apply to (?:all )?service"
)
_FOLLOWING = r"following riders (?:are applicable|apply)|rider increment or decrement must be added"
_LISTED = (
    r"(?:Leaf|Sheet) No\. ?(?P<leaf>[\d.]*\d),? ?(?P<name>[^\d,. ].*?)(?= ?(?:Leaf|Sheet) No|$)"
)
_CREDIT_ELSEWHERE = (
    r"customers participating in .* as stated [io]n the statement of (?P<name>[\w ]+credit)"
)
_REPS_CUES = ("shall include a reps", "shall include an reps", "shall include a ceps")
_UNPRICED = {
    r"(?:subject to|decreased by) (?:all|any) applicable riders": "Applicable riders",
    r"supply service charges shall be set according to the market": "Electricity supply",
}


def read_riders(draft: Draft) -> None:
    for passage, sentence in draft.sentences("rider", "leaf no"):
        if draft.unread(sentence):
            continue
        if included := sentence.search(_INCLUDES):
            _read_included(draft, sentence, sentence.part(included, "list"))
            draft.claim(*(each.text for each in passage.below()))
        elif sentence.search(_FOLLOWING):
            draft.claim(sentence)
        elif sentence.search(_ADDED) and sentence.search(r"\brider\b"):
            _read_named(draft, sentence, "added")
        elif sentence.search(r"\brider is applicable .* and is included in the"):
            _read_named(draft, sentence, "included")
    for passage in draft.passages:
        if passage.topic == "riders" and re.match(_LISTED, passage.text.plain):
            for row in re.finditer(_LISTED, passage.text.plain):
                _use(draft, row["name"], passage.text.part(row), "added", row["leaf"])


def read_unpriced(draft: Draft) -> None:
    for _, sentence in draft.sentences("rider", "market"):
        for cue, label in _UNPRICED.items():
            if sentence.search(cue) and not draft.unread(sentence):
                call_for(draft, label, sentence)
    for _, sentence in draft.sentences("eligible for a credit"):
        if programme := sentence.search(_CREDIT_ELSEWHERE):
            label = programme["name"]
            takes_part = draft.flag(slug(label).replace("-", "_"), sentence.plain)
            call_for(draft, label, sentence, takes_part)
    for _, sentence in draft.sentences(*_REPS_CUES):
        draft.claim(sentence)
        if not any(charge.name == "reps" for charge in draft.charges):
            call_for(draft, "REPS adjustment", sentence)


def call_for(draft: Draft, label: str, quote: Text, when: Conditions | None = None) -> None:
    draft.claim(quote)
    if all(each.label != label for each in draft.unpriced):
        draft.unpriced.append(Unpriced(label=label, when=when or {}, source=draft.source(quote)))


def _read_included(draft: Draft, sentence: Text, listed: Text) -> None:
    name = ""
    for part in listed.split(r",? and |, "):
        if match := re.search(rf"(?:Riders? )?({_CODE})[.:]?$", part.plain):
            name = part.plain[: match.start()].strip() or name
            _use(draft, f"{name} Rider {match[1]}".strip(), sentence, "included")
    draft.claim(sentence)


def _read_named(draft: Draft, sentence: Text, treatment: Literal["included", "added"]) -> None:
    named = re.search(
        r"(?:(?!The )(?<![\w'])(?:[A-Z][\w-]+|\([A-Z]+\)) )*Rider(?: \(.*?\)| [A-Z]{2,}\b)?",
        sentence.plain,
    )
    leaf = sentence.search(r"leaf no\. ?(\d+)")
    if named:
        _use(
            draft,
            re.sub(r"Leaf No\. ?\d+ (Rider )?", "", named[0]),
            sentence,
            treatment,
            leaf and leaf[1],
        )


def _use(
    draft: Draft,
    label: str,
    quote: Text,
    treatment: Literal["included", "added"],
    leaf: str | None = None,
) -> None:
    code = re.search(rf"Rider ?({_CODE})\b|\(({_CODE})\)", label)
    draft.claim(quote)
    if all(each.label != label for each in draft.riders):
        draft.riders.append(
            RiderUse(
                label=re.sub(r"Rider(?=[A-Z])", "Rider ", label),
                code=code and (code[1] or code[2]),
                leaf=leaf,
                treatment=treatment,
                source=draft.source(quote),
            )
        )
