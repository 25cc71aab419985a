"""Steady compressible flow: `run` solves one, `polar` many, and a `Solver` keeps its flow from one solve to the next.

    import fluctus
    result = fluctus.run("naca0012", mach=0.8, alpha=1.25)
    print(result.cl, result.field("mach").max())

Keywords are the flags of `fluctus run`, and `set` takes any key of the case file.
"""
from ._core import Error, InputError
from ._mesh import Mesh, mesh
from ._result import Result, Step
from ._solver import Solver, polar, run

__all__ = ["Error", "InputError", "Mesh", "Result", "Solver", "Step", "mesh", "polar", "run"]
