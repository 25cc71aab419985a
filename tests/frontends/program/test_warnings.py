"""What a run says beside its forces: warnings, forces by wall, and one run's files in a folder."""
import json
import unittest
from typing import Any

from program import SUBSONIC, ProgramTest

QUICK = ("--threads", 1, "--tol", 1e-5)


class Warnings(ProgramTest):
    def test_an_ordinary_case_has_none(self) -> None:
        for flow in (("--mach", 0.8, "--alpha", 1.25), ("--mach", 0.15, "--alpha", 10), ("--mach", 2, "--alpha", 5)):
            self.assertEqual(self.solve("naca0012", *flow, *QUICK)["warnings"], [], flow)

    def test_each_doubt_reaches_the_console_the_summary_and_the_page(self) -> None:
        airfoil = ("naca0012", "--mach", 0.5, "--alpha", 2)
        cases = {"reference length": (*airfoil, "--set", "reference.length=0.01"),
                 "reference area": (*airfoil, "--set", "reference.area=50"),
                 "suction peak": ("naca0012", "--mach", 0.1, "--alpha", 18),
                 "separate at the shock": ("naca0012", "--mach", 0.75, "--alpha", 5),
                 "blunt rear": ("cylinder", "--size", "96x32", "--mach", 0.2),
                 "far field is only": (*airfoil, "--farfield", 3),
                 "farfield.vortex": (*airfoil, "--farfield", 15, "--set", "farfield.vortex=false"),
                 "all error": (*airfoil, "--size", "32x8"),
                 "front of the body": ("naca0012", "--mach", 0.8, "--size", "32x8")}
        for words, case in cases.items():
            with self.subTest(words):
                self.assertRegex(self.fluctus("run", *case, *QUICK, "-o", "out").stderr, f"(?s)^warning: .*{words}")
                self.assertIn(words, " ".join(self.json("out/summary.json")["warnings"]))
                self.assertIn(words.encode(), self.files()["report.html"])

    def test_a_polar_tells_each_kind_once(self) -> None:
        said = self.fluctus("polar", "naca0012", "--mach", 0.1, "--alpha", "10:18:4", *QUICK).stderr
        self.assertEqual(said.count("separate"), 1)
        self.assertIn("14 degrees (and at 1 later point)", said)


class Walls(ProgramTest):
    def test_the_forces_are_those_of_the_walls_that_count(self) -> None:
        vortex = ("supersonic_vortex", "--mach", 0.3, "--alpha=-45", *QUICK)
        both = self.solve(*vortex)
        for key in ("cl", "cd", "cm"):
            self.assertAlmostEqual(sum(wall[key] for wall in both["forces"].values()), both[key], places=12)
        inner = self.solve(*vortex, "--set", "boundaries.outer_wall.forces=false")
        self.assertAlmostEqual(inner["cl"], both["forces"]["inner_wall"]["cl"], places=12)

    def test_an_su2_case_runs_as_it_is(self) -> None:
        self.fluctus("mesh", "naca0012", "--size", "64x16", "-o", "foil.su2")
        names = self.json_of("info", "foil.su2")["boundaries"]
        (self.folder / "foil.cfg").write_text("SOLVER= EULER\nMACH_NUMBER= 0.5\nAOA= 1.5\nREF_AREA= 0\n"
                                              "MESH_FILENAME= foil.su2\n"
                                              "MARKER_EULER= ({})\nMARKER_FAR= ({})\n".format(*names))
        with open(self.folder / "foil.su2", "a") as mesh:
            mesh.write("AOA_OFFSET= 0.5\n")
        theirs = self.solve("foil.cfg", "--threads", 1)
        self.assertAlmostEqual(theirs["reference"]["area"], 1, delta=0.002)
        ours = self.solve(*SUBSONIC, "--set", "farfield.vortex=false", out="ours")
        self.assertAlmostEqual(theirs["cl"] * theirs["reference"]["area"], ours["cl"], places=6)
        self.assertEqual(self.solve("out/case.toml", out="again")["cl"], theirs["cl"])

    def json_of(self, *words: str) -> Any:
        return json.loads(self.fluctus(*words, "--json").stdout)


class OneFolder(ProgramTest):
    def test_never_holds_a_mix_of_two_commands(self) -> None:
        commands = {"summary.json": ("run",), "polar.csv": ("polar", "--solutions"),
                    "compare.json": ("compare", "--solvers", "w")}
        alone = {}
        for name, command in commands.items():
            self.fluctus(*command, *SUBSONIC, "-o", name)
            alone[name] = set(self.files(name))
        for name in (*commands, "polar.csv", "summary.json"):
            self.fluctus(*commands[name], *SUBSONIC)
            self.assertEqual(set(self.files("results/naca0012")), alone[name])

    def test_keeps_the_user_s_own_files_and_a_start(self) -> None:
        (self.folder / "polar.csv").write_text("measured")
        self.fluctus("run", *SUBSONIC, "-o", ".")
        self.assertEqual((self.folder / "polar.csv").read_text(), "measured")
        self.fluctus("compare", *SUBSONIC, "--solvers", "w", "--restart", "solution.exo", "-o", ".")
        self.assertTrue((self.folder / "solution.1.exo").exists())
        self.assertEqual((self.folder / "polar.csv").read_text(), "measured")


if __name__ == "__main__":
    unittest.main()
