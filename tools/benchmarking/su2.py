"""Runs SU2 8 with the fastest settings that we know for these flows."""
import csv
import json
import math
from dataclasses import replace
from pathlib import Path

from benchmarking.cases import Case
from benchmarking.timing import Timing, seconds_to_lift
from common.fluctus import Fluctus
from common.process import Failure, execute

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
    "CONV_FIELD": "REL_RMS_DENSITY", "ITER": 2000,
    "OUTPUT_FILES": "(RESTART)", "OUTPUT_WRT_FREQ": 100000,
    "HISTORY_OUTPUT": "(ITER, WALL_TIME, REL_RMS_DENSITY, LIFT, DRAG)",
}


class Su2:
    def __init__(self, program: Path, fluctus: Fluctus, case: Case, mesh: Path) -> None:
        self.program = program
        self.folder = mesh.parent
        boundaries = json.loads(fluctus.call("info", mesh, "--json"))["boundaries"]
        far = listed([name for name in boundaries if name.lower() == "farfield"])
        walls = [name for name in boundaries if name.lower() not in ("farfield", "symmetry")]
        self.orders = case.orders
        settings = METHOD | case.su2_settings | {
            "MESH_FILENAME": mesh.name, "MARKER_MONITORING": listed(walls), "MARKER_FAR": far,
            "MACH_NUMBER": case.mach, "AOA": case.alpha, "REF_AREA": case.area, "CONV_RESIDUAL_MINVAL": -case.orders,
            "FREESTREAM_PRESSURE": 101325, "FREESTREAM_TEMPERATURE": 288.15 if case.reynolds else 273.15}
        if case.reynolds:
            settings |= {"REYNOLDS_NUMBER": case.reynolds, "MARKER_HEATFLUX": listed([f"{wall}, 0" for wall in walls])}
        else:
            settings["MARKER_EULER"] = listed(walls)
        if "symmetry" in boundaries:
            settings["MARKER_SYM"] = "(symmetry)"
        for name, chosen in (("su2.cfg", settings), ("start.cfg", settings | {"ITER": 1})):
            (self.folder / name).write_text("".join(f"{key}= {value}\n" for key, value in chosen.items()))

    def history(self, *names: str) -> list[list[float]]:
        path = self.folder / "history.csv"
        lines = path.read_text().replace(" ", "").splitlines() if path.exists() else []
        rows = list(csv.DictReader(lines))
        if not rows or not set(names) <= set(rows[0]):
            raise Failure(f"{self.program} wrote no history of {', '.join(names)}; is it SU2_CFD, version 8?")
        return [[float(row[name]) for row in rows] for name in names]

    def time(self, threads: int) -> Timing:
        """Less a run of one iteration, since some builds take seconds to start MPI."""
        start = execute([self.program, "--threads", threads, "start.cfg"], self.folder).expect(0)
        (self.folder / "history.csv").unlink(missing_ok=True)
        process = execute([self.program, "--threads", threads, "su2.cfg"], self.folder)
        if process.code != 0 and "diverged" in process.output:
            return Timing(process, False, "**diverged**", math.nan, math.nan, math.nan)
        process = replace(process.expect(0), seconds=process.seconds - start.seconds)
        orders, lifts, drags, mean_seconds = self.history("relrms[Rho]", "CL", "CD", "Time(sec)")
        seconds = [mean * count for count, mean in enumerate(mean_seconds, start=1)]
        converged = orders[-1] <= -self.orders
        effort = str(len(orders)) if converged else f"**stopped** at {10**orders[-1]:.0e} after {len(orders)}"
        return Timing(process, converged, effort, lifts[-1], drags[-1], seconds_to_lift(process, lifts, seconds))
