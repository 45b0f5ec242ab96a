# SPDX-License-Identifier: GPL-2.0-only
"""Every size, font width, RAM size and rotation. One boot has dozens of panels, on ports."""

import itertools
from contextlib import contextmanager

import pytest
from PIL import Image, ImageChops

from reference import black, noise
from rig.display import DRIVER, Display
from rig.machine import Machine
from rig.pictures import assert_same
from setups import assert_draws, on_ports

SIZES = [(240, 128), (240, 64), (256, 64), (160, 128), (160, 80), (128, 128), (128, 112),
         (128, 64), (120, 64)]
DUAL_SIZES = [(256, 160), (320, 128)]
SHAPES = [dict(width=size[0], height=size[1], dual=size in DUAL_SIZES)
          for size in SIZES + DUAL_SIZES]


def name(case):
    return "-".join(f"{key}={value}" for key, value in case.items() if value)


@contextmanager
def boot(setups):
    # fbcon counts on from "9" in ASCII, so this keeps the console for a 32nd framebuffer.
    with Machine(*setups, console=True, cmdline="fbcon=map:O") as pi:
        # Mending would hide a wrong update.
        pi.run(f"for file in {DRIVER}/*/check_interval_ms; do echo 0 > $file; done")
        yield pi


# Each boot has every size on both kinds of bus.
@pytest.fixture(scope="module", params=[
    ((5, 8), 0),
    pytest.param(((6, 7), 1), marks=pytest.mark.full),
    pytest.param(((5, 8), 1), marks=pytest.mark.full),
    pytest.param(((6, 7), 0), marks=pytest.mark.full),
], ids=lambda param: "fonts-{}-{}-{}".format(*param[0], param[1]))
def every_shape(request):
    fonts, first_write_only = request.param
    setups = []
    for number, (shape, font) in enumerate(itertools.product(SHAPES, fonts)):
        write_only = number % 2 != first_write_only
        setups.append(on_ports(number, "toshiba,ram-size = <32768>;" * write_only, font=font,
                               write_only=write_only, **shape))
    with boot(setups) as pi:
        yield pi


@pytest.mark.parametrize("which_font", [0, 1])
@pytest.mark.parametrize("shape", SHAPES, ids=name)
def test_size_and_font(every_shape, shape, which_font):
    number = 2 * SHAPES.index(shape) + which_font
    lcd, panel = Display(every_shape, number), every_shape.setups[number].panel
    assert lcd.size == (panel.width, panel.height)
    assert_draws(lcd)

    # A solid glyph and the cursor, in the last whole cells
    columns, rows = panel.width // panel.font, panel.height // 8
    assert (lcd["text_columns"], lcd["text_rows"]) == (str(columns), str(rows))
    lcd["cgram"] = bytes(8 * 0x80) + b"\xff" * 8
    lcd["text_cells"] = bytes(columns * rows - 1) + b"\x80"
    lcd["cursor_position"] = f"{columns - 2} {rows - 1}"
    lcd["cursor_height"] = 8
    lcd["cursor"] = "steady"
    cells = black(lcd.size)
    cells.paste(255, ((columns - 2) * panel.font, panel.height - 8, columns * panel.font,
                      panel.height))
    lcd.draw(noise(0, lcd.size))
    assert_same(lcd.glass.dots(), ImageChops.logical_xor(noise(0, lcd.size), cells))


RAMS = [dict(ram=1024 * size, write_only=write_only)
        for size in (4, 8, 32, 64) for write_only in (False, True)]
RAMS += [dict(ram=1024 * size, write_only=False, width=256, height=160, dual=True)
         for size in (8, 64)]
TURNS = {0: None, 90: Image.ROTATE_270, 180: Image.ROTATE_180, 270: Image.ROTATE_90}
REFUSALS = {
    "measured-ram": (dict(ram=4096, font=6), "", "take 5120 bytes, but the RAM has 4096"),
    "assumed-ram": (dict(width=256, height=160, dual=True, font=5, write_only=True), "",
                    "take 8320 bytes, but the RAM has 8192"),
    "given-ram": ({}, "toshiba,ram-size = <2048>;", "take 3840 bytes, but the RAM has 2048"),
    "not-dual": ({}, "toshiba,dual-scan;", "the module is single scan"),
    "columns": (dict(width=480, font=5), "", "takes 96 columns; the chip has 80"),
    "width": ({}, "toshiba,width = <648>;", "toshiba,width is 648; it must be from 8 to 640"),
    "single-scan": ({}, "toshiba,height = <160>;", "is 160; over 128 it needs toshiba,dual-scan"),
    "dual-scan": (dict(dual=True), "toshiba,height = <272>;", "is 272; it must be from 8 to 256"),
}
ODD_ONES = {
    **{name(case): (case, f"toshiba,ram-size = <{case['ram']}>;" * case["write_only"])
       for case in RAMS},
    **{angle: (dict(width=128, height=64, font=6), f"rotation = <{angle}>;") for angle in TURNS},
    **{key: refusal[:2] for key, refusal in REFUSALS.items()},
}


@pytest.fixture(scope="module")
def odd_ones():
    with boot(on_ports(number, properties, **panel)
              for number, (panel, properties) in enumerate(ODD_ONES.values())) as pi:
        pi.refusals = pi.take_warnings("^t6963c ")
        yield pi


def number_of(key):
    return list(ODD_ONES).index(key)


@pytest.mark.parametrize("case", RAMS, ids=name)
def test_ram_size(odd_ones, case):
    lcd = Display(odd_ones, number_of(name(case)))
    assert lcd.counter("ram_size") == case["ram"]
    assert_draws(lcd)
    # Whatever the RAM, scrolling down from the start soon meets its edge.
    for rows in 24, 48, 72:
        frame = ImageChops.offset(noise(0, lcd.size), 0, rows)
        lcd.draw(frame)
        assert_same(lcd.glass.dots(), frame)


@pytest.mark.parametrize("angle", TURNS)
def test_rotation(odd_ones, angle):
    """The property counts the panel's turn anticlockwise, so the picture turns clockwise."""
    lcd = Display(odd_ones, number_of(angle))
    assert lcd.size == ((64, 128) if angle % 180 else (128, 64))
    picture = noise(angle, lcd.size)
    for _ in range(2):
        lcd.play([picture])
        assert_same(lcd.glass.dots(), picture.transpose(TURNS[angle]) if angle else picture)
        picture.paste(255, (3, 40, 20, 45))


@pytest.mark.parametrize("key", REFUSALS)
def test_refused_with_the_numbers(odd_ones, key):
    number = number_of(key)
    device = f"{odd_ones.setups[number].panel.data_port:x}.display"
    assert any(device in line and REFUSALS[key][2] in line for line in odd_ones.refusals)
    assert device not in odd_ones.run(f"ls {DRIVER}").stdout
    assert odd_ones.glasses[number].counters().glass_changes == 0


def test_no_other_panel_draws_a_complaint(odd_ones):
    assert len({line.partition(":")[0] for line in odd_ones.refusals}) == len(REFUSALS)
