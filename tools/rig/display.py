# SPDX-License-Identifier: GPL-2.0-only
"""A panel as programs in the guest see it: its framebuffer, its sysfs files and its counters."""

import io
import re
from collections.abc import Iterable

from PIL import Image, ImageOps

from .machine import Machine, Result

DRIVER = "/sys/bus/platform/drivers/t6963c"


def pack(picture: Image.Image, bpp: int = 32) -> bytes:
    """A picture as a framebuffer holds it at this depth; at 8, with the first, grey palette."""
    if bpp == 1:
        return picture.convert("1").tobytes("raw", "1;R")
    if bpp == 8:
        return picture.convert("L").tobytes()
    if bpp == 16:
        return b"".join((r >> 3 << 11 | g >> 2 << 5 | b >> 3).to_bytes(2, "little")
                        for r, g, b in picture.convert("RGB").getdata())
    return picture.convert("RGB").tobytes("raw", "BGR" if bpp == 24 else "BGRX")


def to_pbm(frames: Iterable[Image.Image]) -> bytes:
    """Frames end to end, with a set bit for white, as `fbtool play` takes them."""
    out = io.BytesIO()
    for frame in frames:
        ImageOps.invert(frame.convert("1")).save(out, "PPM")
    return out.getvalue()


class Display:
    """One bound panel. `display["font"]` reads and writes its sysfs files."""

    def __init__(self, pi: Machine, panel: int = 0):
        self.pi, self.glass, self._panel = pi, pi.glasses[panel], panel
        self._find()

    def _find(self) -> None:
        fb = self.pi.framebuffer(self._panel)
        self.device = f"/dev/{fb}"
        self.sysfs = self.pi.run(f"readlink -f /sys/class/graphics/{fb}/device").stdout.strip()
        self.name = self.sysfs.rpartition("/")[2]
        self.debugfs = f"/sys/kernel/debug/t6963c/{self.name}"
        # Not virtual_size, which may count a second screen.
        width, height = re.findall(rb"\d+", self.pi.get(f"/sys/class/graphics/{fb}/modes"))[:2]
        self.size = int(width), int(height)

    def __getitem__(self, name: str) -> str:
        return self.read(name).decode().removesuffix("\n")

    def __setitem__(self, name: str, value: bytes | str | int) -> None:
        self.pi.put(f"{self.sysfs}/{name}", value if isinstance(value, bytes) else str(value))

    def read(self, name: str) -> bytes:
        return self.pi.get(f"{self.sysfs}/{name}")

    def counter(self, name: str) -> int:
        """One of the driver's counters in debugfs."""
        return int(self.pi.get(f"{self.debugfs}/{name}"))

    def worker(self) -> str:
        """The worker thread's folder in /proc."""
        return self.pi.run(f"dirname $(grep -lx t6963c/{self.name} /proc/[0-9]*/comm)"
                           ).stdout.strip()

    def tool(self, steps: str, stdin: bytes = b"", check: bool = True) -> Result:
        """Run tests/guest/programs/fbtool.c on the framebuffer."""
        return self.pi.run(f"fbtool {self.device} {steps}", stdin=stdin, check=check, timeout=300)

    def card(self) -> str:
        """The device of its DRM card, once t6963c-drm is loaded."""
        return "/dev/dri/" + self.pi.run(f"cd {self.sysfs}/drm && echo card*").stdout.strip()

    def card_tool(self, steps: str, stdin: bytes = b"", check: bool = True) -> Result:
        """Run tests/guest/programs/drmtool.c on that card."""
        return self.pi.run(f"drmtool {self.card()} {steps}", stdin=stdin, check=check, timeout=300)

    def sync(self) -> None:
        """Wait until all that has been drawn and set has been sent."""
        self.tool("vsync")

    def dots(self) -> Image.Image:
        """The glass, once all has been sent."""
        self.sync()
        return self.glass.dots()

    def draw(self, picture: Image.Image, bpp: int = 32) -> None:
        """Write a whole frame, and wait until it has been sent."""
        self.pi.put(self.device, pack(picture, bpp))
        self.sync()

    def play(self, frames: Iterable[Image.Image]) -> None:
        """Draw black and white frames through a mapping, waiting for each to be sent."""
        self.tool("map play", to_pbm(frames))

    def unbind(self) -> None:
        self.pi.put(f"{DRIVER}/unbind", self.name)

    def bind(self) -> None:
        self.pi.put(f"{DRIVER}/bind", self.name)
        self._find()

    def rebind(self) -> None:
        """Start afresh, with a black picture and every setting at its default."""
        self.unbind()
        self.bind()
        self.sync()
