"""Runs SU2 8 with the fastest settings that we know for these flows."""
import csv
import json
import math
from pathlib import Path

from benchmarking.cases import Case
from benchmarking.timing import Timing, seconds_to_lift
from common.fluctus import Fluctus
from common.process import Failure, execute

ORDERS = 8
LEVELS = 3


def on_each_level(count: int) -> str:
    return listed([count] * (LEVELS + 1))


def listed(items: list[int] | list[str]) -> str:
    return f"({', '.join(map(str, items))})"


METHOD: dict[str, object] = {
    "SOLVER": "EULER", "CONV_NUM_METHOD_FLOW": "JST", "JST_SENSOR_COEFF": "(0.5, 0.02)",
    "TIME_DISCRE_FLOW": "EULER_IMPLICIT", "CFL_NUMBER": 1000,
    "LINEAR_SOLVER": "FGMRES", "LINEAR_SOLVER_PREC": "ILU", "LINEAR_SOLVER_ITER": 4, "LINEAR_SOLVER_ERROR": 0.1,
    "MGLEVEL": LEVELS, "MG_DAMP_RESTRICTION": 1, "MG_DAMP_PROLONGATION": 1,
    "MG_PRE_SMOOTH": on_each_level(1), "MG_POST_SMOOTH": on_each_level(0), "MG_CORRECTION_SMOOTH": on_each_level(0),
    "CONV_FIELD": "REL_RMS_DENSITY", "CONV_RESIDUAL_MINVAL": -ORDERS, "ITER": 2000,
    "OUTPUT_FILES": "(RESTART)", "OUTPUT_WRT_FREQ": 100000,
    "HISTORY_OUTPUT": "(ITER, WALL_TIME, REL_RMS_DENSITY, LIFT, DRAG)",
}


class Su2:
    def __init__(self, program: Path, fluctus: Fluctus, case: Case, mesh: Path) -> None:
        self.program = program
        self.folder = mesh.parent
        boundaries = json.loads(fluctus.call("info", mesh, "--json"))["boundaries"]
        walls = listed([name for name in boundaries if name not in ("farfield", "symmetry")])
        settings = METHOD | case.su2_settings | {
            "MESH_FILENAME": mesh.name, "MARKER_EULER": walls, "MARKER_MONITORING": walls, "MARKER_FAR": "(farfield)",
            "MACH_NUMBER": case.mach, "AOA": case.alpha, "REF_AREA": case.area,
            "FREESTREAM_PRESSURE": 101325, "FREESTREAM_TEMPERATURE": 273.15}
        if "symmetry" in boundaries:
            settings["MARKER_SYM"] = "(symmetry)"
        (self.folder / "su2.cfg").write_text("".join(f"{key}= {value}\n" for key, value in settings.items()))

    def history(self, *names: str) -> list[list[float]]:
        path = self.folder / "history.csv"
        lines = path.read_text().replace(" ", "").splitlines() if path.exists() else []
        rows = list(csv.DictReader(lines))
        if not rows or not set(names) <= set(rows[0]):
            raise Failure(f"{self.program} wrote no history of {', '.join(names)}; is it SU2_CFD, version 8?")
        return [[float(row[name]) for row in rows] for name in names]

    def time(self, threads: int) -> Timing:
        (self.folder / "history.csv").unlink(missing_ok=True)
        process = execute([self.program, "--threads", threads, "su2.cfg"], self.folder)
        if process.code != 0 and "diverged" in process.output:
            return Timing(process, False, "**diverged**", math.nan, math.nan, math.nan)
        process.expect(0)
        orders, lifts, drags, mean_seconds = self.history("relrms[Rho]", "CL", "CD", "Time(sec)")
        seconds = [mean * count for count, mean in enumerate(mean_seconds, start=1)]
        converged = orders[-1] <= -ORDERS
        effort = str(len(orders)) if converged else f"**stopped** at {10**orders[-1]:.0e} after {len(orders)}"
        return Timing(process, converged, effort, lifts[-1], drags[-1], seconds_to_lift(process, lifts, seconds))
