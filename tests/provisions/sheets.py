"""Sheets with provisions. The wording is the project's own, around the defined terms and figures
of Duke Energy's North Carolina sheets."""

# ruff: noqa: E501

from datetime import date
from functools import cache

from tests.extract.grammar.sheets import in_a_text_file, read

SEASONAL = """
MONTHLY RATE

$28.50 Customer Charge

14.713¢ per kWh for the first 2,000 kWh

12.448¢ per kWh for all additional kWh

FACILITIES MONTHS

These amounts are added to the bill in each of three consecutive months in each contract year.
They begin with the first month service is taken or as set in the agreement, but do not begin later than the tenth month of the contract year.

$41.00 Seasonal Customer Charge

$1.84 per kW for each kW measured in the first such month or the maximum 15-minute load in the previous 11 months or the Contract Demand, whichever is greater.
"""

PLAIN = """
MONTHLY RATE

$100.00 Customer Charge

$2.00 per kW of Billing Demand

5.000¢ per kWh

BILLING DEMAND

The Billing Demand shall be the maximum kW registered during any 15-minute interval in the month.
"""

HOURLY = """
BILL DETERMINATION

Rationing Charge = Σ (New Load kWh - Reduced Load kWh) x Hourly Rationing Charge.

Incremental Demand Charge = Incremental Demand kW x 57.8¢ per kW.

Hourly amount = Σ (New Load kWh - Reduced Load kWh) x Hourly Energy Charge.

DEFINITIONS

New Load is how far an hour's kWh rises above its CBL kWh.

Reduced Load is how far an hour's kWh falls below its CBL kWh.

Incremental Demand means the amount by which the maximum integrated 30-minute demand exceeds billing demand plus standby demand used in determining the baseline charge.

RATE

The Baseline Charge is found each month by calculating a bill on the qualifying rate schedule, using Customer Baseline Load.

Incremental Demand Charge: 57.8¢ per kW per month.

Incentive Margin: .5¢ per kWh of Net New Load, but not less than zero.

MINIMUM BILL

Add up the Demand Charges included in the Baseline Charge, Standby Charges if applicable, Incremental Demand Charges, Incentive Margin applied to Net New Load.

They are made up to the total of $2.15 per kW per month of Baseline Contract Demand plus $.578 per month multiplied by the difference between Contract Demand and Baseline Contract Demand.

GENERATORS

If a generator is operated in parallel and the Baseline Charge is not calculated under Schedule PG, the Standby Charge provisions of Schedule PG shall be applicable to a bill under this sheet.

A power factor correction applies to the kWh of every customer generating in parallel, and may apply to any other customer under this sheet.

Power Factor Charge = Sum of Hourly Load Correction Amounts for all hours, but not less than zero.

Each Amount = Hourly Load Correction kWh x Hourly Price.

Correction kWh = total hourly kWh x (.85 ÷ hourly power factor) - total hourly kWh.

INTERRUPTIONS

For an account served under Rider IS, the contract is the same as in the baseline period. Its demand leaves out any kWh drawn beyond the CBL. The Rationing Charge is waived on Reduced Load over the firm level during interruption periods.

EXTRA FACILITIES

The monthly Extra Facilities Charge is 1.0% of the installed cost of special equipment, with a floor of $25, and is charged in addition to the bill.
"""

REAL_TIME = """
MONTHLY RATE

Administrative Charge: $165.00

Base Charge = Monthly Bill for the CBL consumption, pursuant to the tariffs under which the site would take service apart from this Schedule.

Hourly Energy Charge = Σ Hourly RTP Rate x (Hourly Consumption - CBL Consumption)

Prices for each kW of Facilities Demand, where supply comes from:

Transmission System (69 kV and up) without transformation $1.88/kW

Distribution System (under 69 kV) without transformation $3.17/kW

Distribution System (under 69 kV) with one transformation $3.61/kW

Facilities Demand means the greater of Contract Demand and the highest load of any 15-minute interval, minus the highest 15-minute billing demand of the CBL. The Contract Demand here shall exclude any Standby Service kW.

Incremental Charge = (Actual Consumption - CBL Consumption) x Rider Adjustment.

Rider Adjustment = Sum of the DSM/EE and CPRE rate adjustments during the current billing month.

STANDBY

A standby tariff shall be calculated assuming no standby was used, with any actual use billed pursuant to the Hourly Energy Charge.
"""

_STANDBY_USE = """
The schedule bills the Billing Demand established and the kWh consumed associated with the Supplementary Service Contract Demand.

Each kWh drawn beyond the Supplementary Service Contract Demand costs the hourly rate plus the Rider Adjustment. It is computed on an hourly basis. The Rider Adjustment shall include the sum of the DSM/EE rate adjustments during the current billing month.
"""

STANDBY = f"""
MONTHLY BILLING

Reservation Charge: $0.75 per kW of Standby Service Contract Demand.

Delivery Charge, for a planning capacity factor of 60% or greater, per kW of Standby Service Contract Demand, served from:

Transmission System (69 kV and up) $1.88/kW

Distribution System (under 69 kV) $3.61/kW

USAGE

For generation with a planning capacity factor of 60% or greater: supplementary and standby use are billed apart.
{_STANDBY_USE}
Supplementary service is the Contract Demand minus the Standby Service Contract Demand; however, whenever that total is exceeded, the supplementary part will increase effective with the following billing month by the amount that the load exceeds it.
"""

NON_FIRM = f"""
MONTHLY BILLING
{_STANDBY_USE}
Notification Customer Charge: $65.00

Delivery Charge, per kWh of Standby Service Usage, served from:

Transmission System (69 kV and up) $0.00352/kWh

Distribution System (under 69 kV) $0.00573/kWh

NON-FIRM PERIODS

During Non-Firm Periods the price is the greater of the Hourly RTP Rate or the market price during the hour plus 5%, plus any applicable transmission charges, plus the regulatory fee.
"""

NET_METERING = """
RATE

Energy Charges (or Credits) shall be based on the net kWh of the month. Where the Energy Charges are a net credit, those charges shall be zero. Any Energy Credits shall carry forward. If the account is on a time of use rate, a surplus first offsets usage in its own period, and then leftover on-peak kWh offset off-peak usage. On June 1 of each year any accrued credit is reset to zero.

The Standby Charge is $1.1556 a kW monthly for each nonresidential account whose generator is larger than 100 kW.

The Standby kW will be based on the nameplate rating.
"""

SMALL_GENERATOR = """
RATE

Supplemental Basic Facilities Charge per month: $3.92

The Standby kW will be based on the nameplate rating.

The account earns credits for all excess energy delivered, equal to the current Schedule PP-N variable energy credit.

MINIMUM BILL

The minimum bill under this Rider shall be no less than the minimum bill of the rate schedule, plus the Supplemental charge, plus, if applicable, the Standby Charge.
"""

PARALLEL = """
RATE

Customer Charge per month: $69.90

Standby Charge per month, per kW: $1.1556

5.3000¢ per on-peak kWh

5.0357¢ per off-peak kWh

CREDITS

Credits for exports, on-peak and off-peak, are priced under Schedule PP-N.

ON-PEAK AND OFF-PEAK HOURS

On-peak hours are 7:00 a.m. to 11:00 p.m., Monday through Friday.

All other hours are off-peak.

GENERATORS

The Standby kW will be based on the nameplate capacity.
"""

INTERRUPTIBLE = """
DEFINITIONS

The firm demand, which may differ between summer (June to September) and winter (October to May), is what we supply without limit.

Penalty Demand is the maximum thirty (30) minute load during an Interruption Period in excess of the Firm Contract Demand.

Summer, June to September: 1:00 p.m. to 9:00 p.m., Monday to Friday

Winter, October to May: 6:00 a.m. to 1:00 p.m., Monday to Friday

For accounts billed on a time of use rate, the Exposure Period leaves out these holidays: Independence Day and Christmas Day.

COMPUTATION

The result is the Effective Interruptible Demand (EID) and shall not be less than zero.

EID = (KWHEP - KWHIP) / (HOURSEP - HOURSIP) - KWMP

KWHEP = kWh drawn over the Firm Contract Demand within the Exposure Period

KWHIP = kWh drawn over the Firm Contract Demand within Interruption Periods

HOURSEP = Hours of the Exposure Period

HOURSIP = Hours of the Interruption Periods

KWMP = Maximum monthly Penalty Demand

Credit = EID x $3.50 / KWEID

Penalty = ΣKWP x $10.00

ΣKWP = the summation of the Penalty Demands in the billing period.

The monthly Extra Facilities Charge is 1.7% of the installed cost of load controls, with a minimum of $25, and is charged on top of the bill.
"""

CURTAILMENT = """
MANDATORY CURTAILMENT OPTION

Facilities Fee: $40.00 per month.

The Capacity Credit is equal to the ECD x $3.50/kW.

The energy credit pays $.10 a kWh on load shed from the Forecasted Demand down to the Firm Demand.

If the Customer fails to reduce its load below the Firm Demand, it owes a penalty of $2.00 a kWh on any energy drawn beyond the Firm Demand.

VOLUNTARY CURTAILMENT OPTION

Facilities Fee: $40.00 per month (see Exception). That fee does not apply to customers concurrently enrolled under the mandatory option.

Each offer will include the hourly energy prices for each hour that earns an energy credit. Energy credits will be paid for load curtailed between the Forecasted Demand and the Firm Demand. No payment will be made unless the customer curtails at least 50% of the nominated load.

Penalties under the mandatory option take precedence, ahead of credits under this option. The requirement under it to shed at least 50% is waived for periods that run concurrently. Credits for the voluntary period exclude all load curtailed in the mandatory period.

GENERATOR CURTAILMENT OPTION

The fee is $155.00 per generator meter per month. If no radio works, the site supplies a dedicated phone line. Doing so cuts the Facilities Fee by $30.00.

There is a Capacity Credit of $3.50 per kW based on the average capacity generated, up to the Maximum Curtailable Demand, during all Curtailment Periods and all tests.

There is an Energy Credit of $.10 per kWh based on the metered output, for all kWh below the Maximum Curtailable Demand, during Curtailment Periods and all tests.

If the Customer fails to transfer at least 50% of the Maximum Curtailable Demand, it owes a penalty of $2.00 a kWh on the gap between its generation and 50% of the Maximum Curtailable Demand.
"""

NONSTANDARD_LIGHTING = """
RATE

Payment = Levelized Capital Cost + Expenses + [Energy x 5.3688¢ per kWh]
"""

EQUALIZED = f"""{PLAIN}
EQUALIZATION

A Rate Equalization Adjustment will apply to the total monthly usage in addition. The resulting difference in annual revenue divided by the annual usage is an increment or decrement, applied to all kWh used per month.
"""

CONTRACT_STANDBY = """
MONTHLY RATE

$106.01 Customer Charge

$1.723 per kW of Billing Demand

BILLING DEMAND

Billing Demand is the larger of (1) the Contract Demand or (2) the highest kW measured in any 30-minute interval of the month.

STANDBY SERVICE

Where the highest metered kW, or 85% of the metered kVA, goes over the contract demand, the latter rises by the excess. The demand billed under this sheet shall be the contract demand.
"""

SCHEDULES = "SEASONAL HOURLY REAL_TIME PARALLEL NONSTANDARD_LIGHTING EQUALIZED CONTRACT_STANDBY"
RIDERS = "STANDBY NON_FIRM NET_METERING SMALL_GENERATOR INTERRUPTIBLE CURTAILMENT"
KINDS = dict.fromkeys(SCHEDULES.split(), "schedule") | dict.fromkeys(RIDERS.split(), "rider")


@cache
def sheet(text, code="T", kind="schedule"):
    record = read(text, lay_out=in_a_text_file, kind=kind)
    return record.model_copy(update={"code": code, "effective": date(2009, 1, 1)})


def reworded(text, old, new):
    assert old in text
    return text.replace(old, new)
