"""The state of a ``KedlayaCurve``: its equation, its cached results and its pickle."""

from typing import Any

from .. import _planner, _weil
from .._compute import Problem, checked_model
from .._equation import Equation
from .._errors import SingularCurveError
from .._model import Model
from .._options import Options
from . import convert

_PICKLE_FORMAT = 1


class CurveBase:
    _cached_model: Model | None = None
    _cached_problem: Problem | None = None

    def __init__(self, curve: Any, h: Any = None) -> None:
        f, h = convert.defining_polynomials(curve, h)
        equation = convert.equation_of(f, h)
        self._start(equation, f.base_ring().variable_name() if equation.n > 1 else "a")
        # A prime that is out of reach is refused by the computations, not here.
        if equation.p.bit_length() <= _planner.LARGEST_PRIME_BITS:
            try:
                self._cached_model = checked_model(equation)
            except SingularCurveError as error:
                raise ValueError(*error.args) from None

    def _start(self, equation: Equation, generator: str) -> None:
        self._equation, self._generator = equation, generator
        self._polynomials: dict[str, list[int]] = {}  # by algorithm
        self._first_sums: list[int] = []
        self._matrices: dict[tuple[int, str, str], Any] = {}

    # Before Python 3.12, cached_property would make all curves share one lock.
    @property
    def _model(self) -> Model:
        self._cached_model = self._cached_model or checked_model(self._equation)
        return self._cached_model

    @property
    def _problem(self) -> Problem:
        self._cached_problem = self._cached_problem or Problem(self._model)
        return self._cached_problem

    @property
    def _q(self) -> int:
        return int(self._equation.p**self._equation.n)

    def _polynomial(self, algorithm: str, options: Options) -> list[int]:
        _planner.check_algorithm(algorithm)
        if algorithm not in self._polynomials:
            polynomial = self._problem.polynomial(algorithm, options)
            _weil.check_agreement(polynomial, self._polynomials.setdefault("auto", polynomial))
            self._polynomials[algorithm] = polynomial
        return self._polynomials[algorithm]

    def _power_sums(self, count: int, options: Options) -> list[int]:
        if self._polynomials or self._problem.needs_polynomial(count):
            return _weil.power_sums(self._polynomial("auto", options), count)
        if len(self._first_sums) < count:
            self._first_sums = self._problem.power_sums(count, options)
        return self._first_sums[:count]

    # Only built-in types are stored, so that a pickle opens under any Sage.
    def __getstate__(self) -> dict[str, Any]:
        state = {"format": _PICKLE_FORMAT, "generator": self._generator}
        return state | self._equation._asdict() | {"polynomials": dict(self._polynomials)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _PICKLE_FORMAT:
            raise ValueError(
                f"this pickle has format {state['format']}, which needs a newer sage_kedlaya"
            )
        self._start(Equation(*(state[key] for key in Equation._fields)), state["generator"])
        self._polynomials.update(state["polynomials"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CurveBase) and self._equation == other._equation

    def __hash__(self) -> int:
        return hash(self._equation)

    def __repr__(self) -> str:
        return f"KedlayaCurve {self._equation.describe(self._generator)}"
