"""The coefficients of 1/x in x^k Q^e times the termwise integral of a form at infinity."""

from functools import partial

from .._jobs import gather, thread_count
from .._native._core import Matrix, PowerSeries, ProductSum
from .._padic.polynomials import reverse
from .._padic.zq import Zq
from .._precision import Windows, integration_loss, windows
from .._task import STRETCH_BYTES
from .coefficients import Coefficients, Stepped

# A slice of the sum is transformed and multiplied while it is in cache, but should be long
# enough for each operand to be used several times.
_SLICE_BYTES = 1 << 19
_SHORTEST_SLICE = 14


def expansion(star: Matrix, terms: Windows, forms: int) -> Matrix:
    """The coefficients of Q*^(-3/2) that the residues need, after forms - 1 zeros."""
    series = PowerSeries(star, -3, terms.rows)
    return series.windows(1 - forms, 1, terms.rows + forms - 1, 1)


class ResidueSum:
    """Entry (i, k) is the sum over s of b_s / epsilon times a coefficient of Q*^e."""

    def __init__(self, zq: Zq, d: int, terms: Windows, coefficients: Coefficients) -> None:
        self._zq, self._width, self._terms, self._coefficients = zq, d - 1, terms, coefficients
        row_bytes = self._width * zq.ring.element_bytes
        self._slice = max(_SHORTEST_SLICE, _SLICE_BYTES // row_bytes) * thread_count()
        threaded = max(self._slice, STRETCH_BYTES // row_bytes)
        self._stretch = threaded if thread_count() > 1 else self._slice
        self._taken = 0

    def next_stretch(self) -> Matrix:
        rows = min(self._stretch, self._terms.rows - self._taken)
        self._taken += rows
        return self._coefficients.take(rows)

    def total(self, b: Matrix, stretch: Matrix, loss: int) -> Matrix:
        """The sum times p^loss, given its first stretch of windows."""
        zq, terms = self._zq, self._terms
        forms = b.rows - terms.rows + 1
        total = ProductSum(zq.ring, forms, self._width)
        twice_reciprocals = zq.ring.reciprocals(
            range(terms.lowest, terms.lowest + 2 * terms.rows, 2), loss
        )

        def add(stretch: Matrix, start: int) -> None:
            for row in range(0, stretch.rows, self._slice):
                rows = min(self._slice, stretch.rows - row)
                factors = twice_reciprocals.row_range(start + row, start + row + rows)
                total.add(
                    b.view(terms.rows - 1 - start - row, forms, rows, 1, -1),
                    stretch.row_range(row, row + rows).scale_rows(factors),
                )

        while self._taken < terms.rows:
            start = self._taken - stretch.rows
            stretch, _ = gather([self.next_stretch, partial(add, stretch, start)])
        add(stretch, terms.rows - stretch.rows)
        return total.result().scale(2)


def plain_residues(zq: Zq, curve: Matrix, forms: int) -> Matrix:
    """
    Those of x^i dx / y^3 for i < ``forms`` and e = 1/2, times p^integration_loss.

    The last ``series_loss(p, 3d)`` digits are not known.
    """
    d, star = curve.columns - 1, reverse(curve)
    terms = windows(d, 1, 1, forms)
    residues, loss = (
        ResidueSum(zq, d, terms, Stepped(star, 1, terms)),
        integration_loss(zq.p, terms),
    )
    return residues.total(expansion(star, terms, forms), residues.next_stretch(), loss)
