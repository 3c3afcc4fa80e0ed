"""
One module a method. Each has ``power_sums(model, task)``, for a model with leading = 1.

It returns the integers s_k = q^k + 1 - #C(F_(q^k)) for k = 1, ..., ``task.sums``.
"""
