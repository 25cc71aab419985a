"""Flows without shocks, where all entropy and drag are errors."""
import math
from collections.abc import Iterator

from common.markdown import Row, fixed, table
from common.places import case_file
from verification.gas import vortex_density
from verification.lab import Lab, Scheme, published
from verification.measures import mean_size, order
from verification.solution import Solution


def vortex(lab: Lab) -> Iterator[str]:
    sizes = ("32x8", "64x16", "128x32", "256x64")
    cases = [(Scheme("rd"), cells) for cells in ("quad", "tri", "hybrid")]
    cases += [(scheme, "tri") for scheme in (published("rd"), published("n"), published("lda"), published("n-psi-d"),
                                             Scheme("n-psi-d"))]
    cases += [(Scheme(name), "quad") for name in ("jst", "cusp", "jstr")]
    rows: list[Row] = []
    for scheme, cells in cases:
        runs = [lab.run(case_file("supersonic_vortex"), scheme, "--size", size, "--cells", cells, cycles=100)
                for size in sizes]
        errors = [mean_size(s["density"] - vortex_density(s.x, s.y)) for s in map(Solution, runs)]
        rows.append([scheme.label, cells,
                     *(f"{error:.1e}" + ("" if run.converged else " ‡") for error, run in zip(errors, runs)),
                     order(errors), runs[-1].effort])
    yield table(["scheme", "cells", *sizes, "order", "cycles on the finest"], rows)


CYLINDER = {  # the paper's peak Mach number and peak entropy
    published("n"): ("0.756", "0.007"),
    published("lda"): ("0.84", "0.0002"),
    published("n-psi"): ("0.83", "0.0014"),
    published("blend"): ("0.82", "0.0007"),
    published("n-psi-d"): ("", ""),
    published("lxf-psi"): ("", ""),
    published("lxf-psi-d"): ("", ""),
    Scheme("lda"): ("", ""),
    Scheme("n-psi"): ("", ""),
    Scheme("blend"): ("", ""),
    Scheme("n-psi-d"): ("", ""),
    Scheme("rd"): ("", ""),
}


def cylinder(lab: Lab) -> Iterator[str]:
    cases = [(scheme, "160x60", "tri", paper) for scheme, paper in CYLINDER.items()]
    cases += [(Scheme("rd"), "256x96", cells, ("", "")) for cells in ("tri", "quad")]
    rows: list[Row] = []
    for scheme, size, cells, (paper_mach, paper_entropy) in cases:
        run = lab.run(case_file("cylinder"), scheme, "--size", size, "--cells", cells, cycles=200)
        solution = Solution(run)
        rows.append([scheme.label, f"{size} {cells}", f"{solution['mach'].max():.3f}", paper_mach,
                     f"{abs(solution['entropy']).max():.5f}", paper_entropy, fixed(run.cd, 5), run.effort])
    yield table(["scheme", "mesh", "peak Mach", "paper", "peak entropy", "paper", "CD", "cycles"], rows)


def subsonic_drag(lab: Lab) -> Iterator[str]:
    flows = {"NACA 0012, M 0.5, 0°": ("naca0012", 0.5, 0), "NACA 0012, M 0.5, 3°": ("naca0012", 0.5, 3),
             "NACA 4412, M 0.3, 4°": ("naca4412", 0.3, 4), "RAE 2822, M 0.5, 2°": (case_file("rae2822"), 0.5, 2)}
    methods = [("rd", "quad"), ("rd", "tri"), ("jst", "quad"), ("cusp", "quad"), ("jstr", "quad")]
    rows: list[Row] = []
    for flow, (case, mach, alpha) in flows.items():
        runs = [lab.run(case, Scheme(name), "--size", "160x32", "--cells", cells, "--mach", mach, "--alpha", alpha,
                        cycles=200) for name, cells in methods]
        rows.append([flow, fixed(runs[0].cl, 3),
                     *(fixed(run.cd, 5) + ("" if run.converged else f", {run.effort}") for run in runs), "0.0000"])
    yield table(["flow", "CL", *(f"`{name}` {cells}" for name, cells in methods), "paper, CUSP"], rows)


def low_mach(lab: Lab) -> Iterator[str]:
    rows: list[Row] = []
    for name, cells in (("rd", "quad"), ("rd", "tri"), ("rd", "hybrid"), ("jst", "quad"), ("cusp", "quad")):
        slow, fast = (lab.run("naca0012", Scheme(name), "--cells", cells, "--mach", mach, "--alpha", 2, cycles=300)
                      for mach in (0.1, 0.3))
        scaled = fast.cl * math.sqrt((1 - 0.3**2) / (1 - 0.1**2))
        rows.append([f"`{name}`", cells, f"{fast.cl:.4f}", f"{scaled:.4f}", f"{slow.cl:.4f}",
                     f"{slow.cl / scaled - 1:+.1%}", fixed(slow.cd, 5), f"{fast.effort}, {slow.effort}"])
    yield table(["scheme", "cells", "CL at M 0.3", "scaled to M 0.1", "CL at M 0.1", "difference", "CD at M 0.1",
                 "cycles"], rows)
