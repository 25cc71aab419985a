"""Meshes from shapes, and their adaptation."""
import cmath
import json
import math
import signal
import struct
import subprocess
import unittest

from program import PROGRAM, SOURCE, ProgramTest

Corner = tuple[float, float, float]


def section(chord: float = 1, degrees: float = 0, at: complex = 0) -> str:
    lines = ""
    for k in range(81):
        x = (1 + math.cos(k * math.pi / 40)) / 2
        y = 0.6 * (0.2969 * math.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
        point = at + complex(x, y if k < 40 else -y) * cmath.rect(chord, -math.radians(degrees))
        lines += f"{point.real:.8f} {point.imag:.8f}\n"
    return lines


def ball(radius: float = 0.5, centre: float = 0) -> list[list[Corner]]:
    def corner(i: int, j: int) -> Corner:
        ring = radius * math.sin(i * math.pi / 24) if 0 < i < 24 else 0
        angle = j % 47 * 2 * math.pi / 47
        return centre + radius * math.cos(i * math.pi / 24), ring * math.cos(angle), ring * math.sin(angle)

    return [[corner(i, j), corner(i + 1, j + 1), third] for i in range(24) for j in range(47)
            for third in (corner(i + 1, j), corner(i, j + 1))]


def text_stl(triangles: list[list[Corner]]) -> bytes:
    facets = ("facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x:e} {y:e} {z:e}\n" for x, y, z in corners)
              + "endloop\nendfacet\n" for corners in triangles)
    return f"solid ball\n{''.join(facets)}endsolid ball\n".encode()


def binary_stl(triangles: list[list[Corner]]) -> bytes:
    records = (struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in triangles)
    return b"solid ball".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(records)


class Shapes(ProgramTest):
    def save(self, name: str, content: str | bytes) -> str:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def refusal(self, *words: object) -> str:
        return self.fluctus("run", *words, "--mach", 0.3, codes=(2,)).stderr

    def test_elements_far_apart_lift_as_each_would_alone(self) -> None:
        pair = self.save("pair.dat", f"two\n{section(at=20j)}999.0 999.0\n{section(0.5, at=-20j)}")
        flow = ("--mach", 0.2, "--alpha", 3, "--threads", 1)
        alone = self.solve(self.save("one.dat", section()), *flow)["cl"]
        forces = self.solve(pair, *flow, "--fineness", 0.6, "--farfield", 500)["forces"]
        self.assertAlmostEqual(forces["element_1"]["cl"] / alone, 1, delta=0.03)
        self.assertAlmostEqual(forces["element_2"]["cl"] / alone, 0.5, delta=0.03)

    def test_a_flap_gets_boundary_layers(self) -> None:
        flapped = self.save("flap.dat", f"{section()}999 999\n{section(0.3, 15, 0.98 - 0.05j)}")
        result = self.solve(flapped, "--mach", 0.2, "--reynolds", 3e6, "--tol", 1e-4, "--fineness", 0.5)
        self.assertLess(result["y_plus_max"], 3)
        self.assertAlmostEqual(result["cd_friction"], 0.009, delta=0.003)

    def test_elements_that_meet_are_refused_with_the_place(self) -> None:
        for other, fault in ((section(0.3, 0, 0.9), r"crosses element 2 at \(0\.9"),
                             (section(0.1, 0, 0.3), r"element 2 lies in element 1")):
            self.assertRegex(self.refusal(self.save("bad.dat", f"{section()}999 999\n{other}")), fault)

    def test_twist_all_along_a_wing_is_an_angle_of_attack(self) -> None:
        wing = ("wing", "--size", "32x10x10", "--mach", 0.5, "--set", "reference.area=3", "--threads", 1)
        table = self.save("wing.csv", "y;Chord (m);twist;Notes\r\n0;1;2,0;root\r\n3;1;2,0\r\n")
        self.assertAlmostEqual(self.solve(*wing, "--sections", table)["cl"] / self.solve(*wing, "--alpha", 2)["cl"], 1,
                               delta=0.03)
        backwards = self.save("w.txt", "y chord\n1 1\n0 1")
        self.assertIn("line 3: y must grow", self.refusal("wing", "--sections", backwards))
        broken = self.save("w.csv", "y,chord\n0,1\n#REF!,1\n3,1")
        self.assertRegex(self.refusal("wing", "--sections", broken), "line 3.*#REF!")

    def test_a_cranked_wing_in_hybrid_cells(self) -> None:
        self.solve("wing", "--sections", SOURCE / "inputs/cranked_wing.csv", "--cells", "hybrid", "--size", "32x9x12",
                   "--mach", 0.6, "--threads", 1)
        cells = json.loads(self.fluctus("info", "out/solution.exo", "--json").stdout)["cells"]
        self.assertTrue(cells["wedge"] and cells["tet"] and not cells["hex"])
        self.assertAlmostEqual(max(float(row["z"]) for row in self.table("out/surface.csv")), 0.3, delta=0.03)

    def least_cp(self, *words: object) -> float:
        self.solve(*words, "--mach", 0.1, "--tol", 1e-5, "--fineness", 0.6, "--threads", 1)
        return sorted(float(row["cp"]) for row in self.table("out/surface.csv"))[5]

    def test_a_sphere_in_any_form_has_the_potential_flow(self) -> None:
        self.save("ball.geo", 'SetFactory("OpenCASCADE");\nSphere(1) = {0, 0, 0, 0.5};\n')
        self.call("gmsh", "-0", "ball.geo", "-o", "ball.step")
        for words in ((self.save("text.stl", text_stl(ball())),), ("ball.step", "--symmetry", "z"),
                      (self.save("mm.STL", binary_stl(ball(500, 2000))), "--symmetry", "y")):
            self.assertAlmostEqual(self.least_cp(*words), -1.25, delta=0.1, msg=words)

    def test_faulty_surfaces_are_refused_with_the_place(self) -> None:
        for content, fault in ((text_stl(ball()[:500] + ball()[501:]), r"not closed.*\(0\.3"),
                               (binary_stl(ball() + ball(0.4, 0.6)), r"intersects itself at \(0\.3"),
                               (binary_stl(ball())[:-70], "no whole STL"), (b"solid\nvertex 1 2 x\n", "line 2")):
            self.assertRegex(self.refusal(self.save("bad.stl", content)), fault)
        self.assertIn("STEP", self.refusal(self.save("bad.step", "ISO-10303-21;\nnonsense")))


class Adaptation(ProgramTest):
    CASE = ("naca0012", "--size", "64x16", "--mach", 0.5, "--alpha", 2, "--threads", 1)

    def test_the_error_bar_holds_where_there_is_no_drag(self) -> None:
        result = self.solve(*self.CASE, "--adapt", 1.5e-4)
        self.assertGreater(result["adaptations"], 0)
        self.assertLessEqual(result["error_estimate"]["cd"], 1.5e-4)
        for mesh in result["meshes"]:
            self.assertLess(abs(mesh["cd"]), 2 * mesh["error_estimate"])
        self.assertEqual(self.exodus("out/solution.exo", "ss_names"), ["airfoil", "farfield"])
        self.assertIn("The last mesh", (self.folder / "out/report.html").read_text())

    def test_the_limit_on_nodes_is_told(self) -> None:
        done = self.fluctus("run", *self.CASE, "--adapt", 1e-7, "--set", "adapt.max_nodes=1500", "-o", "out",
                            codes=(3,))
        self.assertIn("adapt.max_nodes = 1500", done.stderr)
        self.assertLessEqual(self.json("out/summary.json")["nodes"], 1500)

    def test_solids_and_layers_are_refined_in_place(self) -> None:
        for case, most in ((("wing", "--size", "16x5x5"), 1500), (("wing", "--size", "16x5x5", "--cells", "tri"), 1500),
                           (("naca0012", "--size", "48x24", "--reynolds", 2000, "--turbulence", "none"), 4000)):
            result = self.solve(*case, "--mach", 0.5, "--alpha", 1, "--adapt", 1e-7, "--tol", 1e-5, "--threads", 1,
                                "--set", f"adapt.max_nodes={most}", codes=(3,))
            self.assertGreater(result["adaptations"], 0, case)
            self.assertLess(result["meshes"][-1]["error_estimate"], result["meshes"][0]["error_estimate"], case)
            info = json.loads(self.fluctus("info", "out/solution.exo", "--json").stdout)
            self.assertEqual(info["unassigned_faces"], 0)

    def test_ctrl_c_keeps_the_last_finished_solve(self) -> None:
        words = list(map(str, (PROGRAM, "run", *self.CASE, "--adapt", 1e-7, "-o", "out")))
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
            assert run.stdout
            next(line for line in run.stdout if line.split()[:1] == ["0"])
            run.send_signal(signal.SIGINT)
            run.communicate()
        self.assertEqual(run.returncode, 3)
        result = self.json("out/summary.json")
        self.assertEqual(result["status"], "interrupted")
        self.assertLess(result["residual_drop"], 1e-8)


if __name__ == "__main__":
    unittest.main()
