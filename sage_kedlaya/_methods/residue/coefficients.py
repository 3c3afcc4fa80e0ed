"""
The coefficients of Q*^e that the residues need: d - 1 of them after each multiple of p.

Q* is Q reversed, and c = Q*^e satisfies Q* c' = e Q*' c, which is a recurrence of order d. It
divides by the index, but c is a unit series, so the losses do not add up ("Precision", under
``series_loss``). Frobenius puts x^p for x, which is why only every p-th window is needed.
"""

from collections.abc import Callable
from functools import partial
from math import prod
from typing import NamedTuple, Protocol

from ..._algebra.polynomials import derivative, padded, reverse, toeplitz
from ..._algebra.recurrence import IntervalProducts
from ..._algebra.zq import Zq
from ..._native._core import Matrix, PowerSeries
from .bounds import Windows


class Power(NamedTuple):
    """A series c, which is a product of rational powers of the factors of ``star``."""

    star: Matrix
    weights: Matrix  # (star c)' / c, times the denominator of the exponents
    denominator: int
    multiple: int  # w, if the weights are w star'. Otherwise 0, which is slower.

    @staticmethod
    def half(zq: Zq, star: Matrix, twice_exponent: int) -> "Power":
        return Power(star, derivative(zq, star).scale(twice_exponent + 2), 2, twice_exponent + 2)

    def series(self, length: int) -> PowerSeries:
        return PowerSeries(*self, length)


def step_matrices(zq: Zq, power: Power) -> tuple[Matrix, Matrix]:
    """m r (c_(r-d+1), ..., c_r) = (c_(r-d), ..., c_(r-1)) (constant + r slope)"""
    (star, weights, m, _), d = power, power.star.columns - 1
    shift = toeplitz(zq.integers([0, m]), d - 1, d)
    constant = padded(reverse(weights), d * (d - 1), 0).reshape(d).transpose()
    return constant, zq.ring.join(
        [shift, reverse(star).column_range(0, d).scale(-m)], d
    ).transpose()


class Coefficients(Protocol):
    def take(self, rows: int) -> Matrix:
        """The next windows."""


class Stepped:
    """Runs the recurrence through every index, in time linear in p."""

    def __init__(self, power: Power, windows: Windows) -> None:
        self._series = power.series(windows.last_index)
        self._first, self._period, self._width = (
            windows.first,
            windows.period,
            power.star.columns - 2,
        )

    def take(self, rows: int) -> Matrix:
        first, self._first = self._first, self._first + rows * self._period
        return self._series.windows(first, self._period, rows, self._width)


class Jumped:
    """
    Jumps from index pj + d - 1 to pj + p - 1 with one matrix, in time about the square root of p.

    That matrix is a polynomial in pj, so modulo p^W it has degree below W in j: the first W
    jumps give all the others. The steps in between, which divide by p, are taken one by one.
    Needs p > d, and that p divides the exponents.
    """

    def __init__(
        self,
        zq: Zq,
        power: Power,
        windows: Windows,
        precision: int,
        products: IntervalProducts,
    ) -> None:
        self._zq, self._products, self._windows = zq, products, windows
        self._series = power.series(windows.last_index)
        self._d, self._denominator = power.star.columns - 1, power.denominator
        self._jumps: dict[int, tuple[Matrix, Matrix]] = {}
        self._samples, self._row = min(precision, windows.rows - 1), 0
        self._matrices = self._divisors = zq.ring.zeros(0, 0)
        self._constant, self._slope = step_matrices(zq, power)

    def samples(self) -> list[Callable[[], None]]:
        """Tasks that must be done before ``take``, and may run side by side."""
        return [partial(self._sample, j) for j in range(self._samples)]

    def _sample(self, j: int) -> None:
        start, length = self._zq.p * j + self._d, self._zq.p - self._d
        constant = self._constant.add_multiple(self._slope, start)
        m = self._denominator
        divisor = prod(self._products.integer_blocks(m * start, m, length, 2 * length))
        self._jumps[j] = (
            self._products.product(constant, self._slope, length),
            self._zq.scalars([divisor]),
        )

    def _extrapolated(self, part: int) -> Matrix:
        samples = [self._jumps[j][part] for j in range(self._samples)]
        values = samples[0].ring.join(samples, samples[0].rows ** 2)
        return self._products.extrapolate(values, self._windows.rows - 1)

    def take(self, rows: int) -> Matrix:
        p, d = self._zq.p, self._d
        if self._row == 0:
            self._matrices, self._divisors = self._extrapolated(0), self._extrapolated(1)
        states = []
        for j in range(self._row, self._row + rows):
            states.append(self._series.windows(p * j, p, 1, d))
            if j < self._matrices.rows:
                (divisor,) = self._divisors.row_range(j, j + 1).integers()
                state = states[-1] @ self._matrices.row_as_square(j, d)
                unit = pow(divisor, -1, p**self._zq.precision)
                self._series.restart(p * (j + 1) - 1, state.scale(unit))
        self._row += rows
        return self._zq.ring.join(states, d).column_range(1, d)
