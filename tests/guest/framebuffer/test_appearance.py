# SPDX-License-Identifier: GPL-2.0-only
"""Green, upside down, dimmed and after shutdown: the driver and the overlay, in one boot."""

from dataclasses import replace

import pytest
from PIL import Image, ImageChops

from reference import black, colour_noise, expected_dots, noise
from rig.display import Display, pack
from rig.machine import Machine
from rig.pictures import assert_same
from screen import MIXES, Screen, codes
from setups import on_pins, on_ports

SMALL = dict(width=128, height=64)
POSITIVE, STAY_ON = "toshiba,positive;", "toshiba,stay-on;"
TURNED = "rotation = <180>;"
FBCON = "$(dirname $(grep -l 'frame buffer' /sys/class/vtconsole/*/name))"


def with_wires(setup, **changes):
    return replace(setup, panel=replace(setup.panel, **changes))


SETUPS = {
    "green": with_wires(on_pins(0, "positive,stay_on,bl_pwm=13,contrast=12", **SMALL),
                        backlight=13, contrast=12),
    # 128 dots leave a part cell at every width but 8.
    "turned": on_pins(1, "rotate=180,fs0=33,stay_on", fs=43, fs0=33, rd="high", vee=30, **SMALL),
    "turned-dual-green": on_ports(0, TURNED + POSITIVE + STAY_ON, width=120, height=64, dual=True,
                                  font=6),
    "no-glyphs": on_ports(1, TURNED, ram=2048, **SMALL),
    "sideways": on_ports(2, "rotation = <90>;", **SMALL),
    "inverted": on_ports(3, POSITIVE + "toshiba,inverted;", **SMALL),
    # GPIO 9 is pulled down, and 1 is pulled up.
    "reset-gpios": with_wires(on_ports(4, STAY_ON + "reset-gpios = <&gpio 9 1>;", **SMALL),
                              reset=9),
    "halt-gpios": with_wires(on_ports(5, STAY_ON + "halt-gpios = <&gpio 1 1>;", **SMALL),
                             halt=1, vee=10),
    "power-supply": with_wires(on_ports(6, STAY_ON, **SMALL), power=11),
}
STAYING = ["green", "turned", "turned-dual-green"]
REFUSED = ["reset-gpios", "halt-gpios", "power-supply"]


def switch(name, pin, panel):
    return f"""
        &{{/}} {{
            {name}: switch-{name} {{
                compatible = "regulator-fixed";
                regulator-name = "{name}";
                gpio = <&gpio {pin} 0>;
                enable-active-high;
            }};
        }};
        &{{/soc/display@{0x7E500000 + 4 * panel:x}}} {{ {name}-supply = <&{name}>; }};"""


@pytest.fixture(scope="module")
def pi():
    with Machine(*SETUPS.values(), dts=switch("vee", 10, 5) + switch("power", 11, 6),
                 packages=["fbset"], console=True, load=False) as pi:
        pi.run("modprobe t6963c")
        pi.harm_at_boot = pi.take_violations()
        pi.refusals = pi.take_warnings("stay-on is refused")
        pi.run("for file in /sys/bus/platform/drivers/t6963c/*/check_interval_ms; do "
               "echo 0 >$file; done")
        yield pi


def display(pi, name):
    return Display(pi, list(SETUPS).index(name))


def cases(*quick, full):
    return [*quick, *(pytest.param(*case if isinstance(case, tuple) else [case],
                                   marks=pytest.mark.full) for case in full)]


def test_a_new_framebuffer_turns_no_dot_on(pi):
    lcd = display(pi, "green")
    assert lcd.device != "/dev/fb0"    # which has the console
    assert set(pi.get(lcd.device)) == {0xFF}
    assert_same(lcd.dots(), black(lcd.size))


def test_inverted_still_swaps_every_dot(pi):
    lcd = display(pi, "inverted")
    assert lcd["contrast_mode"] == "normal [inverse]"
    assert_same(lcd.dots(), Image.new("1", lcd.size, 255))


def test_a_console_that_leaves_an_unused_panel_turns_its_dots_off(pi):
    lcd = display(pi, "turned-dual-green")
    pi.run("echo Hello >/dev/tty1; sleep 0.2")
    assert lcd.glass.dots().getbbox()
    pi.run(f"echo 0 >{FBCON}/bind")
    assert_same(lcd.dots(), black(lcd.size))


def test_the_console_draws_the_same_dots_as_on_a_blue_module(pi):
    lines = "".join(f"line {number}\n" for number in range(9))
    text = f"\033c\033[?25l{lines}\033[7mreverse\033[0;31;42mred on green\033[K\033[m"
    shown = []
    pi.run(f"echo 1 >{FBCON}/bind")
    for name in "green", "no-glyphs":
        lcd = display(pi, name)
        pi.run(f"con2fbmap 1 {lcd.device.removeprefix('/dev/fb')}")
        shown.append([])
        for bpp in 1, 8, 16, 24, 32:
            lcd.tool(f"depth={bpp}")
            pi.put("/dev/tty1", text)
            shown[-1].append(lcd.dots())
    pi.run(f"echo 0 >{FBCON}/bind")
    for green, blue in zip(*shown):
        assert 0 < green.histogram()[255] < green.histogram()[0] / 2
        assert_same(green, blue.rotate(180))


@pytest.mark.parametrize("bpp", cases(1, 32, full=[8, 16, 24]))
def test_pictures_are_true_at_every_depth(pi, bpp):
    lcd = display(pi, "green")
    lcd.tool(f"depth={bpp}")
    assert_same(lcd.dots(), black(lcd.size))
    picture = (noise(1, lcd.size) if bpp == 1
               else colour_noise(bpp, lcd.size).convert("L" if bpp == 8 else "RGB"))
    lcd.draw(picture, bpp)
    dots = lcd.glass.dots()
    lcd.tool("depth=32")
    assert_same(dots, expected_dots(picture, bpp, inverse=True))


def check_as_viewed(lcd, screen, positive=False, turned=True, block=False):
    """Like Screen.check(). Turned cells start after the part cell; `block` is a full cursor."""
    picture = expected_dots(screen.picture, 32, screen.threshold, screen.dither == "ordered",
                            positive != (screen.contrast_mode == "inverse"), 180 * turned)
    for phase in "shown", "hidden":
        expected = (replace(screen, cursor_height=8) if block else screen)._text(phase == "shown")
        if turned:
            expected = ImageChops.offset(expected, picture.width % screen.width, 0).rotate(180)
        if mix := MIXES.get(screen.text_mode):
            expected = mix(expected, picture)
        assert_same(lcd.glass.dots(phase), expected)


@pytest.mark.parametrize("mode", cases("attribute", full=["xor"]))
@pytest.mark.parametrize("contrast_mode", cases("normal", full=["inverse"]))
def test_text_has_the_same_dots_on_a_positive_glass(pi, mode, contrast_mode):
    lcd = display(pi, "green")
    screen = Screen.random(1, lcd.size, text_mode=mode, contrast_mode=contrast_mode)
    screen.show(lcd)
    check_as_viewed(lcd, screen, positive=True, turned=False)


def random_screen(seed, lcd, font, **fixed):
    """The part cell shows a piece of glyph 0, which is therefore blank, as a space should be."""
    screen = Screen.random(seed, lcd.size, font, **fixed)
    return replace(screen, cgram=bytes(8) + screen.cgram[8:])


@pytest.mark.parametrize("source", cases("rom", full=["ram"]))
@pytest.mark.parametrize("width", cases(6, full=[5, 7, 8]))
def test_text_turns_at_every_font_width(pi, width, source):
    lcd = display(pi, "turned")
    screen = random_screen(width, lcd, f"{width}x8", font_source=source, text_mode="xor",
                           cursor="steady", cursor_height=width - 4)
    screen.show(lcd)
    check_as_viewed(lcd, screen)
    assert Screen.read(lcd) == screen

    screen = replace(screen, text_mode="attribute", cursor="blink")
    screen.show(lcd)
    check_as_viewed(lcd, screen, block=True)


@pytest.mark.parametrize("position", cases("19 3", full=["0 0", "0 4", "19 7"]))
def test_text_turns_across_both_halves(pi, position):
    lcd = display(pi, "turned-dual-green")
    pi.run(f"echo 0 >{FBCON}/bind")
    for cursor in "steady", "blink":
        screen = random_screen(2, lcd, "6x8", text_mode="or", cursor=cursor,
                               cursor_position=position, cursor_height=2)
        screen.show(lcd)
        check_as_viewed(lcd, screen, positive=True, block=cursor == "blink")


@pytest.mark.parametrize("attribute, block",
                         cases((8, True), full=[(0, False), (5, False), (3, True)]))
def test_a_steady_cursor_neither_hides_nor_blinks_with_its_cell(pi, attribute, block):
    lcd = display(pi, "turned")
    screen = Screen(black(lcd.size), text_cells=codes("Hi"), text_attributes=bytes([attribute]),
                    text_mode="attribute", cursor="steady")
    screen.show(lcd)
    check_as_viewed(lcd, screen, block=block)


def test_text_that_cannot_be_turned_stays_as_the_chip_has_it(pi):
    for name in "no-glyphs", "sideways":
        lcd = display(pi, name)
        lcd["text"] = "Hello"
        lcd.draw(black(lcd.size))
        Screen(black((128, 64)), text_cells=codes("Hello")).check(lcd.glass)


def test_the_level_survives_blanking_and_leaves_the_contrast_alone(pi):
    lcd, level = display(pi, "green"), "/sys/class/backlight/t6963c-backlight-pwm@d/brightness"

    def duties():
        lcd.sync()
        state = lcd.glass.state()
        return pytest.approx((state.brightness, state.contrast), abs=0.005)

    assert pi.get(level) == b"100\n" and duties() == (1, 0.5)
    pi.put(level, "50")
    lcd["contrast"] = 51
    assert duties() == (0.184, 0.2)
    for meanwhile, duty in ("true", 0.184), (f"echo 80 >{level}", 0.567):
        lcd.tool("blank=1 vsync")
        pi.run(meanwhile)
        assert not lcd.glass.state().backlight
        lcd.tool("blank=0")
        assert duties() == (duty, 0.2)
    pi.put(level, "1")
    assert 0 < lcd.glass.state().brightness < 0.005


def test_stay_on_is_refused_by_name_and_the_panel_works(pi):
    # The board alone held this RESET low, before the driver was there, as it would after it.
    assert len(pi.harm_at_boot) == 1 and "RESET was low for over" in pi.harm_at_boot[0]
    assert len(pi.refusals) == len(REFUSED)
    for name in REFUSED:
        lcd = display(pi, name)
        assert any(lcd.name in line and name in line for line in pi.refusals)
        lcd.draw(noise(3, lcd.size))
        assert_same(lcd.glass.dots(), noise(3, lcd.size))


def test_shutdown_sends_what_is_waiting_and_leaves_the_chip_running(pi):
    """Last, since it ends the boot."""
    panels = {name: display(pi, name) for name in SETUPS}
    staying = [panels.pop(name) for name in STAYING]
    for lcd in staying:
        Screen(black(lcd.size), lcd["font"].partition("[")[2][:3]).show(lcd)
    screens = [Screen(noise(4, lcd.size), lcd["font"].partition("[")[2][:3],
                      text_cells=codes("Safe to", columns=7)) for lcd in staying]

    # After this flush the next is a second away. The pictures are stored through mappings.
    steps = "poweroff -n -f"
    for number, (lcd, screen) in enumerate(zip(staying, screens)):
        pi.put(f"/tmp/{number}", pack(screen.picture))
        pi.put(f"/tmp/step{number}", f"echo Safe to >{lcd.sysfs}/text\n"
               f"fbtool {lcd.device} map draw 'sh={steps}' </tmp/{number}")
        steps = f"sh /tmp/step{number}"
        lcd.sync()
        lcd["refresh_rate"] = 1
    pi.power_off(steps)

    def assert_message_shows(names):
        for name, lcd, screen in zip(STAYING, staying, screens):
            if name in names:
                check_as_viewed(lcd, screen, "green" in name, "turned" in name)
                state = lcd.glass.state()
                assert (state.vee, state.halted, state.auto_mode) == (True, False, "off")

    assert_message_shows(STAYING)
    assert not any(lcd.glass.dots().getbbox() for lcd in panels.values())

    # A Pi that goes on to reset its pins opens the switch in one panel's negative supply.
    pi.qmp("set-action", reboot="reset")
    pi.qmp("system_reset")
    assert not staying[1].glass.state().vee
    assert_message_shows(["green", "turned-dual-green"])
