"""The kernels beside the libraries that could do their job, and beside the processor's peak."""

import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from timeit import Timer

from common import GF, duration
from sage.libs.ntl.ntl_ZZ_pContext import ntl_ZZ_pContext
from sage.libs.ntl.ntl_ZZ_pE import ntl_ZZ_pE
from sage.libs.ntl.ntl_ZZ_pEContext import ntl_ZZ_pEContext
from sage.libs.ntl.ntl_ZZ_pX import ntl_ZZ_pX
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ

from sage_kedlaya._algebra.fields import finite_field
from sage_kedlaya._algebra.teichmuller.layout import layout_for
from sage_kedlaya._algebra.teichmuller.modulus import Modulus
from sage_kedlaya._algebra.teichmuller.ring import teichmuller_ring
from sage_kedlaya._algebra.zq import balanced
from sage_kedlaya._native._core import Extrapolation, PowerSeries, Ring, integer_matrix_product
from sage_kedlaya._runtime.machine import vector_level

RANDOM = Random(0)

# Twelve independent chains of fused multiply-adds on the widest vectors; prints lanes a second.
PEAK = """
#include <stdio.h>
#include <time.h>
typedef double Vec __attribute__((vector_size(8 * LANES)));
int main() {
    double best = 0;
    for (int run = 0; run < 20; ++run) {
        Vec x[12], a = (Vec){0} + run * 1e-3;
        for (int j = 0; j < 12; ++j) x[j] = a + j;
        clock_t start = clock();
        for (long i = 0; i < 5000000; ++i)
            _Pragma("GCC unroll 12") for (int j = 0; j < 12; ++j) x[j] = x[j] * a + a;
        double rate = 6e7 * LANES * CLOCKS_PER_SEC / (clock() - start), sum = 0;
        for (int j = 0; j < 12; ++j) for (int k = 0; k < LANES; ++k) sum += x[j][k];
        if (rate > best && sum >= 0) best = rate;
    }
    printf("%g", best);
}
"""


def fastest(function: Callable[[], object]) -> float:
    timer = Timer(function)
    number = max(1, int(0.03 / timer.timeit(1)))
    return min(timer.repeat(20, number)) / number


def numbers(count: int, modulus: int) -> list[int]:
    return [RANDOM.randrange(modulus) for _ in range(count)]


def report(job: str, ours: float, library: str, theirs: float) -> None:
    print(f'"{job}", {duration(ours)}, {library}, {duration(theirs)}, {theirs / ours:.1f}')


def over_zq(p: int, n: int, precision: int) -> None:
    modulus, m = tuple(balanced(int(c), p) for c in GF((p, n), "a").modulus()), p**precision
    digits = numbers(16 * n, m)
    a = Ring(p, precision, modulus, 4, vector_level()).matrix(4, 4, digits)
    context = ntl_ZZ_pEContext(ntl_ZZ_pX(list(modulus), ntl_ZZ_pContext(m)))
    x = [ntl_ZZ_pE(digits[i * n :][:n], context) for i in range(16)]
    theirs = fastest(
        lambda: [x[4 * i + k] * x[4 * k + j] for i in range(4) for j in range(4) for k in range(4)]
    )
    report(
        f"4 x 4 product, Z_q for GF({p}^{n}), {precision} digits",
        fastest(lambda: a @ a),
        "NTL",
        theirs,
    )


def teichmuller_product(p: int, n: int, digits: int) -> None:
    """Modulo a polynomial with coefficients of full size."""
    field = finite_field(p, tuple(map(int, GF((p, n), "a").modulus())))
    layout = layout_for(p, n, digits)
    ring, planes = teichmuller_ring(field, layout), layout.planes
    a, b = (ring.power(ring.lift(field.polynomial([numbers(n, p)])), 999, planes) for _ in range(2))
    modulus = ring.radix.integers(Modulus(field, layout, ring.radix).polynomial)
    context = ntl_ZZ_pEContext(ntl_ZZ_pX(modulus, ntl_ZZ_pContext(p**digits)))
    x, y = (ntl_ZZ_pE(ring.radix.integers(each), context) for each in (a, b))
    job = f"Teichmüller product for GF({p}^{n}), {digits} digits"
    report(job, fastest(lambda: ring.product(a, b, planes)), "NTL", fastest(lambda: x * y))


def over_zp(p: int, precision: int, size: int) -> None:
    m = p**precision
    digits = numbers(size * size, m)
    a = Ring(p, precision, (0, 1), size, vector_level()).matrix(size, size, digits)
    b = matrix(ZZ, size, size, digits)
    report(
        f"{size} x {size} product modulo {p}^{precision}",
        fastest(lambda: a @ a),
        "FLINT",
        fastest(lambda: b * b),
    )


def series(p: int, n: int, d: int, precision: int, length: int) -> None:
    """No library has this recurrence over Z_q, so the limbs run beside our transforms."""
    modulus = tuple(balanced(int(c), p) for c in GF((p, n), "a").modulus()) if n > 1 else (0, 1)
    ring, digits = Ring(p, precision, modulus, 1 << 16, vector_level()), numbers(d * n, p)
    star = ring.matrix(1, d + 1, [1] + [0] * (n - 1) + digits)
    weights = ring.matrix(1, d, [-19 * (1 + i // n) * digit for i, digit in enumerate(digits)])

    def seconds(multiple: int) -> float:
        return fastest(
            lambda: PowerSeries(star, weights, 2, multiple, length).windows(length, 1, 1, 1)
        )

    job = f"{length} steps of a series, GF({p}^{n}), {precision} digits"
    report(job, seconds(-19), "transforms", seconds(0))


def convolution(p: int, degree: int) -> None:
    ring, polynomials = Ring(p, 1, (0, 1), degree + 1, vector_level()), Zmod(p)["x"]
    values, plan = (
        ring.matrix(degree + 1, 16, numbers(16 * degree + 16, p)),
        Extrapolation(ring, degree, 4 * degree),
    )
    a, b = polynomials(numbers(degree + 1, p)), polynomials(numbers(4 * degree, p))
    job = f"16 extrapolations of degree {degree} modulo {p}"
    report(job, fastest(lambda: plan.apply(values)), "FLINT", 16 * fastest(lambda: a * b))


def over_z(size: int, bits: int) -> None:
    """The difference of two counts of repeats leaves out the conversions."""
    a, b = (numbers(size * size, 1 << bits) for _ in range(2))

    def seconds(level: int) -> float:
        runs = [fastest(partial(integer_matrix_product, a, b, size, level, n)) for n in (1, 4)]
        return (runs[1] - runs[0]) / 3

    report(
        f"{size} x {size} product of {bits}-bit integers",
        seconds(vector_level()),
        "GMP",
        seconds(0),
    )


def share_of_peak() -> None:
    """A product of two residues, added to a sum, takes four floating-point operations."""
    if vector_level() == 0:
        return
    lanes, size = 4 * vector_level(), 112
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "peak.c"), Path(folder, "peak")
        source.write_text(PEAK)
        flags = ["-O2", "-mfma", "-mavx512f" if lanes == 8 else "-mavx2", f"-DLANES={lanes}"]
        subprocess.check_call(["cc", *flags, source, "-o", program])
        peak = float(subprocess.check_output([program]))
    ring = Ring(3, 115, (0, 1), size, vector_level())
    a = ring.matrix(size, size, numbers(size * size, 3**115))
    rate = size**3 * (ring.element_bytes // 8) / fastest(lambda: a @ a)
    print(f"# {rate:.3g} products of residues a second; the peak is {peak:.3g} operations a second")
    print(f"# so the product kernel, with its reduction, runs at {4 * rate / peak:.0%} of the peak")


if __name__ == "__main__":
    print("job, ours, library, theirs, ratio")
    over_zq(3, 20, 41)
    over_zq(3, 100, 128)
    teichmuller_product(2, 571, 300)
    teichmuller_product(3, 1000, 1000)
    over_zp(7, 27, 60)
    over_zp(3, 85, 200)
    series(3, 50, 5, 70, 900)
    series(101, 5, 7, 13, 6000)
    convolution(16777259, 2048)
    over_z(5, 2**14)
    over_z(5, 2**18)
    share_of_peak()
