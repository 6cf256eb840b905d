"""Exact arithmetic for bills, whatever decimal context the caller has set."""

from decimal import ROUND_HALF_UP, Context, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
CENT = Decimal("0.01")
NO_DOLLARS = Decimal("0.00")
UNLIMITED = Decimal("Infinity")

# A share such as 1/3 has no exact decimal. Quantities carry 57 digits and products 38, so the
# error falls away before the cent is rounded, and a true half cent still rounds up.
WORKING = Context(prec=57, rounding=ROUND_HALF_UP)
SETTLED = Context(prec=38, rounding=ROUND_HALF_UP)
_multiply, _quantize = SETTLED.multiply, SETTLED.quantize


def dollars(quantity: Decimal, price: Decimal) -> Decimal:
    """The product, with half a cent rounded away from zero. Never minus zero."""
    return _quantize(_multiply(quantity, price), CENT) or NO_DOLLARS


def plain(number: Decimal) -> str:
    """For JSON: no exponent, no trailing zeros, and at most twelve places."""
    return f"{WORKING.quantize(number, Decimal('1e-12')).normalize(WORKING):f}"


def rounded(number: Decimal) -> str:
    """For people: `1,234.5`, to at most four places."""
    return f"{WORKING.quantize(number, Decimal('1e-4')).normalize(WORKING):,f}"


def percent_of(change: Decimal, base: Decimal) -> Decimal:
    """To two places. Never minus zero."""
    return _quantize(100 * change / base, CENT) + 0
