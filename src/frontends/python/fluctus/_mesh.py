"""Meshes as NumPy arrays."""
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._case import Path, make_case

# In the order of the library's CellType.
CORNERS = {"tri": 3, "quad": 4, "tet": 4, "pyramid": 5, "wedge": 6, "hex": 8}


def node_table(values: ArrayLike, widths: tuple[int, ...], what: str) -> NDArray[np.int32]:
    table = np.asarray(values)
    if table.ndim != 2 or table.shape[1] not in widths or not np.issubdtype(table.dtype, np.integer):
        raise _core.InputError(f"{what} must be rows of {' or '.join(map(str, widths))} whole numbers, "
                               f"not {table.dtype} of the shape {table.shape}")
    numbers = table.astype(np.int32)
    if (numbers != table).any():
        raise _core.InputError(f"{what} hold the node number {table[numbers != table][0]}, which is too large")
    return numbers


class Mesh:
    """Points, cells and named boundaries, which may be changed until a solver takes them.

    `points` has 2 or 3 columns. `cells` maps tri, quad, tet, pyramid, wedge or hex to rows of nodes, counted from 0 and
    in Exodus order. `boundaries` maps names to rows of faces; among quads, a triangle's fourth node is -1.
    """

    def __init__(self, points: ArrayLike, cells: Mapping[str, ArrayLike],
                 boundaries: Mapping[str, ArrayLike] | None = None) -> None:
        self.points: NDArray[np.float64] = np.array(points, dtype=np.float64)
        self.cells: dict[str, NDArray[Any]] = {name: np.array(nodes) for name, nodes in cells.items()}
        self.boundaries: dict[str, NDArray[Any]] = {name: np.array(faces) for name, faces in (boundaries or {}).items()}


def packed(given: Mesh) -> _core.Mesh:
    points = np.asarray(given.points, dtype=np.float64)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise _core.InputError(f"the points must be rows of 2 or 3 coordinates, not of the shape {points.shape}")
    is_plane = given.cells.keys() <= {"tri", "quad"} and not points[:, 2:].any()
    whole = _core.Mesh()
    whole.points = points[:, :2] if is_plane else points
    for name, nodes in given.cells.items():
        if name not in CORNERS:
            raise _core.InputError(f"there are no cells of the type {name!r}; the types are {', '.join(CORNERS)}")
        whole.add_block(list(CORNERS).index(name), node_table(nodes, (CORNERS[name],), f"the {name} cells"))
    for name, faces in given.boundaries.items():
        whole.add_boundary(str(name), node_table(faces, (2,) if is_plane else (3, 4), f"the faces of {name!r}"))
    return whole


def mesh(source: Path, **options: Any) -> Mesh:
    """Reads or makes the mesh that `run` would. Types that a file declares for its boundaries are not kept."""
    whole = _core.load_mesh(make_case(source, options))
    points = whole.points
    blocks: dict[str, list[NDArray[np.int32]]] = {}
    for kind, nodes in whole.blocks():
        name = list(CORNERS)[kind]
        blocks.setdefault(name, []).append(nodes.reshape(-1, CORNERS[name]))
    width = 2 if points.shape[1] == 2 else 4
    return Mesh(points, {name: np.concatenate(parts) for name, parts in blocks.items()},
                {name: faces.reshape(-1, 4)[:, :width] for name, faces in whole.boundaries()})
