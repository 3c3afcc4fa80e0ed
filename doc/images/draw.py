"""Draws the pictures of the tutorial."""

from pathlib import Path

from sage_kedlaya import KedlayaCurve, euler_factors, plot_traces

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

x = QQ["x"].gen()
curve = KedlayaCurve(GF(3)["x"](x**11 + x**5 + x**2 + x))
for name, picture in [
    ("eigenvalues", curve.plot_eigenvalues()),
    ("newton-polygon", curve.plot_newton_polygon()),
    ("traces", plot_traces(euler_factors(x**6 + x + 1, 2**15))),
]:
    picture.save(str(Path(__file__).with_name(f"{name}.png")), figsize=5, dpi=90)
