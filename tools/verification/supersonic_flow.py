"""The jet, the scramjet, the bluff body and the shock tube."""
import itertools
import math
from collections.abc import Iterator

from common.fluctus import setting
from common.markdown import Row, table
from common.places import case_file
from verification.gas import Jet, Sod, pitot_cp, shock_pressure_ratio
from verification.lab import SMOOTHERS, Lab, Scheme, published
from verification.measures import excess, mean_size, points_inside, rate
from verification.plots import panels
from verification.solution import Solution, columns


def jet(lab: Lab) -> Iterator[str]:
    truth, station = Jet(), 0.9
    slip, shock = (0.5 + station * math.tan(angle) for angle in (truth.slip_angle, truth.shock_angle))
    rows: list[Row] = [["exact", "", f"{truth.pressure:.4f}", "", "", "", "0", ""]]
    for scheme in (published("n"), published("n-psi"), published("n-psi-d"), published("lxf-psi"),
                   published("lxf-psi-d"), Scheme("n-psi-d"), Scheme("lxf-psi-d"), Scheme("rd")):
        # With an odd count the streams meet midway between two nodes.
        run, level = (lab.run(case_file(name), scheme, "--size", "81x81", cycles=200)
                      for name in ("jet_pressure_ratio", "jet"))
        solution = Solution(run)
        y, pressure = solution.along_y("pressure", station)
        pressure = 1.4 * pressure
        across = (pressure[y > slip], truth.pressure, truth.upper_pressure)
        plateau = pressure[abs(y - slip) < 0.4 * (shock - slip)].mean()
        rows.append([scheme.label, f"{mean_size(solution['density'] - truth.density(solution.x, solution.y)):.4f}",
                     f"{plateau:.4f}", points_inside(*across), f"{excess(*across):.1%}", run.effort,
                     f"{abs(1.4 * Solution(level).along_y('pressure', station)[1] - 1).max():.0e}", level.effort])
    yield table(["scheme", "mean density error", "pressure at the slip line", "points in the shock", "overshoot",
                 "cycles", "equal pressures: pressure error", "cycles"], rows)


SCRAMJET = {  # the paper's range of the Mach number
    published("n"): "1.97 to 3.6",
    published("lda"): "1.44 to 6.47",
    published("n-psi"): "1.85 to 3.6",
    published("blend"): "1.87 to 3.6",
    published("b"): "1.88 to 3.6",
    published("n-psi-d"): "",
    published("lxf-psi-d"): "",
    Scheme("n-psi-d"): "",
    Scheme("rd"): "",
}


def scramjet(lab: Lab) -> Iterator[str]:
    mesh = lab.fluctus.new_folder() / "scramjet.exo"
    lab.fluctus.call("mesh", case_file("scramjet"), "-o", mesh)
    rows: list[Row] = []
    for scheme, paper_range in SCRAMJET.items():
        run = lab.run(case_file("scramjet"), scheme, *setting("mesh.file", mesh), "--tol", 1e-6, cycles=150)
        mach = Solution(run)["mach"]
        rows.append([scheme.label, f"{mach.min():.2f} to {mach.max():.2f}", paper_range,
                     f"{abs(run.number('mass_imbalance')):.0e}", run.effort])
    yield table(["scheme", "Mach number", "paper", "mass imbalance", "cycles to six orders"], rows)


def bluff_body(lab: Lab) -> Iterator[str]:
    figure, axes = panels(1, 2, sharey=True)
    rows: list[Row] = []
    for (panel, mach), name, smoother in itertools.product(zip(axes, (8, 20)), ("cusp", "jstr", "rd"), SMOOTHERS):
        run = lab.run(case_file("bluff_body"), Scheme(name), *SMOOTHERS[smoother], "--mach", mach, "--tol", 1e-6,
                      cycles=300)
        x, cp = Solution(run).along_x("cp", 0)
        behind = (shock_pressure_ratio(mach) - 1) / (0.7 * mach**2)
        rows.append([mach, f"`{name}`", smoother, f"{columns(run, 'surface.csv', 'cp')[0].max():.4f}",
                     f"{pitot_cp(mach):.4f}", points_inside(cp, 0, behind), f"{excess(cp, 0, pitot_cp(mach)):.1%}",
                     run.effort, f"{rate(run):.2f}", {"cusp": "about 0.9", "jstr": "slower"}.get(name, "")])
        if smoother == "default":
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
    for name in ("slip4", "slip2", "jstr"):
        run = lab.run(case_file("sod"), Scheme(name), cycles=None)
        solution = Solution(run)
        x, density = solution.along_x("density", float(solution.y.mean()))
        rows.append([f"`{name}`", f"{mean_size(density - truth.density(x)):.4f}",
                     f"{density[abs(x - 0.58) < 0.04].mean():.4f}", f"{density[abs(x - 0.79) < 0.03].mean():.4f}",
                     points_inside(density[x < middle], truth.behind_contact, truth.behind_shock),
                     points_inside(density[x > middle], truth.behind_shock, truth.right_density),
                     f"{excess(density, 1, truth.right_density):.2%}", run.effort])
    yield table(["scheme", "mean density error", "density behind the contact", "behind the shock",
                 "points in the contact", "in the shock", "overshoot", "steps"], rows)
