"""The peak memory of each solver on a wing."""
import itertools
import shutil
import sys

from common.fluctus import Fluctus, Options, setting
from common.markdown import Row, table
from common.places import case_file
from common.process import Failure

MILLION_NODES = "256x56x70"

# Each stops once it has used all its arrays: the history of Anderson acceleration, or a preconditioner and a basis.
NEWTON = ("--solver", "newton", *setting("newton.max_steps", 2))
SOLVERS: dict[str, Options] = {
    "multigrid": ("--solver", "multigrid", "--max-cycles", 15),
    "Newton, multigrid": (*NEWTON, *setting("newton.preconditioner", "multigrid")),
    "Newton, MueLu": (*NEWTON, *setting("newton.preconditioner", "muelu")),
}


def memory(fluctus: Fluctus, size: str, threads: int) -> str:
    rows: list[Row] = []
    for (cells, option), solver in itertools.product((("hexes", "quad"), ("tets", "tri")), SOLVERS):
        attempt = (case_file("onera_m6"), "--size", size, "--cells", option, *SOLVERS[solver])
        try:
            run = fluctus.run(*attempt, threads=threads)
        except Failure as failure:
            print(f"warning: {failure}", file=sys.stderr)
            rows.append([cells, "", solver, "", "", "**failed**", ""])
            continue
        shutil.rmtree(run.folder)
        peak = run.process.peak_bytes
        rows.append([cells, f"{run.nodes:,}", solver, run.cycles, run.newton_steps, f"{peak / 1e6:.0f}",
                     f"{peak / run.nodes / 1e3:.1f}"])
    heads = ["cells", "nodes", "solver", "cycles", "Newton steps", "peak MB", "kB per node"]
    return f"memory: the ONERA M6 on {size} cells, with the making of its mesh\n\n{table(heads, rows)}"
