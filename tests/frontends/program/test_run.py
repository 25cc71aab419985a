"""What `fluctus run` prints and writes."""
import os
import pty
import subprocess
import unittest

from program import CYCLES, PROGRAM, SMALL, SUBSONIC, ProgramTest

CHANNEL = """
mesh = { shape = "box", size = "24x8", extent = [0, 3, 0, 1] }
flow.mach = 0.5
[boundaries]
left = "inlet"
right = "outlet"
bottom = "wall"
top = "symmetry"
"""


class Run(ProgramTest):
    def test_the_files_agree_with_each_other_and_with_the_console(self) -> None:
        console = self.fluctus("run", *CYCLES).stdout
        out = "results/naca0012"
        self.assertEqual(set(self.files(out)),
                         {"case.toml", "history.csv", "report.html", "solution.exo", "summary.json", "surface.csv"})
        summary, history = self.json(f"{out}/summary.json"), self.table(f"{out}/history.csv")
        self.assertTrue(summary["converged"])
        self.assertEqual(summary["levels"][0], summary["nodes"])
        self.assertGreater(summary["seconds"]["total"], summary["seconds"]["solve"])
        self.assertEqual(",".join(history[0]), "cycle,phase,seconds,work,residual_drop,cl,cd,cm,supersonic_points")
        self.assertEqual([int(row["cycle"]) for row in history], list(range(1, summary["cycles"] + 1)))
        stored = dict(zip(self.exodus(f"{out}/solution.exo", "name_glo_var"),
                          self.exodus(f"{out}/solution.exo", "vals_glo_var")[0]))
        for key in ("cl", "cd", "cm", "residual_drop"):
            self.assertEqual(float(history[-1][key]), summary[key])
            self.assertEqual(stored[key], summary[key])
        self.assertEqual((stored["mach_inf"], stored["alpha"], stored["format_version"]), (0.5, 2, 1))
        self.assertEqual(len(self.table(f"{out}/surface.csv")), 64)
        for words in (f"CL {summary['cl']:.6f}", "inferred", "vortex on", "area 1", str(summary["levels"][1])):
            self.assertIn(words, console)

    def test_the_written_case_repeats_the_run_from_another_folder(self) -> None:
        self.fluctus("mesh", *SMALL[:3], "--cells", "hybrid", "-o", "meshes/my mesh.su2")
        first = self.solve("meshes/my mesh.su2", "--mach", 0.6, "--alpha", -1, "--set", "flow.gamma=1.3", "--tol", 1e-4,
                           "--solver", "multigrid")
        again = self.solve(self.folder / "out/case.toml", out="again", cwd="/")
        self.assertEqual((again["cl"], again["cycles"]), (first["cl"], first["cycles"]))
        self.assertEqual(self.files("again")["case.toml"], self.files()["case.toml"])

    def test_the_command_line_wins(self) -> None:
        (self.folder / "a.toml").write_text("mesh.shape = 'naca0012'\n[flow]\nmach = 0.3\ntarget_cl = 0.5")
        summary = self.solve("a.toml", *SUBSONIC[1:], "--set", "flow.mach=0.4", "--tol", 1e-2)
        self.assertEqual((summary["mach"], summary["alpha"]), (0.4, 2))

    def test_quiet_prints_the_final_figures_alone(self) -> None:
        done = self.fluctus("run", *SUBSONIC, "--quiet", "--no-report", "-o", "out")
        self.assertEqual((len(done.stdout.splitlines()), done.stderr), (2, ""))
        self.assertNotIn("report.html", self.files())

    def test_only_a_terminal_gets_a_progress_line(self) -> None:
        slow = [str(PROGRAM), "run", *CYCLES, "--levels", "1", "--smoother", "explicit", "--tol", "0",
                "--max-cycles", "1000000"]
        self.assertNotIn("\033", self.call(*slow[:-1], 20, codes=(3,)).stdout)
        reader, writer = pty.openpty()
        with subprocess.Popen(slow, stdout=writer, stderr=subprocess.DEVNULL, cwd=self.folder) as process:
            os.close(writer)
            shown = b""
            try:
                while b"\r\033[K" not in shown:
                    shown += os.read(reader, 4096)
            finally:
                process.kill()
        os.close(reader)
        self.assertRegex(shown.decode(), r"cycle \d+, residual")

    def test_mass_flows_and_their_imbalance(self) -> None:
        (self.folder / "channel.toml").write_text(CHANNEL)
        summary = self.solve("channel.toml", "--threads", 1)
        self.assertAlmostEqual(summary["mass_outflow"]["left"], -0.5)
        self.assertAlmostEqual(summary["mass_outflow"]["right"], 0.5)
        self.assertAlmostEqual(summary["mass_imbalance"], 0)
        self.assertIn(b"vortex = false", self.files()["case.toml"])

    def test_a_wing_is_cut_at_the_stations_named(self) -> None:
        summary = self.solve("wing", "--size", "32x8x12", "--mach", 0.5, "--alpha", 3, "--stations", "0.1,0.9",
                             "--max-cycles", 15, "--threads", 1, codes=(0, 3))
        root, tip = summary["sections"]
        self.assertEqual((root["station"], tip["station"]), (0.1, 0.9))
        self.assertTrue(root["cl"] > tip["cl"] > 0)
        self.assertEqual({row["station"] for row in self.table("out/sections.csv")}, {"0.1", "0.9"})

    def test_names_stay_text(self) -> None:
        self.fluctus("mesh", *SMALL[:3], "-o", "a.su2")
        name = '@<b>a.b</b>,"c"'
        mesh = self.folder / "a.su2"
        mesh.write_text(mesh.read_text().replace("airfoil", name))
        self.solve(mesh, "--mach", 0.5, "--bc", f"{name}=wall", "--tol", 1e-2)
        self.assertEqual(self.table("out/surface.csv")[0]["boundary"], "'" + name)
        self.assertNotIn(b"<b>a", self.files()["report.html"])
        self.solve("out/case.toml", out="again")

    def test_faces_in_no_set_take_a_type_and_the_solution_keeps_the_input_sets(self) -> None:
        self.fluctus("mesh", *SMALL[:3], "-o", "a.su2")
        mesh = self.folder / "a.su2"
        mesh.write_text(mesh.read_text().replace("NMARK= 2", "NMARK= 1").rpartition("MARKER_TAG")[0])
        self.assertIn("--bc unassigned=", self.fluctus("run", mesh, "--mach", 0.5, codes=(2,)).stderr)
        summary = self.solve(mesh, *CYCLES[3:], "--bc", "unassigned=farfield")
        self.assertAlmostEqual(summary["cl"], self.solve(*CYCLES, out="whole")["cl"], 6)
        self.assertEqual(self.exodus("out/solution.exo", "ss_names"), ["airfoil"])

    def test_the_locale_does_not_matter(self) -> None:
        german = {**os.environ, "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(self.solve(*CYCLES, env=german)["cl"], self.solve(*CYCLES, out="plain")["cl"])
        self.assertEqual(self.files()["surface.csv"], self.files("plain")["surface.csv"])


if __name__ == "__main__":
    unittest.main()
