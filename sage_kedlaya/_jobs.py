"""The threads of one computation. If one fails or is interrupted, all stop before it returns."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ._native._core import Cancelled, Job, Scope

_WAKE_SECONDS = 0.05


class _Current(threading.local):
    job: Job | None = None
    threads = 1


_current = _Current()


@contextmanager
def running(job: Job, threads: int) -> Iterator[None]:
    """Makes the work of this thread part of ``job``, with that many threads to use."""
    outer = _current.job, _current.threads
    try:
        _current.job, _current.threads = job, threads
        with Scope(job, threads, threading.current_thread() is threading.main_thread()):
            yield
    finally:
        _current.job, _current.threads = outer


def thread_count() -> int:
    return _current.threads


def report_work(work: float) -> None:
    """For loops in Python; compiled ones report their own."""
    if _current.job is not None:
        _current.job.add_work(int(work))


def gather(tasks: Sequence[Callable[[], Any]]) -> list[Any]:
    """The results of the tasks. They start in order, so put the long ones first."""
    job, workers = _current.job, min(_current.threads, len(tasks))
    if job is None or workers <= 1:
        return [task() for task in tasks]
    share = _current.threads // workers
    queue = enumerate(tasks)
    results: dict[int, Any] = {}
    errors: list[BaseException] = []

    def work() -> None:
        try:
            with running(job, share):
                for index, task in queue:
                    if job.cancelled:
                        raise Cancelled
                    results[index] = task()
        except BaseException as error:
            errors.append(error)
            job.cancel()

    helpers = []
    try:
        for _ in range(workers - 1):
            helpers.append(threading.Thread(target=work, name="sage_kedlaya"))
            try:
                helpers[-1].start()
            except RuntimeError:  # No more threads are to be had; this one takes their tasks.
                break
        work()
        _join(helpers)
    except BaseException:
        job.cancel()
        _join(helpers)
        raise
    try:
        if errors:
            raise min(errors, key=lambda error: isinstance(error, Cancelled))
        return [results[index] for index in range(len(tasks))]
    finally:
        # The traceback refers to this frame, and the cycle would keep large matrices alive.
        errors.clear()
        results.clear()


def _join(threads: list[threading.Thread]) -> None:
    for thread in threads:
        while thread.is_alive():
            thread.join(_WAKE_SECONDS)
