"""
``'cartier_manin'`` on a Picard curve y^3 = c f over F_p, with f a monic quartic.

The Cartier-Manin matrix has two blocks, from the powers of f near p/3 and 2p/3. With a Jacobi sum
for p = 1 mod 3, or the rational branch points and bitangents for p = 2 mod 3, they determine the
zeta function without a search. The manual proves it in "Cyclic covers: the method".
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from math import log2
from operator import mul

from ..._algebra.fields import variable
from ..._algebra.recurrence import IntervalProducts
from ..._algebra.work import Arithmetic, seconds_of
from ..._algebra.zq import balanced, unramified
from ..._curves.cyclic import Model, Shape
from ..._native._core import Polynomial
from ..._runtime.errors import CheckFailedError
from ..._runtime.limits import BASE_MEMORY, Estimate
from ..._runtime.rates import Rate
from ..base import Method, Resources, Task, Wanted
from ..residue.lowering import lower, splitting

# From here on, the coordinates of a trace in Z[w] are below p / 2.
_SMALLEST_PRIME = 53
_CALL = Rate("cartier_manin: a call for a Picard curve", 5e-4)

Rows = Sequence[Sequence[int]]
Eisenstein = tuple[int, int]  # x + y w, where w^2 + w + 1 = 0


def _quartic(model: Model) -> tuple[int, Polynomial]:
    """The c and f. Of the five branch points, one has its own multiplicity and goes to infinity."""
    one, x = model.field.constant(1), variable(model.field)
    leading, f, lone = model.leading, model.parts.get(1, one), model.parts.get(2, one)
    if f.degree < lone.degree:
        leading, f, lone = leading * leading, lone, f
    if lone.degree:
        f = f(x - lone[0]).reverse(4)
    return (leading * f.leading).norm(), f.monic()


def _integers(polynomial: Polynomial, length: int) -> list[int]:
    return [digit for (digit,) in polynomial.digits(length)]


def _blocks(f: Polynomial, x_to_p: Polynomial, largest_degree: int) -> tuple[Rows, Rows]:
    """
    For s the whole parts of p/3 and 2p/3: the coefficients of x^(p-1) and x^(2p-1) in f^s and
    x f^s. As for y^2 = f, RednA carries them to f^(p-1) = f(x^p) / f; the two share the last third.
    """
    field, p = f.field, f.field.p
    zq = unramified(field, 1, max(largest_degree + 1, 16))
    split, products = splitting(zq, zq.lift(f)), IntervalProducts(zq, largest_degree)
    start = zq.integers([1, 0, 0, 0, 1, 0]).reshape(3)
    low, high = (2 * (p - 1 - j * p // 3) for j in (1, 2))
    forms, unit = lower(zq, start, split, range(low, high, -2), p, products)
    forms = zq.ring.join([forms.scale(unit), start], 3)
    forms, unit = lower(zq, forms, split, range(high, 0, -2), p, products)

    at_top = [_integers((((f >> i)(x_to_p) % f << 3) // f).reverse(2), 3) for i in (1, 2)]
    entries = forms.integers()
    rows = [
        [unit * sum(map(mul, entries[k : k + 3], column)) % p for column in at_top]
        for k in range(0, 12, 3)
    ]
    if rows[0][1] or rows[1][1]:
        raise CheckFailedError("a power of f has a coefficient beyond its degree")
    return rows[:2], rows[2:]


def _depressed(f: Polynomial) -> list[int]:
    """The A, B and C of its translate x^4 + A x^2 + B x + C."""
    return _integers(f(variable(f.field) - f[3] * f.field.constant(4).inverse()), 5)[2::-1]


def _times(a: Eisenstein, b: Eisenstein) -> Eisenstein:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0] - a[1] * b[1]


def _conjugate(a: Eisenstein) -> Eisenstein:
    return a[0] - a[1], -a[1]


def _trace(a: Eisenstein) -> int:
    return 2 * a[0] - a[1]


@lru_cache(maxsize=16)
def _jacobi_sum(p: int) -> tuple[int, Eisenstein]:
    """A residue for w, and the generator of that prime which is -1 modulo 3."""
    w = next(power for g in count(2) if (power := pow(g, p // 3, p)) != 1)
    a, b = (p, 0), (-w, 1)
    while norm := _times(b, _conjugate(b))[0]:
        x, y = ((2 * t + norm) // (2 * norm) for t in _times(a, _conjugate(b)))
        multiple = _times(b, (x, y))
        a, b = b, (a[0] - multiple[0], a[1] - multiple[1])
    while (a[0] % 3, a[1] % 3) != (2, 0):
        a = _times(a, (1, 1))
    return w, a


def _split_sums(c: int, f: Polynomial, first: Rows, second: Rows) -> list[int]:
    """For p = 1 mod 3, from the factor T^3 - a T^2 + b T - e over Z[w], where b = conj(a) e / p."""
    p, (w, jacobi) = f.field.p, _jacobi_sum(f.field.p)
    twist = pow(c, p // 3, p)
    here, there = twist * first[0][0], twist**2 * (second[0][0] + second[1][1])
    y = (here - there) * pow(2 * w + 1, -1, p)
    a = balanced(here - y * w, p), balanced(y, p)

    A, B, C = _depressed(f)
    discriminant = (4 * (A**2 + 12 * C) ** 3 - (2 * A**3 - 72 * A * C + 27 * B**2) ** 2) // 27
    # The cubic times the quadratic character is a power of 1 + w, since 1/3 + 1/2 = 5/6.
    character, e_over_p = pow(discriminant, 5 * (p // 6), p), _times(jacobi, (-1, 0))
    for _ in range([pow(1 + w, k, p) for k in range(6)].index(character)):
        e_over_p = _times(e_over_p, (1, 1))
    b = _times(e_over_p, _conjugate(a))
    determinant = twist * (second[0][0] * second[1][1] - second[0][1] * second[1][0])
    if (b[0] + b[1] * w**2 - determinant) % p:
        raise CheckFailedError("the Cartier-Manin matrix has the wrong determinant")
    square = _times(a, a)
    cubes = _trace(_times(square, a)) - 3 * _trace(_times(a, b)) + 3 * p * _trace(e_over_p)
    return [_trace(a), _trace(square) - 2 * _trace(b), cubes]


def _has_rational_bitangent(f: Polynomial) -> bool:
    """Other than the line at infinity, for p = 2 mod 3. A root is -u^3 / 2 for a slope u."""
    (A, B, C), x = _depressed(f), variable(f.field)
    coefficients = [
        -8 * B**3,
        216 * A**2 * C - 27 * A**4 - 120 * A * B**2 - 432 * C**2,
        -168 * A**2 * B - 864 * B * C,
        80 * A**3 - 636 * B**2 + 1728 * A * C,
        336 * A * B,
        1080 * C - 78 * A**2,
        -168 * B,
        24 * A,
        0,
        1,
    ]
    slopes = f.field.polynomial([[c % f.field.p] for c in coefficients])
    return slopes.gcd(x.power_mod(f.field.p, slopes) - x).degree > 0


def _inert_sums(f: Polynomial, x_to_p: Polynomial, first: Rows, second: Rows) -> list[int]:
    """For p = 2 mod 3, from (T^2 + p)(T^4 - t T^2 + p^2) and t modulo p, 3 and 2."""
    p, residue = f.field.p, (first[0][0] * second[0][0] + first[1][0] * second[0][1]) % f.field.p
    roots = f.gcd(x_to_p(x_to_p) - variable(f.field)).degree
    is_even = _has_rational_bitangent(f)
    for t in range(residue - 2 * p, 2 * p + 1, p):
        if (t - roots) % 3 == 1 and (t % 2 == 0) == is_even:
            return [0, 2 * (t - p), 0]
    raise CheckFailedError("the Cartier-Manin matrix fits no Weil polynomial")


def _is_evident(p: int, sums: int) -> bool:
    """Where cubing is bijective there are p + 1 points."""
    return p % 3 == 2 and sums == 1


class PicardCartierManin(Method[Model, Shape]):
    name, shapes, outruns = "cartier_manin", (Shape,), ("residue",)

    def obstacle(self, shape: Shape, sums: int) -> str | None:
        if (shape.r, shape.genus) != (3, 3):
            return "needs a hyperelliptic curve, or y^3 = f of genus 3"
        if shape.n > 1 or shape.p < _SMALLEST_PRIME:
            return f"needs a Picard curve to be over a prime field with p >= {_SMALLEST_PRIME}"
        return None

    def plan(self, shape: Shape, wanted: Wanted, resources: Resources) -> Task:
        """The tuning is the largest degree of a block."""
        p = shape.p
        if _is_evident(p, wanted.sums):
            return Task(self, wanted.sums, 1, Estimate(0, 0, BASE_MEMORY))
        ring = Arithmetic(p, shape.modulus, 1, min(19, log2(p) / 2), resources.level)
        work, degree, matrices = ring.blocks(3, p // 3, p, resources.budget)
        seconds = _CALL.seconds + seconds_of(2 * work, degree, resources.level)
        estimate = Estimate(2 * work, seconds, BASE_MEMORY + matrices * 9 * ring.bytes)
        return Task(self, wanted.sums, 1, estimate, resources.threads, tuning=degree)

    def power_sums(self, model: Model, task: Task) -> list[int]:
        p = model.field.p
        if _is_evident(p, task.sums):
            return [0]
        c, f = _quartic(model)
        x_to_p = variable(model.field).power_mod(p, f)
        blocks = _blocks(f, x_to_p, task.tuning)
        sums = _split_sums(c, f, *blocks) if p % 3 == 1 else _inert_sums(f, x_to_p, *blocks)
        return sums[: task.sums]
