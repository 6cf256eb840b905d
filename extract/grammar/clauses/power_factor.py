"""What a poor power factor costs: a price on excess kVAr, or a correction to the kW demand."""

from extract.grammar.clauses.demands import REACTIVE, demand_name
from extract.grammar.draft import Draft
from extract.grammar.tags import number_of
from extract.grammar.text import Text
from tariffs.schema import Conditions, Demand, PowerFactor, Term

_THRESHOLD = (
    r"^(?:however, )?(?:when|if) (?:the average)?"
    r"|(?:is less than|is below|falls below) [\d.]+ ?(?:%|percent)"
)
_IS_POOR = r"^(?:however, )?(?:when|if) .*power factor.* (?:is less than|is below|falls below) \d"
_PRICED_KVAR = (
    r"be increased by (?:a sum equal to )?\$ ?[\d.]+ multiplied by the difference between the "
    r"maximum reactive"
)
_FREE_KVAR = (
    r"and [\d.]+% of the maximum kw demand(?: registered)?(?: in the current billing month)?"
)
_CORRECTED = (
    r"may correct the (?:maximum )?integrated demand(?: in kilowatts)?(?: for that month)? by "
    r"multiplying by [\d.]+ ?(?:%|percent) and dividing by the (?:average )?power factor"
    r"(?: in percent)?"
)
_SHARE_OF_KVA = (
    r"(?P<demand>\w+ demand) of not less than [\d.]+ ?(?:%|percent) of the (?:customer's )?"
    r"(?:peak|maximum) kva demand"
)


def read_power_factor(draft: Draft) -> None:
    for _, sentence in draft.sentences("power factor"):
        shares = [number_of(tag) / 100 for tag in draft.tags(sentence).all("percent")]
        if not sentence.search(_IS_POOR) or len(shares) != 2:
            continue
        source = draft.source(sentence)
        kva = sentence.search(_SHARE_OF_KVA) if sentence.search(r"\bmay\b") else None
        if sentence.search(_PRICED_KVAR) and sentence.search(_FREE_KVAR):
            rule = PowerFactor(below=shares[0], free_share=shares[1], source=source)
            _read_reactive_charge(draft, sentence, rule)
            draft.accept(sentence, rf"{_THRESHOLD}|{_PRICED_KVAR}|{_FREE_KVAR}|\d+- ?minute")
        elif shares[0] == shares[1] and (kva or sentence.search(_CORRECTED)):
            asked: Conditions = {"power_factor_correction": "yes"}
            rule = PowerFactor(below=shares[0], when=asked, source=source)
            only = demand_name(draft, sentence.part(kva, "demand")) if kva else None
            for name, demand in draft.demands.items():
                measured = any(term.kind == "measured" for term in demand.terms)
                if demand.unit == "kW" and measured and only in (None, name):
                    draft.demands[name] = demand.model_copy(update={"power_factor": rule})
            draft.accept(sentence, f"{_THRESHOLD}|{_CORRECTED}|{_SHARE_OF_KVA}")

    # What the company "may" do is otherwise passed over, and an account fact can ask for this.
    for _, sentence in draft.sentences("correct the integrated demand"):
        draft.not_understood("This correction for power factor", sentence)


def _read_reactive_charge(draft: Draft, sentence: Text, rule: PowerFactor) -> None:
    mentions = draft.unread(sentence)
    if len(mentions) != 1 or (dollars := mentions[0].figure.in_dollars) is None:
        return
    minutes = draft.tags(sentence).first("minutes")
    draft.demands[REACTIVE] = Demand(
        name=REACTIVE,
        label="Excess reactive demand",
        unit="kVAr",
        minutes=int(number_of(minutes)) if minutes else None,
        terms=(Term(kind="measured", source=rule.source),),
        power_factor=rule,
        source=rule.source,
    )
    draft.charges.append(
        draft.price(
            mentions[0],
            dollars,
            name="power-factor",
            label="Power factor adjustment",
            unit="kVAr",
            quantity="demand",
            demand=REACTIVE,
        )
    )
