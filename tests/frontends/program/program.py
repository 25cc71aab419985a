"""Runs the program in a scratch folder and reads what it writes."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("FLUCTUS_BUILD", SOURCE / "build"))
PROGRAM = BUILD / "bin/fluctus"
SANITIZED = "-fsanitize" in os.environ.get("CXXFLAGS", "")

MPIRUN = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1",
          "--mca", "odls_base_sigkill_timeout", "0")
SMALL = ("naca0012", "--size", "64x16", "--threads", "1")
SUBSONIC = (*SMALL, "--mach", "0.5", "--alpha", "2")
CYCLES = (*SUBSONIC, "--solver", "multigrid")


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="fluctus é ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *command: object, codes: tuple[int, ...] = (0,), **options: Any) -> subprocess.CompletedProcess[str]:
        options.setdefault("cwd", self.folder)
        if command[0] == "mpirun":
            # Open MPI leaks, in components that are unloaded before the leak checker could name and exempt them.
            options["env"] = {**options.get("env", os.environ), "LSAN_OPTIONS": "detect_leaks=0"}
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, errors="replace", **options)
        self.assertIn(done.returncode, codes, f"{command}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return done

    def fluctus(self, *words: object, **options: Any) -> subprocess.CompletedProcess[str]:
        return self.call(PROGRAM, *words, **options)

    def solve(self, *words: object, out: str = "out", **options: Any) -> Any:
        """The summary of a run."""
        self.fluctus("run", *words, "-o", self.folder / out, **options)
        return self.json(f"{out}/summary.json")

    def json(self, name: str) -> Any:
        return json.loads((self.folder / name).read_text())

    def table(self, name: str) -> list[dict[str, str]]:
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def files(self, name: str = "out") -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}

    def exodus(self, name: str, variable: str) -> Any:
        """A variable of an Exodus file, read as plain netCDF; names come as a list of strings."""
        import netCDF4  # slow to load, and few tests need it
        with netCDF4.Dataset(self.folder / name) as file:
            file.set_auto_mask(False)
            values = file[variable][:]
        return [row.tobytes().split(b"\0")[0].decode() for row in values] if "name" in variable else values.tolist()
