"""
Checks a Frobenius polynomial from the curve's equation, by other means than the methods use.

It shares with them only FLINT and the test for roots on the circle. Where it repeats a step of
theirs, such as normalising the equation, that is on purpose. doc/verification-proofs.rst has the
proofs, and doc/verification.rst the little more that is shared for covers and plane curves.
"""

from dataclasses import dataclass
from math import inf
from random import Random

from .._curves import cyclic, hyperelliptic, plane
from .._curves.base import Equation
from .._runtime.limits import DEFAULT_MAX_SECONDS, describe_time
from .._runtime.options import Options
from . import costs
from .annihilator import CHANCE_BITS
from .base import BaseChecker, CountingChecker, total_seconds
from .checker import Checker
from .cover import CoverChecker
from .curve import Curve
from .effort import run_for
from .toric import PlaneChecker, ToricCurve, setting_up_seconds

DETERMINED, STRONG_EVIDENCE, INCONCLUSIVE = "determined", "strong evidence", "inconclusive"

# What the checks are fitted into, unless max_seconds is given.
_DEFAULT_BUDGET_SECONDS = 120.0
# For the checks on a plane equation, before those on its hyperelliptic model take over.
_OWN_CHECKS_SECONDS = 0.2


@dataclass(frozen=True, repr=False)
class Report:
    checks: tuple[str, ...]
    # A pickle may hold only the checks, and then has these values.
    verdict: str = INCONCLUSIVE
    reason: str = "this report does not record what its checks establish"

    @property
    def summary(self) -> str:
        return f"{self.verdict.capitalize()}: {self.reason}."

    def __repr__(self) -> str:
        return "\n- ".join([f"{self.summary} Checked:", *self.checks])


def _report(checker: BaseChecker) -> Report:
    checks, known = checker.checks(), checker.knowledge
    if checker.is_determined:
        facts = {
            "point counts": known.counted > 0,
            "residues modulo p": known.modulus > 1,
            "orders of divisors": known.at_one * known.at_minus_one > 1,
        }
        shown = " and ".join(fact for fact in facts if facts[fact])
        return Report(checks, DETERMINED, f"proved, as no other Weil polynomial has these {shown}")
    if not checker.gaps:
        chance = f"a wrong polynomial passes with a chance below 2^-{CHANCE_BITS}"
        return Report(checks, STRONG_EVIDENCE, f"not a proof, but {chance}")
    reason = f"no check failed, but {', and '.join(checker.gaps)}"
    if (seconds := sum(checker.gaps.values())) < inf:
        reason += f"; that takes about {describe_time(seconds)}, so allow more with max_seconds"
    return Report(checks, INCONCLUSIVE, reason)


def _setting_up(equation: Equation) -> float:
    return costs.setting_up(equation.p, equation.n, max(1, (equation.degree - 1) // 2))


def _counted(checker: CountingChecker, budget: float, options: Options) -> Report:
    steps = checker.steps(budget)
    run_for(lambda: checker.take(steps), "verify", total_seconds(steps), options)
    return _report(checker)


def _verify_plane(
    equation: plane.Equation, polynomial: list[int], budget: float, options: Options
) -> Report:
    def start() -> tuple[hyperelliptic.Equation | None, PlaneChecker]:
        # The first also refuses a curve that is reducible or rational.
        return equation.as_hyperelliptic(), PlaneChecker(ToricCurve(equation), polynomial)

    set_up = setting_up_seconds(equation)
    recognised, checker = run_for(start, "verify: singular points", set_up, options)
    budget -= set_up
    if recognised is None:
        return _counted(checker, budget, options)
    allowance = min(_OWN_CHECKS_SECONDS, budget / 8)
    if (own := _counted(checker, allowance, options)).verdict == DETERMINED:
        return own
    report = _verify_hyperelliptic(recognised, polynomial, budget - allowance, options)
    more = (f"{check}, for the hyperelliptic model" for check in report.checks[1:])
    proviso = "this rests on the change of coordinates that made the curve hyperelliptic"
    return Report((*own.checks, *more), report.verdict, f"{report.reason}; {proviso}")


def _verify_hyperelliptic(
    equation: hyperelliptic.Equation, polynomial: list[int], budget: float, options: Options
) -> Report:
    set_up = _setting_up(equation)
    budget -= set_up

    def start() -> Checker:
        # The same in every run, but there is no fixed divisor for a wrong polynomial to kill.
        seed = " ".join(map(hex, [hash(equation), *polynomial]))
        checker = Checker(Curve.of(equation), polynomial, Random(seed))
        checker.take_cheap_steps(budget)
        return checker

    checker = run_for(start, "verify: first checks", set_up, options)
    if not checker.is_determined:
        steps = checker.remaining_steps(budget)
        memory = max((step.memory for step in steps), default=0)
        run_for(lambda: checker.take(steps), "verify", total_seconds(steps), options, memory)
    return _report(checker)


def verify(equation: Equation, polynomial: list[int], options: Options | None = None) -> Report:
    """Raises ArithmeticError, naming the first check that fails, or ValueError for the curve."""
    options = options or Options()
    is_limited = options.max_seconds != DEFAULT_MAX_SECONDS
    budget = options.max_seconds if is_limited else _DEFAULT_BUDGET_SECONDS
    if isinstance(equation, hyperelliptic.Equation):
        return _verify_hyperelliptic(equation, polynomial, budget, options)
    if equation.p >> 64:
        kind = CoverChecker.kind if isinstance(equation, cyclic.Equation) else PlaneChecker.kind
        raise ValueError(f"{kind} can be checked only for p below 2^64")
    if isinstance(equation, plane.Equation):
        return _verify_plane(equation, polynomial, budget, options)
    assert isinstance(equation, cyclic.Equation)
    checker = CoverChecker(equation.normal_form(), polynomial)
    return _counted(checker, budget - _setting_up(equation), options)
