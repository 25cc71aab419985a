"""Ranks that each read a slice of an Exodus file give what one process gives."""
import shutil
import unittest
from typing import Any

import netCDF4
from program import MPIRUN, PROGRAM, SOURCE, ProgramTest

FLOW = ("--mach", "0.6", "--alpha", "2", "--threads", "1")
WING = (SOURCE / "inputs/onera_m6.toml", "--size", "32x10x12", "--cells", "hybrid")


class Slices(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.fluctus("mesh", "naca0012", "--size", "96x32", "--cells", "hybrid", "-o", "mesh.exo")

    def on(self, ranks: int, *words: object, **options: Any) -> str:
        done = self.call(*MPIRUN, "-n", ranks, PROGRAM, *words, timeout=600, **options)
        return done.stdout + done.stderr

    def expect_same_file(self, ours: str, theirs: str) -> None:
        with netCDF4.Dataset(self.folder / ours) as a, netCDF4.Dataset(self.folder / theirs) as b:
            self.assertEqual(sorted(a.variables), sorted(b.variables))
            for name in set(a.variables) - {"qa_records", "time_whole", "vals_glo_var"}:
                if name.startswith("vals_"):
                    self.assertLess(abs(a[name][-1] - b[name][-1]).max(), 1e-6 * (1 + abs(b[name][-1]).max()), name)
                else:
                    self.assertEqual(a[name][:].tolist(), b[name][:].tolist(), name)

    def expect_as_alone(self, ranks: int, *words: object) -> Any:
        alone = self.solve("mesh.exo", *FLOW, "--tol", 1e-10, *words, out="alone")
        self.assertIn("from slices", self.on(ranks, "run", "mesh.exo", *FLOW, "--tol", 1e-10, *words, "-o", "out"))
        summary = self.json("out/summary.json")
        self.assertEqual(sorted(self.files()), sorted(self.files("alone")))
        self.assertEqual(summary["nodes"], alone["nodes"])
        self.assertLessEqual(summary["cycles"], 1.3 * alone["cycles"] + 2)
        self.expect_same_file("out/solution.exo", "alone/solution.exo")
        for ours, theirs in zip(self.table("out/surface.csv"), self.table("alone/surface.csv"), strict=True):
            self.assertEqual((ours["boundary"], ours["x"]), (theirs["boundary"], theirs["x"]))
            self.assertAlmostEqual(float(ours["cp"]), float(theirs["cp"]), 5)
        return summary

    def test_an_airfoil_with_data_of_its_own_and_faces_in_no_set(self) -> None:
        with netCDF4.Dataset(self.folder / "mesh.exo", "a") as file:
            nodes = len(file.dimensions["num_nodes"])
            file.createVariable("node_num_map", "i4", ("num_nodes",))[:] = range(3 * nodes, 0, -3)
            for name in ("elem_ss2", "side_ss2"):
                file[name][:5] = file[name][5]
        self.expect_as_alone(3, "--bc", "unassigned=farfield", "--snapshots", 4)
        self.assertGreater(len(self.exodus("out/solution.exo", "time_whole")), 2)
        self.assertIn("Mach number", (self.folder / "out/report.html").read_text())

    def test_a_wing_by_newton(self) -> None:
        self.fluctus("mesh", *WING, "-o", "mesh.exo")
        summary = self.expect_as_alone(3, "--solver", "newton", "--set", "newton.preconditioner=multigrid")
        self.assertAlmostEqual(summary["sections"][2]["cl"], self.json("alone/summary.json")["sections"][2]["cl"], 6)

    def test_turbulent_flow(self) -> None:
        self.fluctus("mesh", "naca0012", "--size", "64x40", "--set", "flow.reynolds=3e6", "-o", "mesh.exo")
        self.expect_as_alone(2, "--reynolds", 3e6, "--solver", "multigrid", "--no-report")

    def test_restarts_from_the_same_mesh_and_from_another(self) -> None:
        first = self.solve("mesh.exo", *FLOW, "--tol", 1e-4)
        self.on(2, "run", "out/solution.exo", *FLOW, "--tol", 1e-4, "--restart", "out/solution.exo", "-o", "out")
        self.assertAlmostEqual(self.json("out/summary.json")["residual_drop"] / first["residual_drop"], 1, 6)
        self.solve("naca0012", "--size", "48x12", *FLOW, out="coarse")
        start = ("mesh.exo", *FLOW, "--restart", "coarse/solution.exo", "--max-cycles", 0, "--no-report")
        alone = self.solve(*start, out="alone", codes=(3,))
        self.assertIn("interpolated", self.on(2, "run", *start, "-o", "out", codes=(3,)))
        self.assertAlmostEqual(self.json("out/summary.json")["cl"], alone["cl"], 9)

    def test_a_polar(self) -> None:
        sweep = ("polar", "mesh.exo", "--mach", 0.5, "--alpha", "0,1,2", "--solutions", "--tol", 1e-10, "--threads", 1)
        self.fluctus(*sweep, "-o", "alone")
        self.on(2, *sweep, "-o", "out")
        self.expect_same_file("out/point-003.exo", "alone/point-003.exo")

    def test_a_faulty_mesh_gets_the_message_of_one_process(self) -> None:
        shutil.copy(self.folder / "mesh.exo", self.folder / "sound.exo")
        for name, place, value in (("connect1", (-1, 0), 99999), ("coordx", 2000, 1e3), ("side_ss1", 3, 9)):
            with self.subTest(name):
                shutil.copy(self.folder / "sound.exo", self.folder / "mesh.exo")
                with netCDF4.Dataset(self.folder / "mesh.exo", "a") as file:
                    file[name][place] = value
                message = self.fluctus("run", "mesh.exo", *FLOW, codes=(2,)).stderr
                self.assertEqual(self.on(3, "run", "mesh.exo", *FLOW, codes=(2,)).count(message), 1, message)

    def test_periodic_boundaries_leave_the_mesh_to_one_rank(self) -> None:
        self.fluctus("mesh", "box", "--size", "30x30", "-o", "mesh.exo")
        sides = ("left=inlet", "right=outlet", "top=periodic", "bottom=periodic")
        text = self.on(2, "run", "mesh.exo", *FLOW, *(word for side in sides for word in ("--bc", side)))
        self.assertIn("rank 0 reads the whole mesh, since it has periodic boundaries", text)


if __name__ == "__main__":
    unittest.main()
