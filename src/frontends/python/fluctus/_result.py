"""What a solve gives."""
import json
import math
import os
from functools import cached_property
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._case import Path

Array = NDArray[np.float64]
VISCOUS_COLUMNS = ("cf_x", "cf_y", "cf_z", "y_plus", "heat_flux", "temperature")


class Step(NamedTuple):
    """A row of history.csv. Cycle 0 is the state before the first."""
    cycle: int
    phase: str
    seconds: float
    work: float
    residual_drop: float
    cl: float
    cd: float
    cm: float
    supersonic_points: int


class Derivatives(TypedDict):
    """Of one output. Where a lift was the target the angle follows it, and `cl` is the derivative by that target."""
    alpha: float  # per degree
    mach: float
    cl: float
    points: Array  # by each point's coordinates, with all others held
    converged: bool
    residual_drop: float
    iterations: int
    seconds: float


class Result:
    """One solve, converged or not. `summary` is all of summary.json, and `fields` all of solution.exo's."""

    def __init__(self, solver: _core.Solver, result: _core.Result) -> None:
        self._solver = solver
        self._result = result
        self.summary: dict[str, Any] = json.loads(solver.summary(result))
        self.converged: bool = self.summary["converged"]
        self.status: str = self.summary["status"]
        self.message: str = self.summary["message"]
        self.cycles: int = self.summary["cycles"]
        self.warnings: list[str] = self.summary["warnings"]
        self.notes = solver.take_notes()
        self.mach, self.alpha, self.cl, self.cd, self.cm, self.residual_drop = map(
            self._number, ("mach", "alpha", "cl", "cd", "cm", "residual_drop"))
        self.fields = result.fields()
        for values in self.fields.values():
            values.flags.writeable = False  # they are what `save` writes

    def _number(self, key: str) -> float:
        return math.nan if self.summary[key] is None else float(self.summary[key])

    def __repr__(self) -> str:
        return (f"<Result {self.status}: Mach {self.mach:g}, alpha {self.alpha:g}, "
                f"CL {self.cl:.6f}, CD {self.cd:.6f}, CM {self.cm:.6f}>")

    def field(self, name: str) -> Array:
        """One value for each point."""
        if name not in self.fields:
            raise _core.InputError(f"the result has no field {name!r}\nit has {', '.join(self.fields)}")
        return self.fields[name]

    @cached_property
    def points(self) -> Array:
        """A row of 2 or 3 coordinates for each node."""
        return self._solver.points()

    @cached_property
    def history(self) -> dict[str, NDArray[Any]]:
        """By the fields of a Step."""
        rows = self._result.history()
        return {name: np.array([row[k] for row in rows]) for k, name in enumerate(Step._fields)}

    @cached_property
    def surface(self) -> dict[str, NDArray[Any]]:
        """The columns of surface.csv, and `node`, each row's place among the points."""
        walls = self._solver.walls()
        nodes = np.concatenate([np.empty(0, np.int32), *(wall for _, wall in walls)])
        table: dict[str, NDArray[Any]] = {"boundary": np.array([name for name, wall in walls for _ in wall], dtype=str)}
        for axis, name in enumerate("xyz"):
            table[name] = self.points[nodes, axis] if axis < self.points.shape[1] else np.zeros(len(nodes))
        for name in ("cp", "mach") * ("cp" in self.fields) + VISCOUS_COLUMNS * ("cf_x" in self.fields):
            table[name] = self.fields[name][nodes] if name in self.fields else np.zeros(len(nodes))
        return table | {"node": nodes}

    def save(self, folder: Path) -> None:
        """Writes the files of `fluctus run`."""
        self._solver.save(self._result, os.fsencode(folder))
