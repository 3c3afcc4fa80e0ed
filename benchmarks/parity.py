"""Even degree with no rational root to move to infinity, beside odd degree of the same genus."""

from itertools import count, islice
from statistics import median

from common import duration, name_of, random_curve, timed

SIZES = [(1009, 1, 5), (1000003, 1, 5), (16777259, 1, 5), (16777259, 1, 7), (65537, 1, 11)]
SIZES += [(10007, 2, 3), (10007, 2, 5), (1009, 3, 5)]

if __name__ == "__main__":
    print("odd curve, odd, even, ratio")
    for p, n, degree in SIZES:
        odd, even = (
            (random_curve((p, n, d), seed) for seed in count()) for d in (degree, degree + 1)
        )
        rootless = (curve for curve in even if not curve.hyperelliptic_polynomials()[0].roots())
        pairs = islice(zip(odd, rootless, strict=True), 15)
        times = [[timed(curve.kedlaya_zeta)[0] for curve in pair] for pair in pairs]
        first, second = map(median, zip(*times, strict=True))
        name = name_of((p, n, degree))
        print(f'"{name}", {duration(first)}, {duration(second)}, {second / first:.2f}')
