"""The riders that a schedule names, and other charges that it calls for and does not price."""

import re
from typing import Literal

from extract.grammar.draft import Draft
from extract.grammar.outline import Passage
from extract.grammar.text import Text, slug
from tariffs.schema import Conditions, RiderUse, Unpriced

_CODE = r"[A-Z]{2,}(?:-\d+)?"
_INCLUDES = (
    r"^the monthly rate(?:, shown above,)? includes (?:.*?set forth in |.*?(?=\bRider))(?P<list>.+)"
)
_ADDED = (
    r"(?:will|shall) be added to the (?:monthly )?bill|(?:will|shall) apply to (?:all )?service"
)
_FOLLOWING = r"following riders (?:are applicable|apply)"
_BY_THEIR_SIGN = r"rider increments? or decrements? must be added"
_CALLED_FOR = r"^the monthly bill shall include .*\brider\b"
_WAIVER = r"unless the service qualifies for a waiver"
_BASELINE_ONLY = r"\(applicable to baseline charge only\)"
_LISTED = (
    r"(?:Leaf|Sheet) No\. ?(?P<leaf>[\d.]*\d),? ?(?P<name>[^\d,. ].*?)(?= ?(?:Leaf|Sheet) No|$)"
)
_CREDIT_ELSEWHERE = (
    r"customers participating in .* as stated [io]n the statement of (?P<name>[\w ]+credit)"
)
REPS_CUES = ("shall include a reps", "shall include an reps", "shall include a ceps")
_TITLE = re.compile(
    rf"(?:(?!The )(?<![\w'])(?:[A-Z][\w-]+|\([A-Z]+\)) )*Rider\b(?: \(.*?\)| {_CODE}\b)?"
)
_CITED = re.compile(rf"Leaf No\. ?(?P<leaf>\d+),? Rider (?P<code>{_CODE})")
_UNPRICED = {
    r"(?:subject to|decreased by) (?:all|any) applicable riders": "Applicable riders",
    r"supply service charges shall be set according to the market": "Electricity supply",
}


def read_riders(draft: Draft) -> None:
    promise = None
    for passage, sentence in draft.sentences("rider", "leaf no"):
        if draft.unread(sentence):
            continue
        if included := sentence.search(_INCLUDES):
            _read_included(draft, sentence, sentence.part(included, "list"))
            for each in passage.below():
                draft.accept(each.text)
        elif sentence.search(_FOLLOWING):
            draft.accept(sentence)
            promise = sentence
        elif sentence.search(_BY_THEIR_SIGN):
            draft.accept(sentence)
        elif sentence.search(_ADDED) and sentence.search(r"\briders?\b"):
            _read_named(draft, sentence, "added")
        elif sentence.search(r"\brider is applicable .* and is included in the"):
            _read_named(draft, sentence, "included")
        elif sentence.search(_CALLED_FOR) and not any(
            c in sentence.plain.lower() for c in REPS_CUES
        ):
            _read_named(draft, sentence, "added")
    listed = [_read_listed(draft, passage) for passage in draft.passages]
    if promise and not any(listed):
        draft.not_understood("No rider is listed under these words, so the list", promise)


def _read_listed(draft: Draft, passage: Passage) -> bool:
    text = passage.text
    if not re.match(_LISTED, text.plain) or not (
        passage.topic == "riders" or "Rider" in text.plain
    ):
        return False
    for row in re.finditer(_LISTED, text.plain):
        draft.accept(text.part(row), _BASELINE_ONLY)
        _use(draft, row["name"].strip("* "), text.part(row), "added", row["leaf"])
    return True


def read_unpriced(draft: Draft) -> None:
    for _, sentence in draft.sentences("rider", "market"):
        for cue, label in _UNPRICED.items():
            if sentence.search(cue) and not draft.unread(sentence):
                draft.accept(sentence, "^plus|increased or decreased")
                call_for(draft, label, sentence)
    for _, sentence in draft.sentences("eligible for a credit"):
        if programme := sentence.search(_CREDIT_ELSEWHERE):
            label = programme["name"]
            takes_part = draft.flag(slug(label).replace("-", "_"), sentence.plain)
            call_for(draft, label, sentence, takes_part)
    for _, sentence in draft.sentences(*REPS_CUES):
        draft.accept(sentence)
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
    draft.accept(sentence)


def _read_named(draft: Draft, sentence: Text, treatment: Literal["included", "added"]) -> None:
    cited = [*_CITED.finditer(sentence.plain)]
    if len(cited) > 1 or (cited and sentence.search(_CALLED_FOR)):
        draft.accept(sentence)
        for each in cited:
            _use(draft, f"Rider {each['code']}", sentence, treatment, each["leaf"])
        return
    named = _TITLE.search(sentence.plain)
    leaf = sentence.search(r"leaf no\. ?(\d+)")
    if named and named[0] != "Rider":
        draft.accept(sentence, _WAIVER)
        if len(re.findall(r"leaf nos?\.|\briders\b", sentence.plain.lower())) > 1:
            draft.not_understood("Only the first of these riders was read, and the rest", sentence)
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
    if all(each.label != label and not (leaf and each.leaf == leaf) for each in draft.riders):
        draft.riders.append(
            RiderUse(
                label=re.sub(r"Rider(?=[A-Z])", "Rider ", label),
                code=code and (code[1] or code[2]),
                leaf=leaf,
                treatment=treatment,
                source=draft.source(quote),
            )
        )
