"""From y^2 + h y = f to a normal form, with the twist and the subfield to undo afterwards."""

from typing import NamedTuple

from ._equation import Equation
from ._errors import SingularCurveError
from ._fields import (
    elements,
    field_of_definition,
    find_root,
    finite_field,
    quadratic_character,
    variable,
)
from ._native._core import Field, Polynomial


class Model(NamedTuple):
    """
    The smooth curve y^2 + h y = leading * f.

    For odd p, h = 0 and f is monic. For p = 2, leading = 1, and either deg h = genus + 1 and
    deg f <= 2 genus + 2, or deg h <= genus and deg f = 2 genus + 1.
    """

    f: Polynomial
    h: Polynomial
    leading: Polynomial
    genus: int

    @property
    def field(self) -> Field:
        return self.f.field

    @property
    def degree(self) -> int:
        return max(self.f.degree, 2 * self.h.degree)

    @property
    def sign(self) -> int:
        """-1 if the curve is the quadratic twist of the one with leading = 1."""
        return 1 if self.field.p == 2 else quadratic_character(self.leading)


def model_of(equation: Equation) -> Model:
    field = finite_field(equation.p, equation.modulus)
    f, h = field.polynomial(equation.f), field.polynomial(equation.h)
    if field.p == 2:
        return _binary_model(f, h)
    name = "f"
    if h:
        f, name = f + h * h * field.constant(pow(4, -1, field.p)), "4f + h^2"
    if not f:
        raise SingularCurveError(f"the curve is singular: {name} is zero")
    if f.degree > 0 and f.gcd(f.derivative()).degree > 0:
        raise SingularCurveError(f"the curve is singular: {name} has a repeated root")
    if f.degree < 3:
        raise SingularCurveError(f"the curve has genus 0: {name} has degree {f.degree}")
    return _odd_model(f)


def _odd_model(f: Polynomial) -> Model:
    return Model(f.monic(), f.field.constant(0), f.leading, (f.degree - 1) // 2)


def _binary_model(f: Polynomial, h: Polynomial) -> Model:
    if not h:
        raise SingularCurveError("the curve is singular: h is zero in characteristic 2")
    while f.degree > 2 * h.degree and f.degree % 2 == 0:
        shift = f.leading.power(f.field.order // 2) << f.degree // 2  # y -> y + shift
        f += shift * (shift + h)
    df, dh = f.derivative(), h.derivative()
    if h.gcd(df * df + dh * dh * f).degree > 0:
        raise SingularCurveError("the curve is singular: h and f'^2 + h'^2 f have a common root")
    genus = (max(f.degree, 2 * h.degree) - 1) // 2
    if genus < 1:
        raise SingularCurveError("the curve has genus 0: it reduces to deg f <= 2 and deg h <= 1")
    return Model(f, h, f.field.constant(1), genus)


def untwisted_over_subfield(model: Model) -> Model:
    """The curve with leading = 1, over the field that its coefficients generate."""
    f, h = field_of_definition([model.f, model.h])
    return Model(f, h, f.field.constant(1), model.genus)


def moved_to_infinity(polynomial: Polynomial, point: Polynomial, degree: int) -> Polynomial:
    """x^degree polynomial(point + 1/x)."""
    return polynomial(variable(polynomial.field) + point).reverse(degree)


def odd_degree_by_root(model: Model) -> Model:
    """For odd p and even degree, moves a rational root of f to infinity if there is one."""
    root = None if model.degree % 2 else find_root(model.f)
    if root is None:
        return model
    return _odd_model(moved_to_infinity(model.f * model.leading, root, model.degree))


def with_odd_degree(model: Model) -> Model:
    """For odd p, a model of odd degree with the same zeta function if one is at hand."""
    if model.degree != 4:
        return odd_degree_by_root(model)
    # A genus 1 curve has as many points as its Jacobian, which the resolvent cubic defines.
    e, d, c, b, a = (model.f[i] * model.leading for i in range(5))
    x, four = variable(model.field), model.field.constant(4)
    return _odd_model((x * x - four * a * e) * (x + c) + b * d * x + b * b * e + a * d * d)


class SplitForm(NamedTuple):
    """y^2 + h y = f + c h^2, with h monic of degree g + 1, deg f <= 2g + 1 and c constant."""

    f: Polynomial
    h: Polynomial
    c: Polynomial


def split_form(model: Model) -> SplitForm | None:
    """For p = 2. None if every rational point of the x-line ramifies, which takes q <= g."""
    f, h, top = model.f, model.h, model.genus + 1
    if h.degree < top:
        point = next((x for x in elements(model.field) if h(x)), None)
        if point is None:
            return None
        f, h = moved_to_infinity(f, point, 2 * top), moved_to_infinity(h, point, top)
    scale = h.leading.inverse()
    f, h = f * scale * scale, h * scale
    return SplitForm(f + f[2 * top] * h * h, h, f[2 * top])
