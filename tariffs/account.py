"""One account's facts, checked against those that its schedule takes."""

import re
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal

from tariffs.errors import FactError, FactNeeded, NotBillable
from tariffs.facts import BILL_KWH
from tariffs.schema import Conditions, Fact, Range

Facts = Mapping[str, object]
"""Values as text, as `--set` gives them, or as numbers, dates, flags and collections of those.
A fact of kind `file` is given already loaded."""

_FLAGS = {"yes": "yes", "true": "yes", "1": "yes", "no": "no", "false": "no", "0": "no"}
_NUMBER = re.compile(r"(\d{1,3}(,\d{3}){1,3}|\d{1,12})(\.\d{0,18})?|\.\d{1,18}")
_HIGHEST_TAX = Decimal("0.25")


def suggestion(word: str, known: Collection[str], most: int = 30) -> str:
    """`did you mean ...?`, or else the words that are known."""
    from difflib import get_close_matches

    if close := get_close_matches(word, known, n=3, cutoff=0.65):
        return f"did you mean {' or '.join(close)}?"
    if not known:
        return "there is none to choose from"
    return f"choose from {', '.join(sorted(known)[:most])}{', ...' * (len(known) > most)}"


def fact_name(key: str) -> str:
    return key.strip().lower().replace("-", "_")


def by_fact_name(facts: Facts | None) -> dict[str, object]:
    return {fact_name(key): value for key, value in (facts or {}).items()}


def listed(value: object) -> list[str]:
    """The members of a collection, or of text that is separated by commas."""
    many = isinstance(value, Iterable) and not isinstance(value, str)
    members = value if many and isinstance(value, Iterable) else re.split("[,;]", str(value))
    return [text for member in members if (text := str(member).strip())]


def parse_number(name: str, value: object) -> Decimal:
    text = f"{value:f}" if isinstance(value, Decimal) else str(value).strip()
    if not _NUMBER.fullmatch(text):
        raise FactError(f"{name} is {text!r}; give a plain number, zero or more")
    return Decimal(text.replace(",", ""))


def _parse_date(name: str, value: object) -> date:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        raise FactError(f"{name} has {str(value)!r}; write a date as 2023-07-15") from None


def _parse_choice(fact: Fact, value: object) -> str:
    text = str(value).strip().lower()
    if fact.name == "contract_year_start":
        by_number = text.isdecimal() and len(text) < 3 and 1 <= int(text) <= 12
        text = fact.choices[int(text) - 1] if by_number else text[:3]
    choices = _FLAGS if fact.kind == "flag" else {choice.lower(): choice for choice in fact.choices}
    if text not in choices:
        known = set(choices.values())
        raise FactError(f"{fact.name} cannot be {str(value)!r}; {suggestion(text, known)}")
    return choices[text]


def _parse_tax(value: object) -> Decimal:
    text = str(value).strip()
    rate = parse_number("sales_tax", text.removesuffix("%"))
    rate = rate.scaleb(-2) if text.endswith("%") else rate
    if rate > _HIGHEST_TAX:
        raise FactError(f"sales_tax is {text!r}, which is over 25%; write 7 percent as 7% or 0.07")
    return rate


def _parse(fact: Fact, value: object) -> object:
    if fact.name == "sales_tax":
        return _parse_tax(value)
    match fact.kind:
        case "choice" | "flag":
            return _parse_choice(fact, value)
        case "number":
            return parse_number(fact.name, value)
        case "date":
            return _parse_date(fact.name, value)
        case "dates":
            return frozenset(_parse_date(fact.name, day) for day in listed(value))
        case "file" if isinstance(value, str):
            raise FactError(
                f"{fact.name} is the contents of a file, and only a name was given; "
                "load the file first, or use the `bill` command"
            )
    return value


class Account:
    """Facts by name: choices and flags as text, numbers as decimals, `dates` as a set of days."""

    def __init__(self, accepted: Mapping[str, Fact], given: Facts, ref: str) -> None:
        self.accepted = accepted
        self._ref = ref
        self.given: dict[str, object] = {}
        for key, value in given.items():
            name = fact_name(key)
            if name not in accepted:
                raise FactError(f"{ref} takes no fact {key!r}; {suggestion(name, accepted)}")
            if value is not None and not (isinstance(value, str) and not value.strip()):
                self.given[name] = _parse(accepted[name], value)
        defaults = {n: _parse(f, f.default) for n, f in accepted.items() if f.default}
        self._values = defaults | self.given

    def get(self, name: str) -> object | None:
        """Its value or its default; None where it has neither."""
        return self._values.get(name)

    def need(self, name: str) -> object:
        """Its value or its default. With neither, the fact is asked for."""
        if name in self._values:
            return self._values[name]
        if name not in self.accepted:
            raise NotBillable(
                f"{self._ref} depends on a fact, {name!r}, that it does not define; "
                "correct the record with `tariffbook review`"
            )
        fact = self.accepted[name]
        form = "|".join(fact.choices) or ("yes|no" if fact.kind == "flag" else fact.kind.upper())
        raise FactNeeded(
            f"{self._ref} needs the fact {name}: {fact.description.rstrip('.')}. "
            f"Give it with --set {name}={form}",
            name,
        )

    def number(self, name: str) -> Decimal:
        return parse_number(name, self.need(name))

    def dates(self, name: str) -> frozenset[date]:
        days = self.get(name)
        return days if isinstance(days, frozenset) else frozenset()

    def may_hold(self, when: Conditions) -> bool:
        """Whether no fact that is known goes against the conditions."""
        return all(
            wanted.holds(self.number(name))
            if isinstance(wanted, Range)
            else self._values[name] == wanted
            for name, wanted in when.items()
            if name in self._values
        )

    def holds(self, when: Conditions) -> bool:
        """Whether the conditions hold. A fact is asked for only if the answer depends on it."""
        if not self.may_hold(when):
            return False
        for name in sorted(when.keys() - self._values.keys() - {BILL_KWH}):
            if name in self.accepted and self.accepted[name].default == "":
                return False
            self.need(name)
        return True
