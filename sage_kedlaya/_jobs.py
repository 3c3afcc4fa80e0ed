"""
The threads of one computation. If one fails or is interrupted, all stop before it returns.

An interrupt that arrives inside a finaliser is lost, and freeing a ``threading.Thread`` runs one.
So the helpers are plain threads.
"""

import threading
from _thread import start_new_thread
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from ._native._core import Cancelled, Job

T = TypeVar("T")

_WAKE_SECONDS = 0.05


class _Current(threading.local):
    job: Job | None = None
    threads = 1


_current = _Current()


def is_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def run_in(job: Job, threads: int, function: Callable[[], T]) -> T:
    """Calls the function as part of ``job``, with that many threads to use."""
    outer = _current.job, _current.threads
    try:
        _current.job, _current.threads = job, threads
        return job.run(threads, is_main_thread(), function)
    finally:
        _current.job, _current.threads = outer


def thread_count() -> int:
    return _current.threads


def report_work(work: float) -> None:
    """For loops in Python; compiled ones report their own."""
    if _current.job is not None:
        _current.job.add_work(int(work))


class _Team:
    def __init__(self, job: Job, tasks: Sequence[Callable[[], Any]], threads_each: int) -> None:
        self._job, self._queue, self._threads_each = job, enumerate(tasks), threads_each
        self.results: list[Any] = [None] * len(tasks)
        self.errors: list[BaseException] = []
        self._started, self._wake = 0, SimpleQueue[None]()
        self._finished: list[None] = []

    def work(self) -> None:
        try:
            for index, task in self._queue:
                if self._job.cancelled:
                    raise Cancelled
                self.results[index] = run_in(self._job, self._threads_each, task)
        except BaseException as error:
            self.errors.append(error)
            self._job.cancel()

    def _help(self) -> None:
        self.work()
        self._finished.append(None)
        self._wake.put(None)

    def start_helpers(self, count: int) -> None:
        with suppress(RuntimeError):  # No more threads are to be had; the others take their tasks.
            for _ in range(count):
                start_new_thread(self._help, ())
                self._started += 1

    def wait(self) -> None:
        while len(self._finished) < self._started:
            with suppress(Empty):
                self._wake.get(timeout=_WAKE_SECONDS)


def gather(tasks: Sequence[Callable[[], Any]]) -> list[Any]:
    """The results of the tasks. They start in order, so put the long ones first."""
    job, workers = _current.job, min(_current.threads, len(tasks))
    if job is None or workers <= 1:
        return [task() for task in tasks]
    team = _Team(job, tasks, _current.threads // workers)
    try:
        team.start_helpers(workers - 1)
        team.work()
        team.wait()
        if team.errors:
            raise min(team.errors, key=_urgency)
        return team.results
    except BaseException:
        job.cancel()
        team.wait()
        raise
    finally:
        # A traceback refers to the team, and the cycle would keep large matrices alive.
        team.errors.clear()


def _urgency(error: BaseException) -> int:
    """An interrupt comes first, and the cancellations that an error causes come last."""
    return 2 if isinstance(error, Cancelled) else isinstance(error, Exception)
