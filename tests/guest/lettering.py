# SPDX-License-Identifier: GPL-2.0-only
"""Finding words on the glass."""

import gzip
import re
import struct

from PIL import Image, ImageChops

from reference import black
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


def psf_glyphs(pi, name):
    """The first glyphs of one of the guest's PSF 2 console fonts, by their place in it."""
    font = gzip.decompress(pi.get(f"/usr/share/consolefonts/{name}.gz"))
    size, height, width = struct.unpack_from("<3I", font, 20)
    return [Image.frombytes("1", (width, height), font[32 + size * code:][:size])
            for code in range(256)]


def typeset(glyphs, codes, columns):
    """A screen of glyphs, as /dev/vcs lists them."""
    picture, (width, height) = black(), glyphs[0].size
    for cell, code in enumerate(codes):
        picture.paste(glyphs[code], (cell % columns * width, cell // columns * height))
    return picture
