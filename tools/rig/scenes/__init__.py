# SPDX-License-Identifier: GPL-2.0-only
"""The demo's scenes: each module here is one, unless its name starts with an underscore.

A scene has a docstring whose first line tells the user what is coming, and a function
play(show) that boots a Machine and hands pictures to `show`. It may set ORDER (50 if not; lower
plays first), and IN_DEMO = False if it is only for the manual.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PIL import Image

from ..host import TOP

COLOURS = 32    # plenty for an LCD, and it keeps the files small


@dataclass
class Show:
    """Where a scene's pictures go."""

    folder: Path
    image: Image.Image | None = None    # the user's own picture, if any
    written: list[Path] = field(default_factory=list)

    def _save(self, name: str, frames: Sequence[Image.Image], **options: Any) -> None:
        # One palette for all frames, so that a GIF stores only what changes.
        strip = Image.new("RGB", (frames[0].width, frames[0].height * 2))
        strip.paste(frames[0])
        strip.paste(frames[len(frames) // 2], (0, frames[0].height))
        palette = strip.quantize(COLOURS, Image.MAXCOVERAGE)
        first, *rest = (frame.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE)
                        for frame in frames)
        path = self.folder / name
        self.folder.mkdir(parents=True, exist_ok=True)
        first.save(path, None, optimize=True, save_all=bool(rest), append_images=rest, **options)
        self.written.append(path)
        print(path.relative_to(TOP), flush=True)

    def still(self, name: str, picture: Image.Image) -> None:
        """Write NAME.png."""
        self._save(f"{name}.png", [picture])

    def film(self, name: str, frames: Sequence[Image.Image], seconds_a_frame: float) -> None:
        """Write NAME.gif, which loops."""
        self._save(f"{name}.gif", frames, duration=round(seconds_a_frame * 1000), loop=0)
