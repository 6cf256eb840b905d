"""A rate stated for a month of so many days, and the charges that follow the days billed."""

from extract.grammar.draft import Draft
from tariffs.schema import Charge

_PRORATED = (
    r"more or less than \d+ days, (?P<charges>.+) will each be multiplied by the actual number of "
    r"days in the billing period and divided by (?P<days>[1-9]\d)\."
)


def read_proration(draft: Draft) -> None:
    for _, sentence in draft.sentences("number of days"):
        if match := sentence.search(_PRORATED):
            named = set()
            for listed in sentence.part(match, "charges").split(r", (?:and )?| and "):
                tags = draft.tags(listed)
                parts = [*tags.values("part"), *tags.values("name")]
                named.add("reactive" if "kVAr" in tags.values("unit") else "-".join(parts))
            draft.charges = [_prorated(c, named, int(match["days"])) for c in draft.charges]
            if named - {""} <= {charge.name for charge in draft.charges}:
                draft.claim(sentence)


def _prorated(charge: Charge, named: set[str], days: int) -> Charge:
    return charge.model_copy(update={"per_days": days}) if charge.name in named else charge
