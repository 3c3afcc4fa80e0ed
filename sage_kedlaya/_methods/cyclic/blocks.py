"""
Frobenius from one block to the next, for monic parts.

The block j has the forms x^i dx / (Q W) with i <= deg Q - 2. Here W is the product of the parts to
the fractional powers {jm/r}, and Q is the product of those for which that is not 0. Exponents are
kept times r, as lists with one entry for each of these parts.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add

from ..._algebra.polynomials import Quotient, derivative, hankel, multiply, reverse, toeplitz
from ..._algebra.recurrence import IntervalProducts
from ..._algebra.zq import Zq
from ..._native._core import Matrix
from ..residue.bounds import ResidueBounds, integration_loss, windows_for
from ..residue.coefficients import Power
from ..residue.cost import Tuning
from ..residue.frobenius import residues_beside
from ..residue.lowering import Splitting, lower


class _Product:
    """Q, and the Q f' / f for each factor f."""

    def __init__(self, zq: Zq, factors: Sequence[Matrix]) -> None:
        self.whole = reduce(multiply, factors, zq.integers([1]))
        self.slopes = [
            reduce(multiply, [*factors[:i], *factors[i + 1 :]], derivative(zq, factor))
            for i, factor in enumerate(factors)
        ]

    def logarithmic_slope(self, exponents: Sequence[int]) -> Matrix:
        """Q E' / E, for the product E of the factors to these powers."""
        return reduce(add, map(Matrix.scale, self.slopes, exponents))

    def power(self, exponents: Sequence[int], r: int) -> Power:
        multiples = [e + r for e in exponents]
        common = multiples[0] if len(set(multiples)) == 1 else 0
        return Power(self.whole, self.logarithmic_slope(multiples), r, common)


class _Lowering:
    """
    Takes one factor f out of the denominator of S dx / (Q E), where f has the exponent e in E.

    With Q = f R, E = f^e G and S = A f + B f' R, the new numerator is A + R (B' - B G' / G) / e.
    """

    def __init__(self, zq: Zq, factor: Matrix, others: _Product, slope: Matrix) -> None:
        """``slope`` is f' R."""
        size, degree = slope.columns - 1, factor.columns - 1
        quotient, self._others = Quotient(zq, factor, size + 2 * degree), others
        unit = quotient.from_fractions(quotient.fractions(slope, degree))
        fractions = quotient.fractions(quotient.inverse(unit), size + degree - 1)
        self._b = quotient.from_fractions(fractions.hankel(rows=size, columns=degree))
        multiples = self._b @ toeplitz(slope, degree, size + degree)
        monomials = toeplitz(zq.integers([1]), size, size + degree)
        self._a = quotient.polynomial_parts(monomials - multiples, size)
        shifted = toeplitz(others.whole, degree, size, start=1)
        self._b_prime = self._b @ shifted.scale_rows(zq.scalars(range(degree)))

    def splitting(self, exponents: Sequence[int], r: int) -> Splitting:
        """For these exponents of the other factors."""
        b_prime = self._b_prime.scale(r)
        if exponents:
            slope = self._others.logarithmic_slope(exponents)
            b_prime -= self._b @ toeplitz(slope, self._b.columns, self._b.rows)
        return Splitting(self._a, b_prime, 1)


class Branches:
    """What the blocks with the same Q share."""

    def __init__(self, zq: Zq, r: int, parts: dict[int, Matrix]) -> None:
        self._zq, self._r, self._multiplicities = zq, r, list(parts)
        factors = list(parts.values())
        self._degrees = [factor.columns - 1 for factor in factors]
        self._product, stars = _Product(zq, factors), list(map(reverse, factors))
        self._star = _Product(zq, stars)
        self._conjugate = (
            _Product(zq, list(map(zq.frobenius, stars))) if zq.field.degree > 1 else self._star
        )
        self._lowerings = [
            _Lowering(zq, factor, _Product(zq, factors[:i] + factors[i + 1 :]), slope)
            for i, (factor, slope) in enumerate(zip(factors, self._product.slopes, strict=True))
        ]

    def _degree(self, exponents: Sequence[int]) -> int:
        return sum(e * degree for e, degree in zip(exponents, self._degrees, strict=True))

    def _forms_from_residues(self, exponents: Sequence[int]) -> Matrix:
        """Row k is the polynomial part of Q rho' - Q rho E' / E for rho = 1 / x^(k+1), times -r."""
        size, r = sum(self._degrees) - 1, self._r
        plain = hankel(self._product.whole, first=2, rows=size, columns=size)
        slope = hankel(self._product.logarithmic_slope(exponents), first=1, rows=size, columns=size)
        return plain.scale_rows(self._zq.scalars(range(r, r * size + 1, r))) + slope

    def frobenius(self, j: int, bounds: ResidueBounds, tuning: Tuning, denominators: int) -> Matrix:
        """From the block j to the block pj, times p^denominators."""
        zq, p, r, d = self._zq, self._zq.p, self._r, sum(self._degrees)
        form = [r + j * m % r for m in self._multiplicities]
        test = [r * (bounds.twice_exponent // 2 - 2 * p) + p * e for e in form]
        terms = windows_for(d, (self._degree(form), self._degree(test)), r, p, d - 1)

        def lowering(products: IntervalProducts) -> tuple[Matrix, int]:
            forms, exponents = self._forms_from_residues(test), list(test)
            forms, unit = forms.scale(p**bounds.lowering_loss), pow(-r, -1, p**zq.precision)
            for i, factor in enumerate(self._lowerings):
                split = factor.splitting(exponents[:i] + exponents[i + 1 :], r)
                divisors = range(exponents[i], r, -r)
                forms, more = lower(zq, forms, split, divisors, bounds.block, products)
                unit, exponents[i] = unit * more % p**zq.precision, exponents[i] % r
            return forms, unit

        powers = self._conjugate.power([-e for e in form], r), self._star.power(test, r)
        paired, lowered, unit = residues_beside(
            zq, powers, d - 1, bounds._replace(windows=terms), tuning, lowering
        )
        lost = integration_loss(p, terms) + bounds.lowering_loss
        return (paired @ lowered).scale(unit, over_p_to=lost - denominators)
