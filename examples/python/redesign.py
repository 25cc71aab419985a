"""Designs the shock off an airfoil at a fixed lift and area, with SciPy's optimiser and Fluctus's gradients.

    python3 redesign.py [AIRFOIL [SIZE [ITERATIONS]]]
"""
import sys
from math import comb

import fluctus
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]
MODES = 6
UNIT = 0.01  # of a variable, in chords
COUNT = 1e-4


def modes_of(points: Array, wall: Array) -> Array:
    """For each mode, how far each point moves up: CST bumps on one side, which fade away from the wall."""
    nearest = np.array([np.argmin(((wall - point) ** 2).sum(axis=1)) for point in points])
    x = np.clip(points[:, 0], 0, 1)
    fade = np.exp(-((points - wall[nearest]) ** 2).sum(axis=1) / 0.1)
    is_upper = nearest <= np.argmin(wall[:, 0])
    bumps = [np.sqrt(x) * (1 - x) * comb(MODES - 1, k) * x**k * (1 - x) ** (MODES - 1 - k) for k in range(MODES)]
    return UNIT * np.array([fade * side * bump for side in (is_upper, ~is_upper) for bump in bumps])


def main(airfoil: str = "naca0012", size: str = "160x32", iterations: str = "15") -> None:
    solver = fluctus.Solver(airfoil, mach=0.75, cl=0.4, size=size)
    first = solver.solve()
    points, nodes = solver.points, first.surface["node"]
    modes = modes_of(points, points[nodes])
    x = points[nodes, 0]
    area_slopes = modes[:, nodes] @ (np.roll(x, 1) - np.roll(x, -1)) / (2 * UNIT)

    def drag(variables: Array) -> tuple[float, Array]:
        solver.move(points + np.outer(variables @ modes, (0, 1)))
        result = solver.solve()
        print(f"CD {result.cd:.6f} at {result.alpha:.3f} degrees")
        return result.cd / (10 * COUNT), modes @ solver.gradient("cd")["cd"]["points"][:, 1] / (10 * COUNT)

    print(f"CD {first.cd:.6f} at first")
    best = minimize(drag, np.zeros(len(modes)), jac=True, method="SLSQP", bounds=[(-5, 5)] * len(modes),
                    constraints={"type": "ineq", "fun": lambda v: area_slopes @ v, "jac": lambda v: area_slopes},
                    options={"maxiter": int(iterations)})
    print(f"CD {best.fun * 10 * COUNT:.6f} at best")


if __name__ == "__main__":
    main(*sys.argv[1:])
