"""One-time fees, which are listed with the prices and never put on a monthly bill."""

from collections import Counter

from extract.grammar.draft import Draft
from extract.grammar.mentions import Mention
from extract.grammar.text import join, slug

_ONCE = (
    r"one-time|contribution|in advance|deposit|submit a payment|\b(?:re|dis)?connect(?:ion|ing)\b"
    r"|reconnect|discontinue|(?:installation|transition|termination"
    r"|application) fees?|returned check|\bthe fee shall be"
)
_SURELY = r"one-time|in advance|deposit|non-?refundable|in aid of"
_RECURRING = r"^,? ?(?:per |/)(?:\w+ per )?(?:month|kwh|kilowatt|day)"


def read_fees(draft: Draft) -> None:
    taken: Counter[str] = Counter()
    for mention in draft.unread():
        dollars = mention.figure.in_dollars
        if dollars is None or not _is_once(mention):
            continue
        named = (each.title for each in (mention.passage, *mention.passage.above()))
        titles = (title for title in named if not title.search(r"[$¢]"))
        title = mention.before if mention.cell else next(filter(None, titles), mention.shared)
        name = "-".join(slug(title.plain).split("-")[:6]) or "fee"
        taken[name] += 1
        draft.charges.append(
            draft.price(
                mention,
                dollars,
                name=f"{name}-once" if taken[name] == 1 else f"{name}-once-{taken[name]}",
                label=f"{title.plain[:70].capitalize()}, one time",
                unit="each",
                quantity="once",
            )
        )


def _is_once(mention: Mention) -> bool:
    by_demand = mention.after.search(r"^(?:per |/)k(?:w|va)") and not mention.quote.search(_SURELY)
    monthly_rate = mention.cell and any(
        each.title.search(r"monthly rate|rate per month") for each in mention.passage.above()
    )
    if mention.after.search(_RECURRING) or by_demand:
        return False
    if monthly_rate and not mention.quote.search(rf"{_SURELY}|reconnect"):
        return False
    before = mention.before if mention.cell else mention.quote.cut(0, mention.figure.start)
    cue = before.search(f"^(?s:.*)(?:{_ONCE})")
    monthly = before.search(r"^(?s:.*)(?:monthly|per month|per kwh?)")
    if cue or monthly:
        return bool(cue) and not (monthly and cue and monthly.end() > cue.end())
    if mention.after.search(_ONCE):
        return True
    return bool(join(each.title for each in mention.passage.above()).search(_ONCE))
