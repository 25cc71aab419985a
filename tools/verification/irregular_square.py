"""Meshes of the unit square like Abgrall's: one irregular triangulation, refined through the midpoints of its edges."""
from pathlib import Path

from common.process import execute

SQUARE = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Surface("square") = {1};
Physical Curve("bottom") = {1}; Physical Curve("right") = {2};
Physical Curve("top") = {3}; Physical Curve("left") = {4};
Mesh.Algorithm = 5; Mesh.MeshSizeMax = 0.05;
Mesh 2;
"""


def irregular_square(folder: Path, refinements: int) -> Path:
    (folder / "square.geo").write_text(SQUARE + "RefineMesh;\n" * refinements + 'Save "square.msh";\n')
    execute(["gmsh", "square.geo", "-parse_and_exit"], folder).expect(0)
    return folder / "square.msh"
