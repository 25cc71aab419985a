"""What is measured of one run, and how for Fluctus."""
from collections.abc import Sequence
from dataclasses import dataclass

from common.fluctus import Run, settling_index
from common.process import Process

LIFT_SHARE = 0.001


@dataclass(frozen=True)
class Timing:
    process: Process
    converged: bool
    effort: str
    cl: float
    cd: float
    seconds_to_lift: float


def seconds_to_lift(process: Process, lifts: Sequence[float], seconds: Sequence[float]) -> float:
    """What the whole process would have taken, had it stopped at the cycle from which the lift stays settled."""
    if not lifts:
        return process.seconds
    settled = min(settling_index(lifts, lifts[-1], LIFT_SHARE * abs(lifts[-1])), len(lifts) - 1)
    return process.seconds - (seconds[-1] - seconds[settled])


def timing_of(run: Run) -> Timing:
    return Timing(run.process, run.converged, run.effort, run.cl, run.cd,
                  seconds_to_lift(run.process, run.history("cl"), run.history("seconds")))
