# SPDX-License-Identifier: GPL-2.0-only
"""The DRM card's ways of coming and going; on the debug kernel unless told another."""

import collections
import itertools

import pytest

from reference import noise
from rig.display import DRIVER, Display, pack
from rig.kernels import kernel
from rig.pictures import assert_same
from screen import Screen
from setups import SUSPEND
from framebuffer.test_lifetime import (KERNEL, UNBIND_CONSOLE, assert_both_answers, assert_no_leak,
                                       boot, filter_faults, full, needs_debug, panels, stress)
from test_drm import drm_module, held

# Each prints a word for each success. Failures are expected: the card keeps going away.
DRAW = """for card in {sysfs}/drm/card*; do
    timeout -s KILL $((RANDOM % 2)).$((RANDOM % 9 + 1)) drmtool /dev/dri/${{card##*/}} \\
        buffer=RG16 fill=85 buffer fill=255 flips=1 'sh=echo flip' flips=2 \\
        clip=3,3,40,40 commit dirty set=ACTIVE,0 commit set=ACTIVE,1 queue
done; usleep $((RANDOM * 8))"""
RELOAD = "usleep 100000; rmmod t6963c-drm && echo reload && modprobe t6963c-drm && sleep 1"


@pytest.fixture(scope="module")
def pi():
    with boot(modules=drm_module(kernel.get(KERNEL))) as pi:
        pi.run("modprobe t6963c-drm")
        yield pi


def assert_cards_draw(pi):
    for number, lcd in enumerate(panels(pi)):
        lcd.draw(noise(number, lcd.size))
        with held(lcd, "buffer draw commit", pack(noise(9, lcd.size))):
            assert_same(lcd.glass.dots(), noise(9, lcd.size))
        assert_same(lcd.glass.dots(), noise(number, lcd.size))


@pytest.mark.parametrize("steps", [
    "buffer queue {} event fill=1", "buffer commit close {} fill=1",
    pytest.param("buffer commit {} fill=1", marks=full),
    pytest.param("from={other} buffer commit {} fill=1", marks=full)])
def test_buffers_outlive_the_file_and_the_device(pi, steps):
    lcd, other = panels(pi)
    lcd.card_tool(steps.format(f"'sh=echo {lcd.name} >{DRIVER}/unbind && ! rmmod t6963c-drm'",
                               other=other.card()))
    lcd.bind()
    assert_cards_draw(pi)


@pytest.mark.parametrize("stride", [13, pytest.param(1, marks=full)])
def test_every_field_of_every_request_is_varied(pi, stride):
    """The buffer is large enough for a mode that makes the plane larger than the glass."""
    lcd = Display(pi, 1)
    lcd["refresh_rate"] = 60
    said = lcd.card_tool(f"buffer=XR24,{2 * lcd.size[0]},{3 * lcd.size[1]} vary={stride}").stdout
    assert_both_answers(said, "SETCRTC", "SETPLANE", "add_and_show", "atomic_mode", "atomic_clip")
    # A new kernel's DRM core says this once, on any card, of a dumb buffer with an odd depth.
    assert len(pi.take_warnings(r"\[drm\] Unknown color mode")) <= 1
    assert_cards_draw(pi)


def test_a_buffer_outlives_the_card_that_made_it(pi):
    lcd, other = panels(pi)
    with held(lcd, f"from={other.card()} buffer commit 'sh=echo {other.name} >{DRIVER}/unbind' "
                   "draw commit", pack(noise(1, lcd.size))):
        assert_same(lcd.glass.dots(), noise(1, lcd.size))
    other.bind()


def test_neither_module_unloads_under_a_program(pi):
    with held(Display(pi), "buffer commit close"):
        for module in "t6963c-drm", "t6963c":
            assert pi.run(f"rmmod {module}", check=False).status
    pi.run("rmmod t6963c-drm t6963c && modprobe t6963c-drm")
    assert_cards_draw(pi)


def test_the_card_keeps_the_glass_through_suspend(pi):
    if not pi.kernel.has("SUSPEND"):
        pytest.skip("the kernel cannot suspend")
    lcd = Display(pi)
    with held(lcd, "buffer draw commit", pack(noise(2, lcd.size))):
        lcd.glass.reset_counters()
        pi.run(SUSPEND)
        assert_same(lcd.dots(), noise(2, lcd.size))
        assert lcd.glass.counters().power_ups == 1


@needs_debug
@full
def test_each_allocation_for_a_card_fails(pi):
    pi.run("cd /sys/kernel/debug; echo 0 | tee fail*/verbose fail*/ignore-gfp-*"
           " fail_page_alloc/min-order")
    filter_faults(pi, "require", "t6963c_card_probe")
    # After a failure in here, DRM's own drm_minor_alloc() calls put_device() on the error.
    filter_faults(pi, "reject", "drm_sysfs_minor_alloc")
    lcd, cardless = Display(pi, 1), 0
    lcd.unbind()
    lcd.glass.faults.stick_busy("on")
    for nth in itertools.count(1):
        injected, error = map(int, pi.run(f"failnth {nth} {DRIVER}/bind {lcd.name}").stdout.split())
        if not injected:
            break
        assert not error
        cardless += len(pi.take_warnings("cannot add the DRM card"))
        lcd.unbind()
        if pi.take_warnings("vmalloc error"):
            assert len(pi.take_warnings("Call trace")) == 1
        pi.take_warnings("^(?!.*(WARNING|BUG|UBSAN|Call trace))")
        pi.check()
    print(f"\n{cardless} of {nth - 1} failures left the panel without a card")
    assert cardless >= 20
    lcd.glass.faults.stick_busy("off")
    pi.sleep(3)
    pi.take_warnings("no answer from the panel")
    assert_cards_draw(pi)


@needs_debug
def test_nothing_above_has_leaked(pi):
    pi.run("rmmod t6963c-drm t6963c")
    assert_no_leak(pi)


@pytest.mark.parametrize("seed, seconds", [(4, 3), pytest.param(5, 10, marks=full)])
def test_both_front_ends_at_once(seed, seconds):
    with boot(console=True, modules=drm_module(kernel.get(KERNEL))) as pi:
        pi.run("modprobe t6963c-drm")
        loops = [*(DRAW.format(sysfs=lcd.sysfs) for lcd in panels(pi)), RELOAD]
        jobs = "".join(f"(RANDOM={seed}{number}; until [ -e /tmp/stop ]; do {loop}; done) & "
                       for number, loop in enumerate(loops))
        pi.run(f"mkfifo /tmp/end; ({jobs} wait; echo >/tmp/end) >>/tmp/cards 2>/dev/null &")
        done = stress(pi, seed, seconds)
        done += collections.Counter(pi.run("cat /tmp/end /tmp/cards").stdout.split())
        print(f"\n{done.total()} operations: {dict(done)}")
        assert {"flip", "reload", "rebind", "mmap", "vsync"} <= set(done) and not done["crashed"]

        pi.run(UNBIND_CONSOLE)
        for lcd in panels(pi):
            lcd.tool("rows=0 depth=32 blank=0")
            lcd["check_interval_ms"] = 250
        pi.sleep(5)
        for lcd in panels(pi):
            screen = Screen.read(lcd)
            screen.check(lcd.glass)
            screen.picture = noise(seed, lcd.size)
            with held(lcd, "buffer draw commit", pack(screen.picture)):
                screen.check(lcd.glass)
        pi.take_warnings("no answer from the panel")
        if seconds > 3 and KERNEL == "debug":
            pi.run("rmmod t6963c-drm t6963c")
            assert_no_leak(pi)
