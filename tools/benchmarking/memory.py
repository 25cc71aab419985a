"""The peak memory of large runs."""
import shutil

from common.fluctus import Fluctus, Options
from common.markdown import Row, table
from common.places import case_file


def memory(fluctus: Fluctus, airfoil_size: str, wing_size: str | None, threads: int) -> str:
    airfoil: Options = ("naca0012", "--mach", 0.8, "--alpha", 1.25, "--size", airfoil_size)
    wing: Options = (case_file("onera_m6"), *(("--size", wing_size) if wing_size else ()))
    # Nothing is allocated after the first cycle, but Newton's vectors grow with its iterations.
    cycles = ("--solver", "multigrid", "--max-cycles", 1)
    newton = ("--solver", "newton", "--set", "newton.max_steps=2", "--set")
    runs: dict[str, Options] = {
        "quads": (*airfoil, *cycles),
        "triangles": (*airfoil, "--cells", "tri", *cycles),
        "hexes": (*wing, *cycles),
        "tets": (*wing, "--cells", "tri", *cycles),
        "quads, turbulent": (*airfoil, "--reynolds", 6e6, *cycles),
        "hexes, Newton with `multigrid`": (*wing, *newton, "newton.preconditioner=multigrid"),
        "hexes, Newton with `muelu`": (*wing, *newton, "newton.preconditioner=muelu")}
    rows: list[Row] = []
    for name, options in runs.items():
        run = fluctus.run(*options, threads=threads)
        shutil.rmtree(run.folder)
        peak = run.process.peak_bytes
        rows.append([name, f"{run.nodes:,}", f"{peak / 2**20:.0f}", f"{peak / run.nodes / 2**10:.2f}"])
    heads = ["cells", "nodes", "peak MiB", "KiB per node"]
    return f"memory: the NACA 0012 and the ONERA M6, with the making of their meshes\n\n{table(heads, rows)}"
