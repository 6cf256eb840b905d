"""Works out a demand for one bill, and keeps the candidates so that the bill can show them."""

from bisect import bisect_left
from decimal import Decimal

from tariffs.bill import BilledDemand
from tariffs.engine.book import DemandRule, TermRule
from tariffs.engine.meter import Reading
from tariffs.engine.worksheet import Worksheet
from tariffs.numbers import ZERO
from tariffs.schema import PowerFactor, Term

Steps = tuple[tuple[str, Decimal], ...]

NO_HISTORY = "A demand looks back on earlier bills, and the usage has none before this one."


def demand_of(rule: DemandRule, sheet: Worksheet) -> Decimal | None:
    """Its value, or None where it is reactive and the usage has no kVAr."""
    if rule not in sheet.demands:
        sheet.demands[rule] = _determine(rule, sheet)
    found = sheet.demands[rule]
    return None if found is None else found.value


def _determine(rule: DemandRule, sheet: Worksheet) -> BilledDemand | None:
    if rule.only_if and (waived := _waived(rule, sheet)):
        return waived
    value, candidates = ZERO, []
    steps: Steps = ()
    for part in rule.terms:
        term, kind, share, reading, _ = part
        if kind == "measured":
            figure = sheet.meter[reading][sheet.index]
            if figure is None:
                if reading.unit == "kVAr":
                    return None
                figure = sheet.need(figure, reading.unit, rule.demand.label)
            if rule.power_factor:
                figure, steps = _for_power_factor(rule, rule.power_factor, reading, figure, sheet)
        else:
            figure = _history(part, sheet) if kind == "history" else _other(rule, part, sheet)
        if figure is not None:
            candidates.append((term, figure))
            value = max(value, figure if share is None else figure * share)
    if rule.less:
        less = demand_of(rule.less, sheet) or ZERO
        value = max(value - less, ZERO)
        steps += ((f"less {{}} {rule.demand.unit} ({_literal(rule.less.demand.label)})", less),)
    for term, figure in candidates:
        if term.until_reached and value >= figure:
            sheet.run.state[_reached(rule, term)] = True
    return tuple.__new__(BilledDemand, (rule.demand, rule.ref, value, candidates, steps))


def _reached(rule: DemandRule, term: Term) -> tuple[str | None, ...]:
    """It names no version, so that a contract once reached stays so under the next."""
    return "reached", rule.record.code, rule.demand.name, term.fact


def _waived(rule: DemandRule, sheet: Worksheet) -> BilledDemand | None:
    for other, bounds in rule.only_if:
        if not bounds.holds(value := demand_of(other, sheet) or ZERO):
            why = f"not billed where the {_literal(other.demand.label)} is {{}}"
            return BilledDemand(rule.demand, rule.ref, ZERO, [], ((why, value),))
    return None


def _literal(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _history(part: TermRule, sheet: Worksheet) -> Decimal | None:
    """The highest peak that was measured, not billed, in the bills that the term looks back on."""
    term, meter, index = part.term, sheet.meter, sheet.index
    if index == 0 and NO_HISTORY not in sheet.notes:
        sheet.notes.append(NO_HISTORY)
    if term.months is None:
        start = index
        while start and (meter.spans[start][0] - meter.spans[start - 1][1]).days == 1:
            start -= 1
    else:
        start = bisect_left(meter.months, meter.months[index] - term.months)
    end = index + term.with_current
    peaks = meter[part.reading][start:end]
    if term.in_months:
        spans = zip(peaks, meter.spans[start:end], strict=True)
        peaks = [peak for peak, (_, last) in spans if last.month in term.in_months]
    if part.reading.unit != "kVAr" and term.with_current:
        sheet.need(meter[part.reading][index], part.reading.unit, "demand")
    return max(filter(None, peaks), default=None)


def _other(rule: DemandRule, part: TermRule, sheet: Worksheet) -> Decimal | None:
    term = part.term
    if part.kind == "floor":
        return part.fixed
    if part.kind == "average":
        kwh = sheet.need(sheet.meter[part.reading][sheet.index], "kWh", rule.demand.label)
        return kwh / (24 * sheet.day_count)
    name = term.fact or ""
    if term.until_reached and _reached(rule, term) in sheet.run.state:
        return None
    if name in sheet.quantities:
        return sheet.quantities[name]
    fact = sheet.account.accepted.get(name)
    if part.fixed is not None or (fact and fact.default == ""):
        return part.fixed
    return sheet.account.number(name)


def _for_power_factor(
    rule: DemandRule, factor: PowerFactor, reading: Reading, peak: Decimal, sheet: Worksheet
) -> tuple[Decimal, Steps]:
    kw, kvar = (sheet.meter[reading._replace(unit=unit)][sheet.index] for unit in ("kW", "kVAr"))
    if kvar is None:
        sheet.missing.append(f"Power factor correction of {rule.demand.label}: no kVAr was given")
        return peak, ()
    kw = sheet.need(kw, "kW", "power factor")
    kva = (kw * kw + kvar * kvar).sqrt()
    if not kva:
        return peak, ()
    steps: Steps = (("power factor {}", kw / kva),)
    reactive = reading.unit == "kVAr"
    if kw >= factor.below * kva:
        return (ZERO if reactive else peak), steps
    if reactive:
        free = (factor.free_share or ZERO) * kw
        return max(peak - free, ZERO), (*steps, ("after {} kVAr that are free", free))
    corrected = factor.below * kva if reading.unit == "kW" else peak
    return corrected, (*steps, ("corrected from {}", peak))
