"""Flows without shocks, where all entropy and drag are errors."""
import math
from collections.abc import Iterator

import numpy as np

from common.fluctus import setting
from common.markdown import Row, fixed, table
from common.places import case_file
from verification.gas import vortex_density
from verification.lab import Lab, Scheme, published
from verification.measures import mean_size, order
from verification.plots import draw_contours, panels
from verification.solution import Solution


def vortex(lab: Lab) -> Iterator[str]:
    sizes = ("32x8", "64x16", "128x32", "256x64")
    cases = [(Scheme("rd"), cells) for cells in ("quad", "tri", "hybrid")]
    cases += [(scheme, "tri") for scheme in (published("n"), published("lda"), published("n-psi-d"), Scheme("n-psi-d"))]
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
    published("lxf-psi"): ("", ""),
    published("lxf-psi-d"): ("", ""),
    published("n-psi-d"): ("", ""),
    Scheme("rd"): ("", ""),
}


def cylinder(lab: Lab) -> Iterator[str]:
    sizes = ("112x40", "224x52", "448x64")
    figure, axes = panels(2, 4, height=2.3)
    rows: list[Row] = []
    for scheme, (paper_mach, paper_entropy) in CYLINDER.items():
        runs = [lab.run(case_file("cylinder"), scheme, "--size", size, "--tol", 1e-6, cycles=60) for size in sizes]
        solutions = [Solution(run) for run in runs]
        if paper_mach:
            window = (-1.2, 1.2, -1, 1)
            draw_contours(axes[len(rows)], solutions[1], "mach", np.linspace(0, 0.84, 22), scheme.caption, window)
            draw_contours(axes[4 + len(rows)], solutions[1], "entropy", np.linspace(2e-4, 7e-3, 18), "", window)
        rows.append([scheme.label, ", ".join(f"{s['mach'].max():.3f}" for s in solutions), paper_mach,
                     *(f"{abs(s['entropy']).max():.4f}" + ("" if run.converged else " ‡")
                       for s, run in zip(solutions, runs)), paper_entropy])
    yield table(["scheme", "peak Mach on each mesh", "paper", f"peak entropy, {sizes[0]}", *sizes[1:], "paper"], rows)
    yield lab.picture(figure, "cylinder", "Mach number above and entropy below, on the middle mesh")


def departures(lab: Lab) -> Iterator[str]:
    changes = {"none": (), "`linearise = false`": setting("scheme.linearise", "false"),
               '`wall = "reacting"`': setting("scheme.wall", "reacting"), "`floor = 0.1`": setting("scheme.floor", 0.1),
               "`low_speed = true`": setting("scheme.low_speed", "true")}
    rows: list[Row] = []
    for change, options in changes.items():
        row = [change]
        for name in ("n", "lda"):
            run = lab.run(case_file("cylinder"), published(name), "--size", "128x48", "--tol", 1e-6, *options,
                          cycles=100)
            row += [f"{abs(Solution(run)['entropy']).max():.4f}", run.effort]
        rows.append(row)
    yield table(["departure", "`n` †: peak entropy", "cycles to six orders", "`lda` †: peak entropy",
                 "cycles to six orders"], rows)


def subsonic_drag(lab: Lab) -> Iterator[str]:
    flows = {"NACA 0012, M 0.5, 0°": ("naca0012", 0.5, 0), "NACA 0012, M 0.5, 3°": ("naca0012", 0.5, 3),
             "NACA 4412, M 0.3, 4°": ("naca4412", 0.3, 4), "RAE 2822, M 0.5, 2°": (case_file("rae2822"), 0.5, 2)}
    methods = [(Scheme("rd"), "quad"), (Scheme("rd"), "tri"), (Scheme("jst"), "quad"), (Scheme("jstr"), "quad"),
               (Scheme("cusp"), "quad"), (Scheme("cusp", True, "threshold 0", setting("scheme.threshold", 0)), "quad"),
               (published("cusp"), "quad")]
    rows: list[Row] = []
    for flow, (case, mach, alpha) in flows.items():
        runs = [lab.run(case, scheme, "--size", "160x32", "--cells", cells, "--mach", mach, "--alpha", alpha,
                        cycles=200) for scheme, cells in methods]
        rows.append([flow, fixed(runs[0].cl, 3),
                     *(fixed(1e4 * run.cd, 1) + ("" if run.converged else " ‡") for run in runs), "under 0.5"])
    yield table(["flow", "CL", *(f"{scheme.label}, {cells}" for scheme, cells in methods), "paper, CUSP"], rows)


def low_mach(lab: Lab) -> Iterator[str]:
    rows: list[Row] = []
    for name, cells in (("rd", "quad"), ("rd", "tri"), ("rd", "hybrid"), ("jst", "quad"), ("cusp", "quad")):
        runs = [lab.run("naca0012", Scheme(name), "--cells", cells, "--mach", mach, "--alpha", 2, cycles=100)
                for mach in (0.3, 0.1, 0.001)]
        rows.append([f"`{name}`", cells,
                     ", ".join(f"{run.cl * math.sqrt(1 - run.number('mach')**2):.4f}" for run in runs),
                     ", ".join(fixed(1e4 * run.cd, 1) for run in runs), ", ".join(run.effort for run in runs)])
    yield table(["scheme", "cells", "CL times sqrt(1 - M²)", "drag, in counts", "cycles"], rows)
