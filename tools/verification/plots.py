"""The look of the pictures."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from common.fluctus import Run
from verification.solution import Array, Solution, columns

Axes = Any  # matplotlib has no type annotations


def panels(rows: int, columns: int, height: float = 3.0, **sharing: bool) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(11, rows * height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def draw_history(axes: Axes, run: Run, label: str, **style: object) -> None:
    axes.semilogy(run.history("cycle"), run.history("residual_drop"), label=label, linewidth=1.2, **style)
    axes.set(xlabel="cycle", ylabel="residual drop")


def draw_contours(axes: Axes, solution: Solution, name: str, levels: Array, title: str,
                  window: tuple[float, float, float, float] | None = None) -> None:
    """Of a mesh with one type of cell."""
    cells = solution.first_block
    triangles = cells if cells.shape[1] == 3 else np.concatenate([cells[:, :3], cells[:, [0, 2, 3]]])
    axes.tricontour(solution.x, solution.y, triangles, solution[name], levels, colors="C0", linewidths=0.5,
                    linestyles="solid")
    axes.set(aspect="equal", xticks=[], yticks=[])
    axes.set_title(title, fontsize="medium")
    if window:
        axes.axis(window)


def draw_pressure(axes: Axes, run: Run, title: str) -> None:
    axes.plot(*columns(run, "surface.csv", "x", "cp"), ".-", linewidth=0.6, markersize=2)
    axes.set(xlabel="x", ylabel="Cp", ylim=(1.3, -1.7))
    axes.set_title(title, fontsize="medium")
