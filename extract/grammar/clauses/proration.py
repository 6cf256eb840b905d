"""A rate stated for a month of so many days, and the charges that follow the days billed."""

from extract.grammar.draft import Draft
from extract.grammar.text import Text
from tariffs.schema import Charge

_OTHER_LENGTH = r"^(?:when|if)\b|more or less than \d+ days"
_SCALED = (
    r"(?:(?:will|shall) (?:each )?be|is|are) multiplied by the (?:actual )?(?:number of )?days"
    r"(?: billed| in the bill(?:ing period)?)?,? and divided by (?P<days>[1-9]\d)\."
)
_PRORATED = rf"more or less than (?P<usual>\d+) days, (?P<charges>.+) {_SCALED}"
_THE_MINIMUM = r"the minimum charge(?: of the \d+-day rate)?"


def read_proration(draft: Draft) -> None:
    for _, sentence in draft.sentences("divided by"):
        match = sentence.search(_PRORATED)
        if not match or match["usual"] != match["days"]:
            continue
        listed = sentence.part(match, "charges").split(r", (?:and )?| and ")
        named = {_name(draft, each) for each in listed if not each.search(f"^{_THE_MINIMUM}$")}
        draft.charges = [_prorated(c, named, int(match["days"])) for c in draft.charges]
        if named <= set(map(_name_of, draft.charges)):
            draft.accept(sentence, f"{_OTHER_LENGTH}|{_SCALED}|{_THE_MINIMUM}")


def _name(draft: Draft, listed: Text) -> str:
    tags = draft.tags(listed)
    if "kVAr" in tags.values("unit") or listed.search(r"\brk va\b"):
        return "reactive"
    return "-".join([*tags.values("part"), *tags.values("name")])


def _name_of(charge: Charge) -> str:
    return "reactive" if charge.unit == "kVAr" else charge.name


def _prorated(charge: Charge, named: set[str], days: int) -> Charge:
    return charge.model_copy(update={"per_days": days}) if _name_of(charge) in named else charge
