"""
Algebra over Z_q modulo p^W that knows nothing of curves.

The methods reach the compiled arithmetic through ``Zq`` and its matrices alone.
"""
