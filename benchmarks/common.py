"""Random curves, and measurements in a process of their own."""

import ctypes
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from statistics import median
from typing import Any, NamedTuple

from sage_kedlaya import KedlayaCurve

# isort: split
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

Size = tuple[int, int, int]


def random_curve(size: Size, seed: int) -> Any:
    """Monic, which hypellfrob needs; for p = 2 with a random h of degree up to the genus."""
    p, n, degree = size
    field, random = GF((p, n), "a"), Random(f"{size} {seed}")

    def coefficients(count: int) -> list[Any]:
        digits = [[random.randrange(p) for _ in range(n)] for _ in range(count)]
        return [field(c if n > 1 else c[0]) for c in digits]

    while True:
        f = field["x"]([*coefficients(degree), 1])
        h = field["x"](coefficients((degree + 1) // 2 if p == 2 else 0))
        try:
            KedlayaCurve(f, h)
        except ValueError:
            continue
        return HyperellipticCurve(f, h, check_squarefree=False)


def timed(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = function(*arguments, **keywords)
    return time.perf_counter() - start, result


def timed_up_to(cap: float, function: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """The result is None if the call had to be stopped."""
    try:
        alarm(cap)
        return timed(function, *arguments)
    except AlarmInterrupt:
        return cap, None
    finally:
        cancel_alarm()


def beside_capped(seconds: float, peer: float, is_finished: bool) -> list[str]:
    """Our time, the peer's, and their ratio."""
    more = "" if is_finished else "> "
    return [duration(seconds), more + duration(peer), f"{more}{peer / seconds:.0f}"]


def isolated(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(function, *arguments).result()


def _resident(key: str) -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split(f"{key}:")[1].split()[0])


def peak_memory(function: Callable[[], Any]) -> tuple[Any, int]:
    """The result, and the bytes taken above those of the idle session."""
    ctypes.CDLL(None).malloc_trim(0)  # or free memory of the session would hide some of ours
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    idle = _resident("VmRSS")
    return function(), _resident("VmHWM") - idle


class Measurement(NamedTuple):
    first: float  # the first curve over the field
    seconds: float  # the median over further curves
    memory: int  # the peak, above that of the idle session
    polynomial: list[int]  # of the first curve


def _measure(
    size: Size, method: Callable[[Any], Any], budget: float, least: int = 0
) -> Measurement:
    curve = random_curve(size, 0)
    (first, polynomial), memory = peak_memory(lambda: timed(method, curve))
    deadline, times = time.monotonic() + budget - first, []
    while len(times) < least or (len(times) < 1000 and time.monotonic() + first < deadline):
        times.append(timed(method, random_curve(size, len(times) + 1))[0])
    return Measurement(first, median(times or [first]), memory, list(map(int, polynomial)))


def _ours(size: Size, threads: int | None, least: int) -> Measurement:
    def method(curve: Any) -> Any:
        return curve.kedlaya_zeta(threads=threads, progress=False).numerator().reverse()

    for other in ((5, 7, 5), (2, 11, 5), (1013, 1, 5)):  # loads the code, but not the field
        method(random_curve(other, 0))
    return _measure(size, method, 2.5, least)


def _peer(size: Size) -> Measurement:
    from sage.libs.pari import pari

    pari.allocatemem(1 << 28, 1 << 34, silent=True)
    return _measure(size, lambda curve: curve.frobenius_polynomial(), 2.0)


def measure(size: Size, threads: int | None = None, least: int = 0) -> Measurement:
    """With at least so many further curves. With none, the first stands for them."""
    return isolated(_ours, size, threads, least)


def measure_peer(size: Size) -> Measurement:
    """Sage's frobenius_polynomial, which picks PARI, hypellfrob or enumeration."""
    return isolated(_peer, size)


def name_of(size: Size) -> str:
    p, n, degree = size
    return f"GF({p}{f'^{n}' if n > 1 else ''}), d={degree}"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"
