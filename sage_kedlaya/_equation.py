"""A curve as plain integers: what is stored, and what is sent to other processes."""

from collections.abc import Iterable
from typing import NamedTuple

from ._text import decimal, polynomial_text

Coefficients = tuple[tuple[int, ...], ...]

PRIME_FIELD_MODULUS = (0, 1)


class Equation(NamedTuple):
    """
    The curve y^2 + h y = f over F_p[a] / modulus.

    All tuples run from the constant term up and have no trailing zeros. A coefficient of f or h
    is a polynomial in a, with digits in [0, p).
    """

    p: int
    modulus: tuple[int, ...]
    f: Coefficients
    h: Coefficients

    @property
    def n(self) -> int:
        return len(self.modulus) - 1

    def describe(self, generator: str = "a") -> str:
        def in_x(coefficients: Coefficients) -> str:
            return polynomial_text([polynomial_text(c, generator) for c in coefficients], "x")

        left = polynomial_text([0, in_x(self.h), 1], "y")
        order = decimal(self.p) + (f"^{self.n}" if self.n > 1 else "")
        return f"{left} = {in_x(self.f)} over GF({order})"


def trimmed(coefficients: Iterable[Iterable[int]]) -> Coefficients:
    """The coefficients without trailing zeros, at both levels."""
    result = []
    for coefficient in coefficients:
        digits = list(coefficient)
        while digits and not digits[-1]:
            digits.pop()
        result.append(tuple(digits))
    while result and not result[-1]:
        result.pop()
    return tuple(result)
