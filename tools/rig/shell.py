# SPDX-License-Identifier: GPL-2.0-only
"""`make run`: a shell on the emulated Pi, with the glass live over VNC."""

import argparse
import sys

from . import host, kernel, udev
from .board import WIRINGS
from .host import RigError, say
from .link import GuestGone
from .machine import Machine

FOREVER = 1e9
GREETING = """
The panel is /dev/fb-t6963c, and the console /dev/tty1 is on it. Try:
  echo Hello > /dev/tty1
  head -c 122880 /dev/urandom > /dev/fb-t6963c
  cd /sys/class/graphics/fb?/device; echo Hello > text; echo inverse > contrast_mode
Leave with exit.
"""


def shell() -> None:
    """Boot, and give our terminal to a shell in the guest until it ends."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wiring", choices=WIRINGS, default="polled")
    parser.add_argument("--kernel", default=kernel.DEFAULT)
    parser.add_argument("packages", nargs="*", help="Debian packages for the guest")
    options = parser.parse_args()
    if not sys.stdin.isatty():
        raise RigError("the shell needs a terminal")

    machine = Machine(WIRINGS[options.wiring], kernel=kernel.get(options.kernel), console=True,
                      packages=options.packages, files={"/etc/motd": GREETING}, terminal=True,
                      cmdline="loglevel=3",
                      qemu_args=["-vnc", "127.0.0.1:0,to=99,display=panel0"])
    with machine as pi:
        udev.link(pi)
        vnc = pi.qmp("query-vnc")
        say(f"See the glass with a VNC viewer at {vnc['host']}, port {vnc['service']}")
        try:
            pi.run("exec <>/dev/ttyAMA0 >&0 2>&0; cat /etc/motd; dmesg -n 5; exec sh -i",
                   check=False, timeout=FOREVER)
        except GuestGone:
            pass
        problems = pi.problems()
    for problem in problems:
        say(problem)


if __name__ == "__main__":
    host.main(shell)
