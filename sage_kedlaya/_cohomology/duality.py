"""The residue pairing of B2 with B1, under which their Frobenius matrices are dual."""

from .._native._core import Matrix
from .._padic.zq import Zq
from .lowering import splitting
from .residues import plain_residues


def gram_matrix(zq: Zq, curve: Matrix) -> tuple[Matrix, int]:
    """
    For odd p: entry (i, k) pairs x^i dx / y^3 with x^k dx / y, times p^loss; and the loss.

    The last ``series_loss(p, 3d)`` digits are not known.
    """
    residues, loss = plain_residues(zq, curve, curve.columns - 2)
    split = splitting(zq, curve)
    # RednA at pole order 1 writes x^k dx / y in terms of the x^k y dx.
    return residues @ (split.a - split.b_prime).transpose(), loss
