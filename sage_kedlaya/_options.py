"""The keyword options that every computation takes."""

from operator import index
from typing import Any, NamedTuple

from ._machine import default_threads
from ._planner import DEFAULT_MAX_SECONDS


def positive_integer(name: str, value: Any) -> int:
    try:
        number = index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < 1:
        raise ValueError(f"{name} must be at least 1, not {number}")
    return number


class Options(NamedTuple):
    threads: int
    progress: bool | None
    max_seconds: float


def options(threads: Any = None, progress: Any = None, max_seconds: Any = None) -> Options:
    """Checks what a user passed, and fills in the defaults."""
    if max_seconds is not None and not max_seconds > 0:
        raise ValueError(f"max_seconds must be positive, not {max_seconds}")
    return Options(
        default_threads() if threads is None else positive_integer("threads", threads),
        None if progress is None else bool(progress),
        DEFAULT_MAX_SECONDS if max_seconds is None else float(max_seconds),
    )
