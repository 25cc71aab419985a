"""Exit codes, restarts, and that no earlier result is ever lost."""
import resource
import signal
import subprocess
import time
import unittest

from program import CYCLES, PROGRAM, SMALL, SUBSONIC, ProgramTest

ENDLESS = (*CYCLES, "--levels", "1", "--smoother", "explicit", "--tol", "0", "--max-cycles", "100000000", "-o", "out")


class Failures(ProgramTest):
    def start(self, *words: str) -> "subprocess.Popen[str]":
        """Returns once the solve has begun."""
        process = subprocess.Popen([PROGRAM, *words], cwd=self.folder, text=True, stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        assert process.stdout
        self.assertTrue(any(line.startswith("levels") for line in process.stdout))
        return process

    def test_bad_input_is_named_and_touches_nothing(self) -> None:
        self.solve(*CYCLES, "--tol", 1e-2)
        self.fluctus("mesh", *SMALL[:3], "-o", "mesh.exo")
        before = self.files()
        cases = {
            "missing.exo: no such file": ("missing.exo", "--mach", "0.8"),
            "--mach 0.8": SMALL,
            "flow.mach must be": (*SMALL, "--mach=-1"),
            "decimals take a point": (*SMALL, "--mach", "0,8"),
            "did you mean --alpha?": (*SUBSONIC, "--alhpa", "1"),
            "did you mean solver.tolerance?": (*SUBSONIC, "--set", "solver.tolerence=1"),
            "--mach needs a value": (*SMALL, "--mach", "--alpha", "2"),
            "KEY=VALUE": (*SUBSONIC, "--set", "flow.mach"),
            "did you mean airfoil?": (*SUBSONIC, "--bc", "airfiol=wall"),
            "did you mean wall?": (*SUBSONIC, "--bc", "airfoil=wal"),
            "one word too many": (*SUBSONIC, "0.8"),
            "mesh.size (--size) does not apply": ("mesh.exo", *SUBSONIC[1:]),
            "no solution": (*SUBSONIC, "--restart", "mesh.exo"),
            "gone.exo": (*SUBSONIC, "--restart", "gone.exo"),
            "the mesh is 2D": (*SUBSONIC, "--stations", "0.5"),
        }
        for message, words in cases.items():
            with self.subTest(message):
                self.assertIn(message, self.fluctus("run", *words, "-o", "out", codes=(2,)).stderr)
        self.assertEqual(self.files(), before)
        self.assertIn("did you mean polar?", self.fluctus("poler", codes=(2,)).stderr)
        self.assertIn("another folder", self.fluctus("run", *SUBSONIC, "-o", "mesh.exo", codes=(2,)).stderr)

    def test_a_cycle_limit_still_writes_results(self) -> None:
        summary = self.solve(*SUBSONIC, "--max-cycles", 2, codes=(3,))
        self.assertEqual((summary["converged"], summary["status"], summary["cycles"]), (False, "cycle limit", 2))

    def test_a_divergence_gives_the_place_and_the_last_good_state(self) -> None:
        done = self.fluctus("run", *SUBSONIC, "--set", "time.end=100", "--set", "time.cfl=500", "-o", "out", codes=(4,))
        self.assertRegex(done.stderr, r"\(-?\d.*, -?\d.*\)")
        self.assertGreater(min(self.exodus("out/solution.exo", "vals_nod_var1")[-1]), 0)

    def test_ctrl_c_writes_the_present_state(self) -> None:
        process = self.start("run", *ENDLESS)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 3)
        self.assertEqual(self.json("out/summary.json")["status"], "interrupted")
        self.solve(*CYCLES, "--restart", "out/solution.exo", out="rest")

    def test_ctrl_c_ends_a_polar_with_the_points_so_far(self) -> None:
        process = self.start("polar", *ENDLESS, "--alpha", "0,1,2")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 3)
        self.assertEqual([row["converged"] for row in self.table("out/polar.csv")], ["0"])

    def test_a_killed_run_leaves_the_earlier_result_and_a_checkpoint(self) -> None:
        self.solve(*CYCLES)
        before = self.files()
        process = self.start("run", *ENDLESS, "--set", "output.checkpoint_seconds=0.01")
        while not (self.folder / "out/checkpoint.exo").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        process.kill()
        process.wait()
        self.assertLessEqual(before.items(), self.files().items())
        self.solve(*CYCLES, "--max-cycles", 1, codes=(3,))  # a run that forgets --restart must not remove it
        self.solve(*CYCLES, "--restart", "out/checkpoint.exo")
        self.assertEqual({name for name in self.files() if name[0] != "."} - set(before), {"checkpoint.1.exo"})

    def test_a_full_disk_leaves_the_earlier_result(self) -> None:
        self.solve(*CYCLES, "--alpha", 1)
        before = self.files()
        for room in (1000, len(before["solution.exo"]) + 1000):
            self.assertLess(room, max(map(len, before.values())))
            done = self.fluctus("run", *CYCLES, "-o", "out", codes=(1,),
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertIn("cannot write", done.stderr)
            self.assertEqual(self.files(), before)

    def test_a_closed_pipe_does_not_stop_the_run(self) -> None:
        process = self.start("run", *CYCLES, "-o", "out")
        assert process.stdout
        process.stdout.close()
        self.assertEqual(process.wait(), 0)

    def test_a_restart_continues_and_keeps_its_input(self) -> None:
        whole = self.solve(*CYCLES, out="whole")
        self.solve(*CYCLES, "--tol", 1e-4)
        start = self.files()["solution.exo"]
        rest = self.solve(*CYCLES, "--restart", "out/solution.exo")
        self.assertAlmostEqual(rest["cl"], whole["cl"], 6)
        self.assertLess(rest["cycles"], whole["cycles"])
        self.assertEqual(self.files()["solution.1.exo"], start)
        self.assertEqual(self.solve("out/case.toml", out="again")["cl"], rest["cl"])

    def test_a_restart_interpolates_from_another_mesh(self) -> None:
        self.solve(*CYCLES, "--size", "48x12", "--cells", "tri", out="coarse")
        start = self.solve(*CYCLES, "--restart", "coarse/solution.exo", "--max-cycles", 0, codes=(3,))
        self.assertAlmostEqual(start["cl"], self.json("coarse/summary.json")["cl"], 1)

    def test_snapshots_are_time_steps_that_end_with_the_solution(self) -> None:
        summary = self.solve(*CYCLES, "--snapshots", 2, "--max-cycles", 5, codes=(3,))
        self.assertEqual(self.exodus("out/solution.exo", "time_whole"), [0, 2, 4, 5])
        lifts = [step[0] for step in self.exodus("out/solution.exo", "vals_glo_var")]
        self.assertEqual(lifts[1], float(self.table("out/history.csv")[1]["cl"]))
        self.assertEqual(lifts[-1], summary["cl"])

    def test_a_mesh_that_will_not_fit_is_refused_with_the_figure(self) -> None:
        done = self.fluctus("run", *SUBSONIC, "--set", "solver.memory=0.0001", "-o", "out", codes=(2,))
        self.assertRegex(done.stderr, r"its 1088 nodes need about 0\.00\d+ GB of memory, but solver.memory allows")
        self.assertFalse((self.folder / "out").exists())
        self.solve(*SUBSONIC, "--set", "solver.memory=0.1")


if __name__ == "__main__":
    unittest.main()
