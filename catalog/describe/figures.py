"""Numbers, prices, names and conditions in words."""

import re
from decimal import Decimal

from tariffs.schema import (
    Conditions,
    Range,
)

_SPELLINGS = {"kw": "kW", "kwh": "kWh", "kva": "kVA", "kvar": "kVAr"} | {
    word.lower(): word for word in ("DSM", "EE", "EMF", "LED", "REPS", "RTP", "SSI")
}


def describe_number(number: Decimal) -> str:
    """A quantity without trailing zeros: `2,000`."""
    return f"{number.normalize():,f}"


def describe_price(price: Decimal, unit: str, *, signed: bool = False) -> str:
    """As sheets print it: cents for energy, dollars otherwise. `signed` writes a plus too."""
    sign = "-" if price < 0 else "+" if signed and price else ""
    if unit == "kWh":
        return f"{sign}{abs(price).scaleb(2):f}¢"
    whole, _, fraction = f"{abs(price):,f}".partition(".")
    return f"{sign}${whole}.{fraction:0<2}"


def describe_money(amount: Decimal, *, signed: bool = False) -> str:
    return describe_price(amount, "dollar", signed=signed)


def describe_unit(unit: str) -> str:
    return unit if unit == "each" else f"per {unit}"


def describe_name(name: str) -> str:
    """A slug as words: `on-peak-demand` is `on-peak demand`."""
    words = " ".join(_SPELLINGS.get(word, word) for word in re.split("[-_]", name))
    for compound in ("on peak", "off peak", "mid peak", "three phase", "single phase"):
        words = words.replace(compound, compound.replace(" ", "-"))
    return words


def describe_range(bounds: Range) -> str:
    words = {
        "at least": bounds.at_least,
        "over": bounds.above,
        "at most": bounds.at_most,
        "under": bounds.below,
    }
    return " and ".join(f"{w} {describe_number(n)}" for w, n in words.items() if n is not None)


def describe_conditions(when: Conditions) -> str:
    return ", ".join(describe_condition(fact, value) for fact, value in sorted(when.items()))


def describe_condition(fact: str, value: str | Range) -> str:
    name = describe_name(fact)
    if isinstance(value, Range):
        return f"{name} {describe_range(value)}"
    choice = describe_name(f"{value}-{fact}")
    return {"yes": name, "no": f"not {name}"}.get(value, choice)


def describe_if(when: Conditions) -> str:
    return f" (for {describe_conditions(when)})" if when else ""


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
