"""
The cyclic covers y^r = f, and their normal forms.

Only the multiplicities of the roots of f modulo r matter, so f becomes a constant times powers of
coprime squarefree parts. A factor p of r gives a map that is bijective on points, and is dropped.
The manual's page "Cyclic covers: the method" has the details.
"""

from collections.abc import Iterable
from math import gcd
from typing import Any, NamedTuple

from .._algebra.digits import valuation
from .._algebra.fields import PRIME_FIELD_MODULUS, are_coprime, field_of_definition, finite_field
from .._native._core import Field, Polynomial
from .._runtime.errors import SingularCurveError
from .base import Coefficients, field_text, text_in_x

LARGEST_EXPONENT = 4096


class Cover(NamedTuple):
    """As it was read, with f in any ring. It stands where a pair (f, h) otherwise would."""

    r: int
    f: Any


def genus_of(r: int, parts: Iterable[tuple[int, int]]) -> int:
    """By Riemann and Hurwitz, from the degree and multiplicity of each part. Refuses genus 0."""
    parts = list(parts)
    if r > LARGEST_EXPONENT:
        raise ValueError(f"the exponent of y is over the limit of {LARGEST_EXPONENT}")
    if (common := gcd(r, *(m for _, m in parts))) > 1:
        raise SingularCurveError(
            f"the curve is reducible: f is a constant times a polynomial to the power {common}"
        )
    branches = [*parts, (1, sum(degree * m for degree, m in parts))]
    if genus := 1 - r + sum(degree * (r - gcd(r, m)) for degree, m in branches) // 2:
        return genus
    raise SingularCurveError("the curve has genus 0: it is a cover with at most two branch points")


class Equation(NamedTuple):
    """The curve y^r = f over F_p[a] / modulus."""

    p: int
    modulus: tuple[int, ...]
    r: int
    f: Coefficients

    @property
    def n(self) -> int:
        return len(self.modulus) - 1

    @property
    def degree(self) -> int:
        return len(self.f) - 1

    def describe(self, generator: str = "a") -> str:
        return f"y^{self.r} = {text_in_x(self.f, generator)} over {field_text(self.p, self.n)}"

    def least_shape(self) -> "Shape":
        return Shape(self.p, PRIME_FIELD_MODULUS, 2 if self.p == 3 else 3, ((3, 1),), 1)

    def set_up_products(self) -> int:
        is_over_prime_field = all(len(c) <= 1 for c in self.f)
        return self.degree**2 + (0 if is_over_prime_field else self.n * self.p.bit_length())

    def normal_form(self) -> "Model":
        f = finite_field(self.p, self.modulus).polynomial(self.f)
        if not f:
            raise SingularCurveError("the curve is not reduced: f is zero")
        is_squarefree = f.degree > 0 and are_coprime(f, f.derivative())
        factors = [(f.monic(), 1)] if is_squarefree else f.monic().factor(only_squarefree=True)
        sizes = [(factor.degree, m) for factor, m in factors]
        if gcd(self.r, *(m for _, m in factors)) > 1 or self.r > LARGEST_EXPONENT:
            genus_of(self.r, sizes)  # refuses it
        r = self.r // self.p ** valuation(self.r, self.p)
        if r == 1:
            raise SingularCurveError("the curve has genus 0: the exponent of y is a power of p")
        parts: dict[int, Polynomial] = {}
        for factor, m in factors:
            if m % r:
                parts[m % r] = factor * parts.get(m % r, f.field.constant(1))
        return Model(r, f.leading, dict(sorted(parts.items())), genus_of(r, sizes))


class Shape(NamedTuple):
    p: int
    modulus: tuple[int, ...]
    r: int
    parts: tuple[tuple[int, int], ...]  # the degree and the multiplicity of each
    genus: int

    @property
    def n(self) -> int:
        return len(self.modulus) - 1

    @property
    def degree(self) -> int:
        """The number of affine branch points."""
        return sum(degree for degree, _ in self.parts)


class Model(NamedTuple):
    """The smooth curve y^r = leading * the product of the parts[m]^m, for r prime to p."""

    r: int
    leading: Polynomial
    parts: dict[int, Polynomial]  # monic, squarefree and coprime, with 0 < m < r
    genus: int

    @property
    def field(self) -> Field:
        return self.leading.field

    @property
    def sign(self) -> int:
        return 1

    def core(self) -> "Model":
        leading, *parts = field_of_definition([self.leading, *self.parts.values()])
        return self._replace(leading=leading, parts=dict(zip(self.parts, parts, strict=True)))

    def shape(self) -> Shape:
        sizes = tuple((part.degree, m) for m, part in self.parts.items())
        return Shape(self.field.p, self.field.modulus, self.r, sizes, self.genus)

    def points_at_infinity(self, k: int) -> int:
        """Over the extension of degree k. They are the roots of z^gcd(r, deg f) = leading."""
        units = self.field.order**k - 1
        roots = gcd(self.r, units, sum(m * part.degree for m, part in self.parts.items()))
        power = self.leading.power(units // roots % (self.field.order - 1))
        return roots * (power == self.field.constant(1))
