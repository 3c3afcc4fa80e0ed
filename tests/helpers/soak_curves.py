"""The curves of the soak: each function draws one of its class."""

from itertools import product
from typing import Any, NamedTuple

from sage_kedlaya._curves.base import trimmed
from sage_kedlaya._curves.hyperelliptic import Equation, Shape
from sage_kedlaya._methods.base import Wanted
from sage_kedlaya._planning import planner
from sage_kedlaya._sage.convert import equation_of

from . import plane
from .curves import ZZ, polynomials_of
from .plain import random_equation, random_modulus

SMALL_PRIMES = [3, 3, 3, 3, 5, 5, 7, 11, 13, 17, 23, 31]


def every_equation(p, largest_degree):
    for degree in range(3, largest_degree + 1):
        for digits in product(*[range(p)] * degree, range(1, p)):
            yield Equation(p, (0, 1), trimmed(zip(digits)), ())


def small_characteristic(random):
    p, degree = random.choice(SMALL_PRIMES), random.randint(3, 10)
    n = random.choice([1, 2, 2, 3, 4, 5, random.randint(1, 40 // degree + 4)])
    return random_equation(random, p, n, degree, random.randint(-1, (degree - 1) // 2))


def high_genus(random):
    return random_equation(random, random.choice([3, 3, 5, 7]), 1, random.randint(11, 32))


def binary(random):
    genus, n = random.randint(1, 5), random.choice([1, 1, 2, 2, 3, 5, 8, random.randint(1, 24)])
    even = random.random() < 0.4
    return random_equation(
        random, 2, n, 2 * genus + 1 + even, genus + 1 if even else random.randint(0, genus)
    )


def large_characteristic(random):
    p, n = int(ZZ(round(2 ** random.uniform(5, 22))).next_prime()), random.choice([1, 1, 1, 2])
    return random_equation(
        random, p, n if p < 30000 else 1, random.randint(3, 10 if p < 30000 else 8)
    )


def at_a_cut_off(random):
    """Bisects between two primes for which the planner chooses differently."""
    n, degree = random.choice([1, 1, 2]), random.randint(3, 10)

    def choice(bound):
        shape = Shape(int(ZZ(bound).next_prime()), (1,) * (n + 1), degree)
        task = planner.plan("auto", shape, Wanted(shape.genus), threads=1)
        return task.method.name, task.tuning[1:] if isinstance(task.tuning, tuple) else task.tuning

    low, high = sorted(round(2 ** random.uniform(1, 15)) for _ in range(2))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if choice(middle) == choice(low) else (low, middle)
    return random_equation(random, int(ZZ(random.choice([low, high])).next_prime()), n, degree)


def extreme(random):
    """Twists of curves with many automorphisms: extreme traces, and degenerate Newton polygons."""
    p = random.choice([*SMALL_PRIMES, 47, 71, 239, 419, 839])
    n, degree = random.choice([1, 2, 2, 4] if p < 40 else [1, 2]), random.randint(3, 10)
    field = polynomials_of(Equation(p, random_modulus(random, p, n), (), ()))[0].base_ring()
    a, b, c = (sum(random.randrange(p) * field.gen() ** i for i in range(n)) for _ in range(3))
    x = field["x"]([a, 1])
    f = random.choice(
        [x**degree + 1, x**degree - x, x**degree + b, x**degree + b * x ** (degree // 2) + 1]
    )
    return equation_of((c * f, 0 * x))


def _prime(random, low, high):
    return int(ZZ(round(low * (high / low) ** random.random())).next_prime())


def countable(random):
    degree = random.randint(3, 8)
    return random_equation(
        random, _prime(random, 10, {1: 3000, 2: 70, 3: 18}[(degree - 1) // 2]), 1, degree
    )


def elliptic(random):
    n = random.choice([1, 1, 2])
    return random_equation(
        random, _prime(random, *[(50, 5000), (10, 60)][n - 1]), n, random.randint(3, 4)
    )


def tiny(random):
    p, n, most = random.choice([(3, 1, 12), (3, 2, 8), (3, 3, 6), (5, 1, 10), (5, 2, 6), (7, 1, 8)])
    degree = random.randint(3, most)
    return random_equation(random, p, n, degree, random.randint(-1, (degree - 1) // 2))


def tiny_binary(random):
    genus = random.randint(1, 3)
    degree = 2 * genus + random.randint(1, 2)
    return random_equation(random, 2, random.randint(2, 10 // genus), degree, degree // 2)


def tiniest(random):
    return random_equation(random, random.choice([3, 5]), 1, random.randint(3, 5))


def uncountable(random):
    return random_equation(random, _prime(random, 1024, 1500), 1, random.randint(7, 8))


def uncountable_extension(random):
    p, n, degree = random.choice(
        [(7, 12, 3), (11, 5, 5), (13, 5, 6), (37, 3, 5), (41, 2, 7), (17, 2, 9), (71, 1, 11)]
    )
    return random_equation(random, p, n, degree)


def ordinary(random):
    """Most are."""
    if (p := random.choice([2, 2, 2, 2, 3, 5, 7, 11, 13])) > 2:
        return random_equation(
            random, p, random.randint(3, 50 // p.bit_length()), random.randint(3, 4)
        )
    degree = random.choice([3, 4] * 6 + [5, 6] * 4 + [7, 8])
    return random_equation(
        random, 2, random.randint(3, {1: 40, 2: 20, 3: 7}[(degree - 1) // 2]), degree, degree // 2
    )


def fibre(random):
    p, degree = random.choice([3, 3, 3, 5, 7]), random.choice([3, 3, 4, 4, 5, 5, 6])
    modulus, in_t = (
        random_modulus(random, p, random.randint(3, 24 // degree)),
        random.choice([2, 2, 2, 3]),
    )
    rows = (
        [random.randrange(p) for _ in range(random.randint(1, in_t))] for _ in range(degree + 1)
    )
    return Equation(p, modulus, trimmed(rows), ())


def _tiny_field(random):
    fields = [(2, 1), (2, 1), (2, 2), (2, 3), (3, 1), (3, 1), (3, 2), (5, 1), (7, 1), (11, 1)]
    return plane.random_field(random, *random.choice(fields))


def cover(random):
    field = _tiny_field(random)
    r = random.choice([r for r in (3, 3, 3, 4, 4, 5, 7) if r % field.p])
    return plane.random_cover(
        random, field, r, random.randint(3, 5 if r == 3 else 4 if r < 7 else 3)
    )


def picard(random):
    p = _prime(random, 52, 4096)
    return plane.random_cover(random, plane.random_field(random, p, 1), 3, 4)


def smooth_plane(random):
    field = _tiny_field(random)
    return plane.smooth_plane_curve(
        random, field, random.choice([3, 4, 4, 4, 4 + (field.order < 4)])
    )


def c_ab(random):
    return plane.c_ab_curve(random, _tiny_field(random), *random.choice([(3, 4), (4, 3), (3, 5)]))


def odd_polygon(random):
    """Often singular."""
    field = _tiny_field(random)
    while not plane.genus(
        equation := plane.on_polygon(random, field, plane.random_polygon(random, 4))
    ):
        pass
    return equation


class Disguised(NamedTuple):
    """An equation for the original curve, over an extension of this degree."""

    equation: Any
    original: Any
    degree: int


def extended(random):
    """A countable cover or plane curve, in coordinates that need a field beyond counting."""
    p, n = random.choice([(2, 11), (3, 7), (5, 5), (13, 3)])
    small, large = plane.random_field(random, p, 1), plane.random_field(random, p, n)
    if random.random() < 0.8:
        original = plane.random_cover(random, small, 4 if p == 3 else 3, 4)
        f = large.polynomial(original.f)(large.polynomial([[0, 1], [1]]))
        return Disguised(
            original._replace(modulus=large.modulus, f=trimmed(f.digits())), original, n
        )
    original = plane.smooth_plane_curve(random, small, 4)
    return Disguised(
        plane.projectively_moved(random, original._replace(modulus=large.modulus)), original, n
    )


def sheared_picard(random):
    """The original goes to the Cartier-Manin matrix."""
    original = plane.random_cover(
        random, plane.random_field(random, _prime(random, 1024, 2048), 1), 3, 4
    )
    return Disguised(plane.birationally_moved(random, plane.as_plane(original)), original, 1)
