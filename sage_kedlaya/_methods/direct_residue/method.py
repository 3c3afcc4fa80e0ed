"""The matrix H K_e on the forms x^i y^k dx, its traces, and what they cost."""

from math import isqrt, log2, sqrt

from ..._algebra.polynomials import reverse
from ..._algebra.recurrence import IntervalProducts
from ..._algebra.weil import twisted
from ..._algebra.work import Arithmetic, seconds_of
from ..._algebra.zq import balanced, unramified
from ..._curves.hyperelliptic import Model, Shape
from ..._runtime.limits import BASE_MEMORY, Estimate
from ..._runtime.rates import Rate
from ..base import Method, Resources, Task, Wanted
from ..residue.coefficients import Coefficients, Power, Stepped
from ..residue.frobenius import Frobenius
from ..residue.lowering import forms_from_residues
from ..residue.method import with_cheaper_degree
from ..residue.residues import elements_held, residues, residues_work
from .bounds import DirectBounds, direct_bounds
from .leaps import Leaps, can_leap, longest_block

_CALL = Rate("direct_residue: a call", 4e-4)
_REMAINDER = Rate("direct_residue: the Python of a product beside the blocks", 7e-5)
_PERIOD = Rate("direct_residue: the Python of a period", 2e-5)


def _longest_sum(shape: Shape, bounds: DirectBounds, largest_degree: int) -> int:
    """A series multiplies by indices. Only the conjugate of a lift has factors of full size."""
    p, d, terms = shape.p, shape.degree, bounds.windows
    series = d * (d * (bounds.power + 2) + 2 * (terms.last_index + terms.rows + p))
    short = series // p ** (bounds.working_precision - 1) + 1
    return max(d * d, largest_degree + 1, short, terms.rows, d * (terms.rows + 1) * (shape.n > 1))


def _cost(
    shape: Shape, bounds: DirectBounds, leaps: bool, sums: int, resources: Resources
) -> tuple[int | None, Estimate]:
    """With the largest degree of a block, or None to take every step."""
    p, n, d, rows = shape.p, shape.n, shape.degree, bounds.windows.rows
    headroom = log2(_longest_sum(shape, bounds, 1))
    ring = Arithmetic(p, shape.modulus, bounds.working_precision, headroom, resources.level)
    size, m, matrices, seconds = d - 1, None, 0.0, _CALL.seconds
    if leaps:
        samples = min(bounds.working_precision, rows)
        work, m, matrices = ring.blocks(d, samples * p, longest_block(p), resources.budget)
        remainders = samples * (4 if d % 2 else 3)
        work += remainders * ring.blocks(d, m // 2 + 1, p, resources.budget).work
        work += 2 * rows * (ring.extrapolation(samples, d * d) + ring.matrix_product(d) / 2)
        seconds += remainders * _REMAINDER.seconds + rows * _PERIOD.seconds
        matrices += 4 * rows
    else:
        work = ring.power_series(d, bounds.windows.last_index)
    # The residues; the twisted product and its traces.
    work += residues_work(ring, d, rows)
    work += (1 + 2 * isqrt(sums) + 3 * log2(n)) * ring.matrix_product(size)

    elements = (max(matrices, 3 * isqrt(sums)) + 6) * d**2 + 3 * sqrt(n) * log2(n)
    elements += elements_held(rows, size, resources.threads)
    seconds += seconds_of(work, (m or 1) * n, resources.level)
    return m, Estimate(work, seconds, BASE_MEMORY + elements * ring.bytes)


class DirectResidue(Method[Model, Shape]):
    name, shapes = "direct_residue", (Shape,)

    def obstacle(self, shape: Shape, sums: int) -> str | None:
        return "needs odd characteristic" if shape.p == 2 else None

    def plan(self, shape: Shape, wanted: Wanted, resources: Resources) -> Task:
        digits = wanted.digits_for(shape)
        bounds = direct_bounds(shape.p, shape.degree, digits)
        ways = {False, can_leap(shape.p, shape.degree, bounds.windows)}
        choices = (_cost(shape, bounds, leaps, wanted.sums, resources) for leaps in ways)
        degree, estimate = min(choices, key=lambda choice: choice[1].seconds)
        return Task(self, wanted.sums, digits, estimate, resources.threads, degree)

    def power_sums(self, model: Model, task: Task) -> list[int]:
        model = with_cheaper_degree(model, task.estimate.seconds)
        field, d, largest_degree = model.field, model.degree, task.tuning
        bounds = direct_bounds(field.p, d, task.digits)
        k, lost, terms = bounds.power, bounds.denominators, bounds.windows
        zq = unramified(
            field,
            bounds.working_precision,
            _longest_sum(model.shape(), bounds, largest_degree or 1),
        )
        curve = zq.lift(model.f)
        test = Power.half(zq, reverse(curve), -(k + 2))
        coefficients: Coefficients = (
            Leaps(zq, test, terms, IntervalProducts(zq, largest_degree))
            if largest_degree and can_leap(field.p, d, terms)
            else Stepped(test, terms)
        )
        image = Power.half(zq, zq.frobenius(reverse(curve)), k)
        paired = residues(zq, image, d - 1, terms, coefficients)
        matrix = paired @ forms_from_residues(zq, curve, -(k + 2))
        matrix = matrix.divide_by_p(bounds.integration_loss - lost)

        sums = Frobenius(zq, matrix, lost).power_sums(field.degree, task.sums, task.digits)
        # For even d that left out an eigenvalue 1, but the residue at infinity has q.
        modulus = field.p**task.digits
        extra = ((pow(field.order, i, modulus) - 1) * (1 - d % 2) for i in range(1, task.sums + 1))
        return twisted(
            [balanced(s - e, modulus) for s, e in zip(sums, extra, strict=True)], model.sign
        )
