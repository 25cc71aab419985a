"""The Newton stage, its ways of failing, and the hand-over of --solver auto."""
import os
import shutil
import unittest

from program import BUILD, CYCLES, PROGRAM, SMALL, SOURCE, SUBSONIC, ProgramTest

TRANSONIC = (*SMALL, "--mach", "0.8", "--alpha", "1.25")
NEWTON = ("--solver", "newton")
SLOW_CYCLES = (*SUBSONIC, "--levels", "1", "--set", "multigrid.cfl=2", "--set", "multigrid.acceleration=0")


class Newton(ProgramTest):
    def test_every_preconditioner_gives_the_answer_of_the_cycles(self) -> None:
        cycles = self.solve(*TRANSONIC, "--solver", "multigrid", "--tol", 1e-11)
        iterations = {}
        for name in ("muelu", "ilu", "multigrid"):
            with self.subTest(name):
                newton = self.solve(*TRANSONIC, *NEWTON, "--tol", 1e-11, "--set", f"newton.preconditioner={name}")
                self.assertAlmostEqual(newton["cl"], cycles["cl"], 9)
                self.assertIn(newton["newton_steps"], range(1, 9))
                phases = [row["phase"] for row in self.table("out/history.csv")]
                self.assertEqual(phases, ["multigrid"] * newton["cycles"] + ["newton"] * newton["newton_steps"])
                iterations[name] = newton["krylov_iterations"]
        self.assertLess(max(iterations["muelu"], iterations["multigrid"]), iterations["ilu"])

    def test_it_starts_from_the_free_stream_on_a_single_grid(self) -> None:
        summary = self.solve(*TRANSONIC, *NEWTON, "--levels", 1, "--tol", 1e-11)
        self.assertEqual((summary["converged"], summary["cycles"]), (True, 0))

    def test_other_schemes_equations_and_a_fixed_lift(self) -> None:
        cases = [(*TRANSONIC, "--scheme", "jst"), (*SUBSONIC, "--scheme", "n", "--cells", "tri"),
                 (SOURCE / "inputs/burgers.toml", "--size", "24x24"),
                 (SOURCE / "inputs/cauchy_riemann.toml", "--size", "24x24")]
        for case in cases:
            with self.subTest(case):
                self.solve(*case, "--solver", "multigrid", "--tol", 1e-10, out="cycles")
                self.assertGreater(self.solve(*case, *NEWTON, "--tol", 1e-10)["newton_steps"], 0)
                ours, theirs = (self.exodus(f"{out}/solution.exo", "vals_nod_var1")[-1] for out in ("out", "cycles"))
                self.assertLess(max(abs(a - b) for a, b in zip(ours, theirs)), 1e-7)
        self.assertAlmostEqual(self.solve(*SUBSONIC, *NEWTON, "--cl", 0.5)["cl"], 0.5, delta=1e-5)

    def test_limits_end_the_run_with_their_cause(self) -> None:
        done = self.fluctus("run", *TRANSONIC, *NEWTON, "--levels", 1, "--set", "newton.max_steps=2", codes=(3,))
        self.assertIn("limit of 2 Newton steps", done.stderr)
        self.assertIn("round-off", self.fluctus("run", *SUBSONIC, *NEWTON, "--tol", 1e-20, codes=(3,)).stderr)

    def test_expert_parameters_reach_trilinos(self) -> None:
        usual = self.solve(*SUBSONIC, *NEWTON)
        for setting in ("newton.muelu.max levels=1", "newton.belos.Convergence Tolerance=1e-3"):
            self.assertNotEqual(self.solve(*SUBSONIC, *NEWTON, "--set", setting)["residual_drop"],
                                usual["residual_drop"], setting)

    def test_a_bad_expert_parameter_is_bad_input(self) -> None:
        cases = {"belos.Num Block=5": '"Num Blocks"', "belos.Num Blocks=many": "a whole number",
                 "belos.Num Blocks=0": "at least 1", "belos.Orthogonalization=best": "DGKS",
                 "muelu.max level=2": '"max levels"', "muelu.smoother: params=1": "a table",
                 "muelu.multigrid algorithm=best": "best", "muelu.level 1.smoother: typ=RILUK": '"smoother: type"',
                 "muelu.smoother: params.fact: iluk level-of-fil=1": '"fact: iluk level-of-fill"'}
        for setting, message in cases.items():
            with self.subTest(setting):
                self.assertIn(message, self.fluctus("run", *SUBSONIC, "--set", f"newton.{setting}", codes=(2,)).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_failures_fall_back_to_cycles(self) -> None:
        cases = {"belos.Convergence Tolerance=2": "GMRES does not reduce",
                 "muelu.smoother: params.fact: iluk level-of-fill=-1": "MueLu reports"}
        for setting, message in cases.items():
            with self.subTest(setting):
                text = self.fluctus("run", *TRANSONIC, *NEWTON, "--set", f"newton.{setting}").stdout
                self.assertIn(message, text)
                self.assertIn("going back to cycles", text)

    def test_a_program_without_its_plugins_still_solves(self) -> None:
        (self.folder / "bin").mkdir()
        text = self.call(shutil.copy(PROGRAM, self.folder / "bin"), "run", *SUBSONIC, *NEWTON).stdout
        self.assertIn("gmres.so is missing", text)


class Auto(ProgramTest):
    def test_an_ordinary_run_loads_neither_trilinos_nor_mpi(self) -> None:
        loaded = self.fluctus("run", *TRANSONIC, env={**os.environ, "LD_DEBUG": "libs"}).stderr
        self.assertIn("libgomp", loaded)
        for name in ("trilinos", "mca_", str(BUILD / "lib/fluctus")):
            self.assertNotIn(name, loaded)

    def test_slow_cycles_hand_over_the_same_way_every_time(self) -> None:
        first = self.solve(*SLOW_CYCLES)
        self.assertGreater(first["newton_steps"], 0)
        self.assertAlmostEqual(first["cl"], self.solve(*CYCLES, out="cycles")["cl"], 6)
        again = self.solve("out/case.toml", out="again")
        for key in ("cycles", "newton_steps", "krylov_iterations", "cl"):
            self.assertEqual(again[key], first[key])

    def test_newton_at_its_limit_gives_way_to_cycles_and_the_cycle_limit_holds(self) -> None:
        summary = self.solve(*SLOW_CYCLES, "--set", "newton.max_steps=1", "--max-cycles", 150, codes=(3,))
        self.assertEqual((summary["status"], summary["cycles"], summary["newton_steps"]), ("cycle limit", 150, 1))


if __name__ == "__main__":
    unittest.main()
