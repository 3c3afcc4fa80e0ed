"""
Characteristic 2, on Denef and Vercauteren's lift of the curve and of Frobenius.

Over Z_q the curve is Y^2 = h^2 + 4f, with Y = 2y + h. If infinity is not a ramification point,
the expansions there are integral and the residue formula applies as it does for odd p.
"""

from .._cohomology.descent import DescendedFrobenius
from .._cohomology.frobenius import Frobenius, frobenius_matrix, working_ring
from .._cohomology.twist import twisted_matrix
from .._model import Model, SplitForm, split_form
from .._padic.polynomials import completed_square
from .._precision import denominator_digits, residue_bounds, twisted_product_digits
from .._task import Task, Tuning
from .._weil import twisted


def _untwisted(form: SplitForm, digits: int, tuning: Tuning, least: int, check: bool) -> Frobenius:
    d = 2 * form.h.degree
    bounds, denominators = residue_bounds(2, d, digits, tuning.block), denominator_digits(2, d)
    zq = working_ring(form.h.field, d, bounds, tuning, least)
    curve = completed_square(zq, form.f, form.h)
    return Frobenius(
        zq, frobenius_matrix(zq, curve, bounds, tuning, denominators, check), denominators
    )


def frobenius(model: Model, digits: int, tuning: Tuning) -> Frobenius:
    """On B2 of Y^2 = (1 + 4c)(h^2 + 4f) for the split form, or else of the model itself."""
    form = split_form(model)
    if form is None:
        return DescendedFrobenius(model).over_base(digits, tuning)
    least = digits + denominator_digits(2, 2 * form.h.degree) + 1
    zq, matrix, denominators = _untwisted(form, digits, tuning, least, check=True)
    unit = zq.integers([1]).add_multiple(zq.lift(form.c), 4)
    return Frobenius(zq, twisted_matrix(zq, matrix, unit), denominators)


def power_sums(model: Model, task: Task) -> list[int]:
    form = split_form(model)
    if form is None:
        descent = DescendedFrobenius(model)
        digits, least = twisted_product_digits(task.digits, descent.denominators)
        matrix, sign = descent.over_extension(digits, task.tuning, least), 1
    else:
        denominators = denominator_digits(2, 2 * form.h.degree)
        digits, least = twisted_product_digits(task.digits, denominators)
        matrix = _untwisted(form, digits, task.tuning, least, check=False)
        sign = (-1) ** form.c.trace()
    return twisted(matrix.power_sums(model.field.degree, task.sums, task.digits), sign)
