"""Advection, Burgers' equation and the Cauchy-Riemann system."""
from collections.abc import Iterator

import numpy as np

from common.fluctus import setting
from common.markdown import Row, fixed, table
from common.places import case_file
from verification import exact
from verification.lab import Lab, Scheme, published
from verification.measures import mean_size, order, points_inside, rms, wiggle
from verification.plots import panels
from verification.solution import Solution

CYCLES = 300
THETA_1 = published("lxf-psi-d", "θ1", *setting("scheme.theta", "one"))
THETA_4 = published("lxf-psi-d", "θ4")

ROTATION = {  # what the paper gives: the order and the least value
    published("n"): ("", ""),
    published("n-psi"): ("", "0"),
    published("lxf-psi"): ("1", "0"),
    published("lxf-psi-mezine"): ("", "0"),
    THETA_1: ("2", "-0.001312"),
    THETA_4: ("2", "-0.00057"),
    published("lda"): ("", ""),
    Scheme("lxf-psi"): ("", ""),
    Scheme("lxf-psi-d", variant="θ4"): ("", ""),
    Scheme("rd"): ("", ""),
}


def rotation(lab: Lab) -> Iterator[str]:
    smooth_inflow = setting("boundaries.bottom.u", "x >= 0.1 && x <= 0.7 ? sin(pi * (x - 0.1) / 0.6)^4 : 0")
    shown = [published("lxf-psi"), THETA_4, Scheme("lxf-psi"), Scheme("rd")]
    figure, axes = panels(1, len(shown), height=2.9, sharey=True)
    rows: list[Row] = []
    for scheme, (paper_order, paper_least) in ROTATION.items():
        orders = []
        for power, inflow in ((4, smooth_inflow), (1, ())):
            runs = [lab.run(case_file("rotation"), scheme, "--size", size, *inflow, cycles=CYCLES)
                    for size in ("64x64", "128x128")]
            solutions = [Solution(run) for run in runs]
            errors = [rms(s["u"] - exact.rotation(s.x, s.y, power)) for s in solutions]
            orders.append(order(errors) + ("" if all(run.converged for run in runs) else " ‡"))
        coarse = solutions[0]
        y, outflow = coarse.along_y("u", 0)
        rows.append([scheme.label, *orders, paper_order, f"{errors[0]:.1e}", fixed(coarse["u"].min(), 6), paper_least,
                     f"{wiggle(outflow[(y > 0.2) & (y < 0.6)]):.0e}", runs[0].effort])
        if scheme in shown:
            panel = axes[shown.index(scheme)]
            panel.tricontour(coarse.x, coarse.y, coarse["u"], np.linspace(0.05, 0.95, 7), linewidths=0.8)
            panel.set(title=scheme.caption, aspect="equal", xlim=(0, 0.8), ylim=(0, 0.8))
    yield table(["scheme", "order, smooth", "order, kinked", "paper", "error", "least u", "paper", "wiggle", "cycles"],
                rows)
    yield lab.picture(figure, "rotation", "Contours of the rotated profile for four schemes")


PIVOT = setting("scheme.construction", "pivot")
BURGERS = {  # the paper's range of u
    published("lxf"): "",
    published("roe"): "",
    published("n"): "",
    Scheme("eno2"): "",
    published("n-psi"): "",
    published("roe-psi", "L-upwind", *PIVOT): "",
    published("lxf-psi", "L-Rusanov", *PIVOT): "",
    published("lxf-psi"): "",
    published("lxf-psi-mezine"): "-0.5 to 1.5",
    THETA_1: "-0.5 to 1.5",
    published("lxf-psi-d", "θ2, above", *setting("scheme.theta", "above")): "",
    published("lxf-psi-d", "θ2, below", *setting("scheme.theta", "below")): "",
    THETA_4: "-0.5052 to 1.5",
    Scheme("lxf-psi-d", variant="θ4"): "",
    Scheme("rd"): "",
}


def burgers(lab: Lab) -> Iterator[str]:
    rows: list[Row] = []
    for scheme, paper_range in BURGERS.items():
        run = lab.run(case_file("burgers"), scheme, cycles=CYCLES)
        solution = Solution(run)
        u, truth = solution["u"], exact.burgers(solution.x, solution.y)
        in_fan = (solution.y < 0.4) & (abs(truth - 0.5) < 0.75)
        rows.append([scheme.label, f"{mean_size(u - truth):.4f}", f"{mean_size((u - truth)[in_fan]):.1e}",
                     points_inside(solution.along_x("u", 0.75)[1], 1.5, -0.5), f"{u.min():.4f} to {u.max():.4f}",
                     paper_range, run.effort])
    yield table(["scheme", "mean error", "in the fan", "points in the shock", "range of u", "paper", "cycles"], rows)


def cauchy_riemann(lab: Lab) -> Iterator[str]:
    def at_angle(degrees: int) -> Scheme:
        return published("n-psi", f"at {degrees}°", *setting("scheme.limit_in", "angle"),
                         *setting("scheme.limit_angle", degrees))

    rows: list[Row] = []
    for scheme in (published("n"), at_angle(0), at_angle(45), published("n-psi", "along the flow"),
                   published("n-psi-d"), Scheme("n-psi"), Scheme("rd")):
        run = lab.run(case_file("cauchy_riemann"), scheme, cycles=CYCLES)
        solution = Solution(run)
        error = np.array(list(solution.fields.values())) - exact.cauchy_riemann(solution.x, solution.y)
        elliptic = np.hypot(solution.x, solution.y) < 0.8
        rows.append([scheme.label, f"{mean_size(error):.4f}", f"{mean_size(error[:, elliptic]):.4f}", run.effort])
    yield table(["scheme", "mean error", "within radius 0.8", "cycles"], rows)
