"""The sections of docs/verification.md. Each yields the Markdown blocks that stand between its markers."""
from collections.abc import Callable, Iterator

from verification import airfoil_tables, model_problems, onera_m6, smooth_flow, supersonic_flow, transonic_rd
from verification import viscous_flow
from verification.lab import Lab

# The slowest come first, so that the cores finish together.
SECTIONS: dict[str, Callable[[Lab], Iterator[str]]] = {section.__name__: section for section in (
    onera_m6.turbulent_wing,
    onera_m6.onera_m6,
    viscous_flow.turbulent_airfoil,
    viscous_flow.rae2822,
    viscous_flow.bump,
    viscous_flow.flat_plate,
    airfoil_tables.vassberg,
    airfoil_tables.non_unique,
    supersonic_flow.bluff_body,
    transonic_rd.convergence,
    model_problems.rotation,
    smooth_flow.vortex,
    smooth_flow.cylinder,
    supersonic_flow.scramjet,
    viscous_flow.laminar_airfoil,
    viscous_flow.blasius,
    viscous_flow.turbine,
    airfoil_tables.jstr,
    supersonic_flow.jet,
    model_problems.burgers,
    model_problems.cauchy_riemann,
    airfoil_tables.korn,
    supersonic_flow.bow_shock,
    smooth_flow.departures,
    transonic_rd.wall_entropy,
    airfoil_tables.slip,
    smooth_flow.subsonic_drag,
    transonic_rd.shock,
    smooth_flow.low_mach,
    airfoil_tables.cusp,
    supersonic_flow.sod,
)}
