"""The ONERA M6 wing, beside Jameson's forces and the pressures measured in the wind tunnel."""
import tomllib
from collections.abc import Iterator

import numpy as np

from common.fluctus import Run
from common.markdown import Row, fixed, table
from common.places import case_file, public_data
from verification.lab import Lab, Scheme
from verification.plots import panels
from verification.solution import Array, columns

JAMESON = {0.125: ("0.2940", "0.0268"), 0.3125: ("0.3144", "0.0154"), 0.5: ("0.3261", "0.0083"),
           0.6875: ("0.3190", "0.0018")}
TAPS = (0.2, 0.44, 0.65, 0.8, 0.9, 0.96)  # the stations of the first six rows of pressure taps
CASE = case_file("onera_m6")


def read_measurements() -> Array:
    """Rows of section, tap, x, z and Cp."""
    lines = public_data("reference/oneraM6_exp_case_2308.dat").read_text().splitlines()
    return np.loadtxt([line for line in lines if not line.lstrip()[:1].isalpha()])


def stations_on_the_mesh(lab: Lab, fractions: list[float]) -> list[float]:
    """The references divide by the semispan, whereas --stations divides by a span that includes the rounded tip."""
    probe = lab.run(CASE, Scheme("rd"), "--size", "48x12x15", "--stations", 0.5, cycles=1)
    span = 2 * probe.summary["sections"][0]["position"]
    semispan = tomllib.loads(CASE.read_text())["mesh"]["wing"]["semispan"]
    return [round(fraction * semispan / span, 5) for fraction in fractions]


def cut(run: Run, station: float) -> list[Array]:
    stations, *values = columns(run, "sections.csv", "station", "x_over_chord", "z", "cp")
    return [column[np.isclose(stations, station)] for column in values]


def median_difference(computed: list[Array], taps: Array, side: int) -> str:
    x, z, cp = computed
    on_side = np.flatnonzero(side * z >= 0)
    on_side = on_side[x[on_side].argsort()]
    taps = taps[side * taps[:, 3] > 0]
    return f"{np.median(abs(np.interp(taps[:, 2], x[on_side], cp[on_side]) - taps[:, 4])):.3f}"


def onera_m6(lab: Lab) -> Iterator[str]:
    fractions = sorted([*JAMESON, *TAPS])
    stations = dict(zip(fractions, stations_on_the_mesh(lab, fractions)))
    run = lab.run(CASE, Scheme("rd"), "--stations", ",".join(map(str, stations.values())), "--tol", 1e-6, cycles=100)
    own = lab.run(CASE, Scheme("jstr"), "--size", "192x32x48", "--stations", ",".join(map(str, stations.values())),
                  "--tol", 1e-5, cycles=40)
    parts = {"the wing": ([run.summary, own.summary], ("0.3048", "0.0125"))}
    for fraction, paper in JAMESON.items():
        cuts = [each.summary["sections"][fractions.index(fraction)] for each in (run, own)]
        parts[f"{fraction:.2%} of the span"] = (cuts, paper)
    rows: list[Row] = [[part, *(f"{ours['cl']:.4f}, {fixed(ours['cd'], 4)}" for ours in forces), ", ".join(paper)]
                       for part, (forces, paper) in parts.items()]
    rows += [["nodes", f"{run.nodes:,}", f"{own.nodes:,}", ""], ["cycles", run.effort, own.effort, ""]]
    yield table(["CL, CD", "`rd`, to six orders", "`jstr` at 192x32x48, to five", "paper"], rows)
    yield from beside_the_taps(lab, run, stations, "onera_m6")


def turbulent_wing(lab: Lab) -> Iterator[str]:
    stations = dict(zip(TAPS, stations_on_the_mesh(lab, list(TAPS))))
    runs = {size: lab.run(case_file("onera_m6_turbulent"), Scheme("rd"), "--size", size, "--stations",
                          ",".join(map(str, stations.values())), cycles=60) for size in ("72x40x20", "144x60x40")}
    rows: list[Row] = [[size, f"{run.nodes:,}", f"{run.cl:.4f}", f"{run.cd:.5f}", f"{run.number('cd_friction'):.5f}",
                        run.effort] for size, run in runs.items()]
    yield table(["mesh", "nodes", "CL", "CD", "from friction", "cycles to six orders"],
                [*rows, ["NASA's solvers", "1,000,000", "", "0.0171 to 0.0177", "", ""],
                 ["their limit", "", "0.2693 to 0.2712", "0.01695 to 0.01705", "0.0053", ""]])
    yield from beside_the_taps(lab, runs["144x60x40"], stations, "turbulent_wing")


def beside_the_taps(lab: Lab, run: Run, stations: dict[float, float], picture: str) -> Iterator[str]:
    measured = read_measurements()
    figure, axes = panels(2, 3, height=2.5, sharex=True, sharey=True)
    differences = []
    for number, (panel, fraction) in enumerate(zip(axes, TAPS), start=1):
        computed, taps = cut(run, stations[fraction]), measured[measured[:, 0] == number]
        differences.append([median_difference(computed, taps, side) for side in (1, -1)])
        panel.plot(computed[0], computed[2], linewidth=1.2, label="rd")
        panel.plot(taps[:, 2], taps[:, 4], "k.", markersize=4, label="measured")
        panel.set(title=f"{fraction:.0%} of the span", ylim=(1, -1.4))
    axes[0].legend()
    figure.supxlabel("x over the chord")
    figure.supylabel("Cp")
    yield table(["median difference from the measured Cp", *(f"{fraction:.0%}" for fraction in TAPS)],
                [[side, *values] for side, values in zip(("upper surface", "lower surface"), zip(*differences))])
    yield lab.picture(figure, picture, "Computed and measured pressure at six stations of the wing")
