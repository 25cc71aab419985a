"""Adjoint gradients against central differences of whole solves."""
import sys
import unittest
from typing import Any

import numpy as np

from program import BUILD, PROGRAM, SANITIZED, SOURCE, ProgramTest

if SANITIZED or not (BUILD / "python/fluctus").is_dir():
    sys.exit(77)
sys.path.insert(0, str(BUILD / "python"))
import fluctus  # noqa: E402

OUTPUTS = ("cl", "cd", "cm")
AIRFOIL: dict[str, Any] = {"mach": 0.78, "alpha": 1.25, "size": "48x12"}
WING: dict[str, Any] = {"mach": 0.8, "alpha": 2, "size": "16x6x5"}
MPI = ("mpirun", "--allow-run-as-root", "--oversubscribe", "-n", 3)


class Derivatives(unittest.TestCase):
    def check(self, source: str, digits: float = 1e-4, **options: Any) -> None:
        solver = fluctus.Solver(source, tol=1e-10, threads=1, **options)
        flow = solver.solve()
        points = solver.points
        wall = points[flow.surface["node"]]
        chord = np.ptp(wall[:, 0])
        nearness = np.exp(-8 * (((points - wall[len(wall) // 3]) / chord) ** 2).sum(axis=1))
        bump = chord * nearness[:, None] * (0.3, 1, 0.6)[:points.shape[1]]
        if options.get("axisymmetric"):
            bump *= points[:, 1:]  # the axis stays
        points = points + 1e-3 * bump  # a generated mesh has exact ties, where the forces have no derivative
        solver.move(points)
        self.assertTrue(solver.solve().converged)
        found = solver.gradient()
        self.assertTrue(all(gradient["converged"] for gradient in found.values()))

        def forces(mach: float = 0, alpha: float = 0, shift: float = 0) -> Any:
            solver.move(points + shift * bump)
            result = solver.solve(mach=flow.mach + mach, alpha=flow.alpha + alpha)
            return np.array([result.cl, result.cd, result.cm])

        slopes = {"mach": (1e-5, [found[name]["mach"] for name in OUTPUTS]),
                  "shift": (1e-6, [(found[name]["points"] * bump).sum() for name in OUTPUTS])}
        if not options.get("axisymmetric"):
            slopes["alpha"] = (1e-4, [found[name]["alpha"] for name in OUTPUTS])
        for variable, (step, exact) in slopes.items():
            differences = (forces(**{variable: step}) - forces(**{variable: -step})) / (2 * step)
            np.testing.assert_allclose(exact, differences, rtol=digits, atol=0.1 * digits * abs(differences).max(),
                                       err_msg=variable)

    def test_quads_with_a_near_vortex(self) -> None:
        self.check("naca2412", farfield=8, **AIRFOIL)

    def test_slow_flow_on_hybrid_cells(self) -> None:
        self.check("naca2412", 1e-3, mach=0.1, alpha=3, size="48x12", cells="hybrid")

    def test_an_edge_scheme_and_a_published_one_on_triangles(self) -> None:
        self.check("naca2412", scheme="jst", cells="tri", **AIRFOIL)
        self.check("naca2412", scheme="lda", cells="tri", **(AIRFOIL | {"mach": 0.5}))

    def test_a_heated_laminar_wall(self) -> None:
        self.check("naca2412", 1e-3, mach=0.5, alpha=1, size="48x20", reynolds=2000, turbulence="none",
                   bc={"airfoil": {"type": "wall", "temperature": "1.1+0.1*x"}})

    def test_turbulence(self) -> None:
        self.check("naca2412", 1e-3, mach=0.6, alpha=1, size="48x32", reynolds=1e6)

    def test_a_wing_whose_plane_of_symmetry_bends(self) -> None:
        for cells in ("quad", "hybrid"):
            self.check("wing", cells=cells, **WING)

    def test_a_body_of_revolution(self) -> None:
        self.check("cone", mach=2, axisymmetric=True, size="20x14")

    def test_a_fixed_lift(self) -> None:
        solver = fluctus.Solver("naca2412", mach=0.7, cl=0.5, size="48x12", tol=1e-10, threads=1)
        solver.solve()
        found = solver.gradient("cd")["cd"]
        by_mach = (solver.solve(mach=0.701).cd - solver.solve(mach=0.699).cd) / 0.002
        by_lift = (solver.solve(mach=0.7, cl=0.502).cd - solver.solve(cl=0.498).cd) / 0.004
        np.testing.assert_allclose([found["mach"], found["cl"]], [by_mach, by_lift], rtol=0.01)

    def test_what_cannot_be_differentiated_is_refused(self) -> None:
        solver = fluctus.Solver("naca0012", **AIRFOIL)
        self.assertRaisesRegex(fluctus.InputError, "solve one first", solver.gradient)
        solver.solve()
        self.assertRaisesRegex(fluctus.InputError, "among cl, cd and cm", solver.gradient, "lift")
        self.assertRaisesRegex(fluctus.InputError, "fold the cell", solver.move, solver.points * (1, -1))


class Command(ProgramTest):
    def by_points(self, *command: object) -> Any:
        self.call(*command, "--of", "cd", "--tol", 1e-10, "-o", "out")
        names = self.exodus("out/solution.exo", "name_nod_var")
        self.assertEqual(list(self.json("out/gradient.json")), ["cd"])
        return np.array([self.exodus("out/solution.exo", f"vals_nod_var{names.index(name) + 1}")[-1]
                         for name in ("dcd_dx", "dcd_dy")])

    def test_threads_and_ranks_give_the_same(self) -> None:
        for case in (("naca2412", "--mach", 0.7, "--size", "96x40", "--reynolds", 1e6),
                     (SOURCE / "inputs/cascade.toml", "--size", "48x16")):
            case = (PROGRAM, "gradient", *case)
            alone = self.by_points(*case, "--threads", 1)
            for other in (self.by_points(*case, "--threads", 2), self.by_points(*MPI, *case)):
                np.testing.assert_allclose(other, alone, atol=1e-5 * abs(alone).max())

    def test_a_shift_of_the_whole_mesh_changes_no_drag(self) -> None:
        slopes = self.by_points(PROGRAM, "gradient", "naca2412", "--mach", 0.75, "--size", "48x12", "--farfield", 5)
        self.assertLess(abs(slopes.sum(axis=1)).max(), 1e-6 * abs(slopes).sum())
        self.assertIn("Sensitivity of CD", (self.folder / "out/report.html").read_text())


if __name__ == "__main__":
    unittest.main()
