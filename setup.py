"""Lets pip build the Python package with CMake. FLUCTUS_BUILD names a finished build to take instead."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def cmake(*arguments: object) -> None:
    subprocess.run(["cmake", *map(str, arguments)], check=True)


def compile_project(build: Path) -> Path:
    cmake("-S", ROOT, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release", "-DFLUCTUS_TESTS=OFF",
          f"-DPython_EXECUTABLE={sys.executable}")
    cmake("--build", build, "--parallel", os.environ.get("FLUCTUS_JOBS", len(os.sched_getaffinity(0))))
    return build


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        """The package gets its own copy of the library and the plug-ins."""
        module = Path(self.get_ext_fullpath(extension.name))
        with tempfile.TemporaryDirectory() as scratch:
            prefix = Path(scratch, "prefix")
            cmake("--install", os.environ.get("FLUCTUS_BUILD") or compile_project(Path(scratch, "build")),
                  "--prefix", prefix, "--strip")
            library = next(prefix.rglob("libfluctus.so.?"))
            shutil.copytree(library.parent / "fluctus", module.parent / "lib/fluctus", dirs_exist_ok=True)
            shutil.copy(library, module.parent / "lib")
            shutil.copy(next(prefix.rglob(module.name)), module)


with tempfile.TemporaryDirectory() as aside:  # so that nothing is left in the source, whose build/ is CMake's
    setup(version=re.findall(r"project\(Fluctus VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
          ext_modules=[Extension("fluctus._core", [])], cmdclass={"build_ext": BuildWithCMake},
          options={"build": {"build_base": aside}})
