# SPDX-License-Identifier: GPL-2.0-only
"""t6963ctl check and report beside a HAT, and on lines that are not the Pi's own."""

import re

import pytest

from backpacks import booted, pca9555
from reference import noise
from rig.display import Display
from rig.hardware.board import Setup, backpack
from rig.hardware.panel import Panel
from rig.pictures import assert_same
from rig.software import t6963ctl

pytestmark = pytest.mark.full

SMALL = dict(width=120, height=32, ram=4096)
GLASS = "width=120,height=32"

# A sound card on GPIO 18-21, whose pins the kernel grants us all the same, and 1-Wire
HATS = """
&gpio {
    sound_pins: sound { brcm,pins = <18 19 20 21>; brcm,function = <4>; };
};
&i2s { status = "okay"; pinctrl-names = "default"; pinctrl-0 = <&sound_pins>; };
&{/} {
    onewire { compatible = "w1-gpio"; gpios = <&gpio 13 0>; };
    button { compatible = "gpio-keys"; status = "disabled"; key { gpios = <&gpio 22 1>; }; };
};"""

LINES = {"header": f"dtoverlay=t6963c,id=header,rd=16,{GLASS}",
         "i2c": f"dtoverlay=t6963c-mcp23017,id=i2c,addr=0x21,speed=400000,{GLASS},ram=4096",
         "spi": f"dtoverlay=t6963c-mcp23s17,id=spi,rd,cs=1,{GLASS},rotate=180,positive"}
PARAMETERS = {name: line.partition(",")[2] for name, line in LINES.items()}
SETUPS = {"header": Setup(Panel(rd=16, **SMALL), PARAMETERS["header"]),
          "i2c": backpack("mcp23017", PARAMETERS["i2c"], address=0x21, **SMALL),
          "spi": backpack("mcp23s17", PARAMETERS["spi"], cs=1, **SMALL),
          "lcd27": pca9555(address=0x27, **SMALL)}


@pytest.fixture(scope="module")
def pi():
    with booted(*SETUPS.values(), dts=HATS,
                files=t6963ctl.files(t6963ctl.gpio_suite())) as machine:
        machine.run("for file in /sys/bus/platform/drivers/t6963c/*/check_interval_ms; do "
                    "echo 0 >$file; done")
        yield machine


@pytest.fixture(scope="module")
def report(pi):
    result = pi.run("t6963ctl report")
    assert result.stderr == ""
    return dict(re.findall(r"^Panel (\S+)\n(.*?\n)\n", result.stdout, re.M | re.S))


def display(pi, name):
    return Display(pi, list(SETUPS).index(name))


def test_a_line_that_the_panel_shares_with_a_hat_is_named(pi, report):
    assert re.findall(r"(\S+) \(GPIO (\d+)\), by (\S+)", "".join(report.values())) == [
        ("D0", "20", "I2S"), ("D1", "21", "I2S")]
    said = pi.run("t6963ctl check -b -d header -t d2 -n 1").stderr
    assert re.findall(r"warning: I2S \(i2s@\w+\) claims GPIO (\d+)", said) == ["20", "21"]
    assert len(said.splitlines()) == 2


@pytest.mark.parametrize("parameter, message", [
    ("fs=19", r"I2S \(i2s@\w+\) claims GPIO 19, which is the panel's FS"),
    ("ce=13", r"1-Wire \(onewire\) claims GPIO 13, which is the panel's CE"),
    ("bl=2", r"I2C \(i2c@\w+\) claims GPIO 2, which is the panel's BACKLIGHT"),
    ("rst=8", r"SPI \(spi@\w+\) claims GPIO 8, which is the panel's RESET"),
])
def test_no_further_line_is_taken_from_another_device(pi, parameter, message):
    binding = pi.run("stat -c %i /sys/bus/platform/devices/header/graphics").stdout
    result = pi.run(f"t6963ctl check -b -d header {parameter}", check=False)
    assert result.status == 6 and re.search(f"^t6963ctl: {message}", result.stderr, re.M)
    assert pi.run("stat -c %i /sys/bus/platform/devices/header/graphics").stdout == binding


@pytest.mark.parametrize("name", LINES)
def test_the_report_gives_the_overlay_line(report, name):
    assert f"  overlay line       {LINES[name]}\n" in report[name]


@pytest.mark.parametrize("name", ["i2c", "spi"])
def test_a_backpack_is_checked_and_comes_back(pi, name):
    lcd = display(pi, name)
    lcd.draw(noise(1, lcd.size))
    before = lcd.glass.dots()
    result = pi.run(f"echo 1 | t6963ctl check --borrow -d {name}", timeout=300)
    assert "PASS" in result.stdout and result.stderr == ""
    assert result.stdout.endswith(f"in force are:\n\n{LINES[name]}\n")
    assert_same(display(pi, name).dots(), before)


@pytest.mark.parametrize("fault, verdict", [
    ("stick-low d7", "D7 (GPB0) is stuck low"),
    ("swap d0 d1", "D0 and D1 are swapped\nRewire them."),
])
def test_a_backpacks_fault_is_named_by_its_pin(pi, fault, verdict):
    lcd = display(pi, "spi")
    lcd.unbind()
    lcd.glass.faults.inject(fault)
    try:
        result = pi.run(f"t6963ctl check {LINES['spi']}", check=False)
    finally:
        lcd.glass.faults.inject("repair")
        lcd.bind()
        lcd["check_interval_ms"] = 0
    assert result.status == 1 and result.stdout.startswith(f"FAULT: {verdict}\n")
    assert result.stdout.endswith(f"\n{LINES['spi']}\n")


@pytest.mark.parametrize("arguments, status, message", [
    ("dtoverlay=t6963c-mcp23017", 3, "no such MCP23017"),
    ("dtoverlay=t6963c-mcp23017,addr=0x21", 6, "driver holds D0 (GPA0)"),
    ("-d i2c font=6", 6, "driver holds D0 (GPA0)"),
    ("-b -d i2c d0=9", 2, "t6963c-mcp23017 has no parameter 'd0'"),
    ("-b -d spi bl=13 --toggle bl", 2, "only the expander's lines can be toggled"),
    ("--chip /dev/gpiochip0 dtoverlay=t6963c-mcp23s17,cs=1", 2, "--chip does not go with"),
])
def test_a_backpacks_numbers_never_reach_the_pis_pins(pi, arguments, status, message):
    result = pi.run(f"t6963ctl check {arguments}", check=False)
    assert result.status == status and message in result.stderr


@pytest.mark.parametrize("stream", [True, False], ids=["ours", "linux"])
def test_a_backpacks_backlight_is_lit_for_the_check_and_comes_back(stream):
    """Its GPIO 13 is not the expander's line 13, which is WR."""
    line = f"dtoverlay=t6963c-mcp23s17,rd,bl_pwm=13,contrast=12,{GLASS}"
    with booted(backpack("mcp23s17", line.partition(",")[2], stream=stream, backlight=13,
                         contrast=12, **SMALL), files=t6963ctl.files(t6963ctl.gpio_suite())) as pi:
        pi.run("echo 50 >/sys/class/backlight/t6963c-backlight-pwm@d/brightness")
        assert f"  overlay line       {line}\n" in pi.run("t6963ctl report").stdout
        pi.run("t6963ctl check --borrow --toggle d2 --count 1 >/tmp/said 2>&1 & sleep 2")
        assert pi.glass.state().brightness == 1
        pi.run("while pidof t6963ctl; do sleep 0.5; done")
        assert pi.get("/tmp/said").decode().endswith("D2 (GPA2) is high\n")
        Display(pi).sync()      # the light waits for the first frame
        pi.sleep(0.5)
        assert pi.glass.state().brightness == pytest.approx(0.184, abs=0.005)


def test_a_backpack_on_a_pi_5_gets_only_the_pwm_pins_that_work():
    """The emulator has no Pi 5, so a node with no device stands for its GPIO controller."""
    with booted(backpack("mcp23s17", GLASS, **SMALL), files=t6963ctl.files(t6963ctl.gpio_suite()),
                dts='&{/} { rp1 { compatible = "raspberrypi,rp1-gpio"; }; };') as pi:
        for parameter, message in (("bl_pwm=18", "must be 12 or 13"),
                                   ("contrast=19", "must be 12 or 13"),
                                   ("bl_pwm=13", "add --borrow")):
            assert message in pi.run(f"t6963ctl check {parameter}", check=False).stderr


def test_no_overlay_line_is_given_for_another_controller(pi, report):
    said = pi.run("echo 1 | t6963ctl check --borrow -d lcd27", timeout=300).stdout
    assert "PASS" in said and "needs its own\ndevicetree" in said
    assert "dtoverlay" not in said + report["lcd27"] and "not the Pi's GPIOs" in report["lcd27"]
