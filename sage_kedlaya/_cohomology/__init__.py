"""
The Frobenius matrix of y^2 = Q on the forms x^i dx / y^3, from residues at infinity.

Q is monic over Z_q. Matrices act on rows: row i is the image of the i-th form. The formulas are
in ``doc/methods.rst``.
"""
