"""
Fits the planner's constants on this machine, and prints each beside its present value.

Every estimate is linear in the named rates. So nudging one rate shows how many of its units a job
has, and least squares on the relative errors gives the rates that best explain the measured times.
"""

import os
from contextlib import suppress
from functools import cache
from statistics import geometric_mean, median
from typing import Any

import numpy
from common import Size, random_curve, timed
from scipy.optimize import nnls

from sage_kedlaya import KedlayaCurve
from sage_kedlaya._native._core import best_level
from sage_kedlaya._planning import planner
from sage_kedlaya._runtime.machine import VECTOR_LEVELS
from sage_kedlaya._runtime.rates import Rate

# Sizes from those where the fixed costs show to those where the work does.
JOBS: dict[str, list[Size]] = {
    "count": [(3, 1, 5), (5, 1, 9), (31, 1, 6), (251, 1, 5), (1009, 1, 5), (3, 7, 5), (2, 10, 5)],
    "mestre": [(1009, 1, 3), (2**40 + 15, 1, 3), (1009, 2, 3), (2**24 + 43, 2, 3)],
    "cartier_manin": [(p, 1, d) for p in (101, 65537, 2**24 + 43, 2**28 + 3) for d in (3, 5, 7)],
    "residue": [
        *[(3, 2, 5), (7, 1, 7), (3, 20, 5), (3, 60, 5), (5, 20, 8), (7, 1, 41), (101, 5, 7)],
        *[(1009, 3, 5), (10007, 2, 5), (65537, 1, 9), (1000003, 1, 5), (4099, 1, 3), (4099, 4, 3)],
    ],
    "direct_residue": [
        *[(3, 2, 5), (7, 1, 7), (3, 20, 5), (3, 60, 5), (5, 20, 8), (7, 1, 41), (101, 5, 7)],
        *[(1009, 3, 5), (5003, 1, 9), (10007, 2, 5), (65537, 1, 9), (65537, 2, 5), (4099, 4, 3)],
    ],
    "denef_vercauteren": [(2, 8, 5), (2, 40, 5), (2, 30, 7)],
    "canonical_lift": [(2, 60, 3), (2, 571, 3), (7, 100, 3), (11, 40, 3), (2, 200, 5), (2, 40, 7)],
    "deformation": [(3, 3, 5), (3, 8, 5), (7, 4, 7), (5, 12, 3)],
    "harrison": [(3, 1, 3), (3, 4, 5), (7, 2, 5), (13, 1, 7)],
}
NUDGE, REPEATS = 1e-6, 3


@cache
def suited(size: Size, algorithm: str) -> list[Any]:
    """Some methods take only some curves of a size."""
    curves: list[Any] = []
    for seed in range(100):
        with suppress(ValueError):
            (curve := random_curve(size, seed)).kedlaya().plan(algorithm)
            curves.append(curve.hyperelliptic_polynomials())
        if len(curves) > REPEATS:
            return curves
    raise SystemExit(f"{algorithm} takes too few curves of size {size}")


def planned(size: Size, algorithm: str) -> float:
    planner._task.cache_clear()
    return KedlayaCurve(*suited(size, algorithm)[0]).plan(algorithm, threads=1).seconds


def units(size: Size, algorithm: str, rate: Rate) -> float:
    """The share of the estimate that this rate accounts for, in seconds."""
    before, seconds = planned(size, algorithm), rate.seconds
    rate.seconds *= 1 + NUDGE
    after, rate.seconds = planned(size, algorithm), seconds
    return (after - before) / NUDGE


def measured(size: Size, algorithm: str) -> float:
    curves = [KedlayaCurve(*curve) for curve in suited(size, algorithm)]
    times = [timed(K.frobenius_polynomial, algorithm, threads=1)[0] for K in curves]
    return median(times[1:])  # the first also sets up the field


def main() -> None:
    rows = []
    for level in VECTOR_LEVELS[: best_level() + 1]:
        os.environ["SAGE_KEDLAYA_SIMD"] = level
        for algorithm, sizes in JOBS.items():
            for size in sizes:
                seconds = measured(size, algorithm)
                rows.append([units(size, algorithm, rate) / seconds for rate in Rate.every])
    shares = numpy.array(rows)
    factors = nnls(shares, numpy.ones(len(rows)))[0]
    print("rate, present seconds, fitted seconds")
    for rate, factor, column in zip(Rate.every, factors, shares.T, strict=True):
        fitted = f"{rate.seconds * factor:.2g}" if column.any() else "no job has it"
        print(f'"{rate.name}", {rate.seconds:.2g}, {fitted}')
    for name, quotients in (("present", shares.sum(axis=1)), ("fitted", shares @ factors)):
        spread = f"from {quotients.min():.2f} to {quotients.max():.2f}"
        print(f"# {name}: planned / measured is {geometric_mean(quotients):.2f}, {spread}")


if __name__ == "__main__":
    main()
