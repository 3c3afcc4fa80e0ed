"""What the planner hands to a method."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """Choices that change the time and the memory, but not the result."""

    block: int = 1  # the most steps of RednA between two divisions
    jumps: bool = False  # whether the series takes square-root time in p
    largest_degree: int = 1  # see IntervalProducts


class Estimate(NamedTuple):
    work: float  # as the compiled code counts it, roughly in vector instructions
    seconds: float  # on one thread
    memory: float  # in bytes


class Task(NamedTuple):
    algorithm: str
    sums: int  # how many power sums are wanted, from s_1 on
    digits: int  # to how many p-adic digits
    tuning: Tuning
    estimate: Estimate
    threads: int


class Undecided(Exception):
    """The method could not prove an answer, and one with more digits must take over."""
