"""Counting points over each extension."""

from functools import lru_cache

from .._model import Model
from .._native._core import ZechField
from .._task import Task

_LARGEST_CACHED_FIELD = 1 << 18
_cached_field = lru_cache(maxsize=32)(ZechField)


def power_sums(model: Model, task: Task) -> list[int]:
    field, f, h = model.field, model.f.digits(), model.h.digits()
    sums = []
    for k in range(1, task.sums + 1):
        size = field.order**k
        table = _cached_field if size <= _LARGEST_CACHED_FIELD else ZechField
        sums.append(size + 1 - table(field.p, field.modulus, k).count_points(f, h, model.genus))
    return sums
