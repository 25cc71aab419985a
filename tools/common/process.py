"""Runs a program to its end, and measures it."""
import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """A program ended without results, or a tool cannot go on."""


@dataclass(frozen=True)
class Process:
    command: str
    code: int
    output: str
    seconds: float
    peak_bytes: int  # Linux reports no less than this Python process held when it started the child

    def expect(self, *codes: int) -> "Process":
        if self.code not in codes:
            ending = f"signal {-self.code}" if self.code < 0 else f"exit code {self.code}"
            last_lines = "\n".join(self.output.strip().splitlines()[-12:])
            raise Failure(f"{self.command}\nended with {ending}:\n{last_lines}")
        return self


def execute(command: Sequence[object], folder: Path | None = None) -> Process:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        start = time.perf_counter()
        try:
            child = subprocess.Popen(words, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        except OSError as error:
            raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        return Process(shlex.join(words), child.returncode, log.read(), seconds, 1024 * usage.ru_maxrss)
