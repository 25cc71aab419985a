"""Residual distribution on the NACA 0012: iterative convergence, and the shape of a shock."""
from collections.abc import Iterator

import numpy as np

from common.fluctus import Run, setting
from common.markdown import Row, table
from common.places import case_file
from verification.gas import shock_pressure_ratio
from verification.lab import Lab, Scheme, published
from verification.measures import points_inside
from verification.plots import draw_history, panels
from verification.solution import Solution, upper_surface

PAPER = {"n-psi": "stalls near 1e-3", "n-psi-d": "1e-6 in about 1000", "lxf-psi": "stalls", "lxf-psi-d": "converges"}


def convergence(lab: Lab) -> Iterator[str]:
    case, mesh = case_file("naca0012_m085"), ("--cells", "tri")
    figure, axes = panels(1, 3, height=3.3, sharey=True)
    rows: list[Row] = []
    for colour, name in enumerate((*PAPER, "rd")):
        plain = ("--levels", 1, *setting("multigrid.acceleration", 0),
                 *setting("multigrid.cfl", 10 if name.startswith("lxf") else 100))
        runs = [lab.run(case, published(name), *mesh, *plain, "--tol", 1e-6, cycles=1200),
                lab.run(case, published(name), *mesh, cycles=300), lab.run(case, Scheme(name), *mesh, cycles=300)]
        rows.append([f"`{name}`", PAPER.get(name, ""), *(run.effort for run in runs),
                     *(f"{run.cl:.4f}, {run.cd:.4f}" for run in (runs[0], runs[2]))])
        for panel, run in zip(axes, runs):
            draw_history(panel, run, name, color=f"C{colour}")
    for panel, title in zip(axes, ("† on one grid", "† with multigrid", "with background and multigrid")):
        panel.set(title=title, ylim=(1e-8, 10))
    axes[0].legend(fontsize="small")
    yield table(["scheme", "paper", "† one grid, to 1e-6", "† multigrid, to 1e-8", "background, multigrid, to 1e-8",
                 "CL, CD †", "CL, CD with background"], rows)
    yield lab.picture(figure, "convergence", "Histories of the residual")


def shock_figures(run: Run) -> Row:
    """The jump is that of a normal shock at the highest Mach number just ahead of it."""
    (_, cp), (_, mach) = (upper_surface(run, name) for name in ("cp", "mach"))
    pressure = 1 + 0.7 * run.number("mach")**2 * cp
    steepest = int(np.diff(pressure[:-8]).argmax())
    near = pressure[max(steepest - 4, 0):steepest + 6]
    foot = max(steepest - 4, 0) + int(near.argmin())
    ahead, behind = pressure[foot], near.max()
    trend = 2 * pressure[foot - 2] - pressure[foot - 4]
    jump = ahead * (shock_pressure_ratio(mach[foot]) - 1)
    return [points_inside(near, ahead, behind), f"{max(trend - ahead, 0) / jump:.1%}", f"{(behind - ahead) / jump:.2f}"]


def shock(lab: Lab) -> Iterator[str]:
    cases = [(Scheme("rd"), cells) for cells in ("quad", "tri", "hybrid")]
    cases += [(published("n-psi-d"), "tri"), (Scheme("n-psi-d"), "tri")]
    cases += [(Scheme(name), "quad") for name in ("jst", "cusp", "jstr")]
    figure, axes = panels(2, 4, height=2.2, sharex=True, sharey=True)
    rows: list[Row] = []
    for panel, (scheme, cells) in zip(axes, cases):
        run = lab.run(case_file("naca0012"), scheme, "--cells", cells, cycles=200)
        rows.append([scheme.label, cells, *shock_figures(run), f"{Solution(run)['entropy'].min():.4f}",
                     f"{run.cl:.4f}", f"{run.cd:.5f}", run.effort])
        panel.plot(*upper_surface(run, "cp"), ".-", linewidth=0.8)
        panel.set(title=f"{scheme.caption}, {cells}", xlim=(0.4, 0.85), ylim=(0.4, -1.3))
    figure.supxlabel("x")
    figure.supylabel("Cp")
    yield table(["scheme", "cells", "points in the shock", "overshoot ahead", "jump over Rankine-Hugoniot's",
                 "least entropy", "CL", "CD", "cycles"], rows)
    yield lab.picture(figure, "shock", "Pressure through the shock on the upper surface")
