"""Where the project's files are."""
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
PROGRAM = ROOT / "build/bin/fluctus"
DATA = Path(os.environ.get("FLUCTUS_TEST_DATA") or ROOT.parent / "shared/data").resolve()


class MissingData(Exception):
    """A public data file is absent, so whatever needs it is skipped."""


def case_file(name: str) -> Path:
    return ROOT / "inputs" / f"{name}.toml"


def public_data(name: str) -> Path:
    path = DATA / name
    if not path.is_file():
        raise MissingData(f"{path} is absent; FLUCTUS_TEST_DATA names the folder of the public data")
    return path
