# SPDX-License-Identifier: GPL-2.0-only
"""Comparing the glass with what it should show."""

import os
import re

from PIL import Image, ImageChops

from .host import BUILD

MISMATCHES = BUILD / "mismatches"


def assert_same(actual: Image.Image, expected: Image.Image) -> None:
    """Fail unless two pictures are equal, leaving both and their difference in build/."""
    __tracebackhide__ = True
    if actual.size != expected.size:
        difference, reason = None, f"the picture is {actual.size}, not {expected.size}"
    else:
        difference = ImageChops.difference(actual.convert("RGB"), expected.convert("RGB"))
        if not (box := difference.getbbox()):
            return
        count = sum(pixel != (0, 0, 0) for pixel in difference.getdata())
        reason = f"{count} dots differ, from {box[:2]} to {(box[2] - 1, box[3] - 1)}"
    test = os.environ.get("PYTEST_CURRENT_TEST", "picture").rpartition("/test_")[2]
    stem = re.sub(r"[^\w.]+", "-", test.removesuffix(" (call)"))[:200].strip("-")
    MISMATCHES.mkdir(parents=True, exist_ok=True)
    for name, picture in ("actual", actual), ("expected", expected), ("difference", difference):
        if picture:
            picture.save(MISMATCHES / f"{stem}-{name}.png")
    raise AssertionError(f"{reason}; see {MISMATCHES / stem}-*.png")
