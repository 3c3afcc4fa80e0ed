"""Picks a method and its parameters, and refuses what is out of reach."""

from functools import lru_cache
from math import inf, log10

from . import _costs
from ._costs import Resources, Shape
from ._fields import unramified_degree
from ._machine import available_memory, default_threads, vector_level
from ._model import Model
from ._precision import (
    denominator_digits,
    expansion_terms,
    paper_digits,
    power_sum_digits,
    residue_bounds,
)
from ._task import Estimate, Task, Tuning

ALGORITHMS = ("auto", "count", "cartier_manin", "residue", "denef_vercauteren", "harrison")
DEFAULT_MAX_SECONDS = 86400.0
# Beyond this even the answer modulo p takes weeks, and indices approach a machine word.
LARGEST_PRIME_BITS = 52
# Below this, starting threads costs more than they gain.
SMALL_SECONDS = 4e-3

_INSTANT_SECONDS = 5e-4
_LARGEST_COUNTED_FIELD = 1 << 30
_SMALLEST_SEARCHED_PRIME = 11
# Interval products trade memory for time, up to this much in all.
_MEMORY_BUDGET = 5 << 29
# Smaller jobs start without asking the system how much memory is free.
_UNCHECKED_MEMORY = 1 << 24
_BLOCKS = (4, 8, 16, 32, 64)


def shape_of(model: Model) -> Shape:
    field = model.field
    if field.p != 2:
        return Shape(field.p, field.modulus, model.degree)
    ramified = model.h.degree <= model.genus
    return Shape(
        2, field.modulus, 2 * model.genus + 2, unramified_degree(model.h) if ramified else 1
    )


def paper_basis(p: int, degree: int) -> str:
    """B1 where its Frobenius matrix is always integral."""
    genus = (degree - 1) // 2
    return "B1" if p > max(2, 2 * genus - 1 if degree % 2 else genus) else "B2"


def matrix_algorithm(p: int) -> str:
    return "denef_vercauteren" if p == 2 else "residue"


def _obstacle(algorithm: str, shape: Shape, sums: int) -> str | None:
    p, genus = shape.p, shape.genus
    if algorithm == "denef_vercauteren" and p != 2:
        return "needs characteristic 2"
    if algorithm in ("residue", "harrison") and p == 2:
        return "needs odd characteristic"
    if algorithm == "count" and p ** (shape.n * sums) > _LARGEST_COUNTED_FIELD:
        return f"would count over a field of {p}^{shape.n * sums} elements, and its limit is 2^30"
    if algorithm == "cartier_manin":
        if shape.n > 1 or p < _SMALLEST_SEARCHED_PRIME:
            return f"needs a curve over a prime field with p >= {_SMALLEST_SEARCHED_PRIME}"
        # In higher genus it gives only s_1, and its check is that Weil's bound is far below p.
        if genus > 3 and (sums > 1 or power_sum_digits(p, 1, genus, 1) > 1):
            return "needs genus at most 3"
    return None


def _matrix_task(shape: Shape, sums: int, digits: int, resources: Resources) -> Task:
    p, d = shape.p, shape.degree
    needed = digits
    if p == 2:
        needed += denominator_digits(2, d) * (1 if shape.extension == 1 else 3)
    options = [
        _costs.residue(shape, residue_bounds(p, d, needed, block), jumps, sums, resources)
        for block in (*(block for block in _BLOCKS if block > p), *([p, 2 * p] if p > 3 else []))
        for jumps in ([False, True] if p > 4 * d else [False])
    ]
    tuning, estimate = min(options, key=lambda option: option[1].seconds)
    return Task(matrix_algorithm(p), sums, digits, tuning, estimate, resources.threads)


@lru_cache(maxsize=1024)
def _task(algorithm: str, shape: Shape, sums: int, digits: int, resources: Resources) -> Task:
    p, genus = shape.p, shape.genus
    if algorithm == "auto":
        fitting = [name for name in ("count", "cartier_manin") if not _obstacle(name, shape, sums)]
        if "cartier_manin" not in fitting:
            fitting.append(matrix_algorithm(p))
        tasks = (_task(name, shape, sums, digits, resources) for name in fitting)
        return min(tasks, key=lambda task: task.estimate.seconds)
    if obstacle := _obstacle(algorithm, shape, sums):
        raise ValueError(f"algorithm {algorithm!r} {obstacle}")
    if algorithm == "count":
        return Task(algorithm, sums, 0, Tuning(), _costs.counting(shape, sums), resources.threads)
    if algorithm == "cartier_manin":
        return Task(algorithm, sums, 1, *_costs.cartier_manin(shape, resources), resources.threads)
    wanted = digits or power_sum_digits(p, shape.n, genus, sums)
    if algorithm == "harrison":
        wanted = digits or max(wanted, paper_digits(p, shape.n, genus))
        terms = expansion_terms(p, shape.degree, wanted, 3)
        return Task(algorithm, sums, wanted, Tuning(), _costs.harrison(shape, terms), 1)
    return _matrix_task(shape, sums, wanted, resources)


@lru_cache(maxsize=1024)
def _instant_count(shape: Shape, sums: int) -> Task | None:
    """Counting, if it would be done before a choice among the methods is."""
    if _obstacle("count", shape, sums):
        return None
    estimate = _costs.counting(shape, sums)
    return (
        Task("count", sums, 0, Tuning(), estimate, 1)
        if estimate.seconds < _INSTANT_SECONDS
        else None
    )


def check_algorithm(algorithm: str) -> None:
    if algorithm not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}")


def plan(algorithm: str, shape: Shape, sums: int, threads: int | None, digits: int = 0) -> Task:
    """For ``sums`` power sums, or for a Frobenius matrix if ``digits`` is given."""
    if algorithm == "auto" and (task := _instant_count(shape, sums)):
        return task
    resources = Resources(vector_level(), 1, _MEMORY_BUDGET)
    task = _task(algorithm, shape, sums, digits, resources)
    if task.estimate.seconds < SMALL_SECONDS:
        return task
    resources = resources._replace(threads=threads or default_threads())
    task = _task(algorithm, shape, sums, digits, resources)
    if task.estimate.memory < _UNCHECKED_MEMORY:
        return task
    # If memory is short, take more time: shorter interval products, then a single thread.
    free = available_memory()
    for fewer in (resources.threads, 1):
        if task.estimate.memory > free / 2:
            task = _task(
                algorithm, shape, sums, digits, Resources(resources.level, fewer, free / 3)
            )
    return task


def describe_time(seconds: float) -> str:
    for unit, length in (("years", 31557600), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds:.3g} seconds"


def describe_memory(size: float) -> str:
    return f"{size / 2**30:.3g} GiB" if size >= 2**30 else f"{max(1, size / 2**20):.0f} MiB"


def _elliptic_advice(genus: int) -> str:
    return ". For genus 1, use Sage's EllipticCurve(...).cardinality()" if genus == 1 else ""


def check_limits(estimate: Estimate, genus: int, max_seconds: float) -> None:
    if estimate.seconds > max_seconds:
        reason = f"over the limit of {describe_time(max_seconds)} that max_seconds sets"
    elif estimate.memory >= _UNCHECKED_MEMORY and estimate.memory > (free := available_memory()):
        reason = f"and only {describe_memory(free)} of memory is available"
    else:
        return
    raise ValueError(
        f"the curve is out of reach: the estimated cost is {describe_time(estimate.seconds)} and "
        f"{describe_memory(estimate.memory)}, {reason}{_elliptic_advice(genus)}"
    )


def check_characteristic(p: int, degree: int) -> None:
    """Refuses a prime beyond every method, with the cost of even the answer modulo p."""
    if p.bit_length() <= LARGEST_PRIME_BITS:
        return
    shape = Shape(1 << LARGEST_PRIME_BITS, (0, 1), max(3, degree))
    _, estimate = _costs.cartier_manin(shape, Resources(vector_level(), 1, _MEMORY_BUDGET))
    # With the memory fixed, time grows at least in proportion to p.
    exponent = log10(estimate.seconds) + log10(p) - log10(shape.p)
    seconds = 10**exponent if exponent < 300 else inf
    cost = describe_time(seconds) if seconds < inf else f"10^{exponent - 7.5:.0f} years"
    raise ValueError(
        f"the curve is out of reach: p has {p.bit_length()} bits, the limit is "
        f"{LARGEST_PRIME_BITS}, and the estimated cost is at least {cost}"
        f"{_elliptic_advice(shape.genus)}"
    )
