"""The machine that the figures come from."""
import os
import platform
import re
from pathlib import Path


def describe_hardware() -> str:
    processors = Path("/proc/cpuinfo").read_text()
    model = re.search(r"^model name\s*: (.*)", processors, re.MULTILINE)
    flags = processors.split()
    vectors = next((name for flag, name in (("avx512f", "AVX-512"), ("avx2", "AVX2"), ("asimd", "NEON"))
                    if flag in flags), "no wide vectors")
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (f"{model[1] if model else platform.machine()} with {vectors}, {len(os.sched_getaffinity(0))} cores, "
            f"{memory / 2**30:.0f} GiB, load {os.getloadavg()[0]:.1f} at the start")
