"""The p-adic bounds, for every block at once. "Cyclic covers: the method" proves them."""

from functools import lru_cache

from ..._algebra.digits import floor_log
from ..residue.bounds import ResidueBounds, Windows, progression_loss


def denominator_digits(p: int, r: int) -> int:
    """Of any power of Frobenius."""
    return floor_log(p, r - 1)


@lru_cache(maxsize=256)
def cover_bounds(r: int, p: int, d: int, digits: int, block: int) -> ResidueBounds:
    """
    For blocks with at most d branch points. The exponents of the test function are below p J, and
    ``twice_exponent`` is 2 p J. The ``windows`` are as long as those of any block.
    """
    terms = digits
    while True:
        largest = p * (r * terms - 1)
        lowering = floor_log(p, largest)
        if terms - lowering - floor_log(p, largest + p * r) >= digits:
            break
        terms += 1
    last_index = p * ((terms - 1) * d - 1) + d - 1
    steps = last_index // p
    longest = Windows(1, p, steps + 1, -r * (1 + d + steps), last_index)
    integration = floor_log(p, -longest.lowest)
    common = digits + integration + lowering
    series = common + floor_log(p, max(last_index, longest.rows + d))
    chain = common + lowering + progression_loss(p, largest, block)
    return ResidueBounds(
        digits, 2 * p * terms, longest, integration, lowering, block, series, max(series, chain)
    )
