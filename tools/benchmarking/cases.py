"""The flows that are timed."""
from dataclasses import dataclass, field
from pathlib import Path

from common.fluctus import Fluctus, Options, setting
from common.places import case_file, public_data


@dataclass(frozen=True)
class Case:
    """Both programs read one file in SU2's format, so that neither is timed while it makes a mesh."""
    source: str | Options  # the name of a public mesh, or the arguments of `fluctus mesh`
    mach: float = 0.8
    alpha: float = 1.25
    area: float = 1
    reynolds: float | None = None
    orders: int = 8  # of the density residual
    su2_settings: dict[str, object] = field(default_factory=dict)  # what was fastest on this mesh; none if untried
    is_large: bool = False

    def make_mesh(self, fluctus: Fluctus) -> Path:
        mesh = fluctus.new_folder() / "mesh.su2"
        if not isinstance(self.source, str):
            fluctus.call("mesh", *self.source, "-o", mesh)
        elif self.source.endswith(".su2"):
            mesh.write_bytes(public_data(self.source).read_bytes())
        else:
            fluctus.call("convert", public_data(self.source), mesh)
        return mesh

    @property
    def options(self) -> Options:
        """SU2 has no far-field vortex, so ours is off."""
        return ("--mach", self.mach, "--alpha", self.alpha, *setting("reference.area", self.area),
                *setting("farfield.vortex", "false"), "--tol", f"1e-{self.orders}",
                *(("--reynolds", self.reynolds) if self.reynolds else ()))


W_CYCLE: dict[str, object] = {"MGCYCLE": "W_CYCLE", "CENTRAL_JACOBIAN_FIX_FACTOR": 2}
ONE_GRID: dict[str, object] = {"MGLEVEL": 0, "CENTRAL_JACOBIAN_FIX_FACTOR": 1, "LINEAR_SOLVER_ITER": 10}
V_CYCLE: dict[str, object] = {"MGCYCLE": "V_CYCLE", "CENTRAL_JACOBIAN_FIX_FACTOR": 2}
NEWTON: dict[str, object] = {
    "MGLEVEL": 0, "CENTRAL_JACOBIAN_FIX_FACTOR": 2, "NEWTON_KRYLOV": "YES", "LINEAR_SOLVER_ITER": 20,
    "CFL_NUMBER": 20, "CFL_ADAPT": "YES", "CFL_ADAPT_PARAM": "(0.5, 1.5, 10, 10000)"}
TURBULENT: dict[str, object] = ONE_GRID | {
    "SOLVER": "RANS", "KIND_TURB_MODEL": "SA", "SA_OPTIONS": "NEGATIVE, WITHFT2", "NUM_METHOD_GRAD": "GREEN_GAUSS",
    "CONV_NUM_METHOD_TURB": "SCALAR_UPWIND", "MUSCL_TURB": "NO", "CENTRAL_JACOBIAN_FIX_FACTOR": 4, "ITER": 10000,
    "CFL_NUMBER": 20, "CFL_ADAPT": "YES", "CFL_ADAPT_PARAM": "(0.5, 1.2, 10, 1000)"}

CASES = {
    "naca-5k": Case("su2/mesh_NACA0012_inv.su2", su2_settings=ONE_GRID),
    "naca-16k": Case("plot3d/vassberg_129x129.x", su2_settings=W_CYCLE),
    "naca-66k": Case("plot3d/vassberg_257x257.x", su2_settings=V_CYCLE),
    "m6-49k": Case((case_file("onera_m6"), "--size", "96x20x24"), mach=0.84, alpha=3.06, area=1.15315, orders=6,
                   su2_settings=NEWTON),
    "rae-22k": Case("su2/rae2822_cmesh_turb_v2.su2", mach=0.734, alpha=2.65, reynolds=6.5e6, orders=6,
                    su2_settings=TURBULENT),
    "naca-1m": Case(("naca0012", "--size", "2048x512"), is_large=True),
    "m6": Case((case_file("onera_m6"),), mach=0.84, alpha=3.06, area=1.15315, su2_settings=NEWTON, is_large=True),
}
