"""The installation, the library as other projects use it, and the Debian package."""
import platform
import re
import shutil
import unittest

from program import BUILD, CYCLES, PROGRAM, SANITIZED, SOURCE, ProgramTest

FETCHING_PROJECT = """
cmake_minimum_required(VERSION 3.25)
project(User LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(Fluctus SOURCE_DIR "{0}")
FetchContent_MakeAvailable(Fluctus)
add_executable(airfoil "{0}/examples/airfoil/airfoil.cpp")
target_link_libraries(airfoil PRIVATE Fluctus::fluctus)
"""


class Installation(ProgramTest):
    def test_the_example_builds_against_an_installed_copy_that_was_moved(self) -> None:
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "prefix")
        self.call("cmake", "-G", "Ninja", "-S", prefix / "share/doc/fluctus/examples/airfoil", "-B", "example",
                  f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "example")
        case = prefix / "share/fluctus/inputs/naca0012.toml"
        lift = re.findall(r"CL ([\d.]+)", self.call(self.folder / "example/airfoil", case).stdout)
        self.call(prefix / "bin/fluctus", "run", case, "-o", "out")
        self.assertAlmostEqual(float(lift[0]), self.json("out/summary.json")["cl"], 5)
        for header in (prefix / "include/fluctus").iterdir():
            self.assertNotRegex(header.read_text(), r'#include ("(?!fluctus/)|<.*[./])')

    def test_another_project_can_take_it_in(self) -> None:
        (self.folder / "CMakeLists.txt").write_text(FETCHING_PROJECT.format(SOURCE))
        self.call("cmake", "-G", "Ninja", "-S", ".", "-B", "user")
        commands = self.call("ninja", "-C", "user", "-t", "commands", "airfoil").stdout.splitlines()
        self.assertIn(" -O2 ", next(line for line in commands if line.endswith("src/mesh/prepare.cpp")))
        self.assertNotIn("-march", next(line for line in commands if line.endswith("examples/airfoil/airfoil.cpp")))
        self.assertIn("libfluctus.so", commands[-1])

    @unittest.skipIf(SANITIZED or not shutil.which("dpkg-shlibdeps"), "needs a release build and dpkg-dev")
    def test_the_package_declares_its_needs_and_runs(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("fluctus_*.deb"))
        needs = self.call("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("gmsh", "libexodusii", "libmuparser", "libgomp"):
            self.assertIn(name, needs)
        self.call("dpkg-deb", "--extract", package, "root")
        usr = self.folder / "root/usr"
        # Newton's code is loaded on demand, so this shows that the package holds it and that the program finds it.
        newton = (*CYCLES, "--solver", "newton")
        self.call(usr / "bin/fluctus", "run", *newton, "-o", "packaged")
        packaged, built = self.json("packaged/summary.json"), self.solve(*newton)
        self.assertEqual((packaged["newton_steps"], packaged["cl"]), (built["newton_steps"], built["cl"]))
        for name in ("man/man1/fluctus.1.gz", "bash-completion/completions/fluctus", "fluctus/inputs/naca0012.toml",
                     "../lib/python3/dist-packages/fluctus/_core.pyi"):
            self.assertTrue((usr / "share" / name).is_file(), name)

    @unittest.skipUnless(shutil.which("man"), "needs man")
    def test_the_man_page_is_well_formed(self) -> None:
        done = self.call("man", "--warnings", "--local-file", BUILD / "share/fluctus.1.gz")
        self.assertEqual(done.stderr, "")
        for words in ("--up-and-down", "solver.tolerance", "EXIT STATUS"):
            self.assertIn(words, done.stdout)

    def test_completion(self) -> None:
        script = 'source "$0"; COMP_WORDS=(fluctus "$@"); COMP_CWORD=$#; _fluctus; echo "${COMPREPLY[@]}"'
        offers = {"co": "compare convert", "run a --sm": "--smoother", "run a --smoother e": "explicit",
                  "polar a --set flow.ma": "flow.mach=", "run a --bc tip = sy": "symmetry", "run a": ""}
        for typed, offered in offers.items():
            done = self.call("bash", "-c", script, BUILD / "share/fluctus.bash", *typed.split())
            self.assertEqual(done.stdout.strip(), offered)

    @unittest.skipIf(SANITIZED or platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"),
                     "needs a release build for x86-64 and qemu-user")
    def test_an_old_processor_gets_a_message(self) -> None:
        done = self.call("qemu-x86_64", "-cpu", "Nehalem", PROGRAM, "--version", codes=(0, 1))
        self.assertRegex(done.stdout + done.stderr, r"^fluctus \d|needs AVX2?, which this processor lacks")


if __name__ == "__main__":
    unittest.main()
