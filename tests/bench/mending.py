# SPDX-License-Identifier: GPL-2.0-only
"""How soon faults heal, and what looking for them costs."""

from backpacks import booted
from meter import measured, ms, unchecked
from mishaps import BUSES, MISHAPS, seconds_to_heal
from reference import SIZE
from rig.display import Display
from rig.hardware.board import WIRINGS, Setup, backpack
from rig.hardware.panel import Expander, Panel
from rig.host import TOP
from rig.machine import Machine
from screen import Screen
from setups import on_pins, size_of
from workloads import frames

SEEDS = 4
NO_ANSWER = "no answer from the panel"
MENDED = BUSES | {"SPI backpack, rd": backpack("mcp23s17", "rd,font=6", font=6, ram=8192)}


def healing():
    """from the end of a fault until all is right again, with every byte of 8 KiB in use"""
    yield "", "faults", "healed", "mean", "longest", "which was"
    for bus, setup in MENDED.items():
        times = []
        with booted(setup) as pi:
            lcd = Display(pi)
            for seed in range(SEEDS):
                screen = Screen.random(seed, SIZE, "6x8", text_mode=["xor", "attribute"][seed % 2])
                screen.show(lcd)
                for mishap in MISHAPS:
                    times.append((seconds_to_heal(lcd, screen, mishap, seed, 0.1, 60), mishap))
            pi.take_warnings(NO_ANSWER)
        healed = [(seconds, mishap) for seconds, mishap in times if seconds]
        yield (bus, len(times), len(healed), f"{sum(s for s, _ in healed) / len(healed):.1f} s",
               f"{max(healed)[0]:.1f} s", max(healed)[1])


def checking():
    """an idle, healthy panel at the default interval"""
    yield "", "of one CPU", "a check every"
    small = Panel(data=Expander().pins, width=128, height=64, ram=2048)
    expander = Setup(small, overlay=TOP / "dts/examples/expander.dtso",
                     properties=f"{size_of(small)} toshiba,ram-size = <2048>;")
    cases = [*((f"{bus}, 8x8", setup) for bus, setup in WIRINGS.items()),
             *((f"{bus}, 6x8", setup) for bus, setup in MENDED.items()),
             ("expander, write-only, 128x64", expander)]
    for name, setup in cases:
        with booted(setup) as pi:
            lcd = Display(pi)
            pi.sleep(3)
            lcd.sync()
            with measured(lcd) as run:
                pi.sleep(90)    # so that one check more or less hardly counts
        yield name, f"{run.cpu_ns / 1e9 / run.seconds:.2%}", f"{run.seconds / run.checks:.2f} s"


def wait_state():
    """frames of the clock, sprite and chart workloads, on a chip that has the wait state"""
    yield "", "frames", "bytes lost", "frames spoilt"
    pictures = [picture for name in ("clock", "sprite", "chart") for picture in frames(name)]
    for name, setup, interval in [("polled", WIRINGS["polled"], 0),
                                  ("write-only", WIRINGS["write-only"], 250),
                                  ("write-only, checking off", WIRINGS["write-only"], 0)]:
        with Machine(setup) as pi:
            lcd, spoilt = unchecked(pi), 0
            lcd["check_interval_ms"] = interval
            lcd.glass.faults.wait_state()
            lcd.glass.reset_counters()
            for picture in pictures:
                lcd.play([picture])
                spoilt += lcd.glass.dots().tobytes() != picture.tobytes()
            yield name, len(pictures), lcd.glass.counters().lost_bytes, spoilt


def absence():
    """loading the module, on a polled bus"""
    yield "", "modprobe takes", "then, of one CPU"
    for name, faults in ("panel present", ""), ("panel absent", "unplug pulls"):
        with Machine(on_pins(0, boot_faults=faults), load=False) as pi:
            start = pi.time
            pi.run("modprobe t6963c")
            loading = pi.time - start
            pi.sleep(1)
            with measured(Display(pi)) as run:
                pi.sleep(12)
            pi.take_warnings(NO_ANSWER)
        yield name, ms(loading * 1e9), f"{run.cpu_ns / 1e9 / run.seconds:.2%}"
