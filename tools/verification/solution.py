"""The nodal fields and the wall pressures of a run."""
import netCDF4
import numpy as np
from numpy.typing import NDArray

from common.fluctus import Run, read_columns

Array = NDArray[np.float64]
Cells = NDArray[np.int64]


class Solution:
    def __init__(self, run: Run) -> None:
        with netCDF4.Dataset(run.folder / "solution.exo") as file:
            file.set_auto_mask(False)
            self.x: Array = file["coordx"][:]
            self.y: Array = file["coordy"][:]
            self.first_block: Cells = file["connect1"][:] - 1
            names = [row.tobytes().split(b"\0")[0].decode() for row in file["name_nod_var"][:]]
            self.fields: dict[str, Array] = {name: file[f"vals_nod_var{k + 1}"][-1] for k, name in enumerate(names)}

    def __getitem__(self, name: str) -> Array:
        return self.fields[name]

    def along_x(self, name: str, y: float) -> tuple[Array, Array]:
        """The positions and values of the nodes on the grid line nearest to y."""
        return on_line(self.x, self.y - y, self[name])

    def along_y(self, name: str, x: float) -> tuple[Array, Array]:
        return on_line(self.y, self.x - x, self[name])


def on_line(along: Array, offset: Array, values: Array) -> tuple[Array, Array]:
    chosen = np.flatnonzero(abs(offset - offset[abs(offset).argmin()]) < 1e-9)
    chosen = chosen[along[chosen].argsort()]
    return along[chosen], values[chosen]


def columns(run: Run, file: str, *names: str) -> list[Array]:
    return [np.array(column) for column in read_columns(run.folder / file, *names)]


def upper_surface(run: Run, name: str) -> tuple[Array, Array]:
    """From the leading edge of an airfoil to its trailing edge."""
    x, y, values = columns(run, "surface.csv", "x", "y", name)
    x, y, values = (np.roll(column, -x.argmax()) for column in (x, y, values))
    nose = int(x.argmin())
    side = slice(nose, None, -1) if y[:nose].mean() > y[nose:].mean() else slice(nose, None)
    return x[side], values[side]
