"""The compiled arithmetic at each level, against Python's integers and the portable level."""

from functools import partial
from math import comb

import pytest
from helpers.plain import LEVELS, MULTIPLIER, random_modulus

from sage_kedlaya._algebra.zq import balanced
from sage_kedlaya._native._core import (
    Extrapolation,
    Job,
    PowerSeries,
    Ring,
    ZechField,
    roots_lie_on_circle,
)
from sage_kedlaya._runtime.jobs import run_in

at_each_level = pytest.mark.parametrize("level", range(len(LEVELS)), ids=LEVELS)
# The largest prime below 2^49 that is 1 modulo 2^22, which is the first lane.
FIRST_PRIME = next(
    n
    for n in range(2**49 + 1 - 2**22, 0, -(2**22))
    if all(pow(b, n - 1, n) == 1 for b in (2, 3, 5))
)


def product(a, b, modulus, m):
    n = len(a)
    c = [
        sum(a[i] * b[k - i] for i in range(max(0, k - n + 1), min(n, k + 1)))
        for k in range(2 * n - 1)
    ]
    while len(c) > n:
        top = c.pop() % m
        for i in range(n):
            c[i - n] -= top * modulus[i]
    return c


def matrix_product(a, b, shape, modulus, m):
    (rows, inner, columns), n = shape, len(modulus) - 1
    result = []
    for i in range(rows):
        for j in range(columns):
            terms = [
                product(a[(i * inner + k) * n :][:n], b[(k * columns + j) * n :][:n], modulus, m)
                for k in range(inner)
            ]
            result += [balanced(sum(digits), m) for digits in zip(*terms, strict=True)]
    return result


def operands(random, count, m, kind):
    if kind == "random":
        return [random.randrange(m) for _ in range(count)]
    # The largest integers fill the capacity; the largest residues fill a lane's accumulator.
    largest = m // 2 if kind == "largest integers" else min(m // 2, FIRST_PRIME // 2)
    return [largest] * count


@at_each_level
@pytest.mark.parametrize("kind", ["random", "largest integers", "largest residues"])
@pytest.mark.parametrize(
    ("p", "precision", "n"),
    [
        *[(3, 1, 1), (1000003, 1, 1), (3, 40, 1), (2, 64, 1), (7, 61, 1), (3, 900, 1)],
        *[(3, 4, 2), (2**31 - 1, 3, 2), (251, 9, 3), (5, 30, 8), (3, 45, 9), (2, 100, 17)],
        *[(3, 70, 33), (101, 6, 40), (2, 200, 65)],
    ],
)
def test_matrix_products(random, level, kind, p, precision, n):
    m, modulus = p**precision, tuple(balanced(c, p) for c in random_modulus(random, p, n))
    for shape in [(3, 2, 5), (5, 14, 4), (1, 29, 1)] if n < 10 else [(1, 3, 2)]:
        rows, inner, columns = shape
        ring = Ring(p, precision, modulus, inner, level)
        a, b = (operands(random, size * inner * n, m, kind) for size in (rows, columns))
        result = ring.matrix(rows, inner, a) @ ring.matrix(inner, columns, b)
        assert result.integers() == matrix_product(a, b, shape, modulus, m)


@at_each_level
@pytest.mark.parametrize(
    "modulus",
    [
        (1, -1, *[0] * 62, 1),  # few small terms
        (*[1, -1] * 20, *[0] * 24, 1),  # more small terms than one sum holds
        (50, -49, 0, 48, *[0] * 20, 1),  # large terms
        (1,) * 65,  # Barrett's method, with t^n wrapping around
        (1,) * 71,
    ],
)
def test_each_kind_of_remainder(random, level, modulus):
    ring, m, n = Ring(101, 12, modulus, 1, level), 101**12, len(modulus) - 1
    for kind in ("random", "largest integers", "largest residues"):
        a, b = operands(random, n, m, kind), operands(random, n, m, kind)
        result = ring.matrix(1, 1, a) @ ring.matrix(1, 1, b)
        assert result.integers() == matrix_product(a, b, (1, 1, 1), modulus, m)


@at_each_level
def test_every_length_of_transform(random, level):
    for n in range(2, 70):
        modulus = (1, 1, *[0] * (n - 2), 1)
        ring = Ring(3, 20, modulus, 1, level)
        a, b = operands(random, n, 3**20, "random"), operands(random, n, 3**20, "random")
        result = ring.matrix(1, 1, a) @ ring.matrix(1, 1, b)
        assert result.integers() == matrix_product(a, b, (1, 1, 1), modulus, 3**20), n


@at_each_level
@pytest.mark.parametrize("precision", [3, 35, 70, 200])
def test_linear_operations(random, level, precision):
    ring, m = Ring(3, precision, (0, 1), 4, level), 3**precision
    for count in (1, 7, 8, 9, 33):
        a, b, factor = (
            operands(random, count, m, "random"),
            operands(random, count, m, "random"),
            m - 5,
        )
        x, y = ring.matrix(count, 1, a), ring.matrix(count, 1, b)
        pairs = list(zip(a, b, strict=True))
        assert x.add_multiple(y, factor).integers() == [
            balanced(s + factor * t, m) for s, t in pairs
        ]
        assert x.scale_rows(y).integers() == [balanced(s * t, m) for s, t in pairs]
        divided = x.scale(9).scale(2, over_p_to=2).integers()
        assert [value % (m // 9) for value in divided] == [2 * s % (m // 9) for s in a]
        divisors = [random.choice([-1, 1]) * random.randrange(1, 27) for _ in range(count)]
        reciprocals = ring.reciprocals(divisors, 2).integers()
        assert all((r * d - 9) % m == 0 for r, d in zip(reciprocals, divisors, strict=True))


@at_each_level
@pytest.mark.parametrize(
    ("p", "precision", "degree", "total"),
    [
        *[(3, 30, 1, 9), (3, 30, 16, 66), (3, 90, 40, 90), (97, 2, 32, 130)],  # by the recurrence
        *[
            (131, 1, 32, 130),
            (2**24 + 43, 1, 64, 258),
            (2**40 + 15, 1, 33, 35),
            (65537, 9, 128, 600),
            (2**24 + 43, 3, 50, 66),
            (2**24 + 43, 3, 40, 2100),
            (2**24 + 43, 1, 47, 129),
        ],
    ],
)
def test_extrapolation(random, level, p, precision, degree, total):
    ring, m = Ring(p, precision, (0, 1), degree + 1, level), p**precision
    for columns in (1, 5):
        weights = [operands(random, degree + 1, m, "random") for _ in range(columns)]
        values = [
            balanced(sum(w * comb(x, j) for j, w in enumerate(column)), m)
            for x in range(total)
            for column in weights
        ]
        known = ring.matrix(degree + 1, columns, values[: (degree + 1) * columns])
        assert Extrapolation(ring, degree, total).apply(known).integers() == values


@at_each_level
@pytest.mark.parametrize(
    ("p", "n", "d", "height"), [(3, 1, 31, 3), (3, 12, 5, 3), (7, 3, 14, 7**40)]
)
def test_series_of_an_integer_power(random, level, p, n, d, height):
    precision, modulus = 40, tuple(balanced(c, p) for c in random_modulus(random, p, n))
    ring = Ring(p, precision, modulus, 1 << 16, level)
    digits = [1] + [0] * (n - 1) + [random.randrange(height) for _ in range(d * n)]
    star = ring.matrix(1, d + 1, digits)
    padded = ring.join([ring.zeros(1, d), star, ring.zeros(1, d)])
    square = (
        star @ padded.view(first=d, rows=d + 1, columns=2 * d + 1, down=-1, across=1)
    ).integers()
    weights = ring.matrix(1, d, [6 * (i // n) * digit for i, digit in enumerate(digits)][n:])
    series = PowerSeries(star, weights, 2, 0, 2 * d).windows(0, 1, 2 * d + 1, 1).integers()
    assert all((x - y) % p ** (precision - 4) == 0 for x, y in zip(series, square, strict=True))


def residuals(modulus, m, star, multiple, denominator, first, series):
    """Of the recurrence, at each index whose last d coefficients are in the series."""
    for end in range(len(star), len(series) + 1):
        r = first + end - 1
        terms = [
            [
                (multiple * j - denominator * r) * x
                for x in product(a, series[end - 1 - j], modulus, m)
            ]
            for j, a in enumerate(star)
        ]
        yield from (sum(column) % m for column in zip(*terms, strict=True))


@at_each_level
@pytest.mark.parametrize("p", [2, 3, 7, 251, 65537, 262139])
@pytest.mark.parametrize("kind", ["small", "extreme", "full"])
def test_limbs_satisfy_the_recurrence(random, level, p, kind):
    """That is all that the bounds on precision ask of a series."""
    for _ in range(4 * MULTIPLIER):
        n, d = random.choice([1, 1, 2, 3, 5, 9, 17]), random.randint(1, 7)
        precision, length = (
            random.randint(1, 200 // p.bit_length()) + 20 // p.bit_length(),
            300 // n,
        )
        modulus, m = tuple(balanced(c, p) for c in random_modulus(random, p, n)), p**precision
        draws = {
            "small": partial(random.randrange, p),
            "extreme": lambda: p - 1,
            "full": partial(random.randrange, m),
        }
        star = [[1] + [0] * (n - 1)] + [[draws[kind]() for _ in range(n)] for _ in range(d)]
        denominator = 3 if p == 2 else 2
        multiple = (
            random.choice([-1, 1])
            * random.randint(1, 999)
            * random.choice([1, p if p < 300 else 1])
        )
        ring = Ring(p, precision, modulus, 1 << 16, level)
        row = ring.matrix(1, d + 1, [x for a in star for x in a])
        weights = ring.matrix(1, d, [multiple * j * x for j, a in enumerate(star) for x in a][n:])
        series = PowerSeries(row, weights, denominator, multiple, length + d, needs_limbs=True)
        early = series.windows(-d, 1, d + length // 2, 1)
        series.restart(
            length // 2 - 1, ring.join([early]).column_range(length // 2, length // 2 + d)
        )
        found = ring.join([early, series.windows(length // 2, 1, length // 2, 1)]).integers()
        found = [found[i : i + n] for i in range(0, len(found), n)]
        assert found[: d + 1] == [[0] * n] * d + star[:1]
        assert not any(residuals(modulus, m, star, multiple, denominator, -d, found)), (
            n,
            d,
            precision,
        )


@pytest.mark.parametrize("level", range(1, len(LEVELS)), ids=LEVELS[1:])
@pytest.mark.parametrize("threads", [1, 3])
def test_long_computations_match_the_portable_level(random, level, threads):
    for _ in range(4 * MULTIPLIER):
        p, n, size = random.choice([2, 3, 1009]), random.choice([1, 2, 11]), random.randrange(1, 7)
        precision = random.randrange(1, 60)
        modulus = tuple(balanced(c, p) for c in random_modulus(random, p, n))
        digits = operands(random, 41 * size * size * n, p**precision, "random")
        results = []
        for chosen in (0, level):
            ring = Ring(p, precision, modulus, 64, chosen)
            extrapolate = Extrapolation(ring, 40, 301).apply
            values = run_in(
                Job(threads), partial(extrapolate, ring.matrix(41, size * size, digits))
            )
            while values.rows > 1:
                values = run_in(Job(threads), partial(values.multiply_pairs, size))
            results.append(values.integers())
        assert results[0] == results[1], (p, n, size, precision)


def test_misuse_is_an_error():
    ring = Ring(3, 5, (0, 1), 2, 0)
    row = ring.matrix(1, 3, [1, 2, 3])
    with pytest.raises(ArithmeticError, match="capacity"):
        row @ row.transpose()
    with pytest.raises(ValueError, match="shapes"):
        row @ row
    with pytest.raises(ValueError, match="leaves the matrix"):
        row.hankel(first=1, rows=1, columns=3)
    with pytest.raises(ArithmeticError, match="too large"):
        ZechField(3, (0, 1), 40)


@pytest.mark.parametrize(
    ("real_roots", "expected"),
    [
        ([6], True),
        ([7], False),
        ([-6, -6, 6, 0], True),
        ([1, 1, 2, 2, 2], True),
        ([1, 2, -7], False),
        ([7, 7], False),
        ([1j, -1j], False),
        ([1, 2, 3 + 1j, 3 - 1j], False),
        ([1j, 1j, -1j, -1j], False),
    ],
)
def test_roots_on_the_circle(real_roots, expected):
    polynomial = [1]  # the product of the x^2 - r x + 9
    for r in real_roots:
        padded = [0, 0, *polynomial, 0, 0]
        polynomial = [
            padded[i + 2] - r * padded[i + 1] + 9 * padded[i] for i in range(len(padded) - 2)
        ]
    leading = [round(c.real) for c in polynomial[: len(real_roots) + 1]]
    assert roots_lie_on_circle(leading, 9) is expected
