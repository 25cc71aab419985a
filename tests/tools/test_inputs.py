"""Every case in inputs/ keeps its forces, or its error against the exact solution, to four digits."""
import os
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from common.fluctus import Fluctus, Run
from common.places import ROOT, case_file
from verification import exact, gas
from verification.solution import Solution

# The figures are this program's own. Change one only with a reason why the new one is no less accurate.
FORCES = {
    "blasius": (-0.00046545, 0.00093393),
    "bluff_body": (0, 1.24242),
    "bluff_body_n": (0, 1.24921),
    "bluff_body_n_psi": (-0.0001382, 1.24546),
    "bump": (0.0252033, 0.00357409),
    "cascade": (0.741051, 0.444154),
    "cone": (0, 0.325098),
    "flat_plate": (-0.00208769, 0.00286877),
    "naca0012": (0.362462, 0.0229575),
    "naca0012_laminar": (-0, 0.0554672),
    "naca0012_m085": (0.384073, 0.059719),
    "naca0012_m085_entropy": (0.372243, 0.0604136),
    "naca0012_slip_flux": (0.362323, 0.0239144),
    "naca0012_turbulent": (1.09814, 0.0111001),
    "non_unique": (0.173591, 0.0150248),
    "nozzle": (0, 0.02393),
    "onera_m6": (0.29269, 0.0112054),
    "onera_m6_turbulent": (0.280743, 0.017931),
    "rae2822": (1.12962, 0.045789),
    "rae2822_case9": (0.814456, 0.0168842),
    "scramjet": (3.32819, 0.425534),
    "scramjet_roe": (3.32114, 0.428033),
    "scramjet_roe2": (3.32071, 0.427726),
}
ERRORS = {
    "burgers": 2.98953e-03,
    "burgers_theta2": 1.64650e-03,
    "cauchy_riemann": 4.25557e-02,
    "cylinder": 6.15981e-06,
    "jet": 4.94467e-03,
    "jet_pressure_ratio": 1.30660e-02,
    "rotation": 1.75132e-03,
    "sod": 3.74969e-03,
    "supersonic_vortex": 7.75869e-04,
}
DIFFERENCES: dict[str, Callable[[Solution], Any]] = {
    "burgers": lambda s: s["u"] - exact.burgers(s.x, s.y),
    "burgers_theta2": lambda s: s["u"] - exact.burgers(s.x, s.y),
    "cauchy_riemann": lambda s: np.array([s["u"], s["v"]]) - exact.cauchy_riemann(s.x, s.y),
    "cylinder": lambda s: s["entropy"],
    "jet": lambda s: 1.4 * s["pressure"] - 1,
    "jet_pressure_ratio": lambda s: s["density"] - gas.Jet().density(s.x, s.y),
    "rotation": lambda s: s["u"] - exact.rotated_sine(s.x, s.y),
    "sod": lambda s: s["density"] - gas.Sod().density(s.x),
    "supersonic_vortex": lambda s: s["density"] - gas.vortex_density(s.x, s.y),
}
# tools/verify runs these at their own sizes.
SMALLER = {"bump": "88x40", "naca0012_laminar": "128x32", "naca0012_turbulent": "128x48",
           "onera_m6_turbulent": "48x32x10", "rae2822_case9": "128x48"}
# These stop at a loose tolerance, where the last digits depend on round-off.
ROUGH = {"bluff_body_n_psi": 2e-2, "naca0012_m085_entropy": 2e-2, "scramjet_roe": 1e-3, "scramjet_roe2": 1e-3}


class Inputs(unittest.TestCase):
    def solve(self, name: str) -> Run:
        scratch = self.enterContext(tempfile.TemporaryDirectory())
        run = Fluctus(Path(os.environ["FLUCTUS_BUILD"]) / "bin/fluctus", Path(scratch)).run(
            case_file(name), *(("--size", SMALLER[name]) if name in SMALLER else ()))
        self.assertTrue(run.converged)
        return run

    def test_none_is_left_out(self) -> None:
        self.assertEqual({path.stem for path in (ROOT / "inputs").glob("*.toml")}, {*FORCES, *ERRORS})

    def test_forces(self) -> None:
        for name, forces in FORCES.items():
            with self.subTest(name):
                run = self.solve(name)
                np.testing.assert_allclose([run.cl, run.cd], forces, rtol=ROUGH.get(name, 1e-4),
                                           atol=ROUGH.get(name, 2e-6))

    def test_mean_errors(self) -> None:
        for name, error in ERRORS.items():
            with self.subTest(name):
                np.testing.assert_allclose(abs(DIFFERENCES[name](Solution(self.solve(name)))).mean(), error, rtol=1e-4)


if __name__ == "__main__":
    unittest.main()
