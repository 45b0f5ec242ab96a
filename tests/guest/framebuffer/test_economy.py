# SPDX-License-Identifier: GPL-2.0-only
"""How much is sent, and how often. Counts only: times belong to `make bench`."""

import errno
from dataclasses import replace

import pytest
from PIL import ImageChops, ImageOps

from reference import black, noise
from rig.display import Display
from rig.machine import Machine
from rig.pictures import assert_same
from screen import Screen
from setups import afresh, on_ports
from workloads import WORKLOADS, frames, mean_writes, scrolled

# Counts do not depend on the clock, and a fast one is quicker to emulate.
PANELS = {
    "32k": {},
    "8k": dict(ram=8192),
    "8k-6x8": dict(ram=8192, font=6),
    "dual": dict(width=160, height=160, dual=True, ram=16384),
    "write-only": dict(write_only=True, properties="clock-frequency = <20000000>;"),
    90: dict(ram=8192, properties="rotation = <90>;"),
    270: dict(ram=8192, properties="rotation = <270>;"),
}


@pytest.fixture(scope="module")
def pi():
    with Machine(*(on_ports(number, clock=40_000_000, **panel)
                   for number, panel in enumerate(PANELS.values()))) as pi:
        for number in range(len(PANELS)):
            Display(pi, number)["check_interval_ms"] = 0
        yield pi


@pytest.fixture
def lcd(pi):
    return afresh(pi)


@pytest.mark.parametrize("name", WORKLOADS)
def test_workload(lcd, name):
    pictures = frames(name)
    assert len(pictures) == 49
    assert round(mean_writes(lcd, pictures)) <= WORKLOADS[name].target
    assert_same(lcd.glass.dots(), pictures[-1])


@pytest.mark.parametrize("name", ["console", "smooth-scroll"])
def test_other_frames_of_the_same_kind(lcd, name):
    """Upside down and negative, so that they scroll the other way."""
    pictures = [ImageChops.invert(ImageOps.flip(frame)) for frame in frames(name)]
    assert mean_writes(lcd, pictures) <= WORKLOADS[name].target
    assert_same(lcd.glass.dots(), pictures[-1])


def test_the_plan_counts_the_guard_byte(pi):
    """Single bytes five apart: an address for each is cheapest only if it takes three writes."""
    lcd = Display(pi, list(PANELS).index("write-only"))
    marks = black()
    for byte in range(0, 25, 5):
        marks.paste(255, (8 * byte, 0, 8 * byte + 8, 1))
    assert mean_writes(lcd, [black(), marks]) == 5 * (3 + 2)
    lcd["check_interval_ms"] = 3_600_000
    assert mean_writes(lcd, [black(), marks]) == 4 + 2 + 21
    assert_same(lcd.glass.dots(), marks)


@pytest.mark.parametrize("panel", [pytest.param("8k", marks=pytest.mark.full), "8k-6x8", "dual"])
@pytest.mark.parametrize("step", [3, -3])
def test_scrolling_past_the_end_of_the_ram_under_text(pi, panel, step):
    lcd = Display(pi, list(PANELS).index(panel))
    font = f"{PANELS[panel].get('font', 8)}x8"
    pictures = scrolled(noise(1, (lcd.size[0], 400)), lcd.size, range(0, 240, 3))[::step // 3]
    screen = replace(Screen.random(2, lcd.size, font, text_mode="xor", contrast_mode="normal"),
                     picture=pictures[0])
    screen.show(lcd)
    screen.check(lcd.glass)
    text = ImageChops.logical_xor(lcd.glass.dots(), pictures[0])

    lcd.glass.reset_counters()
    homes = [lcd.glass.registers().graphic_home]
    for picture in pictures[1:]:
        lcd.play([picture])
        assert_same(lcd.glass.dots(), ImageChops.logical_xor(picture, text))
        homes.append(lcd.glass.registers().graphic_home)

    assert any((after - before) * step < 0 for before, after in zip(homes, homes[1:]))
    frame_bytes = lcd.size[0] // screen.width * lcd.size[1]
    assert lcd.glass.counters().writes / len(pictures) < frame_bytes / 2


@pytest.mark.parametrize("angle", [90, 270])
def test_a_turned_panel_scrolls_too(pi, angle):
    """The new line is a column of the chip's bytes, each with an address of its own."""
    lcd = Display(pi, list(PANELS).index(angle))
    pictures = scrolled(noise(angle, (128, 400)), lcd.size, range(0, 160, 8))
    assert mean_writes(lcd, pictures) <= 128 * 5 + 3
    assert_same(lcd.glass.dots(), pictures[-1].rotate(-angle, expand=True))


@pytest.mark.parametrize("panel", ["8k-6x8", "dual"])
def test_a_picture_that_moves_sideways_by_whole_bytes(pi, panel):
    lcd = Display(pi, list(PANELS).index(panel))
    lcd.rebind()
    lcd["check_interval_ms"] = 0
    wide, (width, height) = noise(4, (400, lcd.size[1])), lcd.size
    for byte in 4, 5, 7, 6, 2:
        left = byte * PANELS[panel].get("font", 8)
        picture = wide.crop((left, 0, left + width, height))
        lcd.draw(picture)
        assert_same(lcd.glass.dots(), picture)
    assert lcd.counter("scrolls") == 4


def test_the_home_stays_where_moving_it_costs_more(lcd):
    """A lone dot that sinks row by row is also the last frame moved down."""
    dot = noise(0).point(lambda value: 0)
    dot.putpixel((5, 5), 255)
    assert mean_writes(lcd, [ImageChops.offset(dot, 0, row) for row in range(8)]) == 8
    assert lcd.counter("scrolls") == 0


def test_an_unchanged_screen_costs_no_cycle_and_no_wake_up(lcd):
    lcd.draw(noise(3))
    lcd.pi.sleep(0.5)
    lcd.glass.reset_counters()
    schedstat = f"{lcd.worker()}/schedstat"
    before = lcd.pi.get(schedstat)
    lcd.pi.sleep(30)
    assert lcd.pi.get(schedstat) == before
    lcd.draw(noise(3))
    assert lcd.glass.counters().cycles == 0
    assert lcd.pi.get(schedstat) != before


@pytest.mark.parametrize("rate", [5, 60])
def test_refresh_rate_limits_the_flushes(lcd, rate):
    lcd["refresh_rate"] = rate
    lcd.sync()
    flushes, start = lcd.counter("flushes"), lcd.pi.time
    lcd.tool("map race=500")
    assert 2 <= lcd.counter("flushes") - flushes <= 1 + rate * (lcd.pi.time - start)


@pytest.mark.parametrize("steps", ["", "blank=1"])
def test_vsync_paces_a_program_that_is_idle_or_hidden(lcd, steps):
    start, end = map(int, lcd.tool(f"{steps} vsync time {'vsync ' * 20} time").stdout.split())
    assert round((end - start) / 50e6) == 20


@pytest.mark.parametrize("tool", ["fbtool", "fbtool32"])
def test_vsync_can_be_interrupted_and_holds_nobody_up(lcd, tool):
    lcd["refresh_rate"] = 1
    lcd.sync()
    result = lcd.pi.run(f"{tool} {lcd.device} 'sh=(sleep 0.1; fbtool {lcd.device} depth=16"
                        f" && echo changed) &' alarm=300 vsync", check=False)
    assert (result.status, result.stdout) == (errno.EINTR, "changed\n")
