"""Times each contestant on one case."""
import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarking.cases import Case
from benchmarking.su2 import Su2
from benchmarking.timing import LIFT_SHARE, Timing, timing_of
from common.fluctus import Fluctus, Options
from common.markdown import Row, table

Contestant = Callable[[int], Timing]  # takes the number of threads
OURS = "Fluctus"
SINGLE_GRID = ("--solver", "multigrid", "--levels", 1)
LONG_RUN_SECONDS = 10


@dataclass(frozen=True)
class Rules:
    fluctus: Fluctus
    scalar: Fluctus | None
    su2: Path | None
    threads: list[int]
    repeats: int
    with_slow: bool


def time_fluctus(fluctus: Fluctus, options: Options, threads: int) -> Timing:
    run = fluctus.run(*options, threads=threads)
    timing = timing_of(run)
    shutil.rmtree(run.folder)
    return timing


def contestants(rules: Rules, case: Case, mesh: Path) -> dict[str, Contestant]:
    options = (mesh, *case.options)
    field: dict[str, Contestant] = {OURS: partial(time_fluctus, rules.fluctus, options)}
    if case.is_large and not rules.with_slow:
        return field
    field["Fluctus, single grid"] = partial(time_fluctus, rules.fluctus, (*options, *SINGLE_GRID))
    if rules.scalar:
        field["Fluctus, scalar build"] = partial(time_fluctus, rules.scalar, options)
    if rules.su2 and case.su2_settings:
        field["SU2"] = Su2(rules.su2, rules.fluctus, case, mesh).time
    return field


def fastest(rules: Rules, field: dict[str, Contestant]) -> dict[tuple[str, int], Timing]:
    """The contestants take turns, so that a slow spell of the machine falls on all of them."""
    best: dict[tuple[str, int], Timing] = {}
    for _ in range(rules.repeats):
        for entry in ((name, threads) for threads in rules.threads for name in field):
            if entry not in best or best[entry].process.seconds < LONG_RUN_SECONDS:
                timing = field[entry[0]](entry[1])
                best[entry] = min(timing, best.get(entry, timing), key=lambda t: t.process.seconds)
    return best


def race(rules: Rules, name: str, case: Case) -> str:
    mesh = case.make_mesh(rules.fluctus)
    nodes = json.loads(rules.fluctus.call("info", mesh, "--json"))["nodes"]
    timings = fastest(rules, contestants(rules, case, mesh))
    shutil.rmtree(mesh.parent)
    rows: list[Row] = []
    for (contestant, threads), timing in timings.items():
        ours, process = timings[OURS, threads], timing.process
        ratio = f"{process.seconds / ours.process.seconds:.1f}" if ours.converged and timing.converged else ""
        rows.append([contestant, threads, f"{process.seconds:.2f}", ratio,
                     f"{timing.seconds_to_lift:.2f}" if timing.converged else "", timing.effort,
                     f"{process.peak_bytes / 1e6:.0f}", f"{process.peak_bytes / nodes / 1e3:.1f}",
                     f"{timing.cl:.4f}", f"{timing.cd:.5f}"])
    heads = ["program", "threads", "seconds", "over Fluctus", f"seconds until CL is within {LIFT_SHARE:.1%}", "cycles",
             "peak MB", "kB per node", "CL", "CD"]
    return f"{name}: {nodes:,} nodes, Mach {case.mach:g}, {case.alpha:g} degrees\n\n{table(heads, rows)}"
