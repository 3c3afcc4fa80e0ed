r"""The methods of ``KedlayaCurve`` that show the cohomology and the steps of the paper."""

from operator import index
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from .. import _planner
from .._options import options as checked_options
from .._options import positive_integer
from . import matrices, padics, steps
from .curve_base import CurveBase
from .main_thread import on_main_thread


class PaperSteps(CurveBase):
    def _precision(self, prec: Any) -> int:
        return (
            matrices.default_precision(self._model)
            if prec is None
            else positive_integer("prec", prec)
        )

    def frobenius_matrix(
        self, prec: Any = None, basis: str | None = None, algorithm: str = "auto", **options: Any
    ) -> Any:
        r"""
        Return the matrix of the `p`-power Frobenius on the cohomology, with images in columns.

        It refers to the curve `y^2 = Q(x)` over `\ZZ_q` given by :meth:`lifted_polynomial`, and
        to the lift of Frobenius with `x \mapsto x^p`. With `d = \deg Q` it has `d - 1` rows.

        The characteristic polynomial of `M M^\sigma \cdots M^{\sigma^{n-1}}` is the Frobenius
        polynomial, for even `d` times `t - \epsilon q` (B1) or `t - \epsilon` (B2). The sign
        `\epsilon` is 1 if the points at infinity are rational, and -1 if not.

        INPUT:

        - ``prec`` -- the entries are known modulo `p^{prec}`; by default, far enough to determine
          the Frobenius polynomial
        - ``basis`` -- ``'B1'`` for the forms `x^i dx/y`, or ``'B2'`` for the `x^i dx/y^3`. The
          default is B1 if `p \geq 2g` (odd `d`) or `p > g` (even `d`), where its matrix is
          integral, and otherwise B2. For `p = 2` it must be B2.
        - ``algorithm`` -- ``'auto'``, ``'residue'``, ``'harrison'`` or ``'denef_vercauteren'``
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
        _planner.check_algorithm(algorithm)
        model, settings = self._model, checked_options(**options)
        key = self._precision(prec), matrices.checked_basis(model, basis), algorithm
        if key not in self._matrices:
            matrix = matrices.frobenius_matrix(model, *key, self._generator, settings)
            matrix.set_immutable()
            self._matrices[key] = matrix
        return self._matrices[key]

    def lifted_polynomial(self, prec: Any = None) -> Any:
        r"""
        Return the `Q` for which :meth:`frobenius_matrix` refers to `y^2 = Q(x)`.

        `\ZZ_q` is defined by the field's modulus, with its coefficients taken in `(-p/2, p/2]`.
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
        return on_main_thread(
            lambda: padics.lifted_curve(
                model, padics.padic_ring(model.field, precision, self._generator)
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
        steps.require_odd_characteristic(model)
        if not 0 <= i <= model.degree - 2:
            raise ValueError(f"i must be between 0 and {model.degree - 2}, not {i}")
        precision = self._precision(prec)
        task = _planner.plan("harrison", _planner.shape_of(model), 1, 1, precision)
        _planner.check_limits(task.estimate, model.genus, _planner.DEFAULT_MAX_SECONDS)
        arguments = i, precision, matrices.checked_basis(model, basis), self._generator
        return on_main_thread(lambda: steps.frobenius_expansion(model, *arguments))

    def _reduction(self, S: Any, m: int | None, prec: Any) -> Any:
        model, precision = self._model, self._precision(prec)
        steps.require_odd_characteristic(model)
        if not isinstance(S, Polynomial):
            S = (S.parent() if hasattr(S, "parent") else ZZ)["x"](S)
        return on_main_thread(lambda: steps.reduction(model, S, m, precision, self._generator))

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
