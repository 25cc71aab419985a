"""`fluctus optimize` on small meshes, and the script that drives SciPy."""
import os
import signal
import subprocess
import sys
import unittest

from program import BUILD, PROGRAM, SANITIZED, SOURCE, ProgramTest

AIRFOIL = ("naca0012", "--size", "64x16", "--mach", 0.76, "--cl", 0.4, "--threads", 1, "-o", "out")


class Optimize(ProgramTest):
    def column(self, name: str) -> list[float]:
        return [float(row[name]) for row in self.table("out/design.csv")]

    def test_a_shock_goes_and_the_constraints_hold(self) -> None:
        self.fluctus("optimize", *AIRFOIL, "--constraint", "cm >= -0.03", "--constraint", "area>=initial",
                     "--constraint", "thickness(0.7)>=0.07", "--max-iterations", 12, codes=(0, 3))
        best = self.json("out/summary.json")
        self.assertLess(best["cd"], 0.3 * self.column("cd")[0])
        self.assertAlmostEqual(best["cl"], 0.4, 4)
        self.assertGreater(best["cm"], -0.031)
        self.assertGreater(min(a for a, fit in zip(self.column("area"), self.column("feasible")) if fit),
                           0.999 * self.column("area")[0])
        self.assertIn("Before and after", (self.folder / "out/report.html").read_text())
        again = self.solve("out/optimized.exo", "--mach", 0.76, "--cl", 0.4, out="mesh")
        self.assertAlmostEqual(again["cd"], best["cd"], 6)
        again = self.solve("out/optimized.dat", *AIRFOIL[1:-2], out="section")
        self.assertAlmostEqual(again["cd"], best["cd"], delta=0.2 * self.column("cd")[0])

    def test_two_flights_on_a_users_mesh_under_mpi(self) -> None:
        self.fluctus("mesh", "naca0012", "--size", "64x16", "--cells", "tri", "-o", "own.su2")
        self.call("mpirun", "--allow-run-as-root", "--oversubscribe", "-n", 2, PROGRAM, "optimize", "own.su2",
                  "--design-mach", "0.74,0.78", "--design-cl", "0.4,0.3", "--weights", "1,3", "--max-iterations", 3,
                  "-o", "out", codes=(3,))
        self.assertAlmostEqual(self.column("objective")[0], 0.25 * self.column("cd")[0] + 0.75 * self.column("cd_2")[0])
        self.assertLess(min(self.column("objective")), 0.7 * self.column("objective")[0])

    def test_a_wing_keeps_its_volume(self) -> None:
        self.fluctus("optimize", "wing", "--size", "24x8x8", "--mach", 0.82, "--cl", 0.3, "--variables", "4,3",
                     "--constraint", "volume=initial", "--constraint", "thickness>=0.9*initial", "--max-iterations", 3,
                     "--threads", 1, "-o", "out", codes=(3,))
        self.assertLess(self.json("out/summary.json")["cd"], 0.95 * self.column("cd")[0])
        self.assertAlmostEqual(self.column("area")[-1] / self.column("area")[0], 1, 3)

    def test_an_interrupted_search_is_resumed(self) -> None:
        words = list(map(str, (PROGRAM, "optimize", *AIRFOIL, "--constraint", "area>=initial")))
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
            assert run.stdout
            next(line for line in run.stdout if line.split()[:1] == ["1"])
            run.send_signal(signal.SIGINT)
            self.assertIn("--resume", run.communicate()[1])
        self.assertEqual(run.returncode, 3)
        before = self.column("cd")
        self.call(*words, "--resume", "--max-iterations", 3, codes=(0, 3))
        self.assertEqual(self.column("cd")[:len(before)], before)
        self.assertLess(min(self.column("cd")), min(before))
        self.assertIn("other variables", self.call(*words, "--resume", "--variables", 5, codes=(2,)).stderr)

    def test_constraints_that_cannot_be_met_are_named(self) -> None:
        done = self.fluctus("optimize", *AIRFOIL, "--constraint", "thickness(0.3)>=0.13", "--constraint",
                            "thickness(0.3)<=0.11", "--max-iterations", 5, codes=(3,))
        self.assertRegex(done.stderr, r"thickness\(0.3\)[<>]=0.1. is not met")

    def test_bad_requests_are_refused(self) -> None:
        for words, cause in ((("--constraint", "cm"), "quotes"), (("--constraint", "lift>=1"), "none of"),
                             (("--constraint", "cl>=1"), "held at its target"), (("--resume",), "no search"),
                             (("--design-mach", "0.7,0.8", "--weights", "1,2,3"), "3 entries"),
                             (("--set", "design.walls=farfield"), "no wall")):
            self.assertIn(cause, self.fluctus("optimize", *AIRFOIL, *words, codes=(2,)).stderr)

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized module")
    def test_the_script_for_scipy(self) -> None:
        done = self.call(sys.executable, SOURCE / "examples/python/redesign.py", "naca0012", "64x16", 6,
                         env=os.environ | {"PYTHONPATH": str(BUILD / "python"), "OMP_NUM_THREADS": "1"})
        drags = [float(line.split()[1]) for line in done.stdout.splitlines()]
        self.assertLess(drags[-1], 0.5 * drags[0])


if __name__ == "__main__":
    unittest.main()
