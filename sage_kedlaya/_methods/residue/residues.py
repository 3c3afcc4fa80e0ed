"""
The coefficients of 1/x in x^k Q^e times the termwise integral of a form at infinity.

At infinity the image of x^i dx / y^3 is a series in 1 / x^p, with the coefficients b_s of
sigma(Q*)^(-3/2). Each term meets just one coefficient of x^k Q^e, so a residue is a short sum, and
all of them together are one matrix product. This is step 2 in "Methods".
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from itertools import islice
from operator import add
from threading import Lock

from ..._algebra.polynomials import reverse
from ..._algebra.work import Arithmetic
from ..._algebra.zq import Zq
from ..._native._core import Matrix, ProductSum
from ..._runtime.jobs import gather, thread_count
from .bounds import Windows, integration_loss, windows
from .coefficients import Coefficients, Power, Stepped

# A slice of the sum is transformed and multiplied while it is in cache, but should be long
# enough for each operand to be used several times.
_SLICE_BYTES = 1 << 19
_SHORTEST_SLICE = 14
# Each thread has a sum of its own, up to this many.
_MOST_SHARERS = 8


class _Slices:
    """The windows, each slice with its first row. Only one thread can run the series at a time."""

    def __init__(self, coefficients: Coefficients, rows: int, length: int) -> None:
        self._later = (
            (i, coefficients.take(min(length, rows - i))) for i in range(0, rows, length)
        )
        self._ready: list[tuple[int, Matrix]] = []
        self._lock = Lock()

    def run_ahead(self) -> None:
        self._ready += islice(self._later, 1)

    def share(self) -> Iterator[tuple[int, Matrix]]:
        """The series goes first, since it is what the threads would wait for."""
        while True:
            found = None
            if not (self._ready and self._lock.locked()):
                with self._lock:  # an interrupt could come between acquire() and a try
                    found = next(self._later, None)
                if not (found or self._ready):
                    return
            with suppress(IndexError):  # another thread was quicker
                yield found or self._ready.pop()


def residues(
    zq: Zq, power: Power, forms: int, terms: Windows, coefficients: Coefficients
) -> Matrix:
    """
    Entry (i, k) is the sum over s of b_s / epsilon times a coefficient of Q*^e, where b is the
    series ``power``. The result is multiplied by p^integration_loss.
    """
    width, m = power.weights.columns - 1, power.denominator
    epsilons = range(terms.lowest, terms.lowest + m * terms.rows, m)
    factors = zq.ring.reciprocals(epsilons, integration_loss(zq.p, terms))
    sharers = min(thread_count(), _MOST_SHARERS, 1 + terms.rows // _SHORTEST_SLICE)
    length = _SLICE_BYTES // (width * zq.ring.element_bytes)
    length = max(_SHORTEST_SLICE, min(length, terms.rows // (4 * sharers - 3)))
    slices, expansions = _Slices(coefficients, terms.rows, length), []

    def expand() -> None:
        """After forms - 1 zeros."""
        expansions.append(power.series(terms.rows).windows(1 - forms, 1, terms.rows + forms - 1, 1))

    def run_ahead() -> None:
        for _ in range(0, min(terms.rows, 2 * terms.rows // min(width, terms.period)), length):
            if not expansions:
                slices.run_ahead()

    def partial_sum() -> Matrix:
        total, (b,) = ProductSum(zq.ring, forms, width), expansions
        for start, part in slices.share():
            scaled = part.scale_rows(factors.row_range(start, start + part.rows))
            corner = terms.rows - 1 - start  # entry (i, j) of the factor is b[corner + i - j]
            total.add(
                b.view(first=corner, rows=forms, columns=part.rows, down=1, across=-1), scaled
            )
        return total.result()

    # Until b is there, a spare thread stores windows, in up to twice its memory.
    gather([expand, run_ahead])
    total: Matrix = reduce(add, gather([partial_sum] * sharers))
    return total.scale(m)


def residues_work(ring: Arithmetic, d: int, rows: int) -> float:
    """Of ``residues``, without the windows: b, the scaling and transforms, and the products."""
    work = ring.power_series(d, rows, is_conjugate=True)
    work += rows * d * (ring.evaluate + ring.n * ring.reduce)
    return work + rows * (d - 1) ** 2 * ring.product


def elements_held(rows: int, size: int, threads: int) -> int:
    """By ``residues``: b, the windows that wait for it, and each thread's slice and sum."""
    sharers = min(threads, _MOST_SHARERS)
    slices = min(rows, _SHORTEST_SLICE * sharers)
    return (rows if sharers == 1 else 3 * rows) + 4 * size * slices + 3 * size**2 * (sharers - 1)


def plain_residues(zq: Zq, curve: Matrix, forms: int) -> Matrix:
    """
    Those of x^i dx / y^3 for i < ``forms`` and e = 1/2, times p^integration_loss.

    The last ``series_loss(p, 3d)`` digits are not known.
    """
    star, terms = reverse(curve), windows(curve.columns - 1, 1, 1, forms)
    return residues(
        zq, Power.half(zq, star, -3), forms, terms, Stepped(Power.half(zq, star, 1), terms)
    )
