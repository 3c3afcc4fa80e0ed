"""
Harrison's extension of Kedlaya's algorithm, as in the paper, on Sage's Z_q and its polynomials.

1. Expand the Frobenius image of each form x^i dx / y^m, for m = 1 (B1) or m = 3 (B2).
2. Reduce it to the basis with RednA and RednB.
3. Take the twisted product of the matrix, and the traces of its first g powers.
4. For even degree, take off the extra eigenvalue: q on B1 and 1 on B2.

A form is a dictionary ``{r: S}`` that stands for the sum of the S(x) dx / y^r.
"""

from typing import Any

from sage.matrix.constructor import matrix as sage_matrix

from .._errors import CheckFailedError
from .._jobs import report_work
from .._model import Model, odd_degree_by_root
from .._padic.zq import balanced, newton_steps
from .._planner import paper_basis
from .._precision import expansion_terms, reduction_guard
from .._sage import padics
from .._sage.expansion import FrobeniusExpansion
from .._sage.main_thread import on_main_thread
from .._task import Task
from .._weil import twisted

POLE_ORDER = {"B1": 1, "B2": 3}


class Reductions:
    """RednA and RednB on y^2 = Q, in floating-point p-adic arithmetic with this many digits."""

    def __init__(self, model: Model, precision: int, name: str = "a") -> None:
        self.field = padics.padic_ring(
            model.field, precision, name, "floating-point"
        ).fraction_field()
        self.Q = Q = padics.lifted_curve(model, self.field)
        self.ring, self.slope = Q.parent(), Q.derivative()
        # V with V Q' = 1 modulo Q: modulo p, then by Newton's method.
        inverse = (model.f.derivative() * model.leading).xgcd(model.f)[1]
        self.V = self.ring(padics.lift(self.field, inverse))
        for _ in newton_steps(precision):
            self.V = self.V * (2 - self.V * self.slope % Q) % Q

    def redn_a(self, S: Any, m: int) -> Any:
        """For S = A Q + B Q': S dx / y^m is equivalent to (A + 2 B' / (m - 2)) dx / y^(m-2)."""
        B = S * self.V % self.Q
        A = (S - B * self.slope) // self.Q
        return A + B.derivative() * (2 / self.field(m - 2))

    def redn_b(self, S: Any) -> Any:
        """Lowers S dx / y to degree d - 2, by the d(2 x^r y) = (2r x^(r-1) Q + x^r Q') dx / y."""
        Q, d, coefficients = self.Q.list(), self.Q.degree(), S.list()
        while (r := len(coefficients) - d) >= 0:
            multiple = coefficients.pop() / ((2 * r + d) * Q[d])
            for j in range(0 if r else 1, d):
                coefficients[r - 1 + j] -= multiple * (2 * r + j) * Q[j]
        return self.ring(coefficients)

    def to_basis(self, form: dict[int, Any], m: int) -> list[Any]:
        """The coordinates in the x^i dx / y^m."""
        S = zero = self.ring.zero()
        for r in range(max(form), m, -2):
            S = self.redn_a(S + form.get(r, zero), r)
            report_work(1)
        positive = zero  # the terms with r <= m, over y^m; with m = 3 there are none
        for r in range(min(form), m + 1, 2):
            positive = positive * self.Q + form.get(r, zero)
        return list(self.redn_b(S + positive).padded_list(self.Q.degree() - 1))


def frobenius_matrix(model: Model, digits: int, basis: str, name: str = "a") -> Any:
    """With the images in columns, over Q_q, right modulo p^digits."""
    p, d, m = model.field.p, model.degree, POLE_ORDER[basis]
    terms = expansion_terms(p, d, digits, m)
    precision = terms + 1 + reduction_guard(p, d, terms)
    reductions = Reductions(model, precision, name)
    expansion = FrobeniusExpansion(model, reductions.ring, m, terms)
    columns = [reductions.to_basis(expansion.image(i), m) for i in range(d - 1)]
    field = padics.padic_ring(model.field, precision, name).fraction_field()
    entries = [[padics.rounded(x, field, digits) for x in column] for column in columns]
    return sage_matrix(field, entries).transpose()


def _conjugate(matrix: Any, k: int) -> Any:
    """sigma^k of each entry."""
    field = matrix.base_ring()
    image = field.gen()
    for _ in range(k):
        image = image.frobenius()
    return matrix.apply_map(lambda x: x.polynomial()(image) if x else x, field)


def twisted_product(matrix: Any, n: int) -> Any:
    """M M^sigma ... M^(sigma^(n-1)), by binary powering."""
    if n == 1:
        return matrix
    half = twisted_product(matrix, n // 2)
    product = half * _conjugate(half, n // 2)
    return matrix * _conjugate(product, 1) if n % 2 else product


def _power_sums(model: Model, task: Task) -> list[int]:
    model, (p, n) = odd_degree_by_root(model), (model.field.p, model.field.degree)
    basis, modulus = paper_basis(p, model.degree), p**task.digits
    monic = model._replace(leading=model.field.constant(1))
    frobenius = twisted_product(frobenius_matrix(monic, task.digits, basis), n)
    extra = 0 if model.degree % 2 else p**n if basis == "B1" else 1
    sums, power = [], frobenius
    for k in range(1, task.sums + 1):
        trace, *rest = padics.coordinates(power.trace()) or [0]
        if any(int(x) % modulus for x in rest):
            raise CheckFailedError("a trace of Frobenius is not in Z_p")
        sums.append(balanced(int(trace) - extra**k, modulus))
        power *= frobenius
    return twisted(sums, model.sign)


def power_sums(model: Model, task: Task) -> list[int]:
    return on_main_thread(lambda: _power_sums(model, task))
