"""What each kind of provision does to a bill."""

from tariffs.engine.worksheet import Rule
from tariffs.provisions.adjustment import RiderAdjustmentRule
from tariffs.provisions.curtailment import CurtailmentRule
from tariffs.provisions.given import CostShareRule, GivenPriceRule
from tariffs.provisions.hourly import HourlyPricingRule
from tariffs.provisions.netting import NetMeteringRule
from tariffs.provisions.seasonal import ChargeMonthsRule
from tariffs.provisions.standby import ContractRatchetRule, StandbyUseRule

RULES: dict[str, type[Rule]] = {
    "given-price": GivenPriceRule,
    "cost-share": CostShareRule,
    "charge-months": ChargeMonthsRule,
    "hourly-pricing": HourlyPricingRule,
    "rider-adjustment": RiderAdjustmentRule,
    "standby-use": StandbyUseRule,
    "contract-ratchet": ContractRatchetRule,
    "net-metering": NetMeteringRule,
    "curtailment": CurtailmentRule,
}
