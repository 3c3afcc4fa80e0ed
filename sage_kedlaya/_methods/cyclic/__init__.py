"""
The residue method on a cyclic cover y^r = f.

The cohomology splits by the power j of 1/y in a form, and Frobenius takes the block j to pj mod r.
``blocks`` finds each of those maps as for y^2 = Q, with other rational exponents in place of
halves. ``frobenius`` collects them, and ``method`` multiplies them along the orbits. The manual's
page "Cyclic covers: the method" proves ``bounds``.

``picard`` is a faster method for r = 3 and genus 3 over a prime field.
"""
