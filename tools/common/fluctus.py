"""Runs Fluctus, and reads its summary and its CSV files."""
import csv
import json
import math
import tempfile
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from common.process import Process, execute

Options = tuple[object, ...]
WRITES_RESULTS = (0, 3, 4)  # the exit codes for converged, stopped early and diverged


def setting(key: str, value: object) -> Options:
    return ("--set", f"{key}={value}")


def read_columns(path: Path, *names: str) -> list[list[float]]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return [[float(row[name]) for row in rows] for name in names]


def settling_index(values: Sequence[float], final: float, allowed: float) -> int:
    """The first index from which all values are near the final one; their count if even the last is not."""
    return max((k + 1 for k, value in enumerate(values) if not abs(value - final) <= allowed), default=0)


class Run:
    """The results of one `fluctus run`, converged or not."""

    def __init__(self, process: Process, folder: Path) -> None:
        self.process = process
        self.folder = folder
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text())
        self.converged: bool = self.summary["converged"]
        self.status: str = self.summary["status"]
        self.cycles: int = self.summary["cycles"]
        self.newton_steps: int = self.summary["newton_steps"]
        self.nodes: int = self.summary["nodes"]
        self.residual_drop, self.cl, self.cd = (self.number(key) for key in ("residual_drop", "cl", "cd"))

    def number(self, key: str) -> float:
        value = self.summary.get(key)
        return math.nan if value is None else float(value)

    def history(self, name: str) -> list[float]:
        """One value for each cycle or Newton step."""
        return read_columns(self.folder / "history.csv", name)[0]

    @cached_property
    def effort(self) -> str:
        """The cycles, and how the run ended unless it converged."""
        count = f"{self.cycles}+{self.newton_steps}" if self.newton_steps else str(self.cycles)
        if self.converged:
            return count
        if self.status == "diverged":
            return f"**diverged** in {count}"
        ending = "stalled" if self.status == "stalled" else "stopped"
        return f"**{ending}** at {self.residual_drop:.0e} after {count}"


class Fluctus:
    """A build of the program, and a folder for what it writes."""

    def __init__(self, program: Path, scratch: Path) -> None:
        self.program = program.resolve()
        self.scratch = scratch

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def call(self, *arguments: object) -> str:
        return execute([self.program, *arguments]).expect(0).output

    def run(self, *arguments: object, threads: int = 1) -> Run:
        folder = self.new_folder()
        command = [self.program, "run", *arguments, "--threads", threads, "--no-report", "--quiet", "-o", folder]
        return Run(execute(command).expect(*WRITES_RESULTS), folder)
