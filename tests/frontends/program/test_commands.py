"""The commands besides `run`."""
import json
import unittest

from program import CYCLES, SMALL, SUBSONIC, ProgramTest


class Compare(ProgramTest):
    def test_four_solvers_reach_one_answer(self) -> None:
        console = self.fluctus("compare", *SUBSONIC, "-o", "out").stdout
        runs = {run["label"]: run for run in self.json("out/compare.json")["runs"]}
        self.assertEqual(list(runs), ["single", "v", "w", "newton"])
        for label, run in runs.items():
            self.assertAlmostEqual(run["cl"], runs["w"]["cl"], 5)
            self.assertAlmostEqual(run["speed_up"], runs["single"]["seconds"]["solve"] / run["seconds"]["solve"])
            self.assertRegex(console, rf"(?m)^{label} +{len(run['levels'])} +{run['cycles']} .*{run['differs']}$")
        self.assertEqual(len(runs["single"]["levels"]), 1)
        self.assertGreater(len(runs["w"]["levels"]), 1)
        self.assertEqual(set(self.files()), {"case.toml", "compare.csv", "compare.json", "report.html"})

    def test_sizes_and_levels_and_the_written_case(self) -> None:
        self.fluctus("compare", *SUBSONIC, "--size", "48x12,64x16", "--levels", "1,2", "--tol", 1e-4,
                     "-o", "out")
        self.fluctus("compare", "out/case.toml", "-o", "again")
        first, again = ([(run["label"], len(run["levels"]), run["nodes"], run["cl"])
                         for run in self.json(f"{out}/compare.json")["runs"]] for out in ("out", "again"))
        self.assertEqual([run[:3] for run in first], [("single 48x12", 1, 624), ("2 levels 48x12", 2, 624),
                                                      ("single 64x16", 1, 1088), ("2 levels 64x16", 2, 1088)])
        self.assertEqual(first, again)


class Polar(ProgramTest):
    def test_up_and_down_meets_single_runs(self) -> None:
        self.fluctus("polar", *SMALL, "--mach", "0.4,0.5", "--alpha", "-2:2:2", "--up-and-down", "--solutions",
                     "-o", "p")
        rows = self.table("p/polar.csv")
        self.assertEqual(",".join(rows[0]), "mach,alpha,cl,cd,cm,converged,cycles")
        self.assertEqual([(row["mach"], row["alpha"], row["converged"]) for row in rows],
                         [(mach, alpha, "1") for mach in ("0.4", "0.5") for alpha in ("-2", "0", "2", "0", "-2")])
        self.assertAlmostEqual(float(rows[7]["cl"]), self.solve(*CYCLES)["cl"], 5)
        self.assertAlmostEqual(float(rows[9]["cl"]), float(rows[5]["cl"]), 5)
        self.assertEqual(self.exodus("p/point-008.exo", "vals_glo_var")[0][0], float(rows[7]["cl"]))
        self.assertNotIn("polar.partial.csv", self.files("p"))

    def test_a_sweep_may_cross_the_speed_of_sound(self) -> None:
        self.fluctus("polar", *SMALL, "--mach", "0.5,1.5", "--alpha", 2, "-o", "p")
        self.assertAlmostEqual(float(self.table("p/polar.csv")[1]["cl"]), self.solve(*CYCLES, "--mach", 1.5)["cl"], 5)

    def test_fixed_lift(self) -> None:
        self.fluctus("polar", *SMALL, "--mach", "0.3,0.5", "--cl", 0.3, "-o", "p")
        slow, fast = self.table("p/polar.csv")
        self.assertAlmostEqual(float(fast["cl"]), 0.3, 4)
        self.assertGreater(float(slow["alpha"]), float(fast["alpha"]))

    def test_failed_points_are_marked_and_the_sweep_goes_on(self) -> None:
        done = self.fluctus("polar", *SUBSONIC, "--alpha", "1,2,3", "--max-cycles", 2, "-o", "p", codes=(3,))
        self.assertIn("0 of 3 points converged", done.stderr)
        self.assertEqual([row["converged"] for row in self.table("p/polar.csv")], ["0"] * 3)

    def test_sweeps_that_cannot_be_run(self) -> None:
        for words in ((), ("--mach", "0,0.5"), ("--mach", "0.5", "--alpha", "0,1", "--cl", "1"), ("--alpha", "0:1:1")):
            self.fluctus("polar", *SMALL, *words, codes=(2,))
        self.assertEqual(self.files("."), {})


class Meshes(ProgramTest):
    def test_mesh_convert_and_info(self) -> None:
        self.fluctus("mesh", "box", "--size", "4x3", "--cells", "tri", "--set", "mesh.extent=0,2,0,3")
        self.fluctus("convert", "box.exo", "box.su2")
        info = json.loads(self.fluctus("info", "box.su2", "--json").stdout)
        self.assertEqual((info["dimension"], info["nodes"], info["cells"]["tri"]), (2, 20, 24))
        self.assertEqual(info["boundaries"], {"left": 3, "right": 3, "bottom": 4, "top": 4})
        self.assertAlmostEqual(info["volume"], 6)
        self.assertIn("least scaled Jacobian", self.fluctus("info", "box.exo").stdout)
        self.assertIn("the input itself", self.fluctus("convert", "box.exo", "./box.exo", codes=(2,)).stderr)
        self.assertIn(".su2", self.fluctus("convert", "box.exo", "box.stl", codes=(2,)).stderr)

    def test_a_solution_converts_with_its_fields(self) -> None:
        self.solve(*CYCLES, "--tol", 1e-2)
        self.fluctus("convert", "out/solution.exo", "flow.vtu")
        self.assertIn(b'Name="cp"', (self.folder / "flow.vtu").read_bytes())
        self.assertIn("mesh alone", self.fluctus("convert", "out/solution.exo", "flow.su2").stdout)


if __name__ == "__main__":
    unittest.main()
