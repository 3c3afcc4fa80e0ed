"""Manin's congruence: modulo p, the polynomial is x^g times that of a product of g x g matrices."""

from .._native._core import Polynomial
from .curve import Curve

# A row of a matrix is kept as a polynomial, so that a row operation is one call.
Rows = list[Polynomial]


def is_affordable(curve: Curve) -> bool:
    p, n, g = curve.field.p, curve.field.degree, curve.genus
    return p * n * (g + 1) <= 200_000 and n * g**3 <= 2_000_000


def _matrix(curve: Curve) -> Rows:
    """Entry (k, i) is the coefficient of x^(p(i+1)-1-k) in f^((p-1)/2), or in h for p = 2."""
    field, p, g = curve.field, curve.field.p, curve.genus
    power = curve.h if p == 2 else curve.f
    for bit in f"{p // 2:b}"[1:]:
        power = power * power * (curve.f if bit == "1" else field.constant(1))
    return [
        field.polynomial([power[p * i + p - 1 - k].digits(1)[0] for i in range(g)])
        for k in range(g)
    ]


def _times(row: Polynomial, matrix: Rows) -> Polynomial:
    return sum((row[i] * other for i, other in enumerate(matrix)), row.field.constant(0))


def _characteristic_polynomial(matrix: Rows) -> Polynomial:
    """The product of the minimal polynomials of the unit vectors, each modulo those before."""
    one, zero = matrix[0].field.constant(1), matrix[0].field.constant(0)
    result = one
    echelon: dict[int, Polynomial] = {}
    for start in range(len(matrix)):
        vector, relation = one << start, one  # vector = relation(matrix) at the unit vector
        relations: dict[int, Polynomial] = {}
        while True:
            while vector and (pivot := vector.degree) in echelon:
                factor = vector.leading
                vector -= factor * echelon[pivot]
                relation -= factor * relations.get(pivot, zero)
            if not vector:
                break
            scale = vector.leading.inverse()
            echelon[vector.degree], relations[vector.degree] = vector * scale, relation * scale
            vector, relation = _times(vector, matrix), relation << 1
        result *= relation.monic()
    return result


def agrees(curve: Curve, polynomial: list[int]) -> bool:
    field, g = curve.field, curve.genus
    product = conjugate = _matrix(curve)
    for _ in range(field.degree - 1):
        conjugate = [
            field.polynomial([row[i].power(field.p).digits(1)[0] for i in range(g)])
            for row in conjugate
        ]
        product = [_times(row, conjugate) for row in product]
    return _characteristic_polynomial(product) << g == field.polynomial([[c] for c in polynomial])
