"""Steady compressible flow: `run` solves one, `polar` many, and a `Solver` keeps its flow from one solve to the next.

    import fluctus
    result = fluctus.run("naca0012", mach=0.8, alpha=1.25)
    print(result.cl, result.field("mach").max())

Keywords are the flags of `fluctus run`, and `set` takes any key of the case file.
"""
from ._core import Error, InputError
from ._mesh import Mesh, mesh
from ._result import Derivatives, Result, Step
from ._solver import Solver, gradient, polar, run

__all__ = ["Derivatives", "Error", "InputError", "Mesh", "Result", "Solver", "Step", "gradient", "mesh", "polar", "run"]
