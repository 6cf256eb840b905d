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

Rationing Charge = Sum of (New Load kWh per hour - Reduced Load kWh per hour) x Hourly Rationing Charge.

Incremental Demand Charge = Incremental Demand kW x 57.8¢ per kW.

Hourly amount = Sum of (New Load kWh per hour - Reduced Load kWh per hour) x Hourly Energy Charge.

DEFINITIONS

New Load is how far the kWh in any hour exceeds the CBL kWh for the same hour.

Reduced Load arises where the kWh in any hour is less than the CBL kWh for the same hour.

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

We will adjust, for power factor, the kWh for any customer operating in parallel, and may adjust those of any other customer served under this sheet.

Power Factor Charge = Sum of Hourly Load Correction Amounts for all hours, but not less than zero.

Each Amount = Hourly Load Correction kWh x Hourly Price.

Correction kWh = total hourly kWh x (.85 ÷ hourly power factor) - total hourly kWh.

INTERRUPTIONS

For an account served under Rider IS, the contract is the same as in the baseline period. Its demand will exclude all energy consumed above the CBL. The Rationing Charge will not apply to Reduced Load above the firm level during interruption periods.

EXTRA FACILITIES

A monthly Extra Facilities Charge equal to 1.0% of the installed cost of special equipment, but not less than $25, shall be billed in addition to the bill.
"""

REAL_TIME = """
MONTHLY RATE

Administrative Charge: $165.00

Base Charge = Monthly Bill for the CBL consumption, pursuant to the tariffs under which the site would take service apart from this Schedule.

Hourly Energy Charge = Σ Hourly RTP Rate x (Hourly Consumption - CBL Consumption)

Prices per kW of Facilities Demand for service provided from:

Transmission System (voltage of 69 kV or higher) without transformation $1.88/kW

Distribution System (voltage below 69 kV) without transformation $3.17/kW

Distribution System (voltage below 69 kV) with one transformation $3.61/kW

Facilities Demand shall be the greater of the Contract Demand or the maximum demand in a 15-minute interval, in excess of the maximum 15-minute billing demand of the CBL. The Contract Demand here shall exclude any Standby Service kW.

Incremental Charge = (Actual Consumption - CBL Consumption) x Rider Adjustment.

Rider Adjustment = Sum of the DSM/EE and CPRE rate adjustments during the current billing month.

STANDBY

A standby tariff shall be calculated assuming no standby was used, with any actual use billed pursuant to the Hourly Energy Charge.
"""

_STANDBY_USE = """
The schedule bills the Billing Demand established and the kWh consumed associated with the Supplementary Service Contract Demand.

The kWh consumed in excess of the Supplementary Service Contract Demand shall be at the sum of the hourly rate plus the Rider Adjustment. It is computed on an hourly basis. The Rider Adjustment shall include the sum of the DSM/EE rate adjustments during the current billing month.
"""

STANDBY = f"""
MONTHLY BILLING

Reservation Charge: $0.75 per kW of Standby Service Contract Demand.

Delivery Charge, for a planning capacity factor of 60% or greater, per kW of Standby Service Contract Demand, served from:

Transmission System (voltage of 69 kV or higher) $1.88/kW

Distribution System (voltage below 69 kV) $3.61/kW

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

Transmission System (voltage of 69 kV or higher) $0.00352/kWh

Distribution System (voltage below 69 kV) $0.00573/kWh

NON-FIRM PERIODS

During Non-Firm Periods the price is the greater of the Hourly RTP Rate or the market price during the hour plus 5%, plus any applicable transmission charges, plus the regulatory fee.
"""

NET_METERING = """
RATE

Energy Charges (or Credits) shall be based on the net kWh of the month. Where the Energy Charges are a net credit, those charges shall be zero. Any Energy Credits shall carry forward. If the account is on a time of use rate, they do so by first applying excess on-peak kWh against on-peak kWh charges and excess off-peak kWh against off-peak kWh charges, then applying any remaining on-peak kWh against any remaining off-peak kWh charges. On June 1 of each year any accrued credit is reset to zero.

A Standby Charge of $1.1556 per kW per month will apply to all nonresidential customers where the generator is larger than 100 kW.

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

Credits for on-peak and off-peak energy delivered to the Company are set forth in Schedule PP-N.

ON-PEAK AND OFF-PEAK HOURS

On-peak hours are 7:00 a.m. to 11:00 p.m., Monday through Friday.

All other hours are off-peak.

GENERATORS

The Standby kW will be based on the nameplate capacity.
"""

INTERRUPTIBLE = """
DEFINITIONS

The firm demand, which may be specified at different values for the summer months of June through September and the winter months of October through May, is what we supply without limitation.

Penalty Demand is the maximum thirty (30) minute load during an Interruption Period in excess of the Firm Contract Demand.

Summer Months of June through September 1:00 p.m. to 9:00 p.m., Monday through Friday

Winter Months of October through May 6:00 a.m. to 1:00 p.m., Monday through Friday

For customers served on a time of use rate, the Exposure Period will exclude the following holidays: Independence Day and Christmas Day.

COMPUTATION

The result is the Effective Interruptible Demand (EID) and shall not be less than zero.

EID = (KWHEP - KWHIP) / (HOURSEP - HOURSIP) - KWMP

KWHEP = Energy consumed during the Exposure Period above Firm Contract Demand

KWHIP = Energy consumed during Interruption Periods above Firm Contract Demand

HOURSEP = Hours of the Exposure Period

HOURSIP = Hours of the Interruption Periods

KWMP = Maximum monthly Penalty Demand

Credit = EID x $3.50 / KWEID

Penalty = ΣKWP x $10.00

ΣKWP = the summation of the Penalty Demands in the billing period.

A monthly Extra Facilities Charge equal to 1.7% of the installed cost of the controls, but not less than $25, shall be billed in addition to the bill.
"""

CURTAILMENT = """
MANDATORY CURTAILMENT OPTION

Facilities Fee: $40.00 per month.

The Capacity Credit is equal to the ECD x $3.50/kW.

There is an energy credit of $.10 per kWh for the energy curtailed between the Firm Demand and the Forecasted Demand.

If the Customer fails to reduce its load below the Firm Demand, a penalty is due at the rate of $2.00 per kWh for all kWh used above the Firm Demand.

VOLUNTARY CURTAILMENT OPTION

Facilities Fee: $40.00 per month (see Exception). That fee does not apply to customers concurrently enrolled under the mandatory option.

Each offer will include the hourly energy prices for each hour that earns an energy credit. Energy credits will be paid for load curtailed between the Forecasted Demand and the Firm Demand. No payment will be made unless the customer curtails at least 50% of the nominated load.

Penalties under the mandatory option take precedence, ahead of credits under this option. The requirement under it to shed at least 50% is waived for periods that run concurrently. Credits for the voluntary period exclude all load curtailed in the mandatory period.

GENERATOR CURTAILMENT OPTION

The fee is $155.00 per generator meter per month. If no radio works, the site supplies a dedicated telephone line. In such a case the Facilities Fee will be reduced by $30.00.

There is a Capacity Credit of $3.50 per kW based on the average capacity generated, up to the Maximum Curtailable Demand, during all Curtailment Periods and all tests.

There is an Energy Credit of $.10 per kWh based on the metered output, for all kWh below the Maximum Curtailable Demand, during Curtailment Periods and all tests.

If the Customer fails to transfer at least 50% of the Maximum Curtailable Demand, a penalty is due at the rate of $2.00 per kWh for the difference between the generated capacity and 50% of the Maximum Curtailable Demand.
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

The Billing Demand shall be the greater of (1) the maximum kW registered during any 30-minute interval in the month or (2) the Contract Demand.

STANDBY SERVICE

Where the maximum measured kW demand, or 85% of any kVA demand measured, exceeds the contract demand, the contract demand shall be increased by such excess. The demand billed under this sheet shall be the contract demand.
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
