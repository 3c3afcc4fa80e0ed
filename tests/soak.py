"""
A seeded differential test of all methods, kinds of curve, vector levels and thread counts.

Each polynomial needs two sources: methods, PARI, hypellfrob or verify(). A failure prints the
curve and ends the run.
"""

import argparse
import sys
import time
from collections import Counter
from functools import partial
from itertools import chain, islice
from random import Random

from cypari2.handle_error import PariError
from helpers import soak_curves as curves
from helpers.curves import T, by_hypellfrob, by_pari, enumerated_points, polynomials_of
from helpers.plain import LEVELS, vector_level
from helpers.plane import as_plane, undisguised_model

from sage_kedlaya._algebra.weil import base_change
from sage_kedlaya._curves import KINDS, cyclic, hyperelliptic
from sage_kedlaya._methods.base import Undecided
from sage_kedlaya._native._core import Job
from sage_kedlaya._planning.methods import ALGORITHMS
from sage_kedlaya._planning.problem import Problem
from sage_kedlaya._runtime.errors import SingularCurveError
from sage_kedlaya._runtime.jobs import run_in
from sage_kedlaya._runtime.limits import check_limits
from sage_kedlaya._runtime.options import Options
from sage_kedlaya._verify import verify

GENERAL = "residue", "denef_vercauteren"
EVERY = tuple(name for name in ALGORITHMS[1:] if name != "harrison")
# A class of curves, its weight, and its methods. The cheap classes make up the numbers.
CLASSES = [
    (curves.countable, 540, ("count", "cartier_manin")),
    (curves.elliptic, 130, ("count", "mestre")),
    (curves.tiny, 40, ("count", "residue")),
    (curves.tiny, 70, ("count", "direct_residue")),
    (curves.tiny_binary, 30, ("count", "denef_vercauteren")),
    (curves.tiniest, 10.2, ("count", "harrison")),
    (curves.uncountable, 60, ("cartier_manin", "direct_residue")),
    (curves.uncountable_extension, 40, ("residue", "direct_residue")),
    (curves.ordinary, 11, ("canonical_lift", *GENERAL)),
    (curves.fibre, 11.2, ("deformation", "residue")),
    (curves.cover, 9, ("count", "residue")),
    (curves.picard, 11, ("cartier_manin", "residue")),
    (curves.smooth_plane, 5, ("count", "residue")),
    (curves.c_ab, 4, ("count", "residue")),
    (curves.odd_polygon, 3, ("count", "residue")),
    (curves.extended, 0.5, ("residue",)),
    (curves.sheared_picard, 0.1, ("residue",)),
    *[(draw, 0.4, EVERY) for draw in (curves.small_characteristic, curves.binary, curves.extreme)],
    *[
        (draw, 0.1, EVERY)
        for draw in (curves.large_characteristic, curves.at_a_cut_off, curves.high_genus)
    ],
]
_MOST_SECONDS = {"count": 0.05, "deformation": 0.1}


def peers(equation, polynomial, random):
    """Yields the name of each that agrees. The costly ones run only now and then."""
    (f, h), p, n, genus = polynomials_of(equation), equation.p, equation.n, len(polynomial) // 2
    if p > 2 and p * n**2 * genus**3 < random.choice([100] * 15 + [400] * 4 + [3000]):
        try:
            assert polynomial == by_pari(f, h).list(), "PARI"
            yield "PARI"
        except PariError:  # on a few curves it overflows its stack
            yield "PARI gave no answer"
    if n == 1 and not h and f.degree() % 2 and 200 < p < 10**4 * random.random() and genus < 4:
        sign = 1 if f.leading_coefficient().is_square() else -1
        assert polynomial == by_hypellfrob(f.monic())(sign * T).list(), "hypellfrob"
        yield "hypellfrob"
    if p**n <= random.choice([9] * 9 + [64]) and f.degree() <= 2 * genus + 2:
        assert p**n + 1 + polynomial[-2] == enumerated_points(f, h, genus), "enumeration"
        yield "enumeration"


def by_methods(problem, algorithms, random, done):
    """The polynomial of each that applies. One that passes the curve on gives none."""
    for algorithm in algorithms:
        level, threads = (
            random.choice([*LEVELS, *LEVELS[1:] * 10]),
            random.choice([1] * 10 + [2, 3]),
        )
        options = Options(threads, False, _MOST_SECONDS.get(algorithm, 5))
        try:
            with vector_level(level):
                task = problem.plan(algorithm, options)
                check_limits(task.estimate, options.max_seconds)
                sums = run_in(Job(threads), partial(task.method.power_sums, problem.core, task))
        except Undecided:
            done.append(f"{algorithm} passed it on")
        except ValueError as error:
            assert str(error).startswith((f"algorithm {algorithm!r}", "the curve is out of reach"))
        else:
            done += algorithm, level, f"threads={threads}"
            yield problem.from_core_sums(sums)


def check(curve, algorithms, random, peer_share):
    equation = curve.equation if isinstance(curve, curves.Disguised) else curve
    problem = Problem(equation.normal_form())
    done = [name for name in KINDS if isinstance(equation, KINDS[name])]
    found = list(by_methods(problem, algorithms, random, done))
    if curve is not equation:
        original, p = Problem(curve.original.normal_form()), equation.p
        plain = original.polynomial("count" if curve.degree > 1 else "auto", Options())
        found.append(base_change(plain, p, curve.degree))
    polynomial = found[0] if found else problem.polynomial("auto", Options())
    assert all(other == polynomial for other in found), done
    is_hyperelliptic = isinstance(equation, hyperelliptic.Equation)
    if is_hyperelliptic and (len(found) < 2 or random.random() < peer_share):
        done += peers(equation, polynomial, random)
    if len(found) < 2 and isinstance(equation, cyclic.Equation):
        general = Problem(undisguised_model(as_plane(equation)))
        assert polynomial == general.polynomial("residue", Options()), "as a plane curve"
        found.append(polynomial)
    if (
        len(found) + ("PARI" in done or "hypellfrob" in done) < 2
        or random.random() < peer_share / 20
    ):
        verdict = verify(
            equation, polynomial, Options() if is_hyperelliptic else Options(max_seconds=0.3)
        ).verdict
        done += "verify", f"verify: {verdict}"
        if verdict == "inconclusive" and len(found) < 2:
            return [*done, "unconfirmed"]
    return [*done, "confirmed", *["beyond counting"] * (polynomial[0] > 1 << 30)]


def drawn(random, evenly):
    weights = None if evenly else [weight for _, weight, _ in CLASSES]
    while True:
        for draw, _, algorithms in random.choices(CLASSES, weights, k=100):
            yield draw(random), algorithms


def soak(seed, seconds, count=None, every=(3, 0), peer_share=0.004, evenly=False):
    random, tally, deadline = Random(seed), Counter(), time.monotonic() + seconds
    first = ((equation, ("count", "residue")) for equation in curves.every_equation(*every))

    def checked():
        for equation, algorithms in chain(first, drawn(random, evenly)):
            try:
                yield check(equation, algorithms, random, peer_share)
            except SingularCurveError:
                continue
            except (Exception, KeyboardInterrupt):
                print(f"seed {seed}, curve {tally['curves']}: {equation}", file=sys.stderr)
                raise

    for done in islice(checked(), count):
        tally.update(["curves", *done])
        if time.monotonic() > deadline:
            break
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--curves", type=int, help="stop after so many")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--every",
        type=int,
        nargs=2,
        default=(3, 0),
        metavar=("P", "DEGREE"),
        help="start with every y^2 = f over GF(P) up to this degree",
    )
    parser.add_argument("--evenly", action="store_true", help="as many curves of each class")
    given = parser.parse_args()
    tally = soak(given.seed, given.seconds, given.curves, given.every, evenly=given.evenly)
    for name, number in sorted(tally.items()):
        print(number, name)
