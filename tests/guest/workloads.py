# SPDX-License-Identifier: GPL-2.0-only
"""The frames in tests/workloads/, what other drivers send for them, and what we may."""

import lzma
from typing import NamedTuple

from PIL import Image

from reference import SIZE
from rig.host import TOP

HEADER = b"P4\n240 128\n"
PEERS = ["u8g2", "lcd4linux", "graphlcd", "LCDproc"]


class Figures(NamedTuple):
    """Mean writes a frame. Documentation/performance.rst says where they come from."""

    peers: tuple
    in_place: int
    target: int


WORKLOADS = {
    "idle": Figures((4480, 0, 0, 0), 0, 0),
    "clock": Figures((4480, 358, 342, 392), 297, 303),
    "sprite": Figures((4480, 167, 162, 148), 146, 147),
    "menu": Figures((4480, 864, 725, 840), 725, 725),
    "chart": Figures((4480, 2112, 2734, 2110), 1957, 1996),
    "console": Figures((4480, 2834, 3705, 2842), 2716, 330),
    "smooth-scroll": Figures((4480, 3302, 4496, 3367), 3102, 120),
    "noise": Figures((4480, 4607, 3906, 4479), 3845, 3845),
}


def frames(name):
    """49 frames, of which the first only warms up."""
    data = lzma.decompress((TOP / f"tests/workloads/{name}.pbm.xz").read_bytes())
    return [Image.frombytes("1", SIZE, bits) for bits in data.split(HEADER)[1:]]


def mean_writes(lcd, pictures):
    """As the panel counts them, over all frames but the first."""
    lcd.play(pictures[:1])
    lcd.glass.reset_counters()
    lcd.play(pictures[1:])
    return lcd.glass.counters().writes / (len(pictures) - 1)


def scrolled(tall, size, tops):
    """Views of a tall picture, from each of these rows down."""
    return [tall.crop((0, top, size[0], top + size[1])) for top in tops]
