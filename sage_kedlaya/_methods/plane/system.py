"""
The differential system of the series s^a z^j, and the reduction of a form from its residues.

With theta = t d/dt along the curve, theta(s^(a+2) z^j) = s^a Q_j for a polynomial Q_j. The left
side is theta(s^a P_j) for P_j = s^2 z^j. In the coefficients of t^r, that is a recurrence.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

from ..._algebra.zq import Zq
from ..._native._core import Matrix, SystemSeries
from .fibre import Fibre
from .germs import Germs


class Layout:
    """Of the forms x^i y^j, with i + jw <= 3 kappa - 2, and of the state of a recurrence."""

    def __init__(self, degree: int, weight: int) -> None:
        self.degree, self.weight = m, w = degree, weight
        self.kappa = kappa = (m - 1) * w  # the weight of s
        self.depth = 3 * kappa + 1
        self.depths = [3 * kappa - j * w for j in range(m)]
        self.newest = [sum(self.depths[: j + 1]) - 1 for j in range(m)]
        self.state = sum(self.depths)
        # Each form as its j and its weight. A state has the terms of all, and one more for each j.
        self.forms = [(j, each) for j in range(m) for each in range(j * w, 3 * kappa - 1)]
        self.form_places = [self.newest[j] - (3 * kappa - 2 - each) for j, each in self.forms]

    def _place(self, multiple: int, power_of_t: int, j: int) -> int:
        return (multiple * self.depth + power_of_t) * self.degree + j if power_of_t >= 0 else -1

    def coordinates(self, element: int = 0, shift: int = 0) -> list[int]:
        """Of the polynomial part of x^(3 kappa - 2 - shift) times one of several elements."""
        top = 3 * self.kappa - 2 - shift
        return [self._place(element, top - weight, j) for j, weight in self.forms]

    @cached_property
    def recurrence_places(self) -> list[int]:
        lags = [(j, lag) for j, depth in enumerate(self.depths) for lag in range(depth, 0, -1)]
        return [self._place(row, lag, j) for row in range(self.degree) for j, lag in lags]

    @cached_property
    def reduction_places(self) -> list[int]:
        return [place for form in self.forms for place in self.coordinates(*form)]


layout_of = lru_cache(maxsize=16)(Layout)


class Recurrence(NamedTuple):
    layout: Layout
    constant: Matrix
    slope: Matrix

    def series(self, first: Matrix, length: int) -> SystemSeries:
        return SystemSeries(self.constant, self.slope, self.layout.depths, first, length)

    def conjugate(self, zq: Zq) -> "Recurrence":
        return Recurrence(self.layout, zq.frobenius(self.constant), zq.frobenius(self.slope))


class System:
    def __init__(self, zq: Zq, equation: Matrix, layout: Layout) -> None:
        self.zq, self.layout, m = zq, layout, layout.degree
        self.germs = germs = Germs(zq, equation)
        self.fibre = Fibre(zq, equation.row_range(0, 1))
        self.slope = s = germs.along_z(equation)
        along_t = germs.along_t(equation.column_range(0, m))
        times_s = germs.multiples(s)
        self.squares = germs.multiples(germs.multiply(s, times_s))  # the P_j

        # s theta(h) = s t h_t - t G_t h_z
        first = germs.multiply(germs.along_t(s), times_s)
        second = germs.multiply(germs.along_z(s), germs.multiples(along_t))
        self._of_slope = germs.multiples(first - second)  # the z^j s theta(s)
        lower = germs.multiples(germs.multiply(along_t, times_s)).reshape(m * layout.depth)
        lower = zq.ring.join([zq.ring.zeros(1, lower.columns), lower.row_range(0, m - 1)])
        lower = lower.reshape(m * layout.depth).scale_rows(zq.scalars(range(0, -m, -1)))
        self._of_powers = lower.reshape(m)  # the s^2 theta(z^j)

    def _derivatives(self, exponent: int) -> Matrix:
        """The Q_j."""
        return self._of_powers.add_multiple(self._of_slope, exponent + 2)

    def recurrence(self, exponent: int) -> Recurrence:
        layout, inverse = self.layout, self.fibre.slope_to(-2)
        constant, slope = (
            inverse @ rows.take(layout.recurrence_places, layout.state)
            for rows in (self._derivatives(exponent), self.squares)
        )
        return Recurrence(layout, constant, slope.scale(-1))

    def reduction(self, order: int) -> Matrix:
        """
        Minus the matrix K, from the residues of a form with s^(order+1) to its reduction.

        The row of x^i y^j is the polynomial part of s^(k+1) d(s^(1-k) e) / dx, where e is
        x^(-i-1) times the element that is dual to y^j.
        """
        germs, layout = self.germs, self.layout
        duals = germs.duals(germs.equation)
        plain = duals @ self.squares
        moved = germs.duals(germs.along_t(germs.equation)) @ self.squares
        moved += duals @ self._derivatives(-order - 1)
        powers_of_x = [(order - 2) * layout.kappa + 1 + weight for _, weight in layout.forms]
        plain, moved = (
            rows.take(layout.reduction_places, len(layout.forms)) for rows in (plain, moved)
        )
        return moved + plain.scale_rows(self.zq.scalars(powers_of_x))
