"""A task, as ``KedlayaCurve.plan`` shows it."""

from dataclasses import dataclass

from ._model import Model, odd_degree_by_root
from ._planner import describe_memory, describe_time, paper_basis
from ._task import Task


@dataclass(frozen=True, repr=False)
class Plan:
    algorithm: str
    basis: str | None
    precision: int
    seconds: float
    memory: int

    def __repr__(self) -> str:
        basis = f" on basis {self.basis}" if self.basis else ""
        digits = f" to {self.precision} digit{'s' * (self.precision > 1)}" if self.precision else ""
        cost = f"{describe_time(self.seconds)} and {describe_memory(self.memory)}"
        return f"{self.algorithm!r}{basis}{digits}: about {cost}"


def public_plan(task: Task, model: Model) -> Plan:
    basis = "B2" if task.algorithm in ("residue", "denef_vercauteren") else None
    if task.algorithm == "harrison":
        basis = paper_basis(model.field.p, odd_degree_by_root(model).degree)
    return Plan(
        task.algorithm, basis, task.digits, task.estimate.seconds, int(task.estimate.memory)
    )
