"""The peak memory of multigrid on a large wing."""
import shutil

from common.fluctus import Fluctus
from common.markdown import Row, table
from common.places import case_file

MILLION_NODES = "256x56x70"


def memory(fluctus: Fluctus, size: str, threads: int) -> str:
    rows: list[Row] = []
    for cells, option in (("hexes", "quad"), ("tets", "tri")):
        # Nothing is allocated after the first cycle.
        run = fluctus.run(case_file("onera_m6"), "--size", size, "--cells", option, "--max-cycles", 2, threads=threads)
        shutil.rmtree(run.folder)
        peak = run.process.peak_bytes
        rows.append([cells, f"{run.nodes:,}", f"{peak / 1e6:.0f}", f"{peak / run.nodes / 1e3:.1f}"])
    heads = ["cells", "nodes", "peak MB", "kB per node"]
    return f"memory: the ONERA M6 on {size} cells, with the making of its mesh\n\n{table(heads, rows)}"
