"""A price for certain customers that stands in for the usual one, given in a sentence."""

from extract.grammar.draft import Draft
from tariffs.schema import Block

_SSI = (
    r"^\*? ?for customers receiving supplemental security income.*"
    r" the rate for the first [\d,]+ kwh (?:used )?per month shall be"
)
_CONSTANT_LOAD = r"constant (?:load|operation)"
_ALL_KWH_AT = r"all kwh will be billed at|monthly rate shall be the .* plus a kwh energy charge of"


_OUTGROWN = (
    r"^\*? ?if the registered .*demand .*customer charge shall be increased to \S+ thereafter"
)


def read_other_rates(draft: Draft) -> None:
    _read_energy_rates(draft)
    for mention in draft.unread():
        if mention.quote.search(_OUTGROWN) and (dollars := mention.figure.in_dollars):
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
        if sentence.search(_SSI):
            size = draft.tags(sentence).all("block")[0].numbers[0]
            fields = {
                "name": "ssi-energy",
                "label": "Energy at the SSI rate",
                "when": {"ssi": "yes"},
                "blocks": (Block(up_to=size),),
                "replaces": ("energy",),
            }
        elif sentence.search(_ALL_KWH_AT) and mention.passage.text.search(_CONSTANT_LOAD):
            fields = {
                "name": "constant-load-energy",
                "label": "Energy for a constant load",
                "when": {"constant_load": "yes"},
                "replaces": ("energy", "demand"),
            }
        else:
            continue
        draft.charges.append(draft.price(mention, dollars, unit="kWh", quantity="energy", **fields))
