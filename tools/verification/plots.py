"""The look of the pictures."""
from typing import Any

from matplotlib.figure import Figure

from common.fluctus import Run

Axes = Any  # matplotlib has no type annotations


def panels(rows: int, columns: int, height: float = 3.0, **sharing: bool) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(11, rows * height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def draw_history(axes: Axes, run: Run, label: str, **style: object) -> None:
    axes.semilogy(run.history("cycle"), run.history("residual_drop"), label=label, linewidth=1.2, **style)
    axes.set(xlabel="cycle", ylabel="residual drop")
