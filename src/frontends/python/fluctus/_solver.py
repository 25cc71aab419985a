"""The calls that solve. They release the GIL, write no files, and print nothing."""
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._case import Path, make_case
from ._mesh import Mesh, packed
from ._result import Array, Derivatives, Result, Step

OnStep = Callable[[Step], bool | None]


class Solver:
    """Keeps its mesh, levels and flow, so that each solve starts from the one before.

    `source` is what `fluctus run` takes, or a Mesh. The keywords are the flags of that command, as in `max_cycles=50`;
    `bc` maps boundaries to types, and `set` maps any keys of the case file to values.
    """

    def __init__(self, source: Path | Mesh, **options: Any) -> None:
        if isinstance(source, Mesh):
            self._solver = _core.Solver(make_case(None, options), packed(source))
        else:
            self._solver = _core.Solver(make_case(source, options), None)

    def solve(self, *, mach: float | None = None, alpha: float | None = None, cl: float | None = None,
              on_step: OnStep | None = None) -> Result:
        """What is left out stays as it was. `on_step` hears of each Step, and stops the solve by returning False."""
        def follow(row: Any) -> bool:
            answer = on_step(Step(*row)) if on_step else None
            return answer is None or bool(answer)

        return Result(self._solver, self._solver.solve(mach, alpha, cl, follow))

    def gradient(self, of: str | Iterable[str] = "cl,cd,cm") -> dict[str, Derivatives]:
        """The derivatives of cl, cd or cm at the last solve."""
        return self._solver.gradient([name.strip().lower() for name in (of.split(",") if isinstance(of, str) else of)])

    @property
    def points(self) -> Array:
        return self._solver.points()

    def move(self, points: ArrayLike) -> None:
        """Gives the mesh other points, and keeps the flow. Earlier results keep the mesh that they had."""
        rows = np.asarray(points, dtype=np.float64)
        if rows.shape != self.points.shape:
            raise _core.InputError(f"the points must have the shape {self.points.shape}, not {rows.shape}")
        before, self._solver = self._solver, self._solver.moved(rows)
        before.release()

    def reset(self) -> None:
        """The next solve starts from the initial state."""
        self._solver.reset()

    def release(self) -> None:
        """Frees the levels and the flow. Results can still be saved, and a further solve starts anew."""
        self._solver.release()


def run(source: Path | Mesh, *, on_step: OnStep | None = None, **options: Any) -> Result:
    """Solves one flow; the arguments are those of Solver."""
    solver = Solver(source, **options)
    result = solver.solve(on_step=on_step)
    solver.release()
    return result


def gradient(source: Path | Mesh, *, of: str | Iterable[str] = "cl,cd,cm", **options: Any) -> dict[str, Derivatives]:
    """Solves one flow, and differentiates it. Raises Error if the flow does not converge."""
    solver = Solver(source, **options)
    result = solver.solve()
    if not result.converged:
        raise _core.Error(f"the flow has not converged: {result.message}")
    return solver.gradient(of)


def sweep_of(values: ArrayLike | None, name: str) -> list[float | None]:
    if values is None:
        return [None]
    numbers = np.atleast_1d(values)
    if numbers.ndim != 1 or numbers.size == 0 or not np.issubdtype(numbers.dtype, np.number):
        raise _core.InputError(f"{name} must be a number or a list of numbers, not {values!r}")
    return [float(number) for number in numbers]


def polar(source: Path | Mesh, *, mach: ArrayLike | None = None, alpha: ArrayLike | None = None,
          **options: Any) -> list[Result]:
    """Sweeps the angles once for each Mach number or, with one angle or with `cl`, the Mach numbers.

    Within a sweep each point starts from the one before, and is tried again from the free stream if that fails.
    """
    machs, angles = sweep_of(mach, "mach"), sweep_of(alpha, "alpha")
    if options.get("cl") is not None and alpha is not None:
        raise _core.InputError("a lift to reach sets the angle\ngive alpha or cl, not both")
    # The slowest decides whether the far field has a vortex, which a supersonic point then goes without.
    solver = Solver(source, mach=min(machs, key=lambda number: number or 0), alpha=angles[0], **options)
    results: list[Result] = []
    for speed in machs:
        for place, angle in enumerate(angles):
            is_warm = bool(results) and results[-1].converged and (place > 0 or len(angles) == 1)
            if results and not is_warm:
                solver.reset()
            result = solver.solve(mach=speed, alpha=angle)
            if is_warm and result.status in ("stalled", "diverged"):
                solver.reset()
                result = solver.solve(alpha=angle)
            results.append(result)
    solver.release()
    return results
