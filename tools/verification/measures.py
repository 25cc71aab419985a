"""How the experiments put a number on accuracy, sharpness and convergence."""
import math
from collections.abc import Sequence

import numpy as np

from common.fluctus import Run, settling_index
from verification.solution import Array, Cells


def mean_size(values: Array) -> float:
    return float(abs(values).mean())


def rms(values: Array) -> float:
    return math.sqrt((values**2).mean())


def order(errors: Sequence[float]) -> str:
    """From the last two of a series of meshes, each with half the spacing of the one before."""
    return f"{math.log2(errors[-2] / errors[-1]):.2f}"


def points_inside(values: Array, one_side: float, other_side: float) -> int:
    """The nodes that lie between 10% and 90% of a jump."""
    share = (values - one_side) / (other_side - one_side)
    return int(((share > 0.1) & (share < 0.9)).sum())


def excess(values: Array, one_side: float, other_side: float) -> float:
    """How far the values leave the range of a jump, as a share of it."""
    share = (values - one_side) / (other_side - one_side)
    return float(max(0, share.max() - 1, -share.min()))


def wiggles(values: Array, cells: Cells) -> Array:
    """How far each node's value is from the mean of the cells round it."""
    means = np.repeat(values[cells].mean(axis=1), cells.shape[1])
    return np.array(values - np.bincount(cells.ravel(), means) / np.bincount(cells.ravel()))


def cycles_to_settle(run: Run, converged: Run, share: float) -> str:
    """From this cycle on, lift and drag stay within the share of their converged values, or half a drag count."""
    index = max(settling_index(run.history(name), final, max(share * abs(final), 5e-5))
                for name, final in (("cl", converged.cl), ("cd", converged.cd)))
    return str(index + 1) if index < run.cycles else f"**over {run.cycles}**"


def rate(run: Run) -> float:
    """The mean factor by which a cycle cuts the residual."""
    return float(run.residual_drop**(1 / max(run.cycles, 1)))
