# SPDX-License-Identifier: GPL-2.0-only
"""What t6963ctl's status screen costs."""

import random
import re

from meter import measured, unchecked
from rig import status as screen

SECONDS = 30
GRAPH_WIDTH = 240


def _cpu_ns(pi, process):
    return int(pi.get(f"/proc/{process}/schedstat").split()[0])


def status():
    """t6963ctl status on write-only GPIO, in shares of one CPU; the staged graphs are full"""
    yield "load", "t6963ctl", "worker", "both", "writes a second", "peak resident"
    dice = random.Random(1)
    for name, shares in [("the idle guest's own", None), ("staged: 10 to 30%", range(10, 31)),
                         ("staged: 0 or 100%", [0, 100])]:
        with screen.booted() as pi:
            lcd = unchecked(pi)
            process = screen.start(pi, staged=bool(shares))
            seconds = screen.stage(pi, dice.choices(shares or [0], k=GRAPH_WIDTH + SECONDS))
            for _ in range(GRAPH_WIDTH):
                next(seconds)
            before = _cpu_ns(pi, process)
            with measured(lcd) as cost:
                list(seconds)
            own = _cpu_ns(pi, process) - before
            peak = int(re.search(rb"VmHWM:\s*(\d+)", pi.get(f"/proc/{process}/status"))[1])
        yield (name, *(f"{ns / 1e9 / cost.seconds:.2%}"
                       for ns in (own, cost.cpu_ns, own + cost.cpu_ns)),
               round(cost.bus.writes / cost.seconds), f"{peak / 1024:.1f} MiB")
