# SPDX-License-Identifier: GPL-2.0-only
"""Finding words on the glass."""

import re

from PIL import Image, ImageChops

from rig.t6963ctl import SOURCE


def _shapes(name):
    """Each character's rows, from one of the status screen's two sets."""
    source = (SOURCE / "status/letters.c").read_text().partition(f"sheet {name}[]")[2]
    shapes = {}
    for sheet in source.partition("};")[0].split("} },")[:-1]:
        characters, *rows = re.findall(r'"(.*)"', sheet)
        shapes.update(zip(characters, zip(*(row.split() for row in rows))))
    return shapes


FONTS = [(_shapes("small"), "."), (_shapes("large"), "..")]


def contains(dots, part):
    """Is one black and white picture somewhere in another?"""
    rows = part.convert("L").tobytes()
    gap = b".{%d}" % (dots.width - part.width)
    pattern = gap.join(rows[at:][:part.width] for at in range(0, len(rows), part.width))
    return bool(re.search(pattern, dots.convert("L").tobytes(), re.DOTALL))


def reads(dots, text):
    """Is `text` there in the status screen's letters, large or small, plain or reversed?"""
    for shapes, gap in FONTS:
        if set(text) <= set(shapes):
            rows = [f".{gap.join(row)}." for row in zip(*map(shapes.get, text))]
            part = Image.frombytes("L", (len(rows[0]), len(rows)),
                                   bytes(255 * (dot == "#") for dot in "".join(rows)))
            if contains(dots, part) or contains(dots, ImageChops.invert(part)):
                return True
    return False
