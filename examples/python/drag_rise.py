"""Finds the Mach number at which an airfoil's drag begins to rise steeply, at a fixed lift."""
import sys

import fluctus

STEP = 0.01
STEEP = 0.1  # the usual definition of drag divergence: dCD/dM


def main(airfoil: str = "naca2412") -> None:
    solver = fluctus.Solver(airfoil, mach=0.6, cl=0.5, tol=1e-6)
    last = solver.solve()
    while last.converged and last.mach < 0.95:
        result = solver.solve(mach=last.mach + STEP)
        print(f"Mach {result.mach:.2f}: CD {result.cd:.5f} at {result.alpha:.2f} degrees")
        if result.cd - last.cd > STEEP * STEP:
            print(f"the drag diverges near Mach {last.mach + STEP / 2:.3f}")
            return
        last = result
    sys.exit(last.message or "the drag does not diverge")


if __name__ == "__main__":
    main(*sys.argv[1:])
