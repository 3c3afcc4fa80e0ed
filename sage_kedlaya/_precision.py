"""
Every p-adic bound. ``doc/precision.rst`` proves them, in sections named after the functions.

All counts are in digits, that is powers of p.
"""

from functools import lru_cache
from math import comb, log
from typing import NamedTuple

from ._weil import weil_bound

# At most one residue in this many is a possible s_1.
_SPARE_FACTOR = 256


def floor_log(p: int, x: int) -> int:
    """The largest k with p^k <= x, or 0 if x < 1."""
    k = max(0, int(log(max(x, 1), p)) - 1)
    while p ** (k + 1) <= x:
        k += 1
    return k


def valuation(x: int, p: int) -> int:
    """Of a non-zero integer."""
    k = 0
    while x % p == 0:
        x, k = x // p, k + 1
    return k


def power_sum_digits(p: int, n: int, genus: int, count: int) -> int:
    """Enough to determine s_1, ..., s_count, and for a wrong s_1 to break Weil's bound."""
    q = p**n
    widest = max(weil_bound(genus, q, count), _SPARE_FACTOR * weil_bound(genus, q, 1))
    return floor_log(p, 2 * widest) + 1


def lowering_loss(p: int, d: int, pole_order: int) -> int:
    """The denominators that RednA can put into an integral form with this pole order."""
    if p == 2:
        return floor_log(2, d * (pole_order - 1)) + 1
    return floor_log(p, pole_order - 2)


def series_loss(p: int, length: int) -> int:
    """The digits lost by the recurrence for a power series, up to this index."""
    return floor_log(p, 2 * length)


def denominator_digits(p: int, d: int) -> int:
    """The denominators of all twisted powers of the Frobenius matrix on B2."""
    return lowering_loss(2, d, 3) + floor_log(2, 3 * d // 2) if p == 2 else 0


def block_loss(p: int, twice_exponent: int, block: int) -> int:
    """The valuation of the product of the divisors of this many consecutive steps of RednA."""
    if p == 2:
        return 2 * block
    return sum(-(-block // p**k) for k in range(1, floor_log(p, twice_exponent) + 1))


def splitting_loss(p: int) -> int:
    """The digits lost in writing x^l = A Q + B Q'."""
    return 3 if p == 2 else 0


def truncation(p: int, d: int, digits: int) -> int:
    """2e, for the least exponent e at which the residue formula is right to ``digits``."""
    terms = digits
    while True:
        if p == 2:
            twice_exponent, first_dropped = 4 * terms + 5, 4 * terms + 11
        else:
            twice_exponent, first_dropped = p * (2 * terms - 1), p * (2 * terms + 1)
        lost = lowering_loss(p, d, first_dropped) + lowering_loss(p, d, twice_exponent + 2)
        if terms - lost >= digits:
            return twice_exponent
        terms += 1


class Windows(NamedTuple):
    """
    The terms of a residue: row j pairs the coefficients of Q*^e from ``first + j * period`` on
    with the exponent ``(lowest + 2 * j) / 2`` of the integral.
    """

    first: int
    period: int
    rows: int
    lowest: int
    last_index: int


def windows(d: int, twice_exponent: int, period: int, forms: int) -> Windows:
    """For the forms x^i dx / y^3 with i < ``forms``, with x^period put for x."""
    highest = 2 * forms - 3 * d
    top = 1 + (d * twice_exponent + period * highest) // 2
    steps = (top + d - 2) // period
    return Windows(top - steps * period, period, steps + 1, highest - 2 * steps, top + d - 2)


def integration_loss(p: int, terms: Windows) -> int:
    """The denominators of a termwise integral."""
    return floor_log(p, -terms.lowest)


class ResidueBounds(NamedTuple):
    """The parameters with which the residue method gives ``digits`` correct digits."""

    digits: int
    twice_exponent: int
    windows: Windows
    integration_loss: int
    lowering_loss: int
    block: int  # the most steps of RednA between two divisions
    series_precision: int
    working_precision: int


@lru_cache(maxsize=256)
def residue_bounds(p: int, d: int, digits: int, block: int) -> ResidueBounds:
    twice_exponent = truncation(p, d, digits)
    terms = windows(d, twice_exponent, p, d - 1)
    integration, lowering = integration_loss(p, terms), lowering_loss(p, d, twice_exponent + 2)
    common = digits + integration + lowering
    series = common + series_loss(p, max(terms.last_index, terms.rows + d))
    chain = common + lowering + block_loss(p, twice_exponent, block) + splitting_loss(p)
    return ResidueBounds(
        digits, twice_exponent, terms, integration, lowering, block, series, max(series, chain)
    )


def twisted_product_digits(digits: int, denominators: int) -> tuple[int, int]:
    """For traces right to ``digits``: those needed of the matrix, and the working precision."""
    return digits + denominators, digits + 3 * denominators


def descent_digits(d: int, digits: int, change: int) -> tuple[int, int]:
    """
    For a matrix that is right to ``digits`` after changes of basis with ``change`` denominators
    in all: the digits needed before them, and the working precision.
    """
    return digits + change, digits + change + denominator_digits(2, d) + series_loss(2, 3 * d) + 2


def paper_digits(p: int, n: int, genus: int) -> int:
    """The paper's N_1, which is the ceiling of ng/2 + log_p(2 binomial(2g, g))."""
    return (floor_log(p, 4 * comb(2 * genus, genus) ** 2 * p ** (n * genus) - 1) + 2) // 2


def expansion_terms(p: int, d: int, digits: int, pole_order: int) -> int:
    """The paper's N: the terms of the expansion that give ``digits`` correct digits."""
    terms = digits + floor_log(p, 2 * digits) + 1
    # Below the paper's bound on p, RednB has larger denominators than RednA.
    return terms + (floor_log(p, d) if pole_order == 1 else 0)


def reduction_guard(p: int, d: int, terms: int) -> int:
    """The digits that rounding can cost in the reductions of an expansion with these terms."""
    return 4 * floor_log(p, p * max(2 * terms + 3, 2 * d))


def dual_basis_guard(p: int, d: int) -> int:
    """A first guess at the digits lost in passing from B2 to B1. The result is certified after."""
    return 1 + 3 * floor_log(p, 3 * d)
