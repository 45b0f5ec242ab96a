# SPDX-License-Identifier: GPL-2.0-only
"""Panels with every line on an expander, through the shipped overlays and examples.

Those whose driver must be built from the kernel's source are in the long tests.
"""

import re
from dataclasses import replace

import pytest

from backpacks import (TINY, backpacks, booted, chips_of, example, heals, idle_share, pca9555,
                       quiet, tiny, traffic)
from reference import noise
from rig.display import Display, pack
from rig.hardware.board import backpack
from rig.pictures import assert_same
from setups import assert_draws

# Linux's driver has the expander if an older overlay file or the user's own devicetree says so.
DRIVERS = [pytest.param(True, id="stream"), pytest.param(False, id="gpio", marks=pytest.mark.full)]
HARM = "contention|two-outputs|reset-held|write-only"


class TestOverlays:
    @pytest.fixture(scope="class", params=DRIVERS)
    def pi(self, request):
        with booted(*backpacks(request.param).values()) as pi:
            for number in range(len(pi.setups)):
                quiet(pi, number)
            yield pi

    @pytest.fixture(params=[pytest.param(name, marks=[] if name == "spi-rd" else pytest.mark.full)
                            for name in backpacks()])
    def lcd(self, pi, request):
        lcd = Display(pi, list(backpacks()).index(request.param))
        lcd["check_interval_ms"] = 250
        yield lcd
        lcd["check_interval_ms"] = 0

    def test_draws_and_rebinds(self, lcd):
        assert_draws(lcd)
        assert (lcd["state"], lcd.counter("reconnects")) == ("ok", 0)
        assert bool(lcd.glass.counters().status_reads) == lcd.name.endswith("rd")
        # The pulse is the driver's. The pins were inputs until then, and RESET stayed high.
        assert lcd.glass.counters().resets == 1
        lcd.rebind()
        assert_draws(lcd, 1)

    @pytest.mark.full
    def test_an_expander_that_goes_away_and_comes_back_blank(self, lcd):
        chip, = chips_of(lcd)
        lcd.draw(noise(2, lcd.size))
        chip.deafen(lcd.pi.qmp)
        lcd.pi.put(lcd.device, pack(noise(3, lcd.size)))
        lcd.pi.sleep(2)
        assert lcd["state"] == "lost"
        chip.reset(lcd.pi.qmp)
        lcd.glass.faults.brown_out()
        chip.deafen(lcd.pi.qmp, False)
        lcd.pi.sleep(5)
        assert lcd["state"] == "ok"
        assert_same(lcd.glass.dots(), noise(3, lcd.size))
        assert lcd.pi.take_warnings("no answer from the panel")

    def test_a_brown_out_of_both_chips_is_mended(self, lcd):
        chip, = chips_of(lcd)
        lcd.draw(noise(4, lcd.size))
        chip.reset(lcd.pi.qmp)
        lcd.glass.faults.brown_out()
        assert heals(lcd, noise(4, lcd.size))

    @pytest.mark.full
    def test_a_backpack_that_loses_power_while_it_is_unbound(self, lcd):
        lcd.unbind()
        chips_of(lcd)[0].reset(lcd.pi.qmp)
        lcd.glass.faults.brown_out()
        lcd.bind()
        assert_draws(lcd, 5)

    @pytest.mark.full
    @pytest.mark.parametrize("fault", ["power", "message", "byte"])
    def test_no_fault_of_the_expander_does_harm_or_lasts(self, lcd, fault):
        """All through an update's start, which with RD has two turns of the data lines."""
        chip, = chips_of(lcd)
        pi = lcd.pi
        lcd["check_interval_ms"] = 50
        # Linux's driver reads no setting back. So a wrong direction can make the data lines
        # fight, and a write that goes astray can last until the power is cut.
        trusting = fault == "byte" and not chip.ours and lcd.name.endswith("rd")
        for nth in range(1, 22, 2) if fault == "message" else range(3, 75, 5):
            {"power": lambda: chip.reset_at(pi.qmp, nth),
             "message": lambda: chip.lose_message(pi.qmp, nth),
             "byte": lambda: chip.spoil_byte(pi.qmp, nth, 1 << nth * 3 % 8)}[fault]()
            picture = noise(nth, lcd.size)
            pi.put(lcd.device, pack(picture))
            while chip.awaits_fault(pi.qmp):
                pi.sleep(0.25)
            pi.sleep(0.25)
            if trusting and not heals(lcd, picture):
                assert lcd["state"] == "lost", nth
                chip.reset(pi.qmp)
            assert heals(lcd, picture), nth
            harm = [text for text in pi.take_violations() if re.search(HARM, text)]
            assert [text for text in harm if not (trusting and "contention" in text)] == [], nth
        pi.take_warnings("no answer from the panel|keeps losing bytes|mcp23")
        lcd.rebind()
        pi.take_violations()


@pytest.mark.full
def test_stay_on_outlasts_the_removal_of_linuxs_driver_at_shutdown():
    with booted(tiny("mcp23s17", "stay_on", stream=False)) as pi:
        lcd = quiet(pi)
        lcd.draw(noise(0, lcd.size))
        pi.power_off()
        assert_same(lcd.glass.dots(), noise(0, lcd.size))


@pytest.mark.full
@pytest.mark.parametrize("stream", [True, False], ids=["stream", "gpio"])
def test_a_backpack_whose_answer_is_not_wired_draws_and_gets_over_a_loss_of_power(stream):
    with booted(tiny("mcp23s17", "", stream=stream, mute=True)) as pi:
        lcd = quiet(pi)
        assert_draws(lcd)
        chips_of(lcd)[0].reset(pi.qmp)
        assert_draws(lcd, 1)


@pytest.mark.full
@pytest.mark.parametrize("stream", [True, False], ids=["our-gpios", "linux"])
def test_a_read_ignores_the_expanders_other_port(stream):
    """With D0 to D7 on lines 0 to 7, gpiolib can pass on all 16 that this chip's driver gives."""
    setup = backpacks(stream)["spi-rd"]
    pins = setup.panel.expanders[0].pins
    lines = ", ".join(f"<&expander {line} 0>" for line in range(8))
    with booted(replace(
            setup, panel=replace(setup.panel, data=pins[:8], cd=pins[8]),
            overlay=(setup.overlay.read_text() if stream else setup.overlay)
            + f"&panel {{ data-gpios = {lines}; cd-gpios = <&expander 8 0>; }};")) as pi:
        lcd = Display(pi)
        assert_draws(lcd)
        assert (lcd["state"], lcd.counter("reconnects")) == ("ok", 0)


@pytest.mark.full
@pytest.mark.parametrize("name", ["74hc595", "pcf8574"])
def test_example(name):
    with booted(example(name, **TINY)) as pi:
        assert_draws(Display(pi))


def test_either_port_may_change_first():
    with booted(pca9555(**TINY), pca9555(address=0x21, data_port=1, **TINY)) as pi:
        for number in range(2):
            lcd = Display(pi, number)
            lcd.draw(noise(number, lcd.size))
            assert_same(lcd.glass.dots(), noise(number, lcd.size))


@pytest.mark.full
@pytest.mark.parametrize("setup, most", [
    pytest.param(pca9555(ram=8192), 3.1, id="pca9555"),
    pytest.param(pca9555(rd=True, ram=8192), 3.4, id="pca9555-rd"),
    pytest.param(backpack("mcp23017", "speed=400000", stream=False), 2.1, id="mcp23017"),
    pytest.param(backpack("mcp23017", "speed=400000,rd", stream=False, ram=8192), 2.4,
                 id="mcp23017-rd"),
    pytest.param(backpack("mcp23017", "speed=400000"), 0.03, id="stream"),
])
def test_a_frame_takes_few_transfers_and_checks_leave_the_bus_free(setup, most):
    with booted(setup) as pi:
        lcd = Display(pi)
        lcd["check_interval_ms"] = 0
        lcd.draw(noise(0))
        lcd.glass.reset_counters()
        before, _ = traffic(lcd)
        lcd.draw(noise(1))
        assert_same(lcd.glass.dots(), noise(1))
        assert (traffic(lcd)[0] - before) / lcd.glass.counters().writes <= most
        assert 0 < idle_share(lcd, 400_000) < 0.025
