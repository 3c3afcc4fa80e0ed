"""
What arithmetic in Z_q would cost, before any ring is made.

The work of one operation comes from the compiled code, which counts it the same way as it runs.
This module adds up operations, and turns work into time.
"""

from math import ceil, log2, sqrt
from typing import NamedTuple

from .._native._core import RingWork, limb_step_work
from .._runtime.machine import VECTOR_LEVELS
from .._runtime.rates import Rate
from .zq import balanced

_WORK = [
    Rate(f"Z_q: a unit of work, {level}", seconds)
    for level, seconds in zip(VECTOR_LEVELS, (9e-10, 4.2e-10, 5e-10), strict=True)
]
_PRIME_BITS = 49
_LARGEST_BLOCK = 1 << 19  # where the transforms end
# The working memory of an interval product, for each unit of m.
_MATRICES_HELD, _SCALARS_HELD = 7, 50


class Blocks(NamedTuple):
    work: float
    degree: int
    matrices: float  # held at once


class Arithmetic(RingWork):
    """For Z_q modulo p^precision, with ``headroom`` bits for the length of a sum."""

    def __init__(
        self, p: int, modulus: tuple[int, ...], precision: int, headroom: float, level: int
    ):
        self.n = n = len(modulus) - 1
        lifted = [balanced(c, p) for c in modulus]
        # How many bits the remainder by the modulus adds to a coefficient.
        growth = max(
            (log2(abs(c) + 2 / n) * (n - 1) / (n - i) for i, c in enumerate(lifted[:-1]) if c),
            default=0,
        )
        bits, spare = precision * log2(p), headroom + log2(n) + growth + 4
        super().__init__(lifted, ceil((2 * bits + spare) / _PRIME_BITS), level)
        small_vectors = ceil((bits + spare + log2(p)) / _PRIME_BITS / self.width)
        self._small_share = min(1, small_vectors / self.vectors)  # for a factor of one digit
        self._p, self._precision, self._level = p, precision, level
        self._expansion = log2(n) + growth
        self.bytes = 8 * n * self.vectors * self.width

    def power_series(self, d: int, length: int, is_conjugate: bool = False) -> float:
        """``PowerSeries`` for a lift of degree d, or for its image under sigma."""
        p, precision, is_long = self._p, self._precision, is_conjugate and self.n > 1
        bits = (precision if is_long else 1) * log2(p) + self._expansion
        return length * min(
            self.series_step(d, 1 if is_long else self._small_share),
            limb_step_work(p, precision, self.n, d, bits, log2(2 * length + 2), self._level),
        )

    def blocks(self, size: int, length: int, longest: int, budget: float) -> Blocks:
        """``IntervalProducts.blocks``, with the blocks multiplied out."""
        held = _MATRICES_HELD * size**2 + _SCALARS_HELD
        cap = min(longest, _LARGEST_BLOCK, budget / (held * self.bytes))
        m, work, product = 1, 0.0, self.matrix_product(size)
        while 2 * m <= cap and length >= m * (4 * m + 2):
            work += (3 * m + 1) * self.extrapolation(m, size**2) + (2 * m + 1) * product
            m *= 2
        count = length // m
        work += max(0, count - m) * self.extrapolation(m, size**2) + (count + 2 * sqrt(m)) * product
        work += length / max(m, longest) * size**2 * self.n * self.reduce  # the divisions
        matrices = max(_MATRICES_HELD / 2 * m, m + 1.5 * min(count, 4 * m))
        return Blocks(work, m, matrices + _SCALARS_HELD * m / (size**2 * self.n))


def seconds_of(work: float, length: int, level: int) -> float:
    """Arrays of ``length`` matrices over Z_p outgrow the caches little by little, from 1500 on."""
    return work * _WORK[level].seconds * max(1, log2(length) / 3.5 - 2)
