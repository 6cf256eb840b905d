"""Puts together the comparison of two versions."""

from decimal import Decimal

from catalog.describe.charges import describe_prices
from catalog.describe.records import describe_cautions
from catalog.diff.model import Diff, PriceChange
from catalog.diff.pairing import Pair, pair_prices
from catalog.diff.rules import changed_rules
from tariffs.numbers import percent_of
from tariffs.schema import Record, Terms


def diff_records(old: Record, new: Record, *, text: bool = True) -> Diff:
    """What changed from `old` to `new`. Without `text`, the redline of the wording is left out."""
    pairs = pair_prices(old, new)
    prices = compare_prices(old, new, pairs)
    sections = []
    if text:
        from catalog.diff.redline import redline_sections

        sections = redline_sections(old.sections, new.sections)
    return Diff(
        old=old.ref,
        new=new.ref,
        prices=tuple(price for price in prices if price.old != price.new),
        unchanged=sum(price.old == price.new for price in prices),
        rules=tuple(changed_rules(old, new, pairs)),
        sections=tuple(sections),
        warnings=tuple(
            dict.fromkeys(describe_cautions(old) + describe_cautions(new) + _unusual(old, new))
        ),
    )


def _unusual(old: Record, new: Record) -> list[str]:
    """A pair that may have been named by mistake."""
    if old.schedule != new.schedule:
        return [f"{old.schedule} and {new.schedule} are different schedules"]
    dated = old.status == new.status == "approved" and old.version != new.version
    if dated and old.effective and new.effective and old.effective > new.effective:
        return [f"{old.ref} is the later version, so these changes run backwards"]
    return []


def compare_prices(old: Terms, new: Terms, pairs: list[Pair]) -> list[PriceChange]:
    """A row for each pair, changed or not."""
    old_labels, new_labels = describe_prices(old), describe_prices(new)
    rows = []
    for before, after in pairs:
        latest = after or before
        assert latest is not None
        label = (new_labels if after else old_labels)[latest.key]
        moved = before if before and before.key != latest.key else None
        change = after.charge.price - before.charge.price if before and after else None
        rows.append(
            PriceChange(
                key=latest.key,
                label=label,
                unit=latest.charge.unit,
                old=before.charge.price if before else None,
                new=after.charge.price if after else None,
                change=change,
                percent=_percent(change, before.charge.price) if before else None,
                was=old_labels[moved.key] if moved and old_labels[moved.key] != label else None,
                effective=after.charge.effective if after else None,
                old_key=before.key if before else None,
                old_source=before.charge.source if before else None,
                new_source=after.charge.source if after else None,
            )
        )
    return rows


def _percent(change: Decimal | None, old: Decimal) -> Decimal | None:
    """None where it would mislead: from zero, or from a credit to a charge."""
    if change is None or not old or old * (old + change) < 0:
        return None
    return percent_of(change, old)
