"""Runs under mpirun give what one process gives, and end together."""
import os
import signal
import subprocess
import unittest
from typing import Any

from program import CYCLES, MPIRUN, PROGRAM, SMALL, SOURCE, SUBSONIC, ProgramTest

AIRFOIL = ("naca0012", "--size", "96x32", "--cells", "hybrid", "--mach", "0.8", "--alpha", "1.25", "--threads", "1")
WING = (str(SOURCE / "inputs/onera_m6.toml"), "--size", "32x10x12", "--mach", "0.5", "--threads", "1")


class Ranks(ProgramTest):
    def on(self, ranks: int, *words: object, **options: Any) -> "subprocess.CompletedProcess[str]":
        return self.call(*MPIRUN, "-n", ranks, PROGRAM, *words, timeout=600, **options)

    def solve_on(self, ranks: int, *words: object, out: str = "out", **options: Any) -> Any:
        text = self.on(ranks, "run", *words, "--no-report", "-o", out, **options).stdout
        self.assertEqual(text.count("results in"), 1)
        return self.json(f"{out}/summary.json")

    def expect_as_alone(self, counts: tuple[int, ...], *words: object) -> Any:
        alone = self.solve(*words, "--no-report", out="alone")
        for ranks in counts:
            with self.subTest(ranks=ranks, words=words):
                summary = self.solve_on(ranks, *words)
                self.assertEqual((summary["ranks"], summary["levels"]), (ranks, alone["levels"]))
                self.assertLessEqual(summary["cycles"], 1.25 * alone["cycles"] + 2)
                self.assertEqual(summary["newton_steps"] > 0, alone["newton_steps"] > 0)
                ours, theirs = (self.exodus(f"{out}/solution.exo", "vals_nod_var1")[-1] for out in ("out", "alone"))
                self.assertLess(max(abs(a - b) for a, b in zip(ours, theirs)), 1e-7)
        return summary

    def test_cycles(self) -> None:
        self.expect_as_alone((1, 2, 3), *AIRFOIL, "--solver", "multigrid", "--tol", 1e-10)
        self.expect_as_alone((2, 3), *WING, "--solver", "multigrid", "--tol", 1e-10)

    def test_turbulent_flow(self) -> None:
        alone = ("naca0012", "--size", "64x40", "--mach", 0.6, "--alpha", 2, "--reynolds", 3e6, "--threads", 1)
        summary = self.expect_as_alone((3,), *alone, "--solver", "multigrid", "--tol", 1e-10)
        self.assertAlmostEqual(summary["cd_friction"], self.json("alone/summary.json")["cd_friction"], places=8)

    def test_newton(self) -> None:
        newton = ("--solver", "newton", "--tol", 1e-10)
        self.expect_as_alone((1, 2, 3), *SUBSONIC, *newton)
        self.expect_as_alone((2,), *SUBSONIC, *newton, "--set", "newton.preconditioner=ilu")
        self.expect_as_alone((3,), *WING, *newton, "--set", "newton.preconditioner=multigrid")

    def test_the_widest_stencil_and_time_steps(self) -> None:
        self.expect_as_alone((3,), SOURCE / "inputs/sod.toml")

    def test_threads_within_ranks(self) -> None:
        self.addCleanup(os.environ.pop, "OMP_WAIT_POLICY")
        os.environ["OMP_WAIT_POLICY"] = "passive"  # there may be fewer cores than threads
        words = ("naca0012", "--size", "192x32", "--mach", 0.5, "--threads", 2, "--tol", 1e-9)
        self.assertEqual(self.expect_as_alone((2,), *words)["threads"], 2)

    def test_a_restart_on_other_ranks_goes_on_from_the_same_state(self) -> None:
        first = self.solve_on(2, *CYCLES, "--tol", 1e-4, out="first")
        second = self.solve_on(3, *CYCLES, "--tol", 1e-4, "--restart", "first/solution.exo")
        self.assertEqual(second["cycles"], 0)
        self.assertAlmostEqual(second["residual_drop"] / first["residual_drop"], 1, 6)

    def test_compare_and_polar(self) -> None:
        self.on(2, "compare", *SUBSONIC, "--solvers", "w,newton", "-o", "compared")
        self.assertEqual([run["ranks"] for run in self.json("compared/compare.json")["runs"]], [2, 2])
        self.on(2, "polar", *SMALL, "--mach", 0.5, "--alpha", "0,2", "-o", "polar")
        self.assertAlmostEqual(float(self.table("polar/polar.csv")[1]["cl"]), self.solve(*SUBSONIC)["cl"], 6)

    def test_an_input_error_on_any_rank_ends_all_with_one_message(self) -> None:
        burgers = (SOURCE / "inputs/burgers.toml", "--size", "30x30")
        cases = {"missing.exo": ("missing.exo", "--mach", 0.5),
                 "Num Blocks": (*SUBSONIC, "--set", "newton.belos.Num Block=5"),
                 "(1, 1) is not finite": (*burgers, "--set", "boundaries.right.u=1/(1-y)"),
                 "(0, 0) is not finite": (*burgers, "--set", "boundaries.left.u=1/y")}
        for message, words in cases.items():
            with self.subTest(message):
                errors = self.on(3, "run", *words, codes=(2,)).stderr
                self.assertEqual((errors.count("error: "), errors.count(message)), (1, 1), errors)
        self.assertIn("fewer ranks", self.on(5, "run", burgers[0], "--size", "1x1", codes=(2,)).stderr)

    def test_a_failure_in_trilinos_takes_all_ranks_back_to_cycles(self) -> None:
        broken = "newton.muelu.smoother: params.fact: iluk level-of-fill=-1"
        done = self.on(2, "run", *SUBSONIC, "--solver", "newton", "--set", broken)
        self.assertIn("going back to cycles", done.stdout)

    def test_a_signal_to_mpirun_writes_the_present_state(self) -> None:
        endless = (*CYCLES, "--levels", "1", "--smoother", "explicit", "--tol", "0", "--max-cycles", "100000000")
        for number in (signal.SIGINT, signal.SIGUSR1):
            command = [*MPIRUN[:-1], "2", "-n", "2", str(PROGRAM), "run", *endless, "-o", number.name]
            with subprocess.Popen(command, cwd=self.folder, text=True, stdout=subprocess.PIPE,
                                  stderr=subprocess.DEVNULL) as process:
                assert process.stdout
                self.assertTrue(any(line.startswith("levels") for line in process.stdout))
                process.send_signal(number)
                process.communicate()
            self.assertNotEqual(process.returncode, 0)
            self.assertEqual(self.json(f"{number.name}/summary.json")["status"], "interrupted")


if __name__ == "__main__":
    unittest.main()
