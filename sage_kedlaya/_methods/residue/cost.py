"""The time and memory of a matrix from residues, and the choices that make them least."""

from collections.abc import Callable
from math import isqrt, log2, sqrt
from typing import NamedTuple

from ..._algebra.work import Arithmetic, seconds_of
from ..._curves.hyperelliptic import Shape
from ..._runtime.limits import BASE_MEMORY, Estimate
from ..._runtime.rates import Rate
from ..base import Resources
from .bounds import ResidueBounds, residue_bounds
from .residues import elements_held, residues_work

_BLOCKS = (4, 8, 16, 32, 64)
_CALL = Rate("residue: a call", 1.2e-3)
_SAMPLE = Rate("residue: the Python of a sampled jump", 3e-4)
_JUMP = Rate("residue: the Python of a jump", 2.4e-5)


class Tuning(NamedTuple):
    block: int = 1  # the most steps of RednA between two divisions
    jumps: bool = False  # whether the series takes square-root time in p
    largest_degree: int = 1  # see IntervalProducts


def cheapest(
    shape: Shape,
    digits: int,
    sums: int,
    resources: Resources,
    bounds: Callable[[int, int, int, int], ResidueBounds] = residue_bounds,
) -> tuple[Tuning, Estimate]:
    """For a matrix that is right to ``digits``, and this many traces of its twisted product."""
    p, d = shape.p, shape.degree
    choices = [
        _cost(shape, bounds(p, d, digits, block), jumps, sums, resources)
        for block in (*(block for block in _BLOCKS if block > p), *([p, 2 * p] if p > 3 else []))
        for jumps in ([False, True] if p > 4 * d else [False])
    ]
    return min(choices, key=lambda choice: choice[1].seconds)


def _cost(
    shape: Shape, bounds: ResidueBounds, jumps: bool, sums: int, resources: Resources
) -> tuple[Tuning, Estimate]:
    p, d, rows = shape.p, shape.degree, bounds.windows.rows
    modulus = shape.modulus if shape.extension == 1 else (1,) * (shape.n * shape.extension + 1)
    headroom = log2(d * (d * bounds.twice_exponent + 2 * bounds.windows.last_index))
    ring = Arithmetic(p, modulus, bounds.working_precision, headroom, resources.level)
    n, size, samples = ring.n, d - 1, min(bounds.series_precision, rows - 1) * jumps
    # Each thread may work on an interval product of its own.
    sharing = min(resources.threads, samples + 1)
    budget = resources.budget / sharing

    # The lowering, then the series.
    work, m, matrices = ring.blocks(size, bounds.twice_exponent // 2, bounds.block, budget)
    if jumps:
        jump = ring.blocks(d, p - d, p, budget)
        work += samples * jump.work + rows * (d + 2) * (ring.series_step(d, 1) + ring.interpolate)
        m, matrices = max(m, jump.degree), matrices + max(1, sharing - 1) * jump.matrices + rows
    else:
        work += ring.power_series(d, bounds.windows.last_index)
    # The residues; the twisted product and its traces; Newton's method for the splitting.
    work += residues_work(ring, d, rows)
    work += (5 + 2 * isqrt(sums) + 3 * log2(n)) * ring.matrix_product(size)
    work += log2(bounds.working_precision) * 12 * d * (ring.interpolate + d * ring.product)

    elements = (max(matrices, 3 * isqrt(sums)) + 6) * size**2 + 3 * sqrt(n) * log2(n)
    elements += elements_held(rows, size, resources.threads)
    memory = BASE_MEMORY + elements * ring.bytes
    seconds = _CALL.seconds + seconds_of(work, m * n if jumps else 1, resources.level)
    seconds += samples * _SAMPLE.seconds + jumps * rows * _JUMP.seconds
    return Tuning(bounds.block, jumps, m), Estimate(work, seconds, memory)
