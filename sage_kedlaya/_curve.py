r"""The wrapper that users hold. Pickles name this module, so it keeps its name."""

from operator import index
from typing import Any

from ._runtime import sage_start as sage_start

# isort: split
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from ._curves import hyperelliptic
from ._curves.presentations import Presentation, hyperelliptic_only, ring_of
from ._methods.base import Wanted
from ._paper import by_hand, step0_lift
from ._plan import Plan
from ._planning import planner
from ._planning.methods import check_algorithm
from ._planning.reach import LARGEST_PRIME_BITS, set_up_seconds
from ._planning.solver import Solver
from ._runtime.errors import SingularCurveError
from ._runtime.limits import DEFAULT_MAX_SECONDS, check_limits
from ._runtime.main_thread import on_main_thread
from ._runtime.options import DEFAULTS, positive_integer
from ._runtime.options import options as checked_options
from ._runtime.progress import QUIET_SECONDS
from ._sage import convert, divisors, extensions, matrices, plots
from ._sage.cohomology import Cohomology
from ._sage.convert import integer_polynomial
from ._sage.inputs import presentation
from ._verify import Report, verify


class KedlayaCurve:
    r"""
    A curve over a finite field, with its zeta function.

    Results are cached, and the Frobenius polynomial is pickled with the curve.

    INPUT:

    - ``curve`` -- the polynomial `f` of `y^2 + h y = f`; a hyperelliptic or elliptic curve, or its
      Jacobian; a polynomial in two variables or a form in three; or a plane curve, cyclic cover or
      function field. Results are those of the smooth projective model, whose genus must be at
      least 1. :ref:`kinds` says which equations count as hyperelliptic.
    - ``h`` -- with a polynomial, `h`; by default 0

    Every method that computes takes these keyword ``options``:

    - ``threads`` -- how many to use; by default ``SAGE_NUM_THREADS``, or else all cores
    - ``progress`` -- ``True`` or ``False``; by default, long work shows a progress bar in a
      terminal or a notebook
    - ``max_seconds`` -- refuse a job that is estimated to take longer on one thread; by default
      a day

    EXAMPLES::

        sage: from sage_kedlaya import KedlayaCurve
        sage: k.<a> = GF(3^5); R.<x> = k[]
        sage: C = HyperellipticCurve(x^6 + a*x + 2, x)
        sage: K = KedlayaCurve(C); K
        KedlayaCurve y^2 + x*y = x^6 + a*x + 2 over GF(3^5)
        sage: K == KedlayaCurve(x^6 + a*x + 2, x) == loads(dumps(K))
        True
        sage: K.frobenius_polynomial() == C.frobenius_polynomial()
        True

    A plane curve may be singular::

        sage: S.<u, v, w> = GF(2)[]
        sage: K = KedlayaCurve(u^3*v + v^3*w + w^3*u); K
        KedlayaCurve y^3 + x^3*y + x = 0 over GF(2)
        sage: K.genus(), K.count_points(3)
        (3, [3, 5, 24])
        sage: S.<u, v> = GF(7)[]
        sage: KedlayaCurve(u^4 + v^4 + u^3 + v^3 + u*v).genus()
        2

    Bad input is refused with its cause::

        sage: KedlayaCurve(x^5 + x^2)
        Traceback (most recent call last):
        ...
        ValueError: the curve is singular: f has a repeated root
        sage: KedlayaCurve(polygen(QQ)^5 + 1)
        Traceback (most recent call last):
        ...
        TypeError: the base ring must be a finite field, not Rational Field
    """

    _known_cohomology: Cohomology | None = None

    def __init__(self, curve: Any, h: Any = None) -> None:
        given = presentation(curve, h)
        equation, field = convert.equation_of(given), ring_of(given).base_ring()
        self._solver = Solver(equation, field.variable_name() if equation.n > 1 else "a")
        self._given: Presentation | None = given
        # What may be out of reach waits for a computation, which knows the limits.
        if (
            equation.p.bit_length() <= LARGEST_PRIME_BITS
            and set_up_seconds(equation) < QUIET_SECONDS
        ):
            try:
                self._solver.model()
            except SingularCurveError as error:
                raise ValueError(*error.args) from None

    @classmethod
    def _of(cls, solver: Solver) -> "KedlayaCurve":
        curve = cls.__new__(cls)
        curve._solver, curve._given = solver, None
        return curve

    def __getstate__(self) -> dict[str, Any]:
        return self._solver.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._solver, self._given = Solver.restored(state), None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, KedlayaCurve) and self._solver.equation == other._solver.equation

    def __hash__(self) -> int:
        return hash(self._solver.equation)

    def __repr__(self) -> str:
        return f"KedlayaCurve {self._solver.equation.describe(self._solver.generator)}"

    @property
    def _model(self) -> hyperelliptic.Model:
        """For the methods that only these curves have."""
        hyperelliptic_only(self._solver.equation)
        model = self._solver.model()
        assert isinstance(model, hyperelliptic.Model)
        return model

    @property
    def _cohomology(self) -> Cohomology:
        self._known_cohomology = self._known_cohomology or Cohomology(self._solver)
        return self._known_cohomology

    @property
    def _presentation(self) -> Presentation:
        if self._given is None:
            self._given = convert.sage_presentation(self._solver.equation, self._solver.generator)
        return self._given

    def _latex_(self) -> str:
        r"""
        EXAMPLES::

            sage: from sage_kedlaya import KedlayaCurve
            sage: R.<x> = GF(7)[]
            sage: latex(KedlayaCurve(x^5 + 3, x + 1))
            y^{2} + \left(x + 1\right) y = x^{5} + 3 \text{ over } \Bold{F}_{7}
        """
        left, right = map(latex, convert.sides(self._presentation))
        return rf"{left} = {right} \text{{ over }} {latex(self.base_ring())}"

    def base_ring(self) -> Any:
        r"""
        Return the finite field over which the curve is defined.

        EXAMPLES::

            sage: from sage_kedlaya import KedlayaCurve
            sage: k.<a> = GF(9); R.<x> = k[]
            sage: K = KedlayaCurve(x^5 + a*x + 1)
            sage: K.base_ring() is k, loads(dumps(K)).base_ring() is k
            (True, True)
        """
        return ring_of(self._presentation).base_ring()

    def hyperelliptic_polynomials(self) -> tuple[Any, Any]:
        r"""
        Return the `f` and `h` of the equation `y^2 + h y = f`.

        EXAMPLES::

            sage: from sage_kedlaya import KedlayaCurve
            sage: R.<x, y> = GF(11)[]
            sage: K = KedlayaCurve(y^5 - x + x^2)
            sage: K.hyperelliptic_polynomials()
            (10*x^5, 10)
            sage: K.frobenius_polynomial()
            x^4 + x^3 - 9*x^2 + 11*x + 121

        Like the other methods for such equations alone, it refuses any other kind::

            sage: KedlayaCurve(x^3*y + y^3 + x).hyperelliptic_polynomials()
            Traceback (most recent call last):
            ...
            ValueError: this needs a curve y^2 + h y = f, not a general plane equation
        """
        f, h = hyperelliptic_only(self._presentation)
        return f, h

    def genus(self) -> Any:
        r"""
        Return the genus. Leading terms that cancel in `4f + h^2` do not count.

        EXAMPLES::

            sage: from sage_kedlaya import KedlayaCurve
            sage: R.<x> = GF(7)[]
            sage: K = KedlayaCurve(-x^8 + x^5 + x + 3, 2*x^4); K.genus()
            2
            sage: HyperellipticCurve(x^5 + x + 3).frobenius_polynomial() == K.frobenius_polynomial()
            True
        """
        return ZZ(self._solver.model().genus)

    def frobenius_polynomial(self, algorithm: str = "auto", **options: Any) -> Any:
        r"""
        Return the characteristic polynomial of the `q`-power Frobenius, monic of degree `2g`.

        INPUT:

        - ``algorithm`` -- ``'auto'``, ``'count'``, ``'mestre'``, ``'cartier_manin'``,
          ``'residue'``, ``'direct_residue'``, ``'denef_vercauteren'``, ``'canonical_lift'``,
          ``'deformation'`` or ``'harrison'``
        - ``options`` -- see :class:`KedlayaCurve`

        ALGORITHM: see :doc:`methods`. A result that fails a check is withheld, and an
        ``ArithmeticError`` is raised.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(3)[]
            sage: C = HyperellipticCurve(2*x^6 + 2*x^5 + 2*x + 1); K = C.kedlaya()
            sage: K.frobenius_polynomial()
            x^4 - x^2 + 9
            sage: all(K.frobenius_polynomial(name) == C.frobenius_polynomial()
            ....:     for name in ['count', 'residue', 'harrison'])
            True
        """
        return integer_polynomial(self._solver.polynomial(algorithm, checked_options(**options)))

    def l_polynomial(self, algorithm: str = "auto", **options: Any) -> Any:
        r"""
        Return the numerator of the zeta function, the reverse of :meth:`frobenius_polynomial`.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: C.kedlaya().l_polynomial()
            49*x^4 + 7*x^3 + 9*x^2 + x + 1
            sage: _ == C.frobenius_polynomial().reverse()
            True
        """
        return integer_polynomial(
            self._solver.polynomial(algorithm, checked_options(**options))[::-1]
        )

    def zeta_function(self, algorithm: str = "auto", **options: Any) -> Any:
        r"""
        Return the zeta function, in the fraction field of ``ZZ['x']``.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: C.kedlaya().zeta_function()
            (49*x^4 + 7*x^3 + 9*x^2 + x + 1)/(7*x^2 - 8*x + 1)
            sage: _.numerator().reverse() == C.frobenius_polynomial()
            True
        """
        return convert.zeta_function(
            self._solver.polynomial(algorithm, checked_options(**options)), self._solver.q
        )

    def count_points(self, n: Any = 1, **options: Any) -> list[Any]:
        r"""
        Return the numbers of points of the smooth projective curve over `\GF{q}, \dots, \GF{q^n}`.

        For `n < g` this takes fewer digits than the whole polynomial.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: C.kedlaya().count_points(3)
            [9, 67, 339]
            sage: _[0] == 7 + 1 + C.frobenius_polynomial()[3]
            True
        """
        count = positive_integer("n", n)
        return extensions.point_counts(self._solver, count, checked_options(**options))

    def cardinality(self, extension_degree: Any = 1, **options: Any) -> Any:
        r"""
        Return the number of points of the smooth projective curve over an extension.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(19)[]
            sage: C = HyperellipticCurve(15*x^4 + 7*x^3 + 3*x^2 + 7*x + 18)
            sage: C.kedlaya().cardinality(), C.frobenius_polynomial()(1)
            (19, 19)
            sage: C.kedlaya().cardinality(extension_degree=2)
            399
        """
        degree = positive_integer("extension_degree", extension_degree)
        return extensions.cardinality(self._solver, degree, checked_options(**options))

    def jacobian_order(self, extension_degree: Any = 1, **options: Any) -> Any:
        r"""
        Return the number of points of the Jacobian over an extension.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1); P = C.frobenius_polynomial()
            sage: C.kedlaya().jacobian_order(), P(1)
            (67, 67)
            sage: C.kedlaya().jacobian_order(2) == P(1) * P(-1)
            True
        """
        degree = positive_integer("extension_degree", extension_degree)
        return extensions.jacobian_order(self._solver, degree, checked_options(**options))

    def newton_polygon(self, **options: Any) -> Any:
        r"""
        Return the Newton polygon of :meth:`l_polynomial`, for the valuation with `v(q) = 1`.

        OUTPUT: a Sage ``NewtonPolygon`` from `(0, 0)` to `(2g, g)`, with slopes in `[0, 1]`

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^5 + 1)
            sage: C.kedlaya().newton_polygon().slopes()
            [1/2, 1/2, 1/2, 1/2]
            sage: _ == C.frobenius_polynomial().newton_slopes(7)
            True
        """
        polynomial = self._solver.polynomial("auto", checked_options(**options))
        return convert.newton_polygon(polynomial, self._solver.equation.p, self._solver.equation.n)

    def p_rank(self, **options: Any) -> Any:
        r"""
        Return the `p`-rank: the number of Frobenius eigenvalues that are `p`-adic units.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: C.kedlaya().p_rank(), C.frobenius_polynomial().newton_slopes(7).count(0)
            (2, 2)
        """
        leading = self._solver.polynomial("auto", checked_options(**options))[::-1]
        return ZZ(
            max(i for i, coefficient in enumerate(leading) if coefficient % self._solver.equation.p)
        )

    def plan(self, algorithm: str = "auto", **options: Any) -> Plan:
        r"""
        Return how :meth:`frobenius_polynomial` would proceed, without computing it.

        OUTPUT: an object with the attributes

        - ``algorithm`` -- the method
        - ``basis`` -- ``'B1'`` or ``'B2'``, or ``None`` if the method takes no matrix on either
        - ``precision`` -- the `p`-adic digits to which it finds the traces, 0 for counting
        - ``seconds`` -- the estimated time on one thread
        - ``memory`` -- the estimated peak memory, in bytes

        EXAMPLES::

            sage: import sage_kedlaya
            sage: k.<a> = GF(3^12); R.<x> = k[]
            sage: C = HyperellipticCurve(x^5 + a*x + 1)
            sage: plan = C.kedlaya().plan(); plan
            'direct_residue' to 14 digits: about ... seconds and ... MiB
            sage: C.kedlaya().frobenius_polynomial(plan.algorithm) == C.frobenius_polynomial()
            True
        """
        check_algorithm(algorithm)
        settings = checked_options(**options)
        problem = self._solver.problem(settings)
        task = problem.plan(algorithm, settings)
        method, (_, seconds, memory) = task.method, task.estimate
        return Plan(method.name, method.basis(problem.core), task.digits, seconds, int(memory))

    def verify(self, polynomial: Any = None, **options: Any) -> Report:
        r"""
        Check a Frobenius polynomial by means that share no algorithm with the methods.

        INPUT:

        - ``polynomial`` -- the one to check, perhaps from another program; by default
          :meth:`frobenius_polynomial`
        - ``options`` -- see :class:`KedlayaCurve`

        OUTPUT: a report. If a check fails, an ``ArithmeticError`` names it. Its attributes are

        - ``verdict`` -- ``'determined'`` (a proof), ``'strong evidence'`` or ``'inconclusive'``
        - ``reason`` -- why, in words
        - ``summary`` -- the verdict and the reason, as one sentence
        - ``checks`` -- what was checked

        The checks are chosen to fit in ``max_seconds`` if that is given, and else in two minutes.
        A given polynomial can be checked for any size of `p`, or for other kinds of equation
        below `2^{64}`.

        ALGORITHM: see :doc:`verification` and :doc:`verification-proofs`.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(31)[]
            sage: C = HyperellipticCurve(x^6 + x + 2); K = C.kedlaya()
            sage: K.verify(C.frobenius_polynomial())
            Determined: proved, as no other Weil polynomial has these point counts... Checked:
            - the functional equation, and the absolute values of the roots
            - the number of points in degree...
            sage: P = K.frobenius_polynomial(); t = P.parent().gen()
            sage: K.verify(P + 31 * t^2)
            Traceback (most recent call last):
            ...
            ArithmeticError: the polynomial is wrong: it fails on ...

        A supersingular curve, over a field that is beyond the methods::

            sage: p = 2^127 - 1; x = polygen(GF(p))
            sage: HyperellipticCurve(x^5 + x).kedlaya().verify((t^2 + p)^2).verdict
            'strong evidence'
        """
        settings = checked_options(**options)
        if polynomial is None:
            return verify(
                self._solver.equation, self._solver.polynomial("auto", settings), settings
            )
        return verify(self._solver.equation, convert.integer_coefficients(polynomial), settings)

    def divisor_order(self, D: Any, multiple: Any = None, **options: Any) -> Any:
        r"""
        Return the order of a divisor class that is defined over the curve's field.

        INPUT:

        - ``D`` -- a point of Sage's Jacobian, a Mumford pair ``(u, v)`` of polynomials with
          `u \mid v^2 + hv - f`, or a point `P` of the curve
        - ``multiple`` -- a known multiple of the order: an integer, a factorisation, or a list of
          factors. By default :meth:`jacobian_order`; with it, `p` may have any size.
        - ``options`` -- see :class:`KedlayaCurve`; factoring stops after ``max_seconds``

        Let `E` be the divisor `u(x) = 0,\ y = v(x)`. With one point at infinity, a pair is the
        class of `E - (\deg u)\infty`, and `P` that of `P - \infty`. With two, rational or not,
        a pair is the class of `E - \frac{\deg u}{2}(\infty_+ + \infty_-)`, and points and
        odd degrees are refused. A point of Sage's Jacobian is read as its pair; on a curve of even
        degree, Sage's own sums need not respect that meaning.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(101)[]
            sage: C = HyperellipticCurve(x^5 + 3*x + 1); K = C.kedlaya()
            sage: D = C.jacobian()(GF(101))(C(0, 1))
            sage: n = K.divisor_order(D)
            sage: n * D == 0, any((n // l) * D == 0 for l in n.prime_divisors())
            (True, False)
            sage: K.divisor_order(C(0, 1)) == K.divisor_order((x, 1)) == n
            True

        On `y^2 = x^6 + 1`, the function `(y - 1)/x^3` has the divisor `3(0, 1) - 3(0, -1)`::

            sage: p = 2^127 - 1; x = polygen(GF(p))
            sage: HyperellipticCurve(x^6 + 1).kedlaya().divisor_order((x^2, 1), multiple=30)
            3
        """
        settings = checked_options(**options)
        equation = hyperelliptic_only(self._solver.equation)
        return divisors.divisor_order(
            equation, D, multiple, lambda: self._solver.polynomial("auto", settings), settings
        )

    def plot_eigenvalues(self, **style: Any) -> Any:
        r"""
        Return a plot of the Frobenius eigenvalues, divided by `\sqrt{q}`, on the unit circle.

        INPUT:

        - ``style`` -- options for Sage's ``point``

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: picture = C.kedlaya().plot_eigenvalues()
            sage: trace = sum(picture[1].xdata) * RR(7).sqrt()
            sage: trace.round() == -C.frobenius_polynomial()[3]
            True
        """
        return plots.eigenvalues(
            self._solver.polynomial("auto", checked_options()), self._solver.q, style
        )

    def plot_newton_polygon(self, **style: Any) -> Any:
        r"""
        Return a plot of :meth:`newton_polygon`, between the ordinary and the supersingular one.

        INPUT:

        - ``style`` -- options for Sage's ``line``

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^6 + x + 1)
            sage: picture = C.kedlaya().plot_newton_polygon()
            sage: picture[2].xdata[1] == C.frobenius_polynomial().newton_slopes(7).count(0)
            True
        """
        polynomial = self._solver.polynomial("auto", checked_options())
        return plots.newton_polygon(
            polynomial, self._solver.equation.p, self._solver.equation.n, style
        )

    def _precision(self, prec: Any, basis: str | None = None) -> int:
        if prec is not None:
            return positive_integer("prec", prec)
        basis = matrices.checked_basis(self._model, basis)
        return matrices.default_precision(self._model, basis, DEFAULTS)

    def frobenius_matrix(
        self, prec: Any = None, basis: str | None = None, algorithm: str = "auto", **options: Any
    ) -> Any:
        r"""
        Return the matrix of the `p`-power Frobenius on the cohomology, with images in columns.

        :doc:`covers` and :doc:`plane` give the bases for those kinds of equation. For
        `y^2 + h y = f`, it refers to the curve `y^2 = Q(x)` over `\ZZ_q` given by
        :meth:`lifted_polynomial`, and to the lift of Frobenius with `x \mapsto x^p`. With
        `d = \deg Q` it has `d - 1` rows.

        The characteristic polynomial of `M M^\sigma \cdots M^{\sigma^{n-1}}` is the Frobenius
        polynomial, for even `d` times `t - \epsilon q` (B1) or `t - \epsilon` (B2). The sign
        `\epsilon` is 1 if the points at infinity are rational, and -1 if not.

        INPUT:

        - ``prec`` -- the entries are known modulo `p^{prec}`; by default, far enough for that
          characteristic polynomial to determine the Frobenius polynomial
        - ``basis`` -- ``'B1'`` for the forms `x^i dx/y`, or ``'B2'`` for the `x^i dx/y^3`. The
          default is B1 if `p \geq 2g` (odd `d`) or `p > g` (even `d`), where its matrix is
          integral, and otherwise B2. For `p = 2` it must be B2. Other kinds of equation take none.
        - ``algorithm`` -- ``'auto'``, ``'residue'``, ``'harrison'`` or ``'denef_vercauteren'``.
          ``'direct_residue'``, ``'canonical_lift'`` and ``'deformation'`` stand for ``'auto'``.
        - ``options`` -- see :class:`KedlayaCurve`

        OUTPUT: an immutable matrix over Sage's ``Zq`` (``Zp`` over a prime field), or over the
        fraction field if an entry has a denominator

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(101)[]
            sage: C = HyperellipticCurve(x^5 + 3*x + 1)
            sage: M = C.kedlaya().frobenius_matrix(3); M.base_ring()
            101-adic Ring with capped relative precision 3
            sage: M.change_ring(Zmod(101^3)).charpoly() == C.frobenius_polynomial()
            True
            sage: M == C.kedlaya().frobenius_matrix(3, algorithm='harrison')
            True
        """
        check_algorithm(algorithm)
        precision = None if prec is None else positive_integer("prec", prec)
        return self._cohomology.matrix(precision, basis, algorithm, checked_options(**options))

    def griffiths_basis(self, **options: Any) -> list[tuple[Any, Any, Any]]:
        r"""
        Return the basis of :meth:`frobenius_matrix` for a general plane equation `F = 0`.

        OUTPUT: a list of triples `(i, j, e)`, for the residues of `x^i y^j\,dx\,dy/F^e`. The
        `g` holomorphic forms come first. :doc:`plane` has the details.

        EXAMPLES::

            sage: from sage_kedlaya import KedlayaCurve
            sage: R.<x, y> = GF(5)[]
            sage: K = KedlayaCurve(x^3*y + y^3 + x)
            sage: K.griffiths_basis()[:3]
            [(0, 0, 1), (1, 0, 1), (0, 1, 1)]
            sage: K.frobenius_matrix(4)[:, :3].change_ring(GF(5)) == 0
            True
        """
        settings = checked_options(**options)
        forms = self._cohomology.of_plane_curve(settings).basis(settings)
        return [(ZZ(i - 1), ZZ(j - 1), ZZ(e)) for i, j, e in forms]

    def lifted_polynomial(self, prec: Any = None) -> Any:
        r"""
        Return the `Q` for which :meth:`frobenius_matrix` refers to `y^2 = Q(x)`.

        `\ZZ_q` is defined by the field's modulus, with its coefficients taken in `[0, p)`, as
        for Sage's ``Zq``.
        Elements of the field are lifted with coordinates in `[0, p)`.

        For odd `p`, write `f + h^2/4` as `u` times a monic polynomial; `Q` is the product of the
        lifts of the two. For `p = 2`, see :ref:`binary`.

        INPUT:

        - ``prec`` -- the precision of the base ring; by default, that of the matrix

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(7)[]
            sage: C = HyperellipticCurve(x^5 + 2*x + 3, 2*x)
            sage: Q = C.kedlaya().lifted_polynomial(4)
            sage: Q.change_ring(ZZ)
            x^5 + x^2 + 2*x + 3
            sage: D = HyperellipticCurve(Q.change_ring(GF(7)))
            sage: D.frobenius_polynomial() == C.frobenius_polynomial()
            True
        """
        model, precision = self._model, self._precision(prec)
        by_hand.check_precision(model.field, precision, model.degree, model.degree**2)
        return on_main_thread(
            lambda: step0_lift.lifted_curve(
                model, step0_lift.padic_ring(model.field, precision, self._solver.generator)
            )
        )

    def frobenius_expansion(
        self, i: Any, prec: Any = None, basis: str | None = None
    ) -> dict[int, Any]:
        r"""
        Return the Frobenius image of the `i`-th form of the basis: step 1 of the paper.

        INPUT:

        - ``i`` -- from 0 to `d - 2`
        - ``prec`` -- the expansion is taken modulo `p^{prec}`
        - ``basis`` -- as for :meth:`frobenius_matrix`

        OUTPUT: a dictionary ``{m: S}`` for the sum of the `S(x)\,dx/y^m`, with `\deg S < d`

        The reductions divide, so the column of the matrix that this gives has about
        `1 + \log_p(2\,prec)` fewer correct digits than ``prec``.

        EXAMPLES:

        The trace of Frobenius, from the first terms alone::

            sage: import sage_kedlaya
            sage: R.<x> = GF(23)[]
            sage: C = HyperellipticCurve(x^3 + x + 5); K = C.kedlaya()
            sage: def column(i):
            ....:     form, Q = K.frobenius_expansion(i, 3), K.lifted_polynomial(3)
            ....:     S = form[max(form)]
            ....:     for m in range(max(form), 1, -2):
            ....:         S = K.redn_a(S, m) + form.get(m - 2, 0)
            ....:     return K.redn_b(S + sum(form[m] * Q^((1 - m) // 2) for m in form if m < 1))
            sage: (column(0)[0] + column(1)[1] + C.frobenius_polynomial()[1]).valuation() >= 1
            True
        """
        model, i = self._model, index(i)
        by_hand.require_odd_characteristic(model)
        if not 0 <= i <= model.degree - 2:
            raise ValueError(f"i must be between 0 and {model.degree - 2}, not {i}")
        precision = self._precision(prec, basis)
        by_hand.check_precision(model.field, precision, model.degree, model.degree)
        task = planner.plan("harrison", model.shape(), Wanted(1, precision), threads=1)
        check_limits(task.estimate, DEFAULT_MAX_SECONDS)
        arguments = i, precision, matrices.checked_basis(model, basis), self._solver.generator
        return on_main_thread(lambda: by_hand.frobenius_expansion(model, *arguments))

    def _reduction(self, S: Any, m: int | None, prec: Any) -> Any:
        model, precision = self._model, self._precision(prec)
        by_hand.require_odd_characteristic(model)
        if not isinstance(S, Polynomial):
            S = (S.parent() if hasattr(S, "parent") else ZZ)["x"](S)
        return on_main_thread(
            lambda: by_hand.reduction(model, S, m, precision, self._solver.generator)
        )

    def redn_a(self, S: Any, m: Any, prec: Any = None) -> Any:
        r"""
        Return the `T` for which `S\,dx/y^m` is cohomologous to `T\,dx/y^{m-2}`: the paper's RednA.

        For `S = AQ + BQ'` with `\deg B < d`, it is `A + 2B'/(m - 2)`.

        INPUT:

        - ``S`` -- a polynomial over the base ring of :meth:`lifted_polynomial`, its fraction
          field, ``ZZ`` or ``QQ``
        - ``m`` -- the pole order, at least 3
        - ``prec`` -- the precision at which to read an exact ``S``

        EXAMPLES:

        RednA takes B2 to B1, so it conjugates one Frobenius matrix to the other::

            sage: import sage_kedlaya
            sage: R.<x> = GF(11)[]; t = polygen(ZZ)
            sage: C = HyperellipticCurve(x^5 + x + 3); K = C.kedlaya()
            sage: A = matrix([K.redn_a(t^i, 3).padded_list(4) for i in range(4)]).transpose()
            sage: M1, M2 = K.frobenius_matrix(basis='B1'), K.frobenius_matrix(basis='B2')
            sage: M1 * A == A * M2, M2.trace() == -C.frobenius_polynomial()[3]
            (True, True)
        """
        if index(m) < 3:
            raise ValueError(f"RednA needs a pole order of at least 3, not {m}")
        return self._reduction(S, index(m), prec)

    def redn_b(self, S: Any, prec: Any = None) -> Any:
        r"""
        Return the `T` of degree at most `d - 2` with `S\,dx/y \sim T\,dx/y`: the paper's RednB.

        INPUT: ``S`` and ``prec`` as for :meth:`redn_a`

        EXAMPLES:

        The form `Q'\,dx/y = 2\,dy` is exact::

            sage: import sage_kedlaya
            sage: R.<x> = GF(11)[]; t = polygen(ZZ)
            sage: C = HyperellipticCurve(x^3 + x + 3); K = C.kedlaya()
            sage: K.redn_b(3*t^2 + 1) == 0
            True
            sage: K.redn_b(t^2, 2)[0] == -1/3
            True
            sage: K.frobenius_polynomial('harrison') == C.frobenius_polynomial()
            True
        """
        return self._reduction(S, None, prec)
