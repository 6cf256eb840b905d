"""Layouts of other utilities: each price has to come out with its unit and its sign."""

import pytest

from tests.extract.grammar.sheets import amounts, read

LAYOUTS = {
    "units in a column of their own": (
        """
        MONTHLY RATE
        Customer Charge                    $6.78       per Retail Customer
        Metering Charge                    $22.14      per Retail Customer
        Distribution System Charge         $4.497330   per Distribution System billing kW
        Nuclear Decommissioning Charge     $0.000045   per kWh
        """,
        [("6.78", "month"), ("22.14", "month"), ("4.497330", "kW"), ("0.000045", "kWh")],
    ),
    "units in the column heads": (
        """
        RATES
                             Customer Charge    Demand Charge    Energy Charge
                             $/month            $/kW             ¢/kWh
        Secondary            125.00             14.20            4.315
        Primary              310.00             12.85            4.102
        """,
        [
            ("125.00", "month"),
            ("14.20", "kW"),
            ("0.04315", "kWh"),
            ("310.00", "month"),
            ("12.85", "kW"),
            ("0.04102", "kWh"),
        ],
    ),
    "units in the lead-ins": (
        """
        RATES
        Customer Charge Rates ($ per meter per month)          $1,450.00
        Demand Rates ($ per kW)
          Maximum Peak Demand Summer                           $21.30
          Maximum Demand Winter                                $19.02
        Energy Rates ($ per kWh)
          Peak Summer                                          $0.14520
          Off-Peak Winter                                      ($0.00310)
        Power Factor Adjustment ($ per kVAR)                   $0.51
        """,
        [
            ("1450.00", "month"),
            ("21.30", "kW"),
            ("19.02", "kW"),
            ("0.14520", "kWh"),
            ("-0.00310", "kWh"),
            ("0.51", "kVAr"),
        ],
    ),
    "units in the labels": (
        """
        CHARGES
        Service Charge ($/month)                 48.00
        Delivery Charge (¢/kWh)                  1.913
        Capacity Charge ($/kW)                   8.77
        Primary Metering Credit ($/kW)           0.40
        """,
        [("48.00", "month"), ("0.01913", "kWh"), ("8.77", "kW"), ("-0.40", "kW")],
    ),
    "prices in prose": (
        """
        MONTHLY BILL
        Each customer pays a customer charge of $95.00 per month, a demand charge of $9.60 per
        kilowatt, and an energy charge of 3.95 cents per kilowatt-hour.

        A customer who owns the transformer will receive a discount of 25 cents per kW.

        Reactive demand above half of the kW demand will be billed at $0.30 per kilovar.
        """,
        [("95.00", "month"), ("9.60", "kW"), ("0.0395", "kWh"), ("-0.25", "kW"), ("0.30", "kVAr")],
    ),
    "one unit for two prices in a sentence": (
        """
        RATE
        The demand charge is $12.10 per kW in the summer months and $8.40 in all other months.
        """,
        [("12.10", "kW"), ("8.40", "kW")],
    ),
    "a credit and a charge in one sentence": (
        """
        RATE
        The bill is increased by $0.20 per kVAr when lagging, and a credit of $0.10 per kW is given when leading.
        """,  # noqa: E501
        [("0.20", "kVAr"), ("-0.10", "kW")],
    ),
    "prices hanging under one label": (
        """
        RATE
        Basic Service Charge per month:     $31.50 single-phase service
                                            $50.40 three-phase service
        Energy Charge per kWh:              $0.08577
        """,
        [("31.50", "month"), ("50.40", "month"), ("0.08577", "kWh")],
    ),
    "a charge with no unit": (
        """
        RATE PER MONTH
        Facilities Charge            $200.00
        Meter Charge                 $12.50
        Fuel Charge                  2.934¢
        """,
        [("200.00", "month"), ("12.50", "month"), ("0.02934", "kWh")],
    ),
    "blocks as ranges, with the unit once": (
        """
        RATE
        Energy Charge (cents per kWh)
           0 - 1,000 kWh             9.120
           1,001 - 5,000 kWh         8.100
           Over 5,000 kWh            7.050
        Demand Charge (dollars per kW)
           First 100 kW              No Charge
           Over 100 kW               6.25
        """,
        [("0.09120", "kWh"), ("0.08100", "kWh"), ("0.07050", "kWh"), ("0", "kW"), ("6.25", "kW")],
    ),
    "hours use inside a demand schedule": (
        """
        MONTHLY RATE
        Basic Service Charge                                        $238.00
        All consumption not greater than 200 hours times the billing demand:
           First 3,000 kWh                                          13.2655¢ per kWh
           Over 3,000 kWh                                           7.9109¢ per kWh
        """,
        [("238.00", "month"), ("0.132655", "kWh"), ("0.079109", "kWh")],
    ),
    "a minimum that is not understood": (
        """
        RATE
        Energy Charge     5.1¢ per kWh

        MINIMUM CHARGE
        The larger of $500.00 per month or $1.25 per kW of transformer capacity installed.
        """,
        [("0.051", "kWh"), ("500.00", "month"), ("1.25", "kW")],
    ),
    "discounts under a heading": (
        """
        RATE
        Demand Charge                    $11.00 per kW

        VOLTAGE DISCOUNTS
                                   Per kW       Per kWh
        Primary                    $0.90        $0.00105
        Transmission               $2.45        $0.00268
        """,
        [
            ("11.00", "kW"),
            ("-0.90", "kW"),
            ("-0.00105", "kWh"),
            ("-2.45", "kW"),
            ("-0.00268", "kWh"),
        ],
    ),
    "a table of multipliers": (
        """
        RATE
        Energy Charge     3.6204¢ per kWh

        POWER FACTOR
        Power Factor     Multiplier
        .90              .981
        .80              1.0230
        """,
        [("0.036204", "kWh")],
    ),
    "a monthly charge after the energy prices": (
        """
        RATE
        Energy Charge, per kWh
        On-Peak                         $0.0712
        Off-Peak                        $0.0433
        Administrative Fee              $85.00
        Demand Charge                   $7.15
        """,
        [("0.0712", "kWh"), ("0.0433", "kWh"), ("85.00", "month"), ("7.15", "kW")],
    ),
    "a charge by kW of something long": (
        """
        RATE
        Transmission Charge:   $3.02 per monthly on-peak billing demand kW
        Facilities Charge:     $1.10 per kW-month
        Energy Charge:         $41.20 per MWh
        """,
        [("3.02", "kW"), ("1.10", "kW"), ("0.04120", "kWh")],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_price_has_its_unit_and_sign(name):
    sheet, expected = LAYOUTS[name]
    assert amounts(read(sheet)) == sorted(expected)
