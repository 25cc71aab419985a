"""The jet, the scramjet, the bluff body and the shock tube."""
import itertools
import math
from collections.abc import Iterator

import numpy as np
from matplotlib.tri import LinearTriInterpolator, Triangulation

from common.fluctus import setting
from common.markdown import Row, table
from common.places import case_file
from verification.gas import Jet, Sod, pitot_cp, shock_pressure_ratio
from verification.lab import SMOOTHERS, Lab, Scheme, published
from verification.measures import excess, mean_size, points_inside, rate
from verification.plots import draw_contours, draw_history, panels
from verification.solution import Solution, columns


def jet(lab: Lab) -> Iterator[str]:
    truth, station = Jet(), 0.9
    slip, shock = (0.5 + station * math.tan(angle) for angle in (truth.slip_angle, truth.shock_angle))
    rows: list[Row] = [["exact", "", f"{truth.pressure:.4f}", "", "", "", "0", ""]]
    shown = [published("n-psi"), published("n-psi-d"), published("lxf-psi"), published("lxf-psi-d")]
    figure, axes = panels(1, len(shown), height=2.8)
    for scheme in (published("n"), *shown, Scheme("n-psi-d"), Scheme("rd")):
        # With an odd count the streams meet midway between two nodes.
        run, level = (lab.run(case_file(name), scheme, "--size", "81x81", "--tol", 1e-6, cycles=100)
                      for name in ("jet_pressure_ratio", "jet"))
        solution = Solution(run)
        if scheme in shown:
            draw_contours(axes[shown.index(scheme)], solution, "mach", np.linspace(2, 4.4, 41), scheme.caption)
        y, pressure = solution.along_y("pressure", station)
        pressure = 1.4 * pressure
        across = (pressure[y > slip], truth.pressure, truth.upper_pressure)
        plateau = pressure[abs(y - slip) < 0.4 * (shock - slip)].mean()
        rows.append([scheme.label, f"{mean_size(solution['density'] - truth.density(solution.x, solution.y)):.4f}",
                     f"{plateau:.4f}", points_inside(*across), f"{excess(*across):.1%}", run.effort,
                     f"{abs(1.4 * Solution(level).along_y('pressure', station)[1] - 1).max():.0e}", level.effort])
    yield table(["scheme", "mean density error", "pressure at the slip line", "points in the shock", "overshoot",
                 "cycles", "equal pressures: pressure error", "cycles"], rows)
    yield lab.picture(figure, "jet", "Contours of the Mach number, without and with the D term")


SCRAMJET = {  # the paper's range of the Mach number
    published("n"): "1.97 to 3.6",
    published("lda"): "1.44 to 6.47",
    published("n-psi"): "1.85 to 3.6",
    published("blend"): "1.87 to 3.6",
    published("b"): "1.88 to 3.6",
    published("n-psi-d"): "",
    published("lxf-psi-d"): "",
    published("roe-psi"): "",
    published("roe-psi-d"): "",
    published("roe2-psi"): "",
    published("roe2-psi-d"): "",
    Scheme("rd"): "",
}


def scramjet(lab: Lab) -> Iterator[str]:
    mesh = lab.fluctus.new_folder() / "scramjet.exo"
    lab.fluctus.call("mesh", case_file("scramjet"), "-o", mesh)
    figure, axes = panels(5, 3, height=1.5)
    cut, along = axes[-1], np.linspace(9, 16.8, 400)
    cut.set(xlabel="x", ylabel="Mach, y = 0.3")
    rows: list[Row] = []
    for panel, (scheme, paper_range) in zip(axes, SCRAMJET.items()):
        run = lab.run(case_file("scramjet"), scheme, *setting("mesh.file", mesh), "--tol", 1e-6, cycles=110)
        solution = Solution(run)
        mach = solution["mach"]
        on_cut = LinearTriInterpolator(Triangulation(solution.x, solution.y, solution.first_block), mach)(
            along, np.full_like(along, 0.3))
        rows.append([scheme.label, f"{mach.min():.2f} to {mach.max():.2f}", paper_range,
                     f"{on_cut.min():.2f} to {on_cut.max():.2f}", f"{abs(run.number('mass_imbalance')):.0e}",
                     run.effort])
        draw_contours(panel, solution, "mach", np.linspace(1.8, 3.58, 25), scheme.caption, (6, 17, 0, 3))
        if paper_range:
            cut.plot(along, on_cut, linewidth=0.7, label=scheme.caption)
    for unused in axes[len(SCRAMJET):-1]:
        unused.axis("off")
    axes[-2].legend(*cut.get_legend_handles_labels(), loc="center right", ncols=2, fontsize="small")
    yield table(["scheme", "Mach number", "paper", "along y = 0.3", "mass imbalance", "cycles to six orders"], rows)
    yield lab.picture(figure, "scramjet", "Contours of the Mach number, and its cut through the throat")


def bow_shock(lab: Lab) -> Iterator[str]:
    figure, axes = panels(1, 5)
    rows: list[Row] = []
    cuts = dict(zip(("mach", "density", "entropy"), axes[2:]))
    for panel, (name, case) in zip(axes, {"n": "bluff_body_n", "n-psi": "bluff_body_n_psi"}.items()):
        run = lab.run(case_file(case), published(name), "--tol", 1e-6, cycles=150, newton_steps=25)
        solution = Solution(run)
        draw_contours(panel, solution, "mach", np.linspace(0.1, 7.9, 40), f"{name} †", (-0.9, 0, -1.4, 1.4))
        for field, cut in cuts.items():
            cut.plot(*solution.along_x(field, 0), ".-", linewidth=0.7, markersize=3, label=name)
            cut.set(title=field, xlabel="x")
        density = solution.along_x("density", 0)[1]
        rows.append([published(name).label, f"{columns(run, 'surface.csv', 'cp')[0].max():.4f}", f"{pitot_cp(8):.4f}",
                     points_inside(solution.along_x("mach", 0)[1], 8, 0), f"{density.min():.4f}", run.effort])
    axes[2].legend()
    yield table(["scheme", "stagnation Cp", "exact", "points in the shock", "least density on the axis",
                 "cycles + Newton steps"], rows)
    yield lab.picture(figure, "bow_shock", "Contours of the Mach number, and cuts along the axis")


def bluff_body(lab: Lab) -> Iterator[str]:
    figure, axes = panels(1, 3)
    rows: list[Row] = []
    for (panel, mach), name, smoother in itertools.product(zip(axes, (8, 20)), ("cusp", "jstr", "rd"), SMOOTHERS):
        run = lab.run(case_file("bluff_body"), Scheme(name), *SMOOTHERS[smoother], "--mach", mach, "--tol", 1e-6,
                      cycles=300)
        x, cp = Solution(run).along_x("cp", 0)
        behind = (shock_pressure_ratio(mach) - 1) / (0.7 * mach**2)
        rows.append([mach, f"`{name}`", smoother, f"{columns(run, 'surface.csv', 'cp')[0].max():.4f}",
                     f"{pitot_cp(mach):.4f}", points_inside(cp, 0, behind), f"{excess(cp, 0, pitot_cp(mach)):.1%}",
                     run.effort, f"{rate(run):.2f}", {"cusp": "about 0.9", "jstr": "slower"}.get(name, "")])
        if smoother != "default":
            draw_history(axes[2], run, f"{name}, Mach {mach}")
            axes[2].legend(fontsize="small", title="five-stage")
        else:
            panel.plot(x, cp, ".-", linewidth=0.8, label=name)
            panel.set(title=f"Mach {mach}", xlabel="x", ylabel="Cp")
            panel.legend()
    yield table(["Mach", "scheme", "smoother", "stagnation Cp", "exact", "points in the shock", "overshoot",
                 "cycles to six orders", "rate", "paper"], rows)
    yield lab.picture(figure, "bluff_body", "Pressure on the centre line ahead of the bluff body")


def sod(lab: Lab) -> Iterator[str]:
    truth = Sod()
    middle = 0.5 * (truth.contact + truth.shock)
    rows: list[Row] = [["exact", "", f"{truth.behind_contact:.4f}", f"{truth.behind_shock:.4f}", "", "", "", ""]]
    figure, axes = panels(1, 3, height=2.6)
    for name in ("slip4", "slip2", "jstr"):
        run = lab.run(case_file("sod"), Scheme(name), cycles=None)
        solution = Solution(run)
        x, density = solution.along_x("density", float(solution.y.mean()))
        for panel, field in zip(axes if name == "slip4" else [], ("density", "velocity_x", "pressure")):
            panel.plot(*solution.along_x(field, float(solution.y.mean())), "+", markersize=3)
            panel.set(title=field, xlabel="x")
        rows.append([f"`{name}`", f"{mean_size(density - truth.density(x)):.4f}",
                     f"{density[abs(x - 0.58) < 0.04].mean():.4f}", f"{density[abs(x - 0.79) < 0.03].mean():.4f}",
                     points_inside(density[x < middle], truth.behind_contact, truth.behind_shock),
                     points_inside(density[x > middle], truth.behind_shock, truth.right_density),
                     f"{excess(density, 1, truth.right_density):.2%}", run.effort])
    yield table(["scheme", "mean density error", "density behind the contact", "behind the shock",
                 "points in the contact", "in the shock", "overshoot", "steps"], rows)
    axes[0].plot(x, truth.density(x), "k", linewidth=0.7)
    yield lab.picture(figure, "sod", "The shock tube with slip4, and the exact density")
