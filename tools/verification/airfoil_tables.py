"""The airfoil tables of Jameson, and of Vassberg and Jameson."""
import itertools
from collections.abc import Iterator

from common.fluctus import Options, Run, read_columns, setting
from common.markdown import Row, fixed, table
from common.places import case_file, public_data
from verification.lab import SMOOTHERS, Lab, Scheme
from verification.measures import cycles_to_settle
from verification.plots import Axes, draw_history, draw_pressure, panels
from verification.solution import Solution, columns, upper_surface

FLOWS = {"rae2822": "RAE 2822, M 0.75, 3°", "naca0012": "NACA 0012, M 0.8, 1.25°"}


def forces_after(run: Run, cycles: int) -> str:
    """A run that has converged earlier keeps its last values."""
    cl, cd = (run.history(name)[:cycles][-1] for name in ("cl", "cd"))
    return f"{cl:.4f}, {fixed(cd, 4)}"


def smoother_rows(lab: Lab, case: str, scheme: str, size: str, after: tuple[int, ...],
                  axes: list[Axes]) -> Iterator[Row]:
    runs = {name: lab.run(case_file(case), Scheme(scheme), "--size", size, *smoother, cycles=300)
            for name, smoother in SMOOTHERS.items()}
    draw_pressure(axes[0], runs["five-stage"], FLOWS[case])
    best = min(runs.values(), key=lambda run: run.residual_drop)
    for name, run in runs.items():
        draw_history(axes[1], run, name)
        axes[1].legend(fontsize="small")
        yield ["", name, *(forces_after(run, cycles) for cycles in after), forces_after(run, run.cycles),
               cycles_to_settle(run, best, 0.005), run.effort]


def cusp(lab: Lab) -> Iterator[str]:
    paper = {"rae2822": ("1.1331, 0.0474", "1.1341, 0.0475"), "naca0012": ("0.3672, 0.0235", "0.3688, 0.0236")}
    figure, axes = panels(1, 4)
    rows: list[Row] = []
    for column, (name, flow) in enumerate(FLOWS.items()):
        rows.append([flow, "paper", *paper[name], "", "at most 12", ""])
        rows += smoother_rows(lab, name, "cusp", "160x32", (12, 50), axes[2 * column:])
    yield table(["flow", "smoother", "CL, CD after 12", "after 50", "at the end", "cycles to 0.5%", "to eight orders"],
                rows)
    yield lab.picture(figure, "cusp", "Pressure on each airfoil, and the history of its residual")


def jstr(lab: Lab) -> Iterator[str]:
    paper = {"rae2822": ("1.1203, 0.0457", ""), "naca0012": ("", "0.3597, 0.0229")}
    figure, axes = panels(1, 4)
    rows: list[Row] = []
    for column, (name, flow) in enumerate(FLOWS.items()):
        rows.append([flow, "paper", *paper[name], "", "", ""])
        rows += smoother_rows(lab, name, "jstr", "320x64", (25, 100), axes[2 * column:])
    yield table(["flow", "smoother", "CL, CD after 25", "after 100", "at the end", "cycles to 0.5%", "to eight orders"],
                rows)
    yield lab.picture(figure, "jstr", "Pressure on each airfoil, and the history of its residual")


def slip(lab: Lab) -> Iterator[str]:
    rows: list[Row] = []
    for name, equation in (("slip", 15), ("slip-flux", 17)):
        run = lab.run(case_file("naca0012_slip_flux"), Scheme(name), cycles=100)
        rows.append([f"`{name}`", equation, f"{run.cl:.4f}", f"{run.cd:.5f}", run.effort])
    yield table(["scheme", "equation", "CL", "CD", "cycles"], rows)


def non_unique(lab: Lab) -> Iterator[str]:
    figure, (loop, pressure) = panels(1, 2)
    rows: list[Row] = []
    for name, size in (("rd", "160x32"), ("rd", "320x64"), ("rd", "640x128"), ("jstr", "320x64")):
        case = (case_file("non_unique"), "--scheme", name, "--size", size)
        lifts = []
        for start in (-0.3, 0.3):
            run = lab.run(case[0], Scheme(name), "--size", size, "--alpha", start, *setting("flow.change_after", 10),
                          cycles=150)
            lifts.append(f"{run.cl:.4f}" + ("" if run.converged else " ‡"))
        rows.append([f"`{name}`", size, *lifts, f"{run.cd:.5f}"])
        if name == "rd" and size != "640x128":
            folder = lab.fluctus.new_folder()
            lab.fluctus.call("polar", *case, "--threads", 1, "--tol", 1e-6, "--no-report", "-o", folder)
            loop.plot(*read_columns(folder / "polar.csv", "alpha", "cl"), ".-", linewidth=0.8, label=size)
    draw_pressure(pressure, run, "the upper branch at 0 degrees")
    loop.set(xlabel="degrees", ylabel="CL")
    loop.legend()
    yield table(["scheme", "mesh", "CL at 0°, coming from below", "from above", "CD"], rows)
    yield lab.picture(figure, "non_unique", "The loop of the lift, and the pressure on one branch")


def korn(lab: Lab) -> Iterator[str]:
    airfoil = public_data("airfoils/k1.dat")
    cases: list[tuple[str, str, Options]] = [("cusp", "160x32", ("--alpha", 0)), ("rd", "160x32", ("--alpha", 0)),
                                             ("rd", "320x64", ("--alpha", 0)), ("rd", "320x64", ("--cl", 0.6314))]
    figure, (panel,) = panels(1, 1)
    rows: list[Row] = [["paper, CUSP", "160x32", "0.000", "0.6314", "0.0000", "", "", ""]]
    for name, size, condition in cases:
        run = lab.run(airfoil, Scheme(name), "--size", size, "--mach", 0.75, *condition, cycles=400)
        x, mach = upper_surface(run, "mach")
        rows.append([f"`{name}`", size, fixed(run.number("alpha"), 3), f"{run.cl:.4f}", fixed(run.cd, 4),
                     f"{Solution(run)['mach'].max():.3f}", f"{(mach[:-2] - mach[2:])[x[2:] < 0.9].max():.3f}",
                     run.effort])
        panel.plot(*columns(run, "surface.csv", "x", "cp"), linewidth=1,
                   label=f"{name}, {size}, {run.number('alpha'):.2f}°")
    panel.set(xlabel="x", ylabel="Cp", ylim=(1.2, -1.3))
    panel.legend(ncols=2)
    yield table(["scheme", "mesh", "degrees", "CL", "CD", "peak Mach", "its largest fall over two cells", "cycles"],
                rows)
    yield lab.picture(figure, "korn", "Pressure on the K-1 airfoil at Mach 0.75")


def vassberg(lab: Lab) -> Iterator[str]:
    grids = {points: public_data(f"plot3d/vassberg_{points}x{points}.x") for points in (33, 65, 129, 257)}
    rows: list[Row] = []
    for name, points in itertools.product(("rd", "jst", "cusp"), grids):
        runs = [lab.run(grids[points], Scheme(name), "--mach", mach, "--alpha", alpha, "--tol", 1e-6, cycles=100)
                for mach, alpha in ((0.8, 1.25), (0.8, 0), (0.5, 1.25))]
        lifting, symmetric, subsonic = runs
        rows.append([f"`{name}`", points, f"{lifting.cl:.4f}", f"{lifting.cd:.5f}", f"{symmetric.cd:.6f}",
                     f"{subsonic.cl:.5f}", fixed(subsonic.cd, 6), ", ".join(run.effort for run in runs)])
    rows.append(["paper", "limit", "0.3516 to 0.3562", "0.02268", "0.008342", "0.18035", "0", ""])
    yield table(["scheme", "grid", "M 0.8, 1.25°: CL", "CD", "M 0.8, 0°: CD", "M 0.5, 1.25°: CL", "CD",
                 "cycles to six orders"], rows)
