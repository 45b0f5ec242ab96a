# SPDX-License-Identifier: GPL-2.0-only
"""A picture with a text layer and its settings, and the glass that the documentation promises."""

import random
import re
from dataclasses import dataclass, field
from itertools import product

from PIL import Image, ImageChops

from reference import black, colour_noise, expected_dots
from rig.host import TOP
from rig.pictures import assert_same

ROM = bytes(int(byte, 16) for byte in
            re.findall(r"0x(\w\w)", (TOP / "tools/emulator/model/lcm-rom.c").read_text()))
ATTRIBUTES = [0x00, 0x05, 0x03, 0x04, 0x08, 0x0D, 0x0B, 0x0C]
MIXES = {"xor": ImageChops.logical_xor, "or": ImageChops.logical_or, "and": ImageChops.logical_and}
SETTINGS = ["font", "contrast_mode", "dither", "threshold", "font_source", "cgram", "text_cells",
            "text_attributes", "text_mode", "cursor", "cursor_position", "cursor_height"]


def codes(*lines, columns=30):
    """ASCII lines as text_cells holds them."""
    return bytes(ord(character) - 0x20 for line in lines for character in line.ljust(columns))


@dataclass
class Screen:
    """All but the picture are sysfs files, at their defaults. Binary ones may stop short."""

    picture: Image.Image = field(default_factory=black)
    font: str = "8x8"
    contrast_mode: str = "normal"
    dither: str = "ordered"
    threshold: int = 128
    font_source: str = "rom"
    cgram: bytes = b""
    text_cells: bytes = b""
    text_attributes: bytes = b""
    text_mode: str = "xor"
    cursor: str = "off"
    cursor_position: str = "0 0"
    cursor_height: int = 1

    @classmethod
    def random(cls, seed, size, font="8x8", **fixed):
        """Uses every byte of RAM, and leaves few settings at their defaults."""
        rng = random.Random(seed)
        columns, rows = size[0] // int(font[0]), size[1] // 8
        return cls(colour_noise(seed, size), font, **{
            "contrast_mode": rng.choice(["normal", "inverse"]),
            "dither": rng.choice(["ordered", "none"]),
            "threshold": rng.randrange(64, 192),
            "font_source": rng.choice(["rom", "ram"]),
            "cgram": rng.randbytes(2048),
            "text_cells": rng.randbytes(columns * rows),
            "text_attributes": bytes(rng.choices(ATTRIBUTES, k=columns * rows)),
            "text_mode": rng.choice([*MIXES, "attribute"]),
            "cursor": rng.choice(["steady", "blink"]),
            "cursor_position": f"{rng.randrange(columns)} {rng.randrange(rows)}",
            "cursor_height": rng.randint(1, 8), **fixed})

    @classmethod
    def read(cls, lcd):
        """What the driver says that it has been given. The depth must be 32."""
        values = {}
        for name in SETTINGS:
            kind = type(getattr(cls, name))
            values[name] = (lcd.read(name) if kind is bytes
                            else kind(re.sub(r".*\[(.*)\].*", r"\1", lcd[name])))
        return cls(Image.frombytes("RGB", lcd.size, lcd.pi.get(lcd.device), "raw", "BGRX"),
                   **values)

    @property
    def width(self):
        return int(self.font[0])

    @property
    def columns(self):
        return self.picture.width // self.width

    def _file(self, name):
        value = getattr(self, name)
        size = 2048 if name == "cgram" else self.columns * (self.picture.height // 8)
        return value.ljust(size, b"\0") if isinstance(value, bytes) else value

    def show(self, lcd):
        """Give all of it to the driver, and wait until it has been sent."""
        for name in SETTINGS:
            lcd[name] = self._file(name)
        lcd.draw(self.picture)

    def _text(self, shown):
        cgram, attributes = self._file("cgram"), self._file("text_attributes")
        styled, inverse = self.text_mode == "attribute", self.contrast_mode == "inverse"
        layer = Image.new("1", self.picture.size, 255 * (styled and inverse))
        cells = self._file("text_cells")
        for row, column in product(range(self.picture.height // 8), range(self.columns + 1)):
            # A part cell at the right edge is an empty one.
            cell, whole = row * self.columns + column, column < self.columns
            code = cells[cell] if whole else 0
            attribute = attributes[cell] if whole and styled else 0
            glyph = (cgram if code >= 0x80 or self.font_source == "ram" else ROM)[8 * code:][:8]
            if attribute & 7 in (3, 4) or (attribute & 8 and not shown):
                glyph = bytes(8)
            if self.cursor_position == f"{column} {row}" and (
                    self.cursor == "steady" or (self.cursor == "blink" and shown)):
                glyph = glyph[:8 - self.cursor_height] + b"\xff" * self.cursor_height
            if styled and (attribute & 7 in (4, 5)) != inverse:
                glyph = bytes(byte ^ 0xFF for byte in glyph)
            layer.paste(Image.frombytes("1", (8, 8), glyph).crop((8 - self.width, 0, 8, 8)),
                        (column * self.width, row * 8))
        return layer

    def check(self, glass):
        """Fail unless the glass shows this, in both phases of blinking."""
        __tracebackhide__ = True
        picture = expected_dots(self.picture, 32, self.threshold, self.dither == "ordered",
                                self.contrast_mode == "inverse")
        for phase in "shown", "hidden":
            expected = picture if self.text_mode == "off" else self._text(phase == "shown")
            if mix := MIXES.get(self.text_mode):
                expected = mix(expected, picture)
            assert_same(glass.dots(phase), expected)
