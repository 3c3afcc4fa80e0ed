"""What a second core gains on many curves, and euler_factors beside a loop in Sage."""

import multiprocessing
from statistics import mean, median
from typing import Any

from common import GF, HyperellipticCurve, duration, name_of, random_curve, timed
from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ

from sage_kedlaya import euler_factors, frobenius_polynomials

BOUND, SAMPLES = 2**14, 8


def in_two_processes(curves: list[Any]) -> None:
    """Each takes half and they exchange nothing, which shows what the machine allows."""
    context = multiprocessing.get_context("fork")
    halves = [frobenius_polynomials(curves[i::2], threads=1) for i in (0, 1)]
    processes = [context.Process(target=list, args=[half]) for half in halves]
    for process in processes:
        process.start()
    for process in processes:
        process.join()


def second_core() -> None:
    print("curves, one core, two cores, ratio, ratio of two independent processes")
    for size, count in [((3, 20, 5), 300), ((3, 50, 5), 60), ((1000003, 1, 6), 600)]:
        curves = [random_curve(size, seed) for seed in range(count)]
        runs = [
            [timed(list, frobenius_polynomials(curves, threads=threads))[0] for threads in (1, 2)]
            + [timed(in_two_processes, curves)[0]]
            for _ in range(5)
        ]
        one, two, independent = map(median, zip(*runs, strict=True))
        times = f"{duration(one)}, {duration(two)}, {one / two:.2f}, {one / independent:.2f}"
        print(f'"{count} over {name_of(size)}", {times}')


def many_primes() -> None:
    print(f"curve, all p < {BOUND}, Sage from {SAMPLES} evenly spaced primes, ratio")
    pari.allocatemem(1 << 28, 1 << 34, silent=True)
    for f in map(ZZ["x"], ([1, 1, 0, 0, 0, 0, 1], [3, 1, 0, 0, 0, 1])):
        ours, factors = timed(dict, euler_factors(f, BOUND, progress=False))
        good, times = [p for p in factors if factors[p] is not None], []
        for p in good[len(good) // (2 * SAMPLES) :: len(good) // SAMPLES]:
            seconds, polynomial = timed(
                HyperellipticCurve(f.change_ring(GF(p))).frobenius_polynomial
            )
            if polynomial.reverse() != factors[p]:
                raise SystemExit(f"the answers differ for {f} at {p}")
            times.append(seconds)
        theirs = mean(times) * len(good)
        print(f"{f}, {duration(ours)}, {theirs:.0f} s, {theirs / ours:.0f}")


if __name__ == "__main__":
    second_core()
    many_primes()
