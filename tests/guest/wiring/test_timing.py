# SPDX-License-Identifier: GPL-2.0-only
"""The bus keeps to the datasheet on harsher boards. The emulator's rules are the judge."""

from dataclasses import replace

import pytest

from reference import noise
from rig import machine
from rig.display import Display
from rig.hardware import circuits
from rig.hardware.board import Setup
from rig.hardware.panel import Panel, jitter_args
from rig.machine import Machine
from rig.pictures import assert_same

# Small and quick, since a faster CPU takes that many more instructions to wait.
SMALL = {"width": 64, "height": 16, "ram": 2048, "clock": 5_000_000}
PARAMETERS = "width=64,height=16,ram=2048,clock=5000000"
SECOND = "id=polled,rd=16,ce=0,wr=1,rst=2,cd=3," + ",".join(f"d{n}={7 + n}" for n in range(8))
WIRINGS = [Setup(Panel(**SMALL), PARAMETERS),
           Setup(Panel(rd=16, ce=0, wr=1, reset=2, cd=3, data=tuple(range(7, 15)), **SMALL),
                 f"{PARAMETERS},{SECOND}")]


def assert_both_draw(pi, seeds):
    for number in range(2):
        lcd = Display(pi, number)
        for seed in seeds:
            lcd.draw(noise(seed, lcd.size))
            assert_same(lcd.glass.dots(), noise(seed, lcd.size))
        assert lcd.counter("reconnects") == 0


@pytest.mark.parametrize("board", [
    pytest.param(dict(cpu_speedup=3), id="fast", marks=pytest.mark.full),
    pytest.param(dict(cpu_speedup=20), id="very-fast", marks=pytest.mark.full),
    pytest.param(dict(cpu_speedup=40), id="too-fast-for-its-timer"),
    pytest.param(dict(posted_ns=1000), id="posted", marks=pytest.mark.full),
    pytest.param(dict(cpu_speedup=20, posted_ns=500), id="very-fast-posted"),
    pytest.param(dict(cpu_speedup=3, qemu_args=jitter_args(700)), id="some-writes-late"),
])
def test_both_gpio_wirings(board):
    with Machine(*WIRINGS, **board) as pi:
        assert_both_draw(pi, range(3))


@pytest.mark.parametrize("timer_hz", [54_000_000, pytest.param(19_200_000, marks=pytest.mark.full)])
def test_the_waits_alone_cover_the_level_shifters(timer_hz, monkeypatch):
    """A Pi 4's timer and a Pi 3's. The CPU is so fast that its calls add next to nothing."""
    monkeypatch.setattr(machine, "TIMER_HZ", timer_hz)
    setups = []
    for setup, circuit in zip(WIRINGS, [circuits.write_only(), circuits.with_rd()]):
        built = circuit.panel()
        setups.append(replace(setup, panel=replace(
            setup.panel, buffers=built.buffers, transceiver=built.transceiver,
            pull_ups=built.pull_ups, access_ns=240)))
    with Machine(*setups, cpu_speedup=10) as pi:
        assert_both_draw(pi, range(2))


def test_a_clock_source_that_is_coarse_and_changes():
    with Machine(*WIRINGS, cmdline="clocksource=jiffies highres=off nohz=off") as pi:
        folder = "/sys/devices/system/clocksource/clocksource0"
        fine = min(set(pi.get(f"{folder}/available_clocksource").split()) - {b"jiffies"})
        for seed, source in enumerate([b"jiffies", fine, b"jiffies"]):
            pi.put(f"{folder}/current_clocksource", source)
            assert pi.get(f"{folder}/current_clocksource").strip() == source
            assert_both_draw(pi, [seed])


def test_polling_needs_no_true_clock():
    """The chip is eight times slower than the devicetree says, and loses nothing."""
    with Machine(Setup(Panel(rd=16, **{**SMALL, "clock": 625_000}), f"{PARAMETERS},rd=16")) as pi:
        lcd = Display(pi)
        lcd.draw(noise(1, lcd.size))
        assert_same(lcd.glass.dots(), noise(1, lcd.size))
        assert lcd.glass.counters().lost_bytes == 0
