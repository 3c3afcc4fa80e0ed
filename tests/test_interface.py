"""What users are promised: names, errors, caching and pickles."""

import gc
import pickle
import subprocess
import sys
from unittest import mock

import pytest
from curves import GF, QQ, ZZ, HyperellipticCurve, T
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.schemes.elliptic_curves.constructor import EllipticCurve

import sage_kedlaya
from sage_kedlaya import KedlayaCurve, _machine
from sage_kedlaya._compute import Problem
from sage_kedlaya._sage import attach

x = GF(7)["x"].gen()
SEXTIC = x**6 + x + 1

# KedlayaCurve(x^5 + b*x + 1) over GF(9, 'b') with its polynomial, as format 1 stores it.
PICKLE_OF_FORMAT_1 = (
    b"ccopy_reg\n_reconstructor\n(csage_kedlaya._curve\nKedlayaCurve\nc__builtin"
    b"__\nobject\nNtR(dVformat\nI1\nsVgenerator\nVb\nsVp\nI3\nsVmodulus\n(I2\nI2\nI1\nts"
    b"Vf\n((I1\nt(I0\nI1\nt(t(t(t(I1\nttsVh\n(tsVpolynomials\n(dVauto\n(lI81\naI-9\naI"
    b"-4\naI-1\naI1\nassb."
)


def public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def test_public_names():
    assert public(sage_kedlaya) == sage_kedlaya.__all__
    assert " ".join(public(KedlayaCurve)) == (
        "cardinality count_points frobenius_expansion frobenius_matrix frobenius_polynomial genus "
        "jacobian_order l_polynomial lifted_polynomial newton_polygon p_rank plan plot_eigenvalues "
        "plot_newton_polygon redn_a redn_b verify zeta_function"
    )


def test_importing_adds_two_methods_and_reaches_existing_curves():
    script = """
import pickle
try:
    import passagemath_schemes as sage_all
except ImportError:
    import sage.all as sage_all
C = sage_all.HyperellipticCurve(sage_all.GF(7)["x"]([1, 1, 0, 0, 0, 0, 1]))
def attributes():
    return {(k, name, id(value)) for k in type(C).mro() for name, value in vars(k).items()}
stored = pickle.dumps(C)
before = attributes()
import sage_kedlaya
print(sorted(name for _, name, _ in attributes() ^ before))
print(C.kedlaya_zeta() == pickle.loads(stored).kedlaya_zeta(), b"kedlaya" in pickle.dumps(C))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.splitlines() == ["['kedlaya', 'kedlaya_zeta']", "True False"]


@pytest.mark.parametrize("order", [2, 9, 101, 2**20])
def test_elliptic_curves(order):
    field = GF(order, "a")
    E = EllipticCurve(field, [1, 1, 0, 0, 1] if order == 2 else [1, field.gen(), 0, 0, field.gen()])
    assert E.kedlaya().cardinality() == E.cardinality()


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((x**5 + x**2,), ValueError, "singular: f has a repeated root"),
        ((x**7 + 1,), ValueError, "singular"),
        ((-(x**6), 2 * x**3), ValueError, "singular: 4f . h.2 is zero"),
        ((x**2 + 1,), ValueError, "genus 0"),
        ((x**0,), ValueError, "genus 0"),
        ((x - x**6, 2 * x**3), ValueError, "genus 0"),
        ((GF(2)["x"]([1, 1, 0, 0, 0, 1]),), ValueError, "singular: h is zero"),
        ((GF(2)["x"].gen() ** 5, GF(2)["x"].gen()), ValueError, "singular"),
        ((GF(2)["x"].gen() ** 8 + GF(2)["x"].gen() ** 4, 1), ValueError, "genus 0"),
        ((T**5 + 1,), TypeError, "finite field, not Integer Ring"),
        ((HyperellipticCurve(QQ["x"](T**5 + 1)),), TypeError, "finite field, not Rational Field"),
        ((Zmod(9)["x"](T**5 + 1),), TypeError, "finite field"),
        (("x^5 + 1",), TypeError, "expected a hyperelliptic curve"),
        ((GF(7)["x, y"].gen() ** 5,), TypeError, "one variable"),
        ((SEXTIC, GF(5)["x"].gen()), TypeError, "same"),
        ((SEXTIC, GF(7)["t"].gen()), TypeError, "same"),
        ((SEXTIC, "x"), TypeError, "same"),
        ((HyperellipticCurve(SEXTIC), x), TypeError, "not with a curve"),
    ],
)
def test_bad_curves(arguments, error, cause):
    with pytest.raises(error, match=cause):
        KedlayaCurve(*arguments)


def test_f_or_h_may_be_a_constant():
    assert KedlayaCurve(x**3, 3) == KedlayaCurve(x**3, 3 * x**0)
    assert KedlayaCurve(1, x**3) == KedlayaCurve(x**0, x**3)


def test_bad_options():
    K = KedlayaCurve(SEXTIC)
    for call, error, cause in [
        (lambda: K.zeta_function("pari"), ValueError, "unknown algorithm 'pari'"),
        (lambda: K.zeta_function("denef_vercauteren"), ValueError, "characteristic 2"),
        (lambda: K.zeta_function("cartier_manin"), ValueError, "p >= 11"),
        (lambda: K.zeta_function(threads=0), ValueError, "threads must be at least 1"),
        (lambda: K.zeta_function(thread=2), TypeError, "thread"),
        (lambda: K.zeta_function(max_seconds=-1), ValueError, "positive"),
        (lambda: K.cardinality(0), ValueError, "extension_degree"),
        (lambda: K.count_points(1.5), TypeError, "n must be an integer"),
    ]:
        with pytest.raises(error, match=cause):
            call()
    with pytest.raises(ValueError, match=r"limit is 2\^30"):
        KedlayaCurve(GF(1000003)["x"](T**5 + 1)).zeta_function("count")


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"SAGE_NUM_THREADS": "3"}, 3),
        ({"SAGE_NUM_THREADS": "1", "SAGE_NUM_THREADS_PARALLEL": "1"}, 1),
        ({"SAGE_NUM_THREADS": "1", "SAGE_NUM_THREADS_PARALLEL": "8"}, 5),  # the launcher's default
        ({}, 5),
    ],
)
def test_default_threads(variables, expected):
    with (
        mock.patch.dict("os.environ", variables, clear=True),
        mock.patch("os.sched_getaffinity", lambda _: range(5), create=True),
    ):
        assert _machine.default_threads() == expected


@pytest.mark.parametrize("name", ["SAGE_NUM_THREADS", "SAGE_KEDLAYA_SIMD"])
def test_bad_environment(name, monkeypatch):
    monkeypatch.setenv(name, "many")
    with pytest.raises(ValueError, match=name):
        KedlayaCurve(GF(10000019)["x"](T**5 + 1)).zeta_function()


def test_results_are_cached_and_freed():
    C = HyperellipticCurve(SEXTIC)
    with mock.patch.object(
        Problem, "polynomial", autospec=True, side_effect=Problem.polynomial
    ) as spy:
        C.kedlaya_zeta("residue"), C.kedlaya_zeta(), C.kedlaya().jacobian_order()
        assert spy.call_count == 1
        C.kedlaya_zeta("count")
        assert spy.call_count == 2
    assert C.kedlaya().frobenius_matrix(3) is C.kedlaya().frobenius_matrix(3)
    key = id(C)
    del C
    gc.collect()
    assert key not in attach._wrappers


def test_a_pickle_keeps_the_result():
    K = KedlayaCurve(SEXTIC, x)
    expected, matrix = K.frobenius_polynomial(), K.frobenius_matrix(2)
    with mock.patch.object(Problem, "polynomial", side_effect=AssertionError):
        copy = pickle.loads(pickle.dumps(K))
        assert (copy, hash(copy), copy.frobenius_polynomial()) == (K, hash(K), expected)
    assert copy.frobenius_matrix(2) == matrix


def test_a_stored_pickle_opens():
    K, field = pickle.loads(PICKLE_OF_FORMAT_1), GF(9, "b")
    f = field["x"]([1, field.gen(), 0, 0, 0, 1])
    assert repr(K) == "KedlayaCurve y^2 = x^5 + b*x + 1 over GF(3^2)"
    assert K._polynomials == {"auto": HyperellipticCurve(f).frobenius_polynomial().list()}
    assert KedlayaCurve(f) == K and K.genus() == ZZ(2)
    with pytest.raises(ValueError, match="newer"):
        K.__setstate__({"format": 2})
