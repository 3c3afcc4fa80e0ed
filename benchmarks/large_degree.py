"""The canonical lift beside PARI's ellcard, and the deformation method beside a general one."""

import argparse
from math import log, log2
from random import Random
from statistics import geometric_mean, linear_regression, median
from typing import Any

from common import GF, Size, duration, isolated, name_of, peak_memory, random_curve, timed
from sage.libs.pari import pari

from sage_kedlaya import KedlayaCurve, KedlayaFamily

ELLIPTIC_BITS = (160, 400, 1000, 2000)
GENUS_TWO_DEGREES = (409, 1009, 2003, 4001)
GENUS_THREE_DEGREES = (101, 307)
DEFORMATION_DEGREES = (100, 400, 700)


def warm_up() -> None:
    """Loads the code, but no field that is timed."""
    for size in (2, 23, 3), (2, 23, 5), (3, 23, 3):
        random_curve(size, 0).kedlaya().frobenius_polynomial("canonical_lift")
    for algorithm in "deformation", "direct_residue":
        KedlayaCurve(fibre(GF((3, 9), "a").gen())).frobenius_polynomial(algorithm)


def polynomial_of(*curve: Any, algorithm: str = "auto") -> list[int]:
    found = KedlayaCurve(*curve).frobenius_polynomial(algorithm, threads=1, progress=False)
    return list(map(int, found))


def ours(*curve: Any, algorithm: str = "auto") -> tuple[float, int, list[int]]:
    """The first curve over its field, in a new process: the time, the memory and the polynomial."""
    (seconds, found), memory = peak_memory(
        lambda: timed(polynomial_of, *curve, algorithm=algorithm)
    )
    return seconds, memory, found


def elliptic_curve(p: int, n: int) -> tuple[Any, Any]:
    """y^2 + x y = x^3 + a x^2 + b."""
    field, random = GF((p, n), "a"), Random(f"{p} {n}")
    a, b = (field([random.randrange(p) for _ in range(n)]) for _ in range(2))
    return field["x"]([b, 0, a, 1]), field["x"].gen()


def ellcard(p: int, n: int) -> tuple[float, int]:
    pari.allocatemem(1 << 28, 1 << 34, silent=True)
    f = elliptic_curve(p, n)[0]
    seconds, points = timed(pari.ellinit([1, f[2], 0, 0, f[0]]).ellcard)
    return seconds, int(points)


def first_elliptic(p: int, n: int) -> tuple[float, int, list[int]]:
    warm_up()
    return ours(*elliptic_curve(p, n))


def first_random(size: Size, algorithm: str = "auto") -> tuple[float, int, list[int]]:
    warm_up()
    return ours(*random_curve(size, 0).hyperelliptic_polynomials(), algorithm=algorithm)


def least(function: Any, *arguments: Any) -> Any:
    """Of up to 5 runs."""
    runs = [isolated(function, *arguments)]
    while len(runs) < 5 and sum(run[0] for run in runs) < 1:
        runs.append(isolated(function, *arguments))
    return min(runs)


def genus_one() -> None:
    print("curve; ours; MiB; ellcard; ratio")
    ratios = []
    for p in 2, 3, 5, 7:
        for n in (round(bits / log2(p)) for bits in ELLIPTIC_BITS):
            (seconds, memory, found), (peer, points) = (
                least(first_elliptic, p, n),
                least(ellcard, p, n),
            )
            if sum(found) != points:
                raise SystemExit(f"the answers differ over GF({p}^{n})")
            ratios.append(peer / seconds)
            row((p, n, 3), seconds, memory, duration(peer), f"{ratios[-1]:.1f}")
    print(f"# the geometric mean is {geometric_mean(ratios):.1f}")


def row(size: Size, seconds: float, memory: int, *more: str) -> None:
    print(name_of(size), duration(seconds), f"{memory / 2**20:.0f}", *more, sep="; ", flush=True)


def genus_two() -> None:
    print("curve; ours; MiB; ellcard in genus 1; ours over that")
    points = []
    for n in GENUS_TWO_DEGREES:
        (seconds, memory, _), peer = least(first_random, (2, n, 5)), least(ellcard, 2, n)[0]
        row((2, n, 5), seconds, memory, duration(peer), f"{seconds / peer:.2f}")
        points.append((log(n), log(seconds)))
    print(f"# time grows like n^{linear_regression(*zip(*points, strict=True)).slope:.2f}")


def beside(
    size: Size, new: tuple[float, int, list[int]], old: tuple[float, int, list[int]]
) -> None:
    if new[2] != old[2]:
        raise SystemExit(f"the answers differ for {size}")
    row(size, *new[:2], duration(old[0]), f"{old[0] / new[0]:.1f}")


def genus_three() -> None:
    print("curve; canonical_lift; MiB; denef_vercauteren; ratio")
    for size in ((2, n, 7) for n in GENUS_THREE_DEGREES):
        beside(
            size,
            *(least(first_random, size, name) for name in ("canonical_lift", "denef_vercauteren")),
        )


def fibre(t: Any) -> Any:
    return t.parent()["x"]([t + 1, 2 * t, 1, t + 2, t, 1])


def first_fibre(n: int, algorithm: str) -> tuple[float, int, list[int]]:
    warm_up()
    return ours(fibre(GF((3, n), "a").gen()), algorithm=algorithm)


def further_fibres(n: int, in_family: bool) -> tuple[float, int, list[int]]:
    field, random, family = GF((3, n), "a"), Random(n), KedlayaFamily(fibre(GF(3)["t"].gen()))
    runs, algorithm = [], "auto" if in_family else "direct_residue"
    for t in (field([random.randrange(3) for _ in range(n)]) for _ in range(6)):
        curve = family.fibre if in_family else lambda t: KedlayaCurve(fibre(t))
        runs.append(
            timed(lambda t=t, curve=curve: curve(t).frobenius_polynomial(algorithm, threads=1))
        )
    return median(seconds for seconds, _ in runs[1:]), 0, list(map(int, runs[-1][1]))


def deformation() -> None:
    print("curve; deformation; MiB; direct_residue; ratio")
    for n in DEFORMATION_DEGREES:
        beside(
            (3, n, 5), *(least(first_fibre, n, name) for name in ("deformation", "direct_residue"))
        )
    print("# further fibres")
    beside((3, 100, 5), *(isolated(further_fibres, 100, kept) for kept in (True, False)))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (genus_one, genus_two, genus_three, deformation)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    tables[parser.parse_args().table]()
