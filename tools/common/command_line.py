"""What the tools' command lines have in common."""
import argparse
import os
import shutil
import sys
from collections.abc import Callable, Collection
from pathlib import Path

from common.places import PROGRAM
from common.process import Failure


def program_path(text: str) -> Path:
    found = shutil.which(text)
    if not found:
        raise argparse.ArgumentTypeError(f"{text} is not a program; build it, or give the path of one")
    return Path(found).resolve()


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def one_of(names: Collection[str]) -> Callable[[str], str]:
    """Unlike `choices`, this lets a list of positional arguments be empty."""
    def check(text: str) -> str:
        if text not in names:
            raise argparse.ArgumentTypeError(f"{text} is none of {', '.join(names)}")
        return text

    return check


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", type=program_path, default=str(PROGRAM), metavar="PATH",
                        help="the Fluctus to run; by default build/bin/fluctus")
    return parser


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=count, default=os.environ.get("FLUCTUS_JOBS", len(os.sched_getaffinity(0))),
                        metavar="N", help="runs at a time, of one thread each; by default one for each core")


def exit_with(main: Callable[[], int]) -> None:
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
