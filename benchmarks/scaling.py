"""Fits the exponents of time and memory in n, g and p, on one thread, and draws them."""

import sys
from math import log
from statistics import linear_regression

from common import Size, measure
from matplotlib.figure import Figure

# A title, the variable, and its values with their sizes.
SERIES: list[tuple[str, str, dict[int, Size]]] = [
    ("genus 2 over GF(3^n)", "n", {n: (3, n, 5) for n in (40, 60, 100, 150, 250, 400)}),
    ("genus 2 over GF(2^n)", "n", {n: (2, n, 5) for n in (60, 100, 160, 250, 400)}),
    ("genus g over GF(3)", "g", {g: (3, 1, 2 * g + 1) for g in (30, 45, 70, 100, 140)}),
    ("genus 2 over GF(p^16)", "p", {p: (p, 16, 5) for p in (13, 31, 61, 127, 251)}),
    ("genus 2 over GF(p^2)", "p", {p: (p, 2, 5) for p in (65537, 1048583, 16777259, 268435459)}),
    (
        "genus 2 over GF(p)",
        "p",
        {p: (p, 1, 5) for p in (2**24 + 43, 2**28 + 3, 2**32 + 15, 2**36 + 31)},
    ),
]


def exponent(xs: list[int], ys: list[float]) -> float:
    return linear_regression([log(x) for x in xs], [log(y) for y in ys]).slope


def main(picture: str) -> None:
    figure = Figure(figsize=(10, 5.5), layout="constrained")
    print("curves, range, exponent of time, the same for the first curve, exponent of memory")
    for axes, (title, variable, sizes) in zip(figure.subplots(2, 3).flat, SERIES, strict=True):
        xs, results = (
            list(sizes),
            [measure(size, 1, least=3 if variable == "p" else 1) for size in sizes.values()],
        )
        seconds = [result.seconds for result in results]
        mebibytes = [max(1, result.memory / 2**20) for result in results]
        time, memory = exponent(xs, seconds), exponent(xs, mebibytes)
        first = exponent(xs, [result.first for result in results])
        print(f"{title}, {xs[0]} to {xs[-1]}, {time:.2f}, {first:.2f}, {memory:.2f}", flush=True)
        axes.loglog(xs, seconds, "o-", label=f"seconds, slope {time:.2f}")
        axes.loglog(xs, mebibytes, "s--", label=f"MiB, slope {memory:.2f}")
        axes.set(title=title, xlabel=variable)
        if xs[-1] < 1000:
            axes.set_xticks(xs, map(str, xs))
            axes.set_xticks([], minor=True)
        axes.legend(fontsize="small")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "scaling.png")
