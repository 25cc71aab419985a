"""Residual distribution on the NACA 0012: iterative convergence, and the shape of a shock."""
from collections.abc import Iterator

import numpy as np

from common.fluctus import Run, setting
from common.markdown import Row, table
from common.places import case_file
from verification.gas import shock_pressure_ratio
from verification.lab import Lab, Scheme, published
from verification.measures import points_inside
from verification.plots import draw_contours, draw_history, panels
from verification.solution import Solution, columns, upper_surface

PAPER = {"n-psi": "stalls near 1e-3", "n-psi-d": "1e-6 in about 1000", "lxf-psi": "stalls", "lxf-psi-d": "converges"}


def convergence(lab: Lab) -> Iterator[str]:
    case = case_file("naca0012_m085")
    figure, axes = panels(2, 4, height=2.6)
    rows: list[Row] = []
    for column, name in enumerate(PAPER):
        plain = ("--levels", 1, *setting("multigrid.acceleration", 0),
                 *setting("multigrid.cfl", 10 if name.startswith("lxf") else 100))
        runs = {"† one grid": lab.run(case, published(name), *plain, "--tol", 1e-6, cycles=1000),
                "† multigrid": lab.run(case, published(name), "--tol", 1e-6, cycles=200),
                "background": lab.run(case, Scheme(name), "--tol", 1e-6, cycles=200)}
        rows.append([f"`{name}`", PAPER[name], *(run.effort for run in runs.values()),
                     *(f"{runs[kind].cl:.4f}, {runs[kind].cd:.4f}" for kind in ("† multigrid", "background"))])
        draw_contours(axes[column], Solution(runs["† multigrid"]), "density", np.linspace(0.5, 1.4, 37), f"{name} †",
                      (-0.4, 1.6, -0.8, 1))
        for kind, run in runs.items():
            draw_history(axes[4 + column], run, kind)
        axes[4 + column].set(ylim=(1e-6, 10))
    axes[4].legend(fontsize="small")
    yield table(["scheme", "paper", "† one grid", "† multigrid", "background, multigrid", "CL, CD †",
                 "CL, CD with background"], rows)
    yield lab.picture(figure, "convergence", "Contours of the density, and histories of the residual")


def wall_entropy(lab: Lab) -> Iterator[str]:
    figure, (pressure, entropy) = panels(1, 2)
    rows: list[Row] = []
    for scheme in (published("n"), published("blend"), published("n-psi"), Scheme("rd")):
        options = () if scheme.background else ("--tol", 1e-6)
        run = lab.run(case_file("naca0012_m085" if scheme.background else "naca0012_m085_entropy"), scheme, *options,
                      cycles=150)
        solution = Solution(run)
        x, y, cp = columns(run, "surface.csv", "x", "y", "cp")
        on_wall = solution["entropy"][[np.hypot(solution.x - a, solution.y - b).argmin() for a, b in zip(x, y)]]
        ahead = on_wall[(x > 0.1) & (x < 0.5)]
        rows.append([scheme.label, f"{ahead.mean():.4f}", f"{on_wall.min():.4f} to {on_wall.max():.4f}", run.effort])
        pressure.plot(x, cp, linewidth=1)
        entropy.plot(x, on_wall, linewidth=1, label=scheme.caption)
    pressure.set(xlabel="x", ylabel="Cp", ylim=(1.3, -1.3))
    entropy.set(xlabel="x", ylabel="entropy")
    entropy.legend()
    yield table(["scheme", "entropy ahead of the shocks", "its range on the wall", "cycles"], rows)
    yield lab.picture(figure, "wall_entropy", "Pressure and entropy along the airfoil")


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
