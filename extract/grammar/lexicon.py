"""The phrases of tariff English, by what they mean.

A label is `kind:value`. In a pattern, `|` parts alternatives, `_` joins the words of one, `?`
makes a word optional, `#` is any number, `#:#` a clock time, MONTH and DAY any month or weekday,
and a name in braces is one of MACROS. Case, hyphens, brackets and full stops are ignored. Where
phrases overlap, the longest wins.
"""

MACROS = {
    "KWH": "kwh|kwhs|kwhr|kwhrs|kw_hr|kilowatt_hour|kilowatt_hours|kilowatthour|kilowatthours",
    "KW": "kw|kws|kilowatt|kilowatts|kilowatts_kw",
    "KVAR": "kvar|kvars|rkva|kilovar|kilovars|rkvar|kilo_var|kilo_vars",
    "KVA": "kva|kilovolt_ampere|kilovolt_amperes",
    "PER": "per|/|for_each|each|a",
    "TO": "through|thru|to|until",
    "N": "#|#_#|#_#_#",
    "CHARGE": "charge|charges|fee|rate",
    "EARLIER": "preceding|previous|prior|past|last",
    "KV": "#_kv|#_volts",
}
MACROS["UNIT"] = f"{MACROS['KWH']}|{MACROS['KW']}|{MACROS['KVA']}"

PATTERNS: dict[str, tuple[str, ...]] = {
    # Quantities
    "unit:kWh": ("{KWH}",),
    "unit:MWh": ("mwh|megawatt_hour|megawatthour",),
    "unit:kW": ("{KW}",),
    "unit:kVAr": ("{KVAR}", "reactive {KVA} kvar?", "{KVA} of? reactive"),
    "unit:kVArh": ("kvarh|rkvah|kvarhs", "{KVAR} hour|hours", "reactive {KVA} hour|hours kvarh?"),
    "unit:kVA": ("{KVA}",),
    "every:month": ("{PER} billing|meter_per? month|mo|bill", "monthly", "{PER} billing period"),
    "every:day": ("{PER} day", "daily"),
    "every:year": ("{PER} year", "annual|annually|yearly"),
    "currency:cents": ("cents|¢",),
    "currency:dollars": ("dollars|$",),
    "currency:mills": ("mills",),
    "power:": ("# {KW}",),
    "percent:": ("{N} %|percent|per_cent", "# #? percent|per_cent # %"),
    "minutes:": ("# #? minute|minutes",),
    "block:first": ("first|initial|up_to|1_st # {UNIT}", "first? # {UNIT} ,? or less"),
    "block:next": ("next|second # {UNIT}",),
    "block:over": (
        "over|above|exceeding|in_excess_of|excess_over # {UNIT}",
        "{UNIT} over|above|in_excess_of # {UNIT}?",
    ),
    "block:between": ("# {TO}? # {UNIT}",),
    "block:rest": ("additional|remaining|excess|all_other {UNIT}",),
    "hours-use:first": (
        "first # {KWH} per|/ {KW}",
        "first # hours use",
        "not greater|more than # hours times",
    ),
    "hours-use:next": ("next # {KWH} per|/ {KW}", "next # hours use"),
    "hours-use:over": (
        "over|in_excess_of # {KWH} per|/ {KW}",
        "over|in_excess_of # hours use|times",
    ),
    "hours-use:between": ("in excess of # hours and not greater|more than # hours times",),
    # The calendar
    "months:range": ("MONTH {TO}? MONTH",),
    "months:one": ("MONTH",),
    "months:days": ("MONTH # {TO}? MONTH #",),
    "months:midnights": (
        "beginning at #:#|#? midnight MONTH # ,? and ending at #:#|#? midnight MONTH #",
    ),
    "months:all": ("all months", "year round"),
    "date:": ("MONTH # , #",),
    "season:summer": ("summer",),
    "season:winter": ("winter",),
    "season:non-summer": ("non summer", "nonsummer"),
    "season:on-peak": ("on peak billing? month|months",),
    "season:off-peak": ("off peak billing? month|months",),
    "follows:billing": ("billing months|cycles", "bills rendered", "billing month of"),
    "follows:use": ("service used|rendered", "calendar months"),
    "time:": ("#|#:# am|pm|a_m|p_m|noon|midnight", "noon|midnight"),
    "days:range": ("DAY {TO}? DAY",),
    "days:one": ("DAY",),
    "days:weekdays": ("weekday|weekdays",),
    "days:weekends": ("weekend|weekends",),
    "days:all": ("all|every day|days", "# days a|per week"),
    "holidays:included": ("including holidays",),
    "holidays:excluded": ("excluding|except certain|the_following? holidays",),
    "lookback:before": ("{EARLIER} {N} billing? months",),
    "lookback:and-current": ("current and|or {EARLIER} {N} billing? months",),
    "lookback:including": ("{EARLIER} {N} billing? months ,? including the current? month",),
    "period:on-peak": ("on? peak", "onpeak"),
    "period:off-peak": ("off peak", "offpeak"),
    "period:shoulder": ("shoulder", "mid|intermediate|partial|part|semi peak"),
    "period:critical": ("critical peak",),
    "period:super-off-peak": ("super off peak",),
    "period:discount": ("discount {KWH}|period|hours|energy",),
    # Facts about the account
    "phase:single": ("single|# phase",),
    "phase:three": ("three phase", "polyphase", "poly phase"),
    "class:residential": ("residential classification",),
    "class:commercial": ("commercial /? governmental? classification",),
    "class:industrial": ("industrial /_public_authority? classification",),
    "voltage:secondary": ("secondary service|delivery? voltage?",),
    "voltage:primary": ("primary service|delivery? voltage?",),
    "voltage:subtransmission": ("subtransmission|sub_transmission service|delivery? voltage?",),
    "voltage:transmission": (
        "transmission delivery voltage",
        "transmission service|system|voltage|level voltage?",
    ),
    "voltage:secondary|primary": ("distribution system|voltage|level",),
    "transformation:transmission": ("transmission service transformation discount",),
    "transformation:distribution": ("distribution service transformation discount",),
    "size:small": ("small",),
    "size:medium": ("medium",),
    "size:large": ("large",),
    "all_electric:yes": ("all electric",),
    "electric_heat:yes": ("electric heat|heating",),
    "income_eligible:yes": ("income eligible|qualified", "low income"),
    "contract_kw:below": ("contract demand|demands of? less_than|below|under # {KW}",),
    "contract_kw:at_least": ("contract demand|demands of # {KW} or|and greater|more|above",),
    "kwh:above": ("months when service is used",),
    # What a charge is for
    "name:customer": (
        "basic|monthly? customer {CHARGE}",
        "basic facilities|service|monthly? {CHARGE}",
        "monthly service {CHARGE}",
        "customer service|facilities {CHARGE}",
        "service|system availability|access {CHARGE}",
        "basic service|facilities",
    ),
    "name:administrative": ("administrative {CHARGE}",),
    "name:metering": ("meter|metering {CHARGE}",),
    "name:energy": ("energy {CHARGE}?",),
    "name:demand": ("demand {CHARGE}?",),
    "name:reps": ("reps|ceps", "renewable|clean energy portfolio standard"),
    "name:three-phase": ("bill computed? for single phase service plus",),
    "contract:": ("contract demand|demands|capacity",),
    "credit:": (
        "credit|credits|credited|discount|discounts|discounted|decrement|reduced|reduction",
        "decreased|deduct|deducted|deduction|subtract|subtracted|minus",
    ),
    "part:distribution": (
        "distribution",
        "distribution system|service|level charge|charges|billing",
    ),
    "part:delivery": ("delivery",),
    "part:transmission": ("transmission", "transmission system|service charge|charges|billing"),
    "part:generation": ("generation",),
    "part:supply": ("power|electricity supply", "es"),
    "part:transition": ("competitive transition",),
    "part:adjustment": ("generation|supply adjustment",),
    "part:excess": ("excess",),
    "part:economy": ("economy",),
    "part:standby": ("standby",),
    # Words that only explain a condition stated beside them
    "gloss:": (
        "delivery? voltage greater_than_or_equal_to|less_than_or_equal_to|below|of {KV}",
        "for all load zones",
        "on and off peak",
        "cost to bill and provide facilities necessary to support consumption of electricity",
        "cost of electricity consumed",
        "contracted {KWH}",
        "per sign|meter|account|customer",
        "per delivery|service point",
        "per point of delivery",
        "sum of the following",
        "delivery voltage",
        "transformation discount|discounts",
        "# day rate",
    ),
}

# Words that put no condition on a price.
FILLER = frozenset(
    """a above adjustment all an and applicable applied are as at based be below bill billed
    billing by calendar charge charges class classification company consist consumed
    consumption cost customer customers during each electric electricity following follows
    for from hours in include includes interconnected is month months net of on per period
    plus presented price prices rate rates revenue s schedule service services shall shown
    standard supplied tariff the these this those to upon usage use used will with / , : ;
    @ = * + ' &""".split()
)
