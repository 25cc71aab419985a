"""Inlets, outlets, periodic sides and SI units, against theory."""
import math
import unittest
from collections.abc import Callable
from typing import Any

from program import PROGRAM, SOURCE, SUBSONIC, ProgramTest

NOZZLE = (SOURCE / "inputs/nozzle.toml", "--size", "150x8", "--threads", 1)
CASCADE = (SOURCE / "inputs/cascade.toml", "--threads", 1)
THROAT = math.pi * 0.05 ** 2
CHOKED = 5e5 * THROAT * math.sqrt(1.4 / (287.058 * 600)) / 1.2 ** 3


def root(function: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
    return low


def area_ratio(mach: float) -> float:
    return ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach


def pressure_ratio(mach: float) -> float:
    return float((1 + 0.2 * mach ** 2) ** -3.5)


def quasi_1d(back: float) -> tuple[float, float, float | None]:
    """The nozzle's mass flow, its exit's total pressure, and its shock's place, at a share of the total pressure."""
    mach = root(lambda m: pressure_ratio(m) - back, 1e-6, 9)
    if mach < 1 and area_ratio(mach) > 2:
        return CHOKED * 2 / area_ratio(mach), 1, None
    kept = back / pressure_ratio(root(lambda m: pressure_ratio(m) * area_ratio(m) - 2 * back, 1e-6, 9))
    ahead = root(lambda m: math.pow(6 * m * m / (m * m + 5), 3.5) * math.pow(6 / (7 * m * m - 1), 2.5) - kept, 1, 9)
    if area_ratio(ahead) > 2:
        return CHOKED, 1, None
    return CHOKED, kept, 0.4 + 0.6 / math.pi * math.acos(3 - 2 * area_ratio(ahead))


class Nozzle(ProgramTest):
    def check(self, back: float, *words: object) -> Any:
        summary = self.solve(*NOZZLE, "--set", f"boundaries.outlet.pressure={5e5 * back}", "--no-report", *words)
        flow, kept, place = quasi_1d(back)
        self.assertAlmostEqual(summary["mass_outflow"]["outlet"] / flow, 1, delta=0.003)
        self.assertAlmostEqual(summary["mean_flow"]["inlet"]["total_pressure"] / 5e5, 1, delta=0.001)
        self.assertAlmostEqual(summary["mean_flow"]["outlet"]["total_pressure"] / 5e5, kept, delta=0.004)
        self.assertAlmostEqual(summary["mean_flow"]["outlet"]["total_temperature"], 600, delta=0.1)
        self.assertEqual(len(summary["warnings"]), back < 0.5)
        if place:
            wall = [(float(row["x"]), float(row["mach"])) for row in self.table("out/surface.csv")]
            self.assertAlmostEqual(max(x for x, mach in wall if mach > 1), place, delta=0.02)
        return summary

    def test_follows_theory_at_every_back_pressure(self) -> None:
        for back in (0.995, 0.96, 0.9, 0.8, 0.7, 0.6, 0.4, 0.02):
            for stream in ((), ("--mach", 2)):
                with self.subTest(back=back, stream=stream):
                    self.check(back, *stream)

    def test_a_restart_moves_the_shock_in_and_out(self) -> None:
        self.assertIn("does not hold its pressure", self.check(0.3)["warnings"][0])
        for back in (0.7, 0.96, 0.6, 0.3):
            with self.subTest(back):
                self.assertLess(self.check(back, "--restart", "out/solution.exo")["cycles"], 60)

    def test_a_supersonic_inlet_holds_its_totals_at_the_stream_s_mach_number(self) -> None:
        inlet = self.solve(*NOZZLE, "--mach", 4, "--set", "boundaries.outlet.pressure=1000")["mean_flow"]["inlet"]
        self.assertAlmostEqual(inlet["mach"], 4, delta=0.02)
        self.assertAlmostEqual(inlet["total_pressure"] / 5e5, 1, delta=0.01)

    def test_a_subsonic_inlet_says_that_it_cannot_hold_a_state(self) -> None:
        summary = self.solve("nozzle", "--size", "60x6", "--mach", 0.2, "--set", "boundaries.inlet.velocity=0.4,0")
        self.assertIn("does not hold its velocity", summary["warnings"][0])


class Cone(ProgramTest):
    def test_has_the_drag_of_taylor_and_maccoll(self) -> None:
        summary = self.solve(SOURCE / "inputs/cone.toml", "--threads", 1)
        self.assertAlmostEqual(summary["cd"], 0.3256, delta=0.001)
        self.assertEqual((summary["cl"], summary["cm"], summary["warnings"]), (0, 0, []))


class Cascade(ProgramTest):
    def test_keeps_its_totals_and_its_momentum(self) -> None:
        summary = self.solve(*CASCADE)
        outlet, stream = summary["mean_flow"]["outlet"], summary["free_stream"]
        self.assertAlmostEqual(outlet["mach"], root(lambda m: pressure_ratio(m) - 0.8, 0, 1), delta=0.002)
        speed = outlet["mach"] * math.sqrt(1.4 * 287.058 * 450 / (1 + 0.2 * outlet["mach"] ** 2))
        turning = -summary["mass_outflow"]["outlet"] * speed * math.sin(math.radians(outlet["angle"]))
        self.assertAlmostEqual(summary["cl"] * stream["density"] * stream["speed"] ** 2 / 2 / turning, 1, delta=0.003)
        self.assertLessEqual(summary["cycles"], 12)
        self.assertAlmostEqual(self.solve("out/case.toml", out="again")["cl"], summary["cl"], places=12)

    def test_is_the_same_on_threads_and_ranks(self) -> None:
        one = self.solve(*CASCADE)
        self.call("mpirun", "--allow-run-as-root", "--oversubscribe", "-n", 3, PROGRAM, "run", *CASCADE, "-o", "ranks")
        for other in (self.json("ranks/summary.json"), self.solve(CASCADE[0], "--threads", 2)):
            self.assertAlmostEqual(other["forces"]["blade_suction"]["cm"], one["forces"]["blade_suction"]["cm"], 6)
            self.assertAlmostEqual(other["mean_flow"]["outlet"]["angle"], one["mean_flow"]["outlet"]["angle"], 4)


class Units(ProgramTest):
    def field(self, folder: str, name: str) -> Any:
        number = self.exodus(f"{folder}/solution.exo", "name_nod_var").index(name) + 1
        return self.exodus(f"{folder}/solution.exo", f"vals_nod_var{number}")[-1]

    def test_change_the_fields_and_not_the_flow(self) -> None:
        scaled = self.solve(*SUBSONIC, out="scaled")
        si = self.solve(*SUBSONIC, "--altitude", 11000, "--set", "units=si", out="si")
        self.assertEqual(si["cl"], scaled["cl"])
        air = si["free_stream"]
        units_of = {"pressure": 1.4 * 22632.1, "density": air["density"], "velocity_y": air["speed"] / 0.5}
        for name, unit in units_of.items():
            self.assertAlmostEqual(self.field("si", name)[7] / self.field("scaled", name)[7] / unit, 1, places=5)
        self.assertAlmostEqual(self.field("si", "temperature")[-1], 216.65, delta=0.1)
        for start, units in (("si", "scaled"), ("scaled", "si"), ("si", "si")):
            again = self.solve(*SUBSONIC, "--set", f"units={units}", "--restart", f"{start}/solution.exo")
            self.assertEqual(again["cycles"], 0)

    def test_time_is_in_seconds(self) -> None:
        tube = ("box", "--size", "50x1", "--scheme", "slip4",
                *(f"--bc={side}=wall" for side in ("left", "right", "top", "bottom")))
        self.solve(*tube, "--set", "time.end=0.2", "--set", "initial.pressure=(x < 0.5 ? 2 : 1) / 1.4",
                   "--set", "initial.temperature=1", out="scaled")
        seconds = 0.2 / math.sqrt(1.4 * 287.058 * 288.15)
        si = (*tube, "--set", "units=si", "--set", f"time.end={seconds}", "--set", "initial.temperature=288.15",
              "--set", "initial.pressure=(x < 0.5 ? 2 : 1) * 101325")
        self.assertEqual(self.solve(*si, out="si")["time"], seconds)
        self.assertAlmostEqual(max(self.field("si", "mach")), max(self.field("scaled", "mach")), places=9)
        self.assertIn("short of time.end", self.fluctus("run", *si, "--max-cycles", 3, codes=(3,)).stderr)


if __name__ == "__main__":
    unittest.main()
