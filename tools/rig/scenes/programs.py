# SPDX-License-Identifier: GPL-2.0-only
"""The gallery of programs (2 minutes)."""

from .. import gallery
from . import Show

IN_DEMO = False


def play(show: Show) -> None:
    for name, program in gallery.PROGRAMS.items():
        if name in ("fbi", "ffmpeg"):
            continue    # They have scenes of their own.
        with gallery.booted(name) as pi:
            gallery.start(pi, program.better or program.command)
            pi.sleep(program.seconds)
            show.still(name, pi.glass.screenshot())
