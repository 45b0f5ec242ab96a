# SPDX-License-Identifier: GPL-2.0-only
"""Faults that a panel must get over by itself, for the tests and for `make bench`."""

import os
import random
from dataclasses import replace

from PIL import ImageChops

from rig.display import Display, pack
from setups import on_pins, on_ports

# The Zero's clock ticks so slowly that a byte takes longer to check.
PROMISED_SECONDS = 8 if os.environ.get("T6963C_KERNEL") == "rpi" else 5

# At 6x8, which uses the most RAM. The ports have no reset line.
BUSES = {
    "polled": on_pins(0, "clock=3932160", font=6, ram=8192, clock=3932160),
    "write-only": on_pins(1, "clock=3932160", font=6, ram=8192, clock=3932160, rd="high"),
    "memory-mapped": on_ports(0, font=6, ram=8192, clock=3932160),
}


def display(pi, bus):
    return Display(pi, list(BUSES).index(bus))


def _redraw(lcd, screen, rng):
    """Draw two bands of the picture, and leave them as they were."""
    top = rng.randrange(lcd.size[1] - 4)
    spoilt = screen.picture.copy()
    for box in (0, top, 100, top + 2), (120, top + 2, 200, top + 4):
        spoilt.paste(ImageChops.invert(spoilt.crop(box)), box)
    for picture in spoilt, screen.picture:
        lcd.pi.put(lcd.device, pack(picture))
        lcd.pi.sleep(0.1)


def _lose_byte(lcd, screen, rng):
    lcd.glass.faults.lose_byte(rng.randint(1, 40))
    _redraw(lcd, screen, rng)


def _corrupt(count):
    def harm(lcd, screen, rng):
        lcd.glass.faults.corrupt_ram(rng.randrange(2048 + 640), count)
    return harm


def _at_once(fault):
    return lambda lcd, screen, rng: lcd.glass.faults.inject(fault)


def _for_a_while(fault, end):
    def harm(lcd, screen, rng):
        lcd.glass.faults.inject(fault)
        lcd.pi.sleep(rng.uniform(0, 1))
        _redraw(lcd, screen, rng)
        lcd.glass.faults.inject(end)
    return harm


# Each returns as the fault ends.
MISHAPS = {
    "brown-out": _at_once("brown-out"),
    "one byte of noise": _corrupt(1),
    "noise everywhere": _corrupt(8192),
    "lost byte": _lose_byte,
    "stuck busy": _for_a_while("busy on", "busy off"),
    "auto write": _at_once("auto write"),
    "auto read": _at_once("auto read"),
    **{f"{fault} {level}": _for_a_while(f"{fault} {level}", "plug")
       for fault, levels in [("unplug", ["low", "high", "noise"]),
                             ("unplug-bus", ["pulls", "held"])]
       for level in levels},
}


def _holdings(glass):
    """All that the chip holds and the driver uses, wherever the picture has scrolled to."""
    registers, ram = glass.registers(), glass.ram()
    graphics = 640 if registers.mode & 7 == 4 else 5120
    return (replace(registers, graphic_home=0), ram[:2048 + 640],
            ram[registers.graphic_home:][:graphics], glass.dots(), glass.dots("hidden"))


def seconds_to_heal(lcd, screen, mishap, seed, step=PROMISED_SECONDS, limit=PROMISED_SECONDS):
    """Harm a panel that shows `screen`, and look every `step`. None if it is not right in time."""
    rng, healthy = random.Random(f"{mishap} {seed}"), _holdings(lcd.glass)
    lcd.pi.sleep(rng.uniform(0, 0.25))
    MISHAPS[mishap](lcd, screen, rng)
    start = lcd.pi.time
    while lcd.pi.time - start < limit - step / 2:
        lcd.pi.sleep(step)
        if lcd["state"] == "ok" and _holdings(lcd.glass) == healthy:
            return lcd.pi.time - start
    return None
