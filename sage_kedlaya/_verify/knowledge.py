"""What has been proved of the true polynomial, and what follows: doc/verification-proofs.rst."""

from math import comb, lcm
from typing import NamedTuple

from .._native._core import echelon_form
from .claim import Factor, half_power, newton_sums, others
from .fields import field_of, integer_polynomial

_LARGE_PRIME = 2**61 - 1


def span_text(counted: int) -> str:
    return "degree 1" if counted == 1 else f"degrees 1 to {counted}"


class Knowledge(NamedTuple):
    """In which respects the true polynomial agrees with the claimed one."""

    counted: int = 0  # the first so many power sums
    modulus: int = 1  # all coefficients, modulo this
    at_one: int = 1  # the value at 1, modulo this
    at_minus_one: int = 1

    def checks(self) -> list[str]:
        counts = [f"the number of points in {span_text(self.counted)}"] if self.counted else []
        return counts + [f"the Cartier-Manin matrix modulo {self.modulus}"] * (self.modulus > 1)

    def determines(self, polynomial: list[int], q: int) -> bool:
        """Whether no coefficient can be the first, from the top, that differs."""
        g, a = len(polynomial) // 2, polynomial[::-1]
        if self.counted >= g or (self.counted and a[1] ** 2 == 4 * g * g * q):
            return True
        sums = newton_sums(polynomial, g)
        # What the later coefficients can add to the difference at 1 or -1, by parity of the index.
        later = [0, 0]
        for i in range(g, self.counted, -1):
            weight, size = 1 + q ** (g - i) if i < g else 1, half_power(q, i)
            largest = (abs(sums[i - 1]) + 2 * g * size) // i
            moduli = lcm(self.at_one, self.modulus), lcm(self.at_minus_one, self.modulus)
            equal = sum(modulus > largest * weight + sum(later) for modulus in moduli)
            if largest >= self.modulus and (
                not equal or self.modulus * weight <= (later[i % 2] if equal == 2 else sum(later))
            ):
                return False
            later[i % 2] += (abs(a[i]) + comb(2 * g, i) * size) * weight
        return True

    def open_factors(self, factors: list[Factor]) -> list[Factor]:
        """Those whose multiplicity may differ, if the true polynomial has no other factors."""
        left = [factor for factor in factors if not self._shows_modulo_p(factor, factors)]
        columns = [[f.degree, *newton_sums(f.polynomial, self.counted)] for f in left]
        # Vectors that are independent modulo a prime are independent.
        return left if left and len(echelon_form(_LARGE_PRIME, columns)) < len(left) else []

    def _shows_modulo_p(self, factor: Factor, factors: list[Factor]) -> bool:
        """Whether it has a root modulo p that no other factor has."""
        if self.modulus == 1:
            return False
        field = field_of(self.modulus)
        rest = integer_polynomial(field, others(factors, factor))
        return bool(rest.power(factor.degree, integer_polynomial(field, factor.polynomial)))
