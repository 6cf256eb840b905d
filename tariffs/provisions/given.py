"""Prices and costs that the account gives."""

from decimal import Decimal

from tariffs.account import parse_number
from tariffs.engine.book import CORRECT_IT, Scope
from tariffs.engine.meter import Reading
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError, NotBillable
from tariffs.numbers import NO_DOLLARS, ONE, ZERO, rounded
from tariffs.provisions.inputs import figures
from tariffs.provisions.lines import add_sum, sheet_of
from tariffs.schema import Charge
from tariffs.schema.provisions import CostShare, GivenPrice


class GivenPriceRule(Rule):
    provision: GivenPrice

    def adjust(self, sheet: Worksheet) -> None:
        if self.provision.per == "energy":
            self._add(sheet)

    def finish(self, sheet: Worksheet) -> None:
        """Monthly sums and credits for exports stand outside the schedule's minimum."""
        if self.provision.per != "energy":
            self._add(sheet)

    def _add(self, sheet: Worksheet) -> None:
        rule = self.provision
        price = self._price(sheet)
        if price is None and rule.absent == "zero":
            return
        quantity = self._quantity(sheet)
        if price is None or quantity is None:
            if quantity != 0:
                why = f"not priced on the sheet; give {rule.fact}"
                sheet.missing.append(
                    f"{rule.label}: {'no received kWh was given' if price else why}"
                )
        elif quantity and price:
            sheet.add(
                self.record,
                rule.source,
                name=rule.fact.replace("_", "-"),
                label=rule.label,
                quantity=quantity,
                unit="month" if rule.per == "month" else "kWh",
                price=-price if rule.per == "received" else price,
                note=f"at the price given in {rule.fact}",
            )
            if rule.spares_minimum:
                self._spare_minimum(sheet)

    def _price(self, sheet: Worksheet) -> Decimal | None:
        rule, account = self.provision, sheet.account
        given = account.need(rule.fact) if rule.absent == "ask" else account.get(rule.fact)
        if given is None:
            return None
        text = f"{given:f}" if isinstance(given, Decimal) else str(given).strip()
        size = parse_number(rule.fact, text.removeprefix("-"))
        if rule.per != "month" and size >= 1:
            raise FactError(f"{rule.fact} is {text}; give dollars per kWh, so 3.5¢ as 0.035")
        return -size if text.startswith("-") else size

    def _quantity(self, sheet: Worksheet) -> Decimal | None:
        rule = self.provision
        if rule.per == "month":
            return ONE
        calendar = sheet.run.book.calendar_with(Scope(self.record, sheet.schedule), rule.period)
        if rule.per == "energy":
            return sheet.need(
                sheet.energy(Reading("kWh", calendar, rule.period)), "kWh", rule.label
            )
        return sheet.run.meter[Reading("received", calendar, rule.period)][sheet.index]

    def _spare_minimum(self, sheet: Worksheet) -> None:
        """With no higher minimum, the charges that do not follow energy are the least bill."""
        credit = sheet.lines[-1].amount
        others = [line for line in sheet.lines[:-1] if sheet_of(line.ref) != self.record.schedule]
        billed = sum((line.amount for line in others), NO_DOLLARS)
        own = (line for line in others if sheet_of(line.ref) == sheet.schedule.schedule)
        least = max(
            sheet.least, sum((line.amount for line in own if line.unit != "kWh"), NO_DOLLARS)
        )
        short = min(least - billed - credit, -credit)
        if short > 0:
            note = f"the credit may not take the schedule's charges below ${least:,f}"
            add_sum(self, sheet, "minimum", "Minimum bill adjustment", short, note)


class CostShareRule(Rule):
    provision: CostShare

    def prepare(self, sheet: Worksheet) -> None:
        floor = self._floor()
        if floor and not floor.item:
            cost = sum(self._costs(sheet), ZERO)
            sheet.quantities[floor.quantity] = Decimal(
                0 < cost * self.provision.share < floor.price
            )

    def finish(self, sheet: Worksheet) -> None:
        rule, floor, costs = self.provision, self._floor(), self._costs(sheet)
        if not any(costs) or (floor and sheet.quantities.get(floor.quantity)):
            return
        name, label = rule.fact.replace("_", "-"), f"{rule.label} at {rounded(rule.share * 100)}%"
        if floor and floor.item:
            # The inventory has billed each item at the floor already.
            self._require_items(sheet, floor, len(costs))
            above = sum((max(cost * rule.share - floor.price, ZERO) for cost in costs), ZERO)
            add_sum(self, sheet, name, label, above, f"what lies above ${floor.price:f} each")
            return
        cost = sum(costs, ZERO)
        sheet.add(
            self.record,
            rule.source,
            name=name,
            label=label,
            quantity=cost,
            unit="dollar",
            price=rule.share,
        )

    def _costs(self, sheet: Worksheet) -> list[Decimal]:
        rule, account = self.provision, sheet.account
        given = account.need(rule.fact) if rule.required else account.get(rule.fact)
        return [] if given is None else figures(rule.fact, given)

    def _floor(self) -> Charge | None:
        key = self.provision.at_least
        floor = (
            next((charge for charge in self.record.charges if charge.key == key), None)
            if key
            else None
        )
        if key and floor is None:
            raise NotBillable(f"{self.record.ref} has no price {key} to be a floor; {CORRECT_IT}")
        return floor

    def _require_items(self, sheet: Worksheet, floor: Charge, count: int) -> None:
        listed = sum(line.quantity for line in sheet.lines if line.key == floor.key)
        if round(listed) != count:
            raise FactError(
                f"{self.provision.fact} has {count} costs and the inventory "
                f"{rounded(Decimal(listed))} of {floor.item}; list each in both, with / between "
                "the costs"
            )
