"""A price for certain customers that stands in for the usual one, given in a sentence."""

from extract.grammar.draft import Draft
from tariffs.schema import Block

_AMOUNT = r"\$? ?[\d.]+ ?(?:¢|cents)?"
_SSI = r"^\*? ?for customers receiving supplemental security income"
_SSI_RATE = rf"the rate for the first [\d,]+ kwh (?:used )?per month shall be {_AMOUNT}"
_SSI_AGE = r"\d+ years of age"
_CONSTANT_LOAD = r"constant (?:load|operation)"
_ALL_KWH_AT = (
    r"(?:all kwh will be billed at(?: a rate of)?|monthly rate shall be the (?:basic )?customer "
    rf"charge (?:plus the [rc]eps adjustment )?plus a kwh energy charge of) {_AMOUNT}"
)
_METERED = r"is provided only on a metered basis"
_OUTGROWN = r"^\*? ?if the registered [^,]*demand (?:[^,]|,\d)*, "
_RAISED = rf"the (?:basic )?customer charge shall be increased to {_AMOUNT} thereafter"


def read_other_rates(draft: Draft) -> None:
    _read_energy_rates(draft)
    for mention in draft.unread():
        if mention.quote.search(_OUTGROWN + _RAISED) and (dollars := mention.figure.in_dollars):
            draft.accept(mention.quote, f"{_OUTGROWN}|{_RAISED}")
            condition = mention.quote.plain.strip("* ").partition(", the ")[0]
            draft.charges.append(
                draft.price(
                    mention,
                    dollars,
                    name="larger-customer",
                    label="Customer charge after a high demand",
                    unit="month",
                    quantity="month",
                    when=draft.flag("high_demand", f"{condition}."),
                    replaces=("customer",),
                )
            )


def _read_energy_rates(draft: Draft) -> None:
    for mention in draft.unread():
        dollars, sentence = mention.figure.in_dollars, mention.quote
        if dollars is None or not mention.after.search(r"^(?:per |/)kwh\.?$"):
            continue
        if sentence.search(_SSI) and sentence.search(_SSI_RATE):
            draft.accept(sentence, f"{_SSI_RATE}|{_SSI_AGE}")
            size = draft.tags(sentence).all("block")[0].numbers[0]
            fields = {
                "name": "ssi-energy",
                "label": "Energy at the SSI rate",
                "when": {"ssi": "yes"},
                "blocks": (Block(up_to=size),),
                "replaces": ("energy",),
            }
        elif sentence.search(_ALL_KWH_AT) and mention.passage.text.search(_CONSTANT_LOAD):
            draft.accept(sentence, f"{_ALL_KWH_AT}|{_METERED}")
            fields = {
                "name": "constant-load-energy",
                "label": "Energy for a constant load",
                "when": {"constant_load": "yes"},
                "replaces": ("energy", "demand"),
            }
        else:
            continue
        draft.charges.append(draft.price(mention, dollars, unit="kWh", quantity="energy", **fields))
