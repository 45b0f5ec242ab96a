# SPDX-License-Identifier: GPL-2.0-only
"""t6963ctl status on a guest that has something to show.

A busy CPU is slow to emulate, so the load is staged: files are mounted over /proc/stat and
/proc/loadavg. The other readings are the guest's own.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from . import t6963ctl
from .board import WRITE_ONLY, Setup
from .machine import Machine

CPUS = 4
NETWORK = {"eth0": "192.168.1.42", "wlan0": "192.168.1.107"}


@contextmanager
def booted(setup: Setup = WRITE_ONLY) -> Iterator[Machine]:
    """A Pi with a name, a network and a thermometer."""
    with Machine(setup, files=t6963ctl.files(), modules=["dummy", "bcm2835_thermal"]) as pi:
        pi.run("hostname raspberrypi; modprobe dummy; date -s '2026-12-23 10:05'")
        for name, address in NETWORK.items():
            pi.run(f"ip link add {name} type dummy && ip address add {address}/24 dev {name} && "
                   f"ip link set {name} up")
        yield pi


def start(pi: Machine, staged: bool = True) -> int:
    """Start it, and return its process number."""
    if staged:
        pi.run("for name in stat loadavg; do "
               "touch /tmp/$name && mount --bind /tmp/$name /proc/$name; done")
    return int(pi.run("t6963ctl status >/dev/null 2>&1 & echo $!; sleep 1").stdout)


def stage(pi: Machine, shares: Iterable[int]) -> Iterator[None]:
    """Let a second pass at each use of the CPUs, in per cent, and yield after it."""
    busy, idle, loads = 0, 0, {60: 0.3, 300: 0.3, 900: 0.3}
    start = pi.time
    for second, share in enumerate(shares, 1):
        busy, idle = busy + share, idle + 100 - share
        for span in loads:
            loads[span] += (CPUS * share / 100 - loads[span]) * (1 - math.exp(-1 / span))
        pi.put("/tmp/stat", f"cpu  {busy} 0 0 {idle} 0 0 0 0\n")
        pi.put("/tmp/loadavg", " ".join(f"{load:.2f}" for load in loads.values()))
        pi.sleep(start + second - pi.time)
        yield
