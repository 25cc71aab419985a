"""The Python module: the same answers as the program, arrays, threads, Ctrl-C, and its installation."""
import os
import re
import shutil
import signal
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from program import BUILD, SANITIZED, SOURCE, SUBSONIC, ProgramTest

if SANITIZED or not (BUILD / "python/fluctus").is_dir():
    sys.exit(77)
sys.path.insert(0, str(BUILD / "python"))
import fluctus  # noqa: E402

SMALL: dict[str, Any] = {"size": "64x16", "threads": 1}
FLOW: dict[str, Any] = {"mach": 0.5, "alpha": 2, **SMALL}
NEWTON = "import fluctus; r = fluctus.run('naca0012', mach=0.5, solver='newton'); print(r.summary['newton_steps'])"


class Solving(ProgramTest):
    def test_a_run_is_the_program_s_and_saves_the_same_files(self) -> None:
        summary = self.solve(*SUBSONIC)
        result = fluctus.run("naca0012", **FLOW)
        self.assertEqual((result.cl, result.cycles, result.converged), (summary["cl"], summary["cycles"], True))
        self.assertEqual(result.history["cl"][-1], result.cl)
        self.assertEqual(result.points.shape, (len(result.field("mach")), 2))
        self.assertEqual(result.surface["cp"].tolist(), [float(row["cp"]) for row in self.table("out/surface.csv")])
        result.save(self.folder / "saved")
        saved, written = self.files("saved"), self.files()
        self.assertEqual((set(saved), saved["surface.csv"]), (set(written), written["surface.csv"]))

    def test_keywords_take_python_s_values(self) -> None:
        result = fluctus.run(SOURCE / "inputs/naca0012.toml", size=(64, 32), reynolds=np.float64(500), mach=0.3,
                             turbulence="none", max_cycles=None, bc={"airfoil": {"type": "wall", "temperature": 1.1}},
                             set={"farfield.vortex": False, "reference.moment_point": np.array([0.5, 0])})
        np.testing.assert_allclose(result.surface["temperature"], 1.1, rtol=1e-3)
        self.assertEqual(result.summary["reference"]["moment_point"], [0.5, 0, 0])

    def test_a_solver_and_a_polar_start_from_the_last_flow(self) -> None:
        solver = fluctus.Solver("naca0012", **FLOW)
        first, second = solver.solve(), solver.solve(alpha=2.001)
        self.assertLess(second.cycles, first.cycles)
        self.assertAlmostEqual(solver.solve(cl=first.cl).alpha, 2, places=4)
        solver.reset()
        self.assertEqual(solver.solve(alpha=2).cycles, first.cycles)
        points = fluctus.polar("naca0012", mach=[1.5, 0.5], alpha=np.arange(3), **SMALL)
        self.assertEqual([(point.mach, point.alpha) for point in points[2:4]], [(1.5, 2), (0.5, 0)])
        self.assertAlmostEqual(points[-1].cl, first.cl, places=7)

    def test_a_mesh_is_arrays(self) -> None:
        mesh = fluctus.mesh("naca0012", size="64x16", cells="hybrid")
        lift = fluctus.run("naca0012", cells="hybrid", **FLOW).cl
        doubled = fluctus.Mesh(2 * mesh.points, mesh.cells, mesh.boundaries)
        self.assertAlmostEqual(fluctus.run(doubled, mach=0.5, alpha=2).cl, 2 * lift, places=6)
        cube = fluctus.mesh("box", size="2x2x2", cells="tri")
        uniform = fluctus.run(fluctus.Mesh(cube.points, cube.cells), mach=0.3, bc={"unassigned": "farfield"})
        np.testing.assert_allclose(uniform.field("mach"), 0.3)

    def test_the_manual_s_scripts_run(self) -> None:
        script = "".join(re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.DOTALL))
        smaller = script.replace("reynolds=6e6", 'reynolds=6e6, size="64x40"')
        self.call(sys.executable, "-c", smaller + "assert faster.converged and abs(faster.cl - 0.5) < 1e-5",
                  env=os.environ | {"PYTHONPATH": str(BUILD / "python")})

    def test_the_example_finds_the_drag_rise(self) -> None:
        said = self.call(sys.executable, SOURCE / "examples/python/drag_rise.py",
                         env=os.environ | {"PYTHONPATH": str(BUILD / "python")}).stdout
        self.assertRegex(said, r"diverges near Mach 0\.(6[7-9]|7[0-4])")


class Trouble(ProgramTest):
    def test_bad_input_raises_with_the_cause(self) -> None:
        square = [[0, 0], [1, 0], [1, 1], [0, 1]]
        cases: dict[str, tuple[Any, dict[str, Any]]] = {
            "flow.mach": ("naca0012", {"mach": -1}), "no option": ("naca0012", {"mahc": 1}),
            "no such file": ("absent.su2", {}), "rows of 4": (fluctus.Mesh(square, {"quad": [[0, 1, 2]]}), {}),
            "node": (fluctus.Mesh(square, {"quad": [[0, 1, 2, 9]]}), {"mach": 1}),
            "too large": (fluctus.Mesh(square, {"tri": [[0, 1, 2**32 + 2]]}), {})}
        for cause, (source, options) in cases.items():
            with self.subTest(cause), self.assertRaisesRegex(fluctus.InputError, cause):
                fluctus.run(source, **options)

    def test_ctrl_c_and_a_callback_stop_a_solve_that_can_go_on(self) -> None:
        solver = fluctus.Solver("naca0012", **FLOW)
        self.assertEqual(solver.solve(on_step=lambda step: step.cycle < 2).status, "interrupted")
        with self.assertRaises(KeyboardInterrupt):
            solver.solve(on_step=lambda _: signal.raise_signal(signal.SIGINT))
        with self.assertRaisesRegex(fluctus.Error, "busy"):
            solver.solve(on_step=lambda _: solver.reset())
        self.assertTrue(solver.solve().converged)

    def test_threads_solve_side_by_side(self) -> None:
        both = threading.Barrier(2, timeout=600)

        def meet(step: fluctus.Step) -> None:
            if step.cycle == 1:
                both.wait()

        with ThreadPoolExecutor(2) as pool:
            lifts = list(pool.map(lambda _: fluctus.run("naca0012", on_step=meet, **FLOW).cl, range(2)))
        self.assertEqual(lifts, 2 * [fluctus.run("naca0012", **FLOW).cl])


class Installation(ProgramTest):
    def expect_whole(self, packages: object) -> None:
        """Newton's code is a plug-in, which the library has to find from where it is installed."""
        done = self.call(sys.executable, "-c", NEWTON, env=os.environ | {"PYTHONPATH": str(packages)})
        self.assertGreater(int(done.stdout), 0)

    def test_with_cmake(self) -> None:
        self.call("cmake", "--install", BUILD, "--prefix", "prefix")
        self.expect_whole(self.folder / "prefix/lib/python3/dist-packages")

    def test_with_pip(self) -> None:
        shutil.copytree(SOURCE / "src/frontends/python", self.folder / "source/src/frontends/python")
        for name in ("CMakeLists.txt", "pyproject.toml", "setup.py"):
            shutil.copy(SOURCE / name, self.folder / "source")
        self.call(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps", "--target",
                  "site", "./source", env=os.environ | {"FLUCTUS_BUILD": str(BUILD)})
        self.expect_whole(self.folder / "site")
        self.assertTrue((self.folder / "site/fluctus/_core.pyi").is_file())


if __name__ == "__main__":
    unittest.main()
