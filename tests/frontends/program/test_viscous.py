"""Viscous flow through every command and route, with its files, warnings and refusals."""
import unittest

from program import SUBSONIC, ProgramTest

FOIL = ("naca2412", "--size", "96x48", "--threads", "1")
TURBULENT = (*FOIL, "--mach", "0.7", "--reynolds", "6e6")
LIFTING = (*TURBULENT, "--alpha", "1")
LAMINAR = ("--turbulence", "none")


class Routes(ProgramTest):
    def test_all_reach_the_same_flow(self) -> None:
        cold = self.solve(*LIFTING, out="cold")
        self.solve("naca2412", "--size", "64x16", "--mach", 0.7, "--alpha", 1, out="inviscid")
        for route in (("--solver", "newton"), ("--solver", "newton", "--set", "newton.preconditioner=multigrid"),
                      ("--cycle", "v"), ("--threads", 2), ("--restart", "inviscid/solution.exo")):
            with self.subTest(route):
                other = self.solve(*LIFTING, *route)
                self.assertAlmostEqual(other["cd"], cold["cd"], places=7)
                self.assertEqual(other["newton_steps"] > 0, "newton" in route)
        self.assertLessEqual(self.solve(*LIFTING, "--restart", "cold/solution.exo")["cycles"], 1)
        self.assertEqual(self.solve("cold/case.toml")["cd"], cold["cd"])
        self.assertAlmostEqual(self.solve(*TURBULENT, "--cl", cold["cl"])["alpha"], 1, places=3)
        self.fluctus("polar", *TURBULENT, "--alpha", "0,1", "-o", "polar")
        self.assertAlmostEqual(float(self.table("polar/polar.csv")[1]["cd"]), cold["cd"], places=7)
        self.fluctus("compare", *LIFTING, "--solvers", "single,w", "-o", "compare")
        self.assertAlmostEqual(self.json("compare/compare.json")["runs"][0]["cd"], cold["cd"], places=7)


class Output(ProgramTest):
    def test_the_drag_is_split_and_the_wall_is_listed(self) -> None:
        summary = self.solve(*LIFTING)
        self.assertEqual((summary["warnings"], summary["reynolds"]), ([], 6e6))
        self.assertAlmostEqual(summary["cd_pressure"] + summary["cd_friction"], summary["forces"]["airfoil"]["cd"])
        rows = [{key: float(row[key]) for key in row if key != "boundary"} for row in self.table("out/surface.csv")]
        friction = sum(0.5 * (a["cf_x"] + b["cf_x"]) * abs(complex(a["x"] - b["x"], a["y"] - b["y"]))
                       for a, b in zip(rows, rows[1:]))
        self.assertAlmostEqual(friction, summary["cd_friction"], delta=0.01 * friction)
        self.assertEqual(max(row["y_plus"] for row in rows), summary["y_plus_max"])
        self.assertLess(summary["y_plus_max"], 2)
        self.assertLessEqual({"temperature", "wall_distance", "nu_tilde", "eddy_viscosity"},
                             set(self.exodus("out/solution.exo", "name_nod_var")))

    def test_a_cylinder_separates_where_it_is_known_to(self) -> None:
        """At a Reynolds number of 40, Dennis and Chang found CD 1.52 and separation 53.8 degrees from the rear."""
        summary = self.solve("cylinder", "--size", "128x64", "--mach", 0.1, "--reynolds", 40, *LAMINAR)
        self.assertAlmostEqual(summary["cd"], 1.52, delta=0.03)
        places = [point["x"] for point in summary["separation"] if point["kind"] == "separation"]
        self.assertEqual(len(places), 2)
        for x in places:
            self.assertAlmostEqual(x, 0.295, delta=0.007)

    def test_the_page_has_friction_profiles_and_measurements(self) -> None:
        (self.folder / "taps.csv").write_text("x/c;Cp\n0,5;-0,4321\n")
        self.solve(*LIFTING, "--tol", 1e-3, "--measured-cp", "taps.csv")
        for words in ("Friction on the wall", "In wall units", "Measured", "-0.4321"):
            self.assertIn(words.encode(), self.files()["report.html"])

    def test_a_slip_wall_has_no_friction(self) -> None:
        forces = self.solve("supersonic_vortex", "--mach", 0.3, "--alpha=-45", "--reynolds", 200, *LAMINAR,
                            "--bc", "outer_wall=slip_wall")["forces"]
        self.assertEqual(len(forces), 2)
        for row in self.table("out/surface.csv"):
            self.assertEqual(float(row["mach"]) > 0, row["boundary"] == "outer_wall")


class Doubts(ProgramTest):
    def test_a_coarse_layer_and_a_stall_are_told(self) -> None:
        self.fluctus("mesh", "naca0012", "--size", "96x40", "--reynolds", 1e5, "-o", "coarse.exo")
        cases = {"y+ is above": ("coarse.exo", "--mach", 0.3, "--reynolds", 5e6),
                 "looks stalled": (*FOIL, "--mach", 0.2, "--reynolds", 1e6, "--alpha", 22)}
        for words, case in cases.items():
            summary = self.solve(*case, "--tol", 1e-4, "--max-cycles", 60, "--solver", "multigrid", codes=(0, 3))
            self.assertIn(words, " ".join(summary["warnings"]))

    def test_impossible_cases_are_refused_with_the_cause(self) -> None:
        cases = {"reynolds": ("--reynolds", 0),
                 "no-slip wall": ("--reynolds", 1e6, "--bc", "airfoil=slip_wall"),
                 "cannot feel": ("--set", "boundaries.airfoil.temperature=1.2"),
                 "implicit smoother": ("--reynolds", 1e6, "--smoother", "explicit"),
                 "absent.csv": ("--measured-cp", "absent.csv")}
        for cause, words in cases.items():
            self.assertIn(cause, self.fluctus("run", *SUBSONIC, *words, codes=(2,)).stderr)


if __name__ == "__main__":
    unittest.main()
