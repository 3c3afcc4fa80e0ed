"""
The Frobenius matrix of a cover y^r = f, over Sage's Z_q and with the images in columns.

The manual's page "Cyclic covers" gives the basis, and "Cyclic covers: the method" argues the
default precision.
"""

from itertools import accumulate
from typing import Any

from sage.matrix.constructor import matrix as sage_matrix

from .._algebra.weil import power_sum_digits
from .._curves.cyclic import Model, Shape
from .._methods.base import Wanted
from .._methods.cyclic.bounds import denominator_digits
from .._methods.cyclic.frobenius import block_size, blocks_for_users
from .._native._core import Matrix
from .._paper import step0_lift as padics
from .._paper.by_hand import check_precision
from .._planning import planner
from .._planning.problem import run_task
from .._runtime.main_thread import on_main_thread
from .._runtime.options import Options

# Sage's costs, whatever the precision: for a coordinate in a block, and for any entry.
_COORDINATE_SECONDS, _COORDINATE_BYTES = 4e-5, 300
_ENTRY_SECONDS, _ENTRY_BYTES = 3e-8, 16


def _sizes(shape: Shape) -> list[int]:
    return [block_size(shape, j) for j in range(1, shape.r)]


def default_precision(model: Model) -> int:
    """Each product, and each factor in a term of the determinant, may cost the denominators."""
    shape = model.shape()
    digits = power_sum_digits(shape.p, shape.n, shape.genus, shape.genus)
    return digits + (shape.n + sum(_sizes(shape)) - 2) * denominator_digits(shape.p, shape.r)


def _assembled(model: Model, blocks: dict[int, Matrix], precision: int, name: str) -> Any:
    p, r = model.field.p, model.r
    most, starts = denominator_digits(p, r), [0, *accumulate(_sizes(model.shape()))]
    field = padics.padic_ring(model.field, precision + most, name).fraction_field()
    found = {j: padics.matrix_over(field, blocks[j].transpose(), precision, most) for j in blocks}
    denominators = -int(min(0, *(x.valuation() for j in found for x in found[j].list())))
    ring = padics.padic_ring(model.field, precision + denominators, name)
    ring = ring.fraction_field() if denominators else ring
    matrix = sage_matrix(ring, starts[-1], starts[-1])
    for j, block in found.items():
        rounded = block.apply_map(lambda x: padics.rounded(x, ring, precision), ring)
        matrix.set_block(starts[p * j % r - 1], starts[j - 1], rounded)
    return matrix


def frobenius_matrix(
    model: Model, precision: int | None, algorithm: str, name: str, options: Options
) -> Any:
    shape, digits = model.shape(), precision or default_precision(model)
    in_blocks, entries = sum(size**2 for size in _sizes(shape)), sum(_sizes(shape)) ** 2
    check_precision(model.field, digits, in_blocks, in_blocks)
    task = planner.plan(algorithm, shape, Wanted(1, digits), options.threads)
    (_, seconds, memory), coordinates = task.estimate, shape.n * in_blocks
    estimate = task.estimate._replace(
        seconds=seconds + coordinates * _COORDINATE_SECONDS + entries * _ENTRY_SECONDS,
        memory=memory + coordinates * _COORDINATE_BYTES + entries * _ENTRY_BYTES,
    )

    def compute() -> Any:
        blocks = blocks_for_users(model, task)
        return on_main_thread(lambda: _assembled(model, blocks, digits, name))

    return run_task(task._replace(estimate=estimate), model.genus, options, compute)
