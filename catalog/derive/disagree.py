"""Where two copies of one version say different things."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from catalog.describe.charges import describe_charge
from catalog.describe.figures import describe_price, describe_unit
from catalog.describe.rules import rules_of
from catalog.diff import Pair, pair_prices
from catalog.diff.rules import changed_rules
from tariffs.schema import Charge, Record, Source

_STATED = ("kind", "effective", "ends", "basis", "supersedes")
# These repeat the sheet's words, which the wording check covers, and decide no price.
_WORDING = ("title", "purpose")


class Disagreement(NamedTuple):
    """What each copy says on one subject; None where it says nothing."""

    subject: str
    ours: str | None
    theirs: str | None
    source: Source | None = None
    relabelled: bool = False
    """The price is on both copies, and only what it is for was read differently."""


def words(text: str) -> list[str]:
    return re.findall(r"\d+(?:[.,]\d+)*|[^\W\d_]+", text.casefold())


def all_words(record: Record) -> list[str]:
    return words("\n".join(f"{section.heading}\n{section.text}" for section in record.sections))


def disagreements(ours: Record, theirs: Record) -> list[Disagreement]:
    pairs = pair_prices(ours, theirs)
    return [*_identity(ours, theirs), *_prices(pairs), *_rules(ours, theirs, pairs)]


def _identity(ours: Record, theirs: Record) -> Iterator[Disagreement]:
    """A copy that does not state one of these does not contradict one that does."""
    for field in _STATED:
        said, says = getattr(ours, field), getattr(theirs, field)
        if said and says and str(said).lower() != str(says).lower():
            yield Disagreement(field, str(said), str(says), theirs.cited.get(field))


def _priced(charge: Charge) -> str:
    return f"{describe_price(charge.price, charge.unit)} {describe_unit(charge.unit)}"


def _prices(pairs: list[Pair]) -> Iterator[Disagreement]:
    only_ours: dict[object, list[Charge]] = defaultdict(list)
    for old, new in pairs:
        if old and not new:
            only_ours[old.charge.price, old.charge.unit].append(old.charge)
    for old, new in pairs:
        if new is None:
            continue
        charge, subject = new.charge, describe_charge(new.charge)
        if old:
            if old.charge.price != charge.price:
                yield Disagreement(subject, _priced(old.charge), _priced(charge), charge.source)
        elif alike := only_ours[charge.price, charge.unit]:
            twin = alike.pop(0)
            if _unworded(twin) != _unworded(charge):
                subject = f"what {_priced(charge)} is for"
                ours, theirs = describe_charge(twin), describe_charge(charge)
                yield Disagreement(subject, ours, theirs, charge.source, relabelled=True)
        else:
            yield Disagreement(subject, None, _priced(charge), charge.source)
    for charges in only_ours.values():
        for charge in charges:
            yield Disagreement(describe_charge(charge), _priced(charge), None, charge.source)


def _unworded(charge: Charge) -> str:
    return charge.model_copy(update={"name": charge.quantity, "item": None}).key


def _rules(ours: Record, theirs: Record, pairs: list[Pair]) -> Iterator[Disagreement]:
    places = {(rule.topic, rule.subject): rule.source for rule in rules_of(ours) + rules_of(theirs)}
    for change in changed_rules(ours, theirs, pairs):
        stated = change.topic == "sheet" and change.subject != "time zone"
        if stated or change.subject in _WORDING or change.topic == "account facts":
            continue
        if _clauses(change.old) != _clauses(change.new):
            subject = change.subject
            if change.topic.rstrip("s") not in subject.lower():
                subject += f" ({change.topic})"
            source = places.get((change.topic, change.subject))
            yield Disagreement(subject, change.old, change.new, source)


def _clauses(rule: str | None) -> list[list[str]]:
    """The order in which a rule lists its holidays, terms or charges means nothing."""
    return sorted(map(words, re.split(r"[,;:] | plus ", rule or "")))


def rewording(ours: Record, theirs: Record) -> Iterator[Disagreement]:
    """The first place where the words differ, whatever their case, spacing and punctuation."""
    before, after = all_words(ours), all_words(theirs)
    if "".join(before) == "".join(after):
        return
    edits = [
        edit for edit in SequenceMatcher(None, before, after).get_opcodes() if edit[0] != "equal"
    ]
    _, start, end, other_start, other_end = edits[0]

    def around(text: list[str], start: int, end: int) -> str:
        return f'"{" ".join(text[max(start - 3, 0) : min(end + 3, start + 30)])}"'

    subject = "the wording" + (f" (the first of {len(edits)} places)" if edits[1:] else "")
    yield Disagreement(subject, around(before, start, end), around(after, other_start, other_end))
