"""Laminar and turbulent flow, beside exact solutions, NASA's Turbulence Modeling Resource and wind tunnels."""
from collections.abc import Iterator

import numpy as np

from common.fluctus import Options, Run, setting
from common.markdown import Row, table
from common.places import case_file, public_data
from verification.lab import Lab, Scheme
from verification.plots import panels
from verification.solution import Array, Solution, columns, upper_surface


def solve(lab: Lab, case: object, *options: object) -> Run:
    return lab.run(case, Scheme("rd"), *options, cycles=100)


def on_wall(run: Run, name: str, x: float) -> float:
    places, values = columns(run, "surface.csv", "x", name)
    return float(np.interp(x, places, values))


def zones_of(name: str) -> list[Array]:
    """The tables of a Tecplot file of the public data."""
    zones: list[list[str]] = [[]]
    for line in public_data(f"reference/{name}").read_text().replace(",", " ").splitlines():
        if line.lower().lstrip().startswith("zone"):
            zones.append([])
        elif line.strip()[:1] in set("+-.0123456789"):
            zones[-1].append(line)
    return [np.loadtxt(zone) for zone in zones if zone]


def drag_split(run: Run) -> list[str]:
    return [f"{run.number(key):.5f}" for key in ("cd", "cd_pressure", "cd_friction")]


def blasius(lab: Lab) -> Iterator[str]:
    rows: list[Row] = []
    for cells, size in (("quad", "68x48"), ("quad", "136x96"), ("tri", "136x96")):
        mesh: Options = ("--cells", cells, "--size", size)
        slow = solve(lab, case_file("blasius"), *mesh, "--mach", 0.05)
        fast = solve(lab, case_file("blasius"), *mesh, "--mach", 2)
        rows.append([f"{size}, {cells}", f"{1e3 * on_wall(slow, 'cf_x', 1):.4f}", slow.effort,
                     f"{(on_wall(fast, 'temperature', 1) - 1) / 0.8:.4f}", fast.effort])
    yield table(["mesh", "Cf √Re at Mach 0.05", "cycles", "recovery factor at Mach 2", "cycles"],
                [*rows, ["theory", "0.6641", "", "about 0.848", ""]])


def laminar_airfoil(lab: Lab) -> Iterator[str]:
    meshes: dict[str, Options] = {size: (case_file("naca0012_laminar"), "--size", size)
                                  for size in ("128x32", "256x64")}
    meshes["SU2's hybrid mesh"] = (public_data("su2/mesh_NACA0012_lam_hybrid_v2.su2"), "--mach", 0.5,
                                   "--reynolds", 5000, "--turbulence", "none")
    rows: list[Row] = []
    for name, case in meshes.items():
        run = solve(lab, *case)
        places = [f"{point['x']:.3f}" for point in run.summary["separation"]]
        rows.append([name, *drag_split(run), places[0] if places else "none", run.effort])
    yield table(["mesh", "CD", "from pressure", "from friction", "separation at x", "cycles"],
                [*rows, ["Swanson and Langer", "0.0556", "0.0228", "0.0328", "0.808", ""]])


def flat_plate(lab: Lab) -> Iterator[str]:
    runs = {size: solve(lab, case_file("flat_plate"), "--size", size) for size in ("68x48", "136x96", "272x192")}
    public = public_data("su2/mesh_flatplate_turb_137x97.su2")
    runs["NASA's 137x97"] = solve(lab, public, "--mach", 0.2, "--reynolds", 5e6, *setting("reference.area", 2),
                                  *setting("flow.temperature", 300))
    rows: list[Row] = [[name, f"{on_wall(run, 'cf_x', 0.97):.6f}", f"{run.cd:.6f}", run.effort]
                       for name, run in runs.items()]
    yield table(["mesh", "Cf at x = 0.97", "CD", "cycles"],
                [*rows, ["CFL3D and FUN3D on 137x97", "0.002702 to 0.002711", "0.002840 to 0.002866", ""],
                 ["their finest grid", "0.002705", "0.002852 to 0.002860", ""]])
    solution = Solution(runs["136x96"])
    y, speed = solution.along_y("velocity_x", 0.97)
    friction, density, warming = (solution.along_y(name, 0.97)[1][0] for name in ("cf_x", "density", "temperature"))
    friction_speed = np.sqrt(0.5 * friction / density)
    figure, (axes,) = panels(1, 1)
    y_plus = y[1:] * friction_speed * 5e6 * density / warming**0.77
    axes.plot(*zones_of("flatplate_sa_uplus.dat")[0].T, "k", linewidth=1, label="CFL3D, finest grid")
    axes.plot(np.log10(y_plus), speed[1:] / (0.2 * friction_speed), ".", label="rd, 136x96")
    axes.set(xlabel="log y+", ylabel="u+", xlim=(-0.5, 4.5))
    axes.legend()
    yield lab.picture(figure, "flat_plate", "The velocity at x = 0.97, in wall units")


def bump(lab: Lab) -> Iterator[str]:
    runs = {size: solve(lab, case_file("bump"), "--size", size) for size in ("88x40", "176x80", "352x160")}
    runs["NASA's 177x81"] = solve(lab, public_data("plot3d/bump_177x81.p2dfmt"), "--mach", 0.2, "--reynolds", 3e6,
                                  *setting("reference.area", 1.5), *setting("flow.temperature", 300))
    rows: list[Row] = [[name, f"{run.cl:.5f}", f"{run.cd:.6f}", run.effort] for name, run in runs.items()]
    yield table(["mesh", "CL", "CD", "cycles"],
                [*rows, ["CFL3D and FUN3D on 177x81", "0.02444 to 0.02467", "0.003649 to 0.003739", ""],
                 ["their finest grid", "0.02490 to 0.02494", "0.003561 to 0.003572", ""]])


def turbulent_airfoil(lab: Lab) -> Iterator[str]:
    flow = ("--mach", 0.15, "--alpha", 10, "--reynolds", 6e6, *setting("flow.temperature", 300))
    runs = {f"NASA's {size}": solve(lab, public_data(f"plot3d/n0012_{size.replace('x', '-')}.p2dfmt"), *flow)
            for size in ("113x33", "225x65")}
    runs |= {f"{size}, blunt": solve(lab, case_file("naca0012_turbulent"), "--size", size)
             for size in ("128x48", "256x80", "512x160")}
    rows: list[Row] = [[name, f"{run.cl:.4f}", *drag_split(run), run.effort] for name, run in runs.items()]
    yield table(["mesh", "CL", "CD", "from pressure", "from friction", "cycles"],
                [*rows, ["CFL3D, FUN3D and TAU on 225x65", "1.084 to 1.100", "0.0135 to 0.0145", "", "", ""],
                 ["their limit", "1.091", "0.01222", "", "", ""]])
    figure, (axes,) = panels(1, 1)
    axes.plot(*zones_of("naca0012_cfl3d_sa_cf.dat")[1].T, "k", linewidth=1, label="CFL3D, 897x257")
    x, along_x = upper_surface(runs["256x80, blunt"], "cf_x")
    _, along_y = upper_surface(runs["256x80, blunt"], "cf_y")
    axes.plot(x, np.hypot(along_x, along_y), ".", markersize=3, label="rd, 256x80")
    axes.set(xlabel="x", ylabel="Cf on the upper side", ylim=(0, 0.035))
    axes.legend()
    yield lab.picture(figure, "turbulent_airfoil", "The friction on the upper side of the NACA 0012")


def rae2822(lab: Lab) -> Iterator[str]:
    runs = {size: solve(lab, case_file("rae2822_case9"), "--size", size) for size in ("128x48", "256x80", "512x160")}
    public = public_data("su2/rae2822_cmesh_turb_v2.su2")
    runs["SU2's C-grid, at 2.65°"] = solve(lab, public, "--mach", 0.734, "--alpha", 2.65, "--reynolds", 6.5e6)
    rows: list[Row] = [[name, f"{run.cl:.4f}", *drag_split(run), run.effort] for name, run in runs.items()]
    yield table(["mesh", "CL", "CD", "from pressure", "from friction", "cycles"],
                [*rows, ["measured", "0.803", "0.0168", "", "", ""]])
    figure, (axes,) = panels(1, 1, height=4)
    axes.plot(*columns(runs["256x80"], "surface.csv", "x", "cp"), linewidth=1.2, label="rd, 256x80")
    axes.plot(*zones_of("rae2822_case9_cp.plt")[0].T, "k.", markersize=4, label="measured")
    axes.set(xlabel="x", ylabel="Cp", ylim=(1.2, -1.5))
    axes.legend()
    yield lab.picture(figure, "rae2822", "Computed and measured pressure on the RAE 2822")


def turbine(lab: Lab) -> Iterator[str]:
    case = lab.fluctus.new_folder() / "turbine.toml"
    case.write_text('''units = "si"
flow = { mach = 0.2, reynolds = 2.7e6, temperature = 400.9, pressure = 87900 }
[boundaries]
inflow = { type = "inlet", total_pressure = 90400, total_temperature = 404.1, direction = [1, 0] }
outflow = { type = "outlet", pressure = 52300 }
''')
    run = solve(lab, case, *setting("mesh.file", public_data("su2/mesh_vki_turbine_prepbc.su2")))
    leaving = run.summary["mean_flow"]["outflow"]
    yield table(["nodes", "exit Mach number", "exit angle", "total pressure lost", "mass imbalance", "cycles"],
                [[f"{run.nodes:,}", f"{leaving['mach']:.3f}", f"{leaving['angle']:.1f}°",
                  f"{1 - leaving['total_pressure'] / 90400:.2%}", f"{abs(run.number('mass_imbalance')):.0e}",
                  run.effort]])
