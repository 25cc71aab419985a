"""tools/verify, tools/benchmark and tools/envelope: their exact solutions, their measures and their commands."""
import math
import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarking.timing import seconds_to_lift
from common.fluctus import settling_index
from common.places import ROOT
from common.process import Failure, Process, execute
from verification import exact, gas, measures
from verification.document import Document
from verification.sections import SECTIONS


def tool(name: str, *arguments: object) -> Process:
    program = Path(os.environ["FLUCTUS_BUILD"]) / "bin/fluctus"
    return execute([ROOT / "tools" / name, "--program", program, *arguments])


class ExactSolutions(unittest.TestCase):
    def test_sod_and_the_pitot_tube_match_the_tables(self) -> None:
        sod = gas.Sod()
        np.testing.assert_allclose([sod.pressure, sod.speed, sod.behind_contact, sod.behind_shock],
                                   [0.30313, 0.92745, 0.42632, 0.26557], atol=1e-5)
        self.assertAlmostEqual(1 + 0.7 * 2**2 * gas.pitot_cp(2), 5.6404, places=4)

    def test_the_jet_turns_both_streams_alike(self) -> None:
        jet = gas.Jet()
        self.assertAlmostEqual(jet.fan_turn(jet.pressure), jet.shock_turn(jet.pressure))
        self.assertAlmostEqual(math.degrees(gas.prandtl_meyer(2)), 26.38, places=2)
        np.testing.assert_allclose(jet.density(np.ones(2), np.array([0.0, 1.0])), [1, 0.5], atol=1e-12)

    def test_cauchy_riemann_solves_its_equations_inside_the_circle(self) -> None:
        x, y, step = np.array([0.3, -0.5, 0.1]), np.array([0.2, 0.6, -0.8]), 1e-6
        along_x, along_y = ((exact.cauchy_riemann(x + dx, y + dy) - exact.cauchy_riemann(x - dx, y - dy)) / (2 * step)
                            for dx, dy in ((step, 0), (0, step)))
        residual = np.diag([1, -1]) @ along_x + along_y[::-1] - x * along_x - y * along_y
        np.testing.assert_allclose(residual, 0, atol=1e-7)

    def test_cauchy_riemann_is_continuous_across_the_circle_and_meets_its_data(self) -> None:
        angles = np.arange(0.3, 6, 0.5)
        inner, outer = (exact.cauchy_riemann(r * np.cos(angles), r * np.sin(angles)) for r in (1 - 1e-10, 1 + 1e-10))
        np.testing.assert_allclose(inner, outer, atol=1e-3)
        np.testing.assert_allclose(exact.cauchy_riemann(np.full(3, -2.0), np.array([-1.5, 0, 1.5])),
                                   [[1, 1.5, -1], [2, 1.5, -1]], atol=1e-12)


class Measures(unittest.TestCase):
    def test_a_value_that_leaves_the_band_again_has_not_settled(self) -> None:
        self.assertEqual(settling_index([0, 1, math.nan, 1.05, 1], 1, 0.1), 3)
        self.assertEqual(settling_index([1, 2], 1, 0.1), 2)

    def test_the_time_to_lift_keeps_the_start_up(self) -> None:
        self.assertEqual(seconds_to_lift(Process("", 0, "", 10, 0), [0.5, 1, 1, 1], [1, 2, 3, 4]), 8)

    def test_width_and_overshoot_of_a_falling_jump(self) -> None:
        values = np.array([3, 3.1, 2.5, 1.5, 1.1, 1])
        self.assertEqual(measures.points_inside(values, 3, 1), 2)
        self.assertAlmostEqual(measures.excess(values, 3, 1), 0.05)


class Page(unittest.TestCase):
    def test_only_the_named_section_changes(self) -> None:
        text = "θ\n<!-- tools/verify a -->{}<!-- end -->\nprose\n<!-- tools/verify b -->kept<!-- end -->\n"
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder) / "page.md"
            page.write_text(text.format("old"), encoding="utf-8")
            Document(page, ["a"]).replace("a", r"\1")
            self.assertEqual(page.read_text(encoding="utf-8"), text.format("\n\n\\1\n\n"))
            page.write_text(text.replace("<!-- end -->", "", 1), encoding="utf-8")
            self.assertRaises(Failure, Document, page, ["a"])

    def test_the_docs_have_a_place_for_every_section(self) -> None:
        page = (ROOT / "docs/verification.md").read_text(encoding="utf-8")
        Document(ROOT / "docs/verification.md", SECTIONS)
        self.assertEqual(page.count("<!-- tools/verify "), len(SECTIONS))


class Commands(unittest.TestCase):
    def test_verify_prints_a_table_and_skips_what_lacks_data(self) -> None:
        with mock.patch.dict(os.environ, FLUCTUS_TEST_DATA=str(ROOT / "absent")):
            output = tool("verify", "--print", "sod", "korn").expect(0).output
        self.assertIn("korn: skipped", output)
        self.assertRegex(output, r"\| `slip4` \| 0\.00\d\d \| 0\.42")

    def test_envelope_lists_a_miss(self) -> None:
        point = ("naca0012", "--mach", 0.5, "--alpha", 2, "--", "--size", "48x12")
        self.assertIn("1 of 1 converged", tool("envelope", *point).expect(0).output)
        self.assertIn("cycle limit", tool("envelope", *point, "--max-cycles", 2).expect(1).output)

    def test_benchmark_measures_memory(self) -> None:
        sizes = ("--wing-size", "24x6x8", "--airfoil-size", "32x8")
        output = tool("benchmark", "memory", *sizes, "--threads", 1).expect(0).output
        self.assertRegex(output, r"\| tets \| [\d,]+ \| [1-9]\d* \|")


if __name__ == "__main__":
    unittest.main()
