"""Opens the solutions in a folder with meshio and VTK.

Each is on a unit box, with the position as its velocity, but for "clash", whose mesh gave several things one name.
"""
import sys
from pathlib import Path
from typing import Any

try:
    import meshio
    import numpy as np
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOExodus import vtkExodusIIReader
    from vtkmodules.vtkIOIOSS import vtkIOSSReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError:
    sys.exit(77)


def size_of(grid: Any) -> float:
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return float(sum(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name)).sum()
                     for name in ("Length", "Area", "Volume")))


def check_grid(grid: Any, size: int = 1) -> None:
    velocity = grid.GetPointData().GetArray("velocity") or grid.GetPointData().GetArray("velocity_")
    np.testing.assert_allclose(vtk_to_numpy(velocity), vtk_to_numpy(grid.GetPoints().GetData()), atol=1e-6)
    np.testing.assert_allclose(size_of(grid), size, rtol=0.01)  # VTK cuts warped sides into triangles
    assert vtk_to_numpy(grid.GetPointData().GetArray("density")).min() == 2, "not the last step"


def check_exodus_in_vtk(path: Path) -> None:
    reader = vtkExodusIIReader()
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    assert reader.GetNumberOfTimeSteps() == 2
    assert [reader.GetSideSetArrayName(k) for k in range(reader.GetNumberOfSideSetArrays())] == ["left", "rest"]
    reader.SetAllArrayStatus(reader.NODAL, 1)
    reader.SetSideSetArrayStatus("left", 1)
    reader.SetTimeStep(1)
    reader.Update()
    blocks, side_sets = (reader.GetOutput().GetBlock(k) for k in (0, 4))
    # VTK 9.1 reads Exodus wedges without turning them to its own order.
    cells = blocks.GetBlock(0)
    check_grid(cells, int(np.sign(size_of(cells))) if path.stem == "wedge" else 1)
    left = side_sets.GetBlock(0)
    assert left.GetBounds()[:2] == (0, 0)
    np.testing.assert_allclose(size_of(left), 1, rtol=1e-6)


def check_exodus_in_ioss(path: Path) -> None:
    """ParaView's default reader."""
    reader = vtkIOSSReader()
    reader.AddFileName(str(path))
    reader.Update()
    blocks = reader.GetOutputDataObject(0)
    assert blocks.GetNumberOfCells() == sum(len(block.data) for block in meshio.read(path).cells)
    assert blocks.GetPartition(0, 0).GetPointData().GetArray("density")


def check_vtu_in_vtk(path: Path) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    check_grid(reader.GetOutput())


def check_in_meshio(path: Path) -> None:
    mesh = meshio.read(path)
    assert mesh.cells[0].type.startswith(path.stem)
    np.testing.assert_allclose(mesh.point_data["density"] - mesh.points[:, 0] / 3, 1 if path.suffix == ".exo" else 2)
    # From Exodus, meshio joins components only if their names end in a capital X, Y and Z.
    along_x = mesh.point_data["velocity_x"] if path.suffix == ".exo" else mesh.point_data["velocity"][:, 0]
    np.testing.assert_array_equal(along_x, mesh.points[:, 0])


def main(folder: Path) -> None:
    paths = sorted(folder.iterdir())
    assert paths
    for path in paths:
        print(path.name, flush=True)
        if path.suffix == ".exo":
            check_exodus_in_ioss(path)
        if path.stem == "clash":
            continue
        (check_exodus_in_vtk if path.suffix == ".exo" else check_vtu_in_vtk)(path)
        check_in_meshio(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
