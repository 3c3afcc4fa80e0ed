"""Invariants of the zeta function, and the parser's round trip."""

from random import Random

from curves import GF, T, polynomials_of, wrapper_of
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from plain import MULTIPLIER, random_equation

from sage_kedlaya import KedlayaCurve
from sage_kedlaya._cli import records
from sage_kedlaya._cli.fields import parse_equation
from sage_kedlaya._fields import finite_field

quick = settings(max_examples=40 * MULTIPLIER, derandomize=True, deadline=None, database=None)


@st.composite
def equations(draw):
    p, n = draw(
        st.sampled_from(
            [(2, 1), (2, 2), (2, 9), (3, 1), (3, 2), (3, 7), (5, 3), (101, 1), (4099, 1)]
        )
    )
    degree = draw(st.integers(3, 9))
    h_degree = draw(st.integers(0 if p == 2 else -1, (degree - 1) // 2))
    if p == 2 and degree % 2 == 0:
        h_degree = degree // 2
    return random_equation(Random(draw(st.integers(0, 2**32))), p, n, degree, h_degree)


def elements(field):
    p, n = int(field.characteristic()), int(field.degree())
    digits = st.lists(st.integers(0, p - 1), min_size=n, max_size=n)
    return digits.map(lambda c: sum(digit * field.gen() ** i for i, digit in enumerate(c)))


@quick
@given(equations(), st.data())
def test_change_of_model(equation, data):
    K, (f, h) = wrapper_of(equation), polynomials_of(equation)
    ring, top = f.parent(), K.genus() + 1
    a, b, c, d, u, *shift = data.draw(st.lists(elements(f.base_ring()), min_size=5, max_size=12))
    assume(a * d != b * c and u)

    def moved(g, degree):
        return sum(
            g[i] * ring([b, a]) ** i * ring([d, c]) ** (degree - i) for i in range(degree + 1)
        )

    f, h, s = moved(f, 2 * top), moved(h, top), ring(shift)
    assert (
        KedlayaCurve(u * u * (f - s * s - h * s), u * (h + 2 * s)).l_polynomial()
        == K.l_polynomial()
    )


@quick
@given(equations(), st.data())
def test_twist(equation, data):
    f, h = polynomials_of(equation)
    c = data.draw(elements(f.base_ring()).filter(bool))
    if equation.p == 2:
        twist, sign = KedlayaCurve(f + c * h * h, h), -1 if c.trace() else 1
    else:
        twist, sign = KedlayaCurve(c * (4 * f + h * h)), 1 if c.is_square() else -1
    assert twist.l_polynomial() == wrapper_of(equation).l_polynomial()(sign * T)


@quick
@given(equations(), st.integers(2, 3))
def test_base_change(equation, degree):
    K, (f, h) = wrapper_of(equation), polynomials_of(equation)
    field = GF((equation.p, equation.n * degree), "b")
    root = f.base_ring().modulus().change_ring(field).roots(multiplicities=False)[0]
    shifted = field["x"]([field.gen(), 1])  # so that the curve does not simply descend again
    f, h = (
        field["x"]([c.polynomial().change_ring(field)(root) for c in g.list()])(shifted)
        for g in (f, h)
    )
    large = KedlayaCurve(f, h)
    assert large.jacobian_order() == K.jacobian_order(degree)
    assert large.count_points(K.genus()) == K.count_points(K.genus() * degree)[degree - 1 :: degree]


@quick
@given(equations(), st.sampled_from([("", ""), ("^", "**"), ("*", ""), ("*", " "), (" ", "")]))
def test_text_and_json_round_trip(equation, spelling):
    field = finite_field(equation.p, equation.modulus)
    text = equation.describe().split(" over ")[0]
    assert parse_equation(text.replace(*spelling), field) == equation
    f, h = polynomials_of(equation)
    assert parse_equation(f"[{f.list()}, {h.list()}]", field) == equation
    line = records.dumps(records.curve_fields(equation))
    assert records.equation_of(records.loads(line), None) == equation


@settings(quick, max_examples=500 * MULTIPLIER)
@given(st.text("xya0123 +-*/^()[],=.\u2212\u00b2", max_size=14) | st.text(max_size=6))
def test_any_text_is_read_or_refused(text):
    try:
        equation = parse_equation(text, finite_field(3, (1, 0, 1)))
    except ValueError as error:
        assert str(error)
    else:
        assert equation.p == 3
