r"""The wrapper that users hold. Pickles name this module, so it keeps its name."""

from typing import Any

from sage.rings.integer_ring import ZZ

from . import _planner, _weil
from ._options import options as checked_options
from ._options import positive_integer
from ._plan import Plan, public_plan
from ._sage import convert, plots
from ._sage.convert import integer_polynomial
from ._sage.paper import PaperSteps
from ._verify import Report, verify


class KedlayaCurve(PaperSteps):
    r"""
    A curve `y^2 + h y = f` of genus at least 1 over a finite field, with its zeta function.

    Results are cached, and the Frobenius polynomial is pickled with the curve.

    INPUT:

    - ``curve`` -- a hyperelliptic or elliptic curve, or the polynomial `f`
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
        return ZZ(self._model.genus)

    def frobenius_polynomial(self, algorithm: str = "auto", **options: Any) -> Any:
        r"""
        Return the characteristic polynomial of the `q`-power Frobenius, monic of degree `2g`.

        INPUT:

        - ``algorithm`` -- ``'auto'``, ``'count'``, ``'cartier_manin'``, ``'residue'``,
          ``'denef_vercauteren'`` or ``'harrison'``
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
        return integer_polynomial(self._polynomial(algorithm, checked_options(**options)))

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
        return integer_polynomial(self._polynomial(algorithm, checked_options(**options))[::-1])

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
            self._polynomial(algorithm, checked_options(**options)), self._q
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
        sums = self._power_sums(positive_integer("n", n), checked_options(**options))
        return [ZZ(self._q**k + 1 - power_sum) for k, power_sum in enumerate(sums, 1)]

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
        k = positive_integer("extension_degree", extension_degree)
        return ZZ(self._q**k + 1 - self._power_sums(k, checked_options(**options))[-1])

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
        k = positive_integer("extension_degree", extension_degree)
        polynomial = self._polynomial("auto", checked_options(**options))
        return ZZ(sum(_weil.base_change(polynomial, self._q, k)))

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
        polynomial = self._polynomial("auto", checked_options(**options))
        return convert.newton_polygon(polynomial, self._equation.p, self._equation.n)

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
        leading = self._polynomial("auto", checked_options(**options))[::-1]
        return ZZ(max(i for i, coefficient in enumerate(leading) if coefficient % self._equation.p))

    def plan(self, algorithm: str = "auto", **options: Any) -> Plan:
        r"""
        Return how :meth:`frobenius_polynomial` would proceed, without computing it.

        OUTPUT: an object with the attributes

        - ``algorithm`` -- the method
        - ``basis`` -- ``'B1'`` or ``'B2'``, or ``None`` if the method takes no Frobenius matrix
        - ``precision`` -- the `p`-adic digits to which it finds the traces, 0 for counting
        - ``seconds`` -- the estimated time on one thread
        - ``memory`` -- the estimated peak memory, in bytes

        EXAMPLES::

            sage: import sage_kedlaya
            sage: k.<a> = GF(3^12); R.<x> = k[]
            sage: C = HyperellipticCurve(x^5 + a*x + 1)
            sage: plan = C.kedlaya().plan(); plan
            'residue' on basis B2 to 14 digits: about ... seconds and ... MiB
            sage: C.kedlaya().frobenius_polynomial(plan.algorithm) == C.frobenius_polynomial()
            True
        """
        _planner.check_algorithm(algorithm)
        problem = self._problem
        return public_plan(problem.plan(algorithm, checked_options(**options)), problem.core)

    def verify(self, polynomial: Any = None, **options: Any) -> Report:
        r"""
        Check a Frobenius polynomial by means that share no algorithm with the methods.

        INPUT:

        - ``polynomial`` -- the one to check, perhaps from another program; by default
          :meth:`frobenius_polynomial`
        - ``options`` -- see :class:`KedlayaCurve`

        OUTPUT: a report, whose attribute ``checks`` lists what was checked. If a check fails, an
        ``ArithmeticError`` names it.

        ALGORITHM: see :doc:`verification`.

        EXAMPLES::

            sage: import sage_kedlaya
            sage: R.<x> = GF(31)[]
            sage: C = HyperellipticCurve(x^6 + x + 2); K = C.kedlaya()
            sage: K.verify(C.frobenius_polynomial())
            Verified:
            - the functional equation, and the absolute values of the roots
            - the number of points in degrees 1 to 2
            - the Cartier-Manin matrix modulo 31
            - the Jacobian order, on ... random divisors
            - the order of the twist, on ... random divisors
            sage: P = K.frobenius_polynomial()
            sage: K.verify(P + 31 * P.parent().gen()^2)
            Traceback (most recent call last):
            ...
            ArithmeticError: the polynomial is wrong: it fails on the number of points in degree 2
        """
        settings = checked_options(**options)
        if polynomial is None:
            return verify(self._equation, self._polynomial("auto", settings))
        return verify(self._equation, convert.integer_coefficients(polynomial))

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
        return plots.eigenvalues(self._polynomial("auto", checked_options()), self._q, style)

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
        polynomial = self._polynomial("auto", checked_options())
        return plots.newton_polygon(polynomial, self._equation.p, self._equation.n, style)
