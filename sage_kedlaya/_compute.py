"""From an equation to its checked Weil polynomial, without Sage."""

from collections.abc import Callable
from typing import TypeVar

from . import _planner, _weil
from ._equation import Equation
from ._jobs import run_in
from ._methods import cartier_manin, count, denef_vercauteren, residue
from ._model import Model, model_of, untwisted_over_subfield
from ._native._core import Job
from ._options import Options
from ._progress import QUIET_SECONDS, is_shown, watching
from ._task import Task, Undecided

T = TypeVar("T")


def checked_model(equation: Equation) -> Model:
    degree = max(len(equation.f) - 1, 2 * len(equation.h) - 2)
    _planner.check_characteristic(equation.p, degree)
    return model_of(equation)


def run(task: Task, genus: int, options: Options, compute: Callable[[], T]) -> T:
    """Calls ``compute`` with threads and a progress bar, unless the task is beyond the limits."""
    estimate = task.estimate
    _planner.check_limits(estimate, genus, options.max_seconds)
    if estimate.seconds < _planner.SMALL_SECONDS and not options.progress:
        return compute()
    job = Job(task.threads)
    if (options.progress or estimate.seconds > QUIET_SECONDS / 2) and is_shown(options.progress):
        with watching(job, estimate.work, task.algorithm, options.progress):
            return run_in(job, compute)
    return run_in(job, compute)


def _harrison(model: Model, task: Task) -> list[int]:
    from ._methods import harrison  # the only method that needs Sage

    return harrison.power_sums(model, task)


_METHODS = {
    "count": count.power_sums,
    "cartier_manin": cartier_manin.power_sums,
    "residue": residue.power_sums,
    "denef_vercauteren": denef_vercauteren.power_sums,
    "harrison": _harrison,
}


class Problem:
    """A curve, as a twist of one over the subfield that its coefficients generate."""

    def __init__(self, model: Model) -> None:
        self.genus, self._sign = model.genus, model.sign
        self.core = untwisted_over_subfield(model)
        self._relative_degree = model.field.degree // self.core.field.degree
        self.shape = _planner.shape_of(self.core)

    def plan(self, algorithm: str, options: Options, sums: int | None = None) -> Task:
        """For the first ``sums`` power sums of the curve, or for all."""
        needed = self.genus if sums is None else min(self.genus, sums * self._relative_degree)
        return _planner.plan(algorithm, self.shape, needed, options.threads)

    def _core_sums(self, task: Task, options: Options) -> list[int]:
        method = _METHODS[task.algorithm]
        try:
            return run(task, self.genus, options, lambda: method(self.core, task))
        except Undecided:
            task = _planner.plan("residue", self.shape, task.sums, options.threads)
            return self._core_sums(task, options)

    def needs_polynomial(self, sums: int) -> bool:
        """Whether these power sums cost as much as the whole polynomial."""
        return sums * self._relative_degree >= self.genus

    def power_sums(self, sums: int, options: Options) -> list[int]:
        """s_1, ..., s_sums, where they do not need the whole polynomial."""
        core_sums = self._core_sums(self.plan("auto", options, sums), options)
        _weil.check_power_sums(core_sums, self.genus, self.core.field.order)
        step = self._relative_degree
        return _weil.twisted(core_sums[step - 1 :: step], self._sign)

    def polynomial(self, algorithm: str, options: Options) -> list[int]:
        q = self.core.field.order
        result = _weil.from_power_sums(self._core_sums(self.plan(algorithm, options), options), q)
        if self._relative_degree > 1:
            result = _weil.base_change(result, q, self._relative_degree)
        return result if self._sign == 1 else _weil.twisted_polynomial(result, -1)
