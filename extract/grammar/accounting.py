"""The last word: any amount or billing clause that no recogniser claimed becomes a finding."""

import re

from extract.grammar.draft import Draft
from extract.grammar.outline import Passage
from extract.grammar.text import Text

_MONEY_WORD = r"(?:bills?|billing|charges?|rates?|prices?|demand|kwh|kilowatt-?hours|amount)"
_CHANGES_A_BILL = re.compile(
    rf"""\b{_MONEY_WORD}\b.{{0,120}}\b(?:be|is|are)\ (?:\w+\ )?
            (?:increased|decreased|reduced|multiplied|divided|adjusted|discounted|prorated|waived
              |doubled|halved|rounded|capped|limited|credited|added|subtracted|deducted)
      | \b(?:discount|surcharge|ratchet|rebate|premium|penalty|credit|free\ of\ charge)\b
      | \bminimum\ (?:monthly\ |annual\ )?(?:bill|charge|demand|billing)
      | \b(?:billing\ demand|{_MONEY_WORD})\ (?:shall|will)\ (?:not|never)
            \ (?:be\ less|exceed|apply)
      | \bbilling\ demand\ (?:shall|will|is)\b
      | \b(?:shall|will)\ be\ (?:billed|charged|priced)\ (?:at|as|on|for|an?|twice|double)\b
      | (?:%|\bpercent|\bper\ cent).{{0,80}}\b{_MONEY_WORD}\b
      | \b{_MONEY_WORD}\b.{{0,80}}(?:%|\bpercent|\bper\ cent)
      | \briders?\b.{{0,80}}\b(?:added|appl(?:y|ies|ied))\b | ^(?:leaf|sheet)\ no
      | \bsubject\ to\b.{{0,60}}\b(?:riders?|adjustments|(?:fuel|cost)\ adjustment|clause)\b
      | \d\ ?[ap]\.?m\b | \b(?:noon|midnight)\b | \bholidays?\b.*\b(?:peak|falls)\b
      | \b(?:peak|shoulder)\ (?:hours|periods?)\ (?:are|is|shall|will)\b
      | \b(?:without|no)\ charge\b | \d\ kwh\b
      | \b[a-z]+\ (?:dollars?|cents?)\b | \$\ ?[_xX*?]{{2}} | \d\ ?[¢$] | [¢$]\ ?\d""",
    re.IGNORECASE | re.VERBOSE,
)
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
            r"only one reps|no reps charge should apply|\bto qualify for\b"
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
            r"\bcall up to \d+ critical peak days",
            r"\bused in conjunction with any applicable rider",
            r"not available|no longer (?:be )?available|\bclosed to new|replaced? at no charge",
        ]
    ),
    re.IGNORECASE,
)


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
    for passage in draft.passages:
        _account_for_cells(draft, passage)
    names = {charge.name for charge in draft.charges}
    for passage, sentence in draft.sentences():
        if _may_change_a_bill(passage, sentence, names):
            message = "These words may change a bill, and were not understood."
            draft.report("unread-clause", message, sentence)
    _check_it_has_prices(draft)


def _account_for_cells(draft: Draft, passage: Passage) -> None:
    """A cell among prices that holds a decimal and no amount is a price that was garbled."""
    for cell in passage.strip.fields[1:]:
        garbled = not cell.figures and re.fullmatch(
            r"\S{0,2} ?\d+[.,:] ?\d\d\S{0,3}", cell.text.plain
        )
        if (
            garbled
            and not re.fullmatch(r"[\d,]+|.*%", cell.text.plain)
            and not draft.is_claimed(cell.text)
        ):
            draft.report(
                "unread-amount", f"{cell.text.plain} may be a damaged price.", passage.text
            )


def _may_change_a_bill(passage: Passage, sentence: Text, names: set[str]) -> bool:
    words = sentence.plain
    is_title = len(words.split()) <= 4 and words.rstrip(":") == passage.title.plain
    if (
        passage.is_heading
        or (passage.values and passage.strip.is_priced)
        or (is_title and not _HAS_A_QUANTITY.search(words))
    ):
        return False
    counted = passage.topic in _BILLING_TOPICS and _HAS_A_QUANTITY.search(words)
    is_sentence = words.endswith(".") and bool(re.search(r" [a-z]+ ", words))
    named = any(
        name in names and sentence.search(cue) and is_sentence
        for name, cue in _NAMED_CHARGES.items()
    )
    if not (counted or named or _CHANGES_A_BILL.search(words)):
        return False
    if passage.topic == "availability" and _WHO_MAY_TAKE_IT.search(words):
        return False
    return not _HARMLESS.search(words)


def _check_it_has_prices(draft: Draft) -> None:
    closed = any(limit.on == "closed" for limit in draft.availability)
    if draft.passages and not (draft.charges or draft.provisions or draft.findings or closed):
        draft.report("no-prices", "No price was found on this sheet.", draft.passages[0].text)
