"""Helpers that need no Sage."""

import os
from contextlib import contextmanager
from functools import cache
from random import Random

from pytest import MonkeyPatch

from sage_kedlaya._curves.base import trimmed
from sage_kedlaya._curves.hyperelliptic import Equation
from sage_kedlaya._native._core import best_level, is_irreducible
from sage_kedlaya._planning.problem import Problem, checked_model
from sage_kedlaya._runtime.errors import SingularCurveError
from sage_kedlaya._runtime.machine import VECTOR_LEVELS
from sage_kedlaya._runtime.options import options

LEVELS = VECTOR_LEVELS[: best_level() + 1]
# Scales the number of cases in every random test.
MULTIPLIER = int(os.environ.get("SAGE_KEDLAYA_TEST_MULTIPLIER", "1"))


@contextmanager
def vector_level(name):
    """``mock.patch.dict`` would copy the environment, which takes longer than a small curve."""
    with MonkeyPatch.context() as patch:
        patch.setenv("SAGE_KEDLAYA_SIMD", name)
        yield


def random_modulus(random, p, n):
    """One of a few for each field, since Sage takes long to set up a new one."""
    return _modulus(p, n, random.randrange(3))


@cache
def _modulus(p, n, seed):
    random = Random(seed)
    while n > 1:
        modulus = (*(random.randrange(p) for _ in range(n)), 1)
        if is_irreducible(p, modulus):
            return modulus
    return (0, 1)


def random_equation(random, p, n, degree, h_degree=-1):
    """A smooth curve with f and h of exactly these degrees."""
    modulus = random_modulus(random, p, n)
    while True:
        f, h = (
            trimmed([random.randrange(p) for _ in range(n)] for _ in range(d + 1))
            for d in (degree, h_degree)
        )
        if (len(f), len(h)) == (degree + 1, h_degree + 1) and is_smooth(Equation(p, modulus, f, h)):
            return Equation(p, modulus, f, h)


def is_smooth(equation):
    try:
        checked_model(equation)
    except SingularCurveError:
        return False
    return True


def solve(equation, algorithm="auto", **settings):
    return Problem(checked_model(equation)).polynomial(algorithm, options(**settings))


def equation_of_case(case):
    p, n = case["p"], case["n"]
    f, h = (trimmed(c if n > 1 else [c] for c in case[key]) for key in "fh")
    return Equation(p, tuple(case["modulus"] or (0, 1)), f, h)


def command(*arguments):
    """Runs ``sage-kedlaya`` in this process, and returns its exit status."""
    from sage_kedlaya._cli import main

    return main([str(argument) for argument in arguments])
