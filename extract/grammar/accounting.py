"""The last word: any amount or billing clause that no recogniser claimed becomes a finding."""

import re
from functools import lru_cache

from extract.grammar.draft import Draft
from extract.grammar.outline import Passage
from extract.grammar.qualifiers import qualifiers
from extract.grammar.text import Text

_MONEY_WORD = r"(?:bills?|billing|charges?|rates?|prices?|demand|kwh|kilowatt-?hours|amount)"
_CITED_RIDER = r"(?-i:\bRiders? [A-Z][A-Z])"
_CHANGES_A_BILL = re.compile(
    "|".join(
        [
            # Something is done to a charge.
            rf"\b{_MONEY_WORD}\b.{{0,120}}\b(?:be|is|are) (?:\w+ )?(?:increased|decreased|reduced"
            r"|multiplied|divided|adjusted|discounted|prorated|waived|doubled|halved|rounded|capped"
            r"|limited|credited|added|subtracted|deducted)",
            r"\b(?:bills?|prices?|rates?)\b.{0,40}\b(?:are|is|be) (?:\w+ ){0,2}(?:high|low)er",
            r"\b(?:discount|surcharge|ratchet|rebate|premium|penalty|credit|free of charge)\b",
            r"\b(?:shall|will) be (?:billed|charged|priced) (?:at|as|on|for|an?|twice|double)\b",
            r"\b(?:fee|adjustment) (?:shall|will) be added\b|\bpays? (?:double|twice|half)\b",
            r"\bfor (?:\w+ )?losses\b|\bbilled under schedule\b|\bto the nearest\b",
            # A floor, a ceiling or an exemption.
            r"\bminimum (?:monthly |annual )?(?:bill|charge|demand|billing)",
            rf"\b{_MONEY_WORD} (?:shall|will|does|(?:above )?do) (?:not|never) "
            r"(?:be less|exceed|apply)",
            r"\bbilling demand (?:shall|will|is)\b|\b(?:is|are|be) not (?:billed|charged)\b",
            r"\b(?:without|no) charge\b|\bno bill\b",
            # A share, a quantity, or money that was not read as an amount.
            rf"(?:%|\bper ?cent).{{0,80}}\b{_MONEY_WORD}\b",
            rf"\b{_MONEY_WORD}\b.{{0,80}}(?:%|\bper ?cent)",
            r"\d kwh\b|\b[a-z]+ (?:dollars?|cents?)\b|\$ ?[_xX*?]{2}|\d ?[¢$]|[¢$] ?\d",
            # Riders.
            r"\briders?\b.{0,80}\b(?:added|appl(?:y|ies|ied))\b|^(?:leaf|sheet) no",
            rf"{_CITED_RIDER}.*\b(?:in|ex)clud|\b(?:in|ex)clud.*{_CITED_RIDER}",
            r"\bsubject to\b.{0,60}\b(?:riders?|adjustments|(?:fuel|cost) adjustment|clause)\b",
            # Hours and days.
            r"\d ?[ap]\.?m\b|\b(?:noon|midnight)\b|\bholidays?\b.*\b(?:peak|falls)\b",
            r"\b(?:peak|shoulder) (?:hours|periods?) (?:are|is|shall|will)\b",
            r"\b(?:weekends?|(?:satur|sun)days?)\b.*\b(?:peak|rates?|free)\b",
        ]
    ),
    re.IGNORECASE,
)
# Plain enough to outweigh whatever else its sentence says.
_ALTERS_A_CHARGE = re.compile(
    r"""\b(?:(?:energy|demand|customer|facilities|kwh|above)\ (?:charges?|rates?)|kwh
          |billing\ demand|(?:the|monthly|total)\ bill|usage)
        \ (?:[\w-]+\ ){0,6}?(?:(?:shall|will)\ (?:\w+\ )?be|is|are)\ (?:\w+\ )?
        (?:(?:in|de)creased|reduced|multiplied|divided|discounted|prorated|waived|doubled|halved
          |capped|free|billed\ at\ (?:half|twice|double))\b
      | \b(?:discount|surcharge)\ of\ [\d.]+\ ?(?:%|percent) | %\ (?:discount|surcharge)
      | \b(?:demand|charge)\ (?:shall|will)\ be\ billed\ only\b""",
    re.IGNORECASE | re.VERBOSE,
)
_NEXT_CLAUSE = re.compile(r"; |, (?:and|but|while)\b|\b(?:except|provided|however),? (?:that )?")
_HAS_A_QUANTITY = re.compile(r"\d|\b(?:twice|double|half|times)\b", re.IGNORECASE)
_WHO_MAY_TAKE_IT = re.compile(
    r"\b(?:available|applicable|eligible|qualif|remain|elect|served under)", re.IGNORECASE
)
_NAMED_CHARGES = {
    "customer": r"(?:customer|basic facilities|basic service) charge",
    "energy": r"energy charge",
    "demand": r"demand charge",
}
_BILLING_TOPICS = ("minimum", "demand", "hours", "power factor")

# Sentences that speak of money or time and leave the monthly bill as the record computes it.
_HARMLESS = re.compile(
    "|".join(
        [
            # At the company's discretion, so applied only when an account fact asks.
            r"\bcompany (?:may|reserves the right|shall have the (?:right|option))\b",
            r"\b(?:company's|its) (?:sole )?(?:option|discretion)\b",
            # Paying, contracting and taxes.
            r"late payment|\bnot (?:so )?paid\b|due and payable|past due|\bsales tax\b",
            r"\b(?:terminat|deposit|original term|contract period|credit-worthiness)",
            r"\bnotif(?:y|ication|ied)\b|\bcommunicated\b|prevailing time",
            # Who qualifies for a price that is recorded under an account fact.
            r"only one [rc]eps|no [rc]eps charge should apply|\bto qualify for\b"
            r"|entitlement to the discount",
            r"delivery voltage|service voltage is|size classification|rate classification",
            r"\bkv\b.*\b(?:extra facilities|general area)",
            # Meters and readings.
            r"install a (?:permanent )?demand meter|readings are taken"
            r"|experimental rate authorized",
            # The procedure for an annual minimum, and the days of a season, read elsewhere.
            r"annual minimum|contract year|\bmonths'? (?:rates )?apply to service from",
            r"\brate (?:per fixture )?defined below will be billed|amount will be added to each",
            r"\bwill be billed on the (?:rate below|applicable [\w ]+ schedule)",
            r"\bcharge above is inclusive of\b",
            r"\bno charge for connection|\bcredit billings\b",
            r"\b(?:up to|more than|number of) (?:\w+ )?(?:\(\d+\) )?critical peak days",
            r"\bused in conjunction with any applicable rider|^all other provisions of the",
            r"not available|no longer (?:be )?available|\bclosed to new|replaced? at no charge",
        ]
    ),
    re.IGNORECASE,
)
_LIKE_A_FIGURE = re.compile(r"\S{0,2} ?\d[\d.,: ]*\d\S{0,3}(?<!%)")
_GARBLED = re.compile(r"(?!\d{1,3}(?:,\d{3})+$)\S{0,2} ?\d+[.,:] ?\d\d\S{0,3}")


def account_for_the_rest(draft: Draft) -> None:
    for mention in draft.unread():
        figure = mention.figure
        why = figure.flaw or "it fits no kind of charge that is known, or its unit is not clear"
        draft.report(
            "unread-amount",
            f"{figure.text.plain} was not read as a price: {why}.",
            mention.quote,
            figure,
            "If it is a price, add the charge. If it is not, accept this finding.",
        )
    for index, passage in enumerate(draft.passages):
        _account_for_cells(draft, passage, draft.passages[max(index - 1, 0) : index + 2])
    names = {charge.name for charge in draft.charges}
    for passage, sentence in draft.sentences():
        if _may_change_a_bill(passage, sentence, names):
            message = "These words may change a bill, and were not understood."
            draft.report("unread-clause", message, sentence)
    _account_for_added_clauses(draft)
    _check_it_has_prices(draft)


def _account_for_added_clauses(draft: Draft) -> None:
    """A sentence that was claimed for its price or its first clause can go on to say more."""
    reported = {finding.source.quote for finding in draft.findings if finding.source}
    for _, sentence, lower in draft.every_sentence:
        if not (lower.endswith(".") and _NEXT_CLAUSE.search(lower)) or sentence.plain in reported:
            continue
        unpriced = (c for c in _NEXT_CLAUSE.split(lower)[1:] if not re.search(r"[$¢]|cents", c))
        if any(map(_ALTERS_A_CHARGE.search, unpriced)):
            draft.not_understood("The end of this sentence may change a bill, and", sentence)


def _account_for_cells(draft: Draft, passage: Passage, near: list[Passage]) -> None:
    """A cell of digits that is no amount, where one would be expected, is a garbled price."""
    prices = [cell for each in near for cell in each.values if cell.figures]
    for cell in passage.strip.fields[1:]:
        words = cell.text.plain
        if cell.figures or not _LIKE_A_FIGURE.fullmatch(words):
            continue
        in_a_price_s_place = not passage.values and any(cell.overlap(p) > 0 for p in prices)
        garbled = _GARBLED.fullmatch(words) and not draft.is_claimed(cell.text)
        if garbled or (in_a_price_s_place and cell is passage.strip.fields[-1]):
            draft.report("unread-amount", f"{words} may be a damaged price.", passage.text)


def _may_change_a_bill(passage: Passage, sentence: Text, names: set[str]) -> bool:
    words = sentence.plain
    is_title = len(words.split()) <= 4 and words.rstrip(":") == passage.title.plain
    if (
        passage.is_heading
        or (passage.values and passage.strip.is_priced)
        or (is_title and not _HAS_A_QUANTITY.search(words))
    ):
        return False
    counted = passage.topic in _BILLING_TOPICS and (
        qualifiers(sentence) or (words.endswith(".") and sentence.search(r"\bdemands?\b(?! meter)"))
    )
    is_sentence = words.endswith(".") and bool(re.search(r" [a-z]+ ", words))
    named = any(
        name in names and sentence.search(cue) and is_sentence
        for name, cue in _NAMED_CHARGES.items()
    )
    if not (counted or named or _has_a_cue(words)):
        return False
    if _ALTERS_A_CHARGE.search(words):
        return True
    if passage.topic == "availability" and _WHO_MAY_TAKE_IT.search(words):
        return False
    return not _HARMLESS.search(words)


@lru_cache(maxsize=4096)
def _has_a_cue(words: str) -> bool:
    """The sheets of a filing share most of their sentences."""
    return bool(_CHANGES_A_BILL.search(words))


def _check_it_has_prices(draft: Draft) -> None:
    closed = any(limit.on == "closed" for limit in draft.availability)
    if draft.passages and not (draft.charges or draft.provisions or draft.findings or closed):
        draft.report("no-prices", "No price was found on this sheet.", draft.passages[0].text)
