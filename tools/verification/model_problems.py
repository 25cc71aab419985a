"""Advection, Burgers' equation and the Cauchy-Riemann system."""
from collections.abc import Callable, Iterator

import numpy as np

from common.fluctus import Options, setting
from common.markdown import Row, fixed, table
from common.places import case_file
from verification import exact
from verification.irregular_square import irregular_square
from verification.lab import Lab, Scheme, published
from verification.measures import mean_size, order, points_inside, rms, wiggles
from verification.plots import draw_contours, panels
from verification.solution import Array, Solution

CYCLES = 200
SIDES = ("left", "right", "bottom", "top")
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
    ramp = "tanh(5 * (x^2 + y^2 - 0.3))"
    inflows: dict[Callable[[Array, Array], Array], Options] = {
        exact.rotated_ramp: sum((setting(f"boundaries.{side}.u", ramp) for side in SIDES), ()),
        exact.rotated_sine: ()}
    shown = [published("lxf-psi"), THETA_4, Scheme("lxf-psi"), Scheme("rd")]
    figure, axes = panels(1, len(shown), height=2.9, sharey=True)
    meshes = [setting("mesh.file", irregular_square(lab.fluctus.new_folder(), times)) for times in (1, 2)]
    rows: list[Row] = []
    for scheme, (paper_order, paper_least) in ROTATION.items():
        orders = []
        for profile, inflow in inflows.items():
            runs = [lab.run(case_file("rotation"), scheme, *mesh, *inflow, cycles=CYCLES) for mesh in meshes]
            solutions = [Solution(run) for run in runs]
            errors = [rms(s["u"] - profile(s.x, s.y)) for s in solutions]
            orders.append(order(errors) + ("" if all(run.converged for run in runs) else " ‡"))
        fine, coarse = solutions[1], solutions[0]
        roughness = wiggles(fine["u"] - exact.rotated_sine(fine.x, fine.y), fine.first_block)
        rows.append([scheme.label, *orders, paper_order, f"{errors[1]:.1e}", fixed(fine["u"].min(), 6), paper_least,
                     f"{rms(roughness[abs(np.hypot(fine.x, fine.y) - 0.4) < 0.2]):.0e}", runs[1].effort])
        if scheme in shown:
            panel = axes[shown.index(scheme)]
            panel.tricontour(coarse.x, coarse.y, coarse.first_block, coarse["u"], np.linspace(0.05, 0.95, 7),
                             colors="C0", linewidths=0.8)
            panel.set(title=scheme.caption, aspect="equal", xlim=(0, 0.8), ylim=(0, 0.8))
    yield f"Nodes: {runs[0].nodes:,} and {runs[1].nodes:,}."
    yield table(["scheme", "order, ramp", "order, sine", "paper", "error", "least u", "paper", "wiggle", "cycles"],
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
    shown = [Scheme("eno2"), published("n-psi"), published("lxf-psi"), THETA_4]
    figure, axes = panels(2, len(shown), height=2.3)
    rows: list[Row] = []
    for scheme, paper_range in BURGERS.items():
        run = lab.run(case_file("burgers"), scheme, cycles=CYCLES)
        solution = Solution(run)
        u, truth = solution["u"], exact.burgers(solution.x, solution.y)
        in_fan = (solution.y < 0.4) & (abs(truth - 0.5) < 0.75)
        width = np.mean([points_inside(solution.along_x("u", row / 80)[1], 1.5, -0.5) for row in range(56, 72)])
        rows.append([scheme.label, f"{mean_size(u - truth):.4f}", f"{mean_size((u - truth)[in_fan]):.1e}",
                     f"{width:.1f}", f"{u.min():.4f} to {u.max():.4f}",
                     paper_range, run.effort])
        if scheme in shown:
            column = shown.index(scheme)
            draw_contours(axes[column], solution, "u", np.linspace(-0.45, 1.45, 20), scheme.caption)
            for y in (0.25, 0.75):
                axes[len(shown) + column].plot(*solution.along_x("u", y), ".-", linewidth=0.6, markersize=2)
    yield table(["scheme", "mean error", "in the fan", "points in the shock", "range of u", "paper", "cycles"], rows)
    yield lab.picture(figure, "burgers", "Contours of u, and cuts through the fan and the shock")


def cauchy_riemann(lab: Lab) -> Iterator[str]:
    def at_angle(degrees: int) -> Scheme:
        return published("n-psi", f"at {degrees}°", *setting("scheme.limit_in", "angle"),
                         *setting("scheme.limit_angle", degrees))

    figure, axes = panels(2, 4, height=2.5)
    rows: list[Row] = []
    for scheme in (published("n"), at_angle(0), at_angle(45), published("n-psi", "along the flow"),
                   published("n-psi-d"), Scheme("n-psi"), Scheme("rd")):
        # On this size the jumps of the boundary data fall midway between nodes.
        run = lab.run(case_file("cauchy_riemann"), scheme, "--size", "82x82", cycles=CYCLES)
        solution = Solution(run)
        error = np.array(list(solution.fields.values())) - exact.cauchy_riemann(solution.x, solution.y)
        elliptic = np.hypot(solution.x, solution.y) < 0.8
        for panel, name in zip(axes[len(rows)::4] if len(rows) < 4 else [], "uv"):
            draw_contours(panel, solution, name, np.arange(-2.0625, 2.6, 0.125), f"{name}, {scheme.caption}")
        rows.append([scheme.label, f"{mean_size(error):.4f}", f"{mean_size(error[:, elliptic]):.4f}", run.effort])
    yield table(["scheme", "mean error", "within radius 0.8", "cycles"], rows)
    yield lab.picture(figure, "cauchy_riemann", "Contours of both unknowns for N and for limited N")
