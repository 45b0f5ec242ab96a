# SPDX-License-Identifier: GPL-2.0-only
"""Under Debian's udev, the console lands in the same place whichever display comes first."""

from contextlib import contextmanager
from pathlib import Path

import pytest

from rig import host
from rig.hardware.board import Setup
from rig.hardware.panel import Panel
from rig.machine import Machine
from rig.software import t6963ctl, udev
from setups import on_pins
from test_console_placement import MONITOR

CHOICE = "/etc/t6963c/console"
DEVICES = {"panel": "t6963c", "monitor": "3c100000.framebuffer"}

# Each step binds or unbinds a display. The monitor plays both the firmware's framebuffer and vc4.
ORDERS = {
    "panel-last": ["+monitor", "-monitor", "+monitor", "+panel"],
    "panel-in-the-gap": ["+monitor", "-monitor", "+panel", "+monitor"],
    "panel-first": ["+monitor", "+panel", "-monitor", "+monitor"],
    "panel-first-and-no-monitor": ["+monitor", "+panel", "-monitor"],
    "panel-alone": ["+panel"],
}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    host.run("make", "install-driver-files", "install-console-rule", "PREFIX=/usr",
             f"DESTDIR={stage}", f"BUILD={stage}/build", cwd=host.TOP)
    return t6963ctl.files() | udev.installed_files(stage) | {
        str(rule.relative_to(stage)): rule for rule in stage.rglob("*.rules")}


@contextmanager
def boot(files, *setups, **options):
    with Machine(*setups, console=True, packages=udev.PACKAGES, files=files, **options) as pi:
        udev.start(pi)
        yield pi


@pytest.fixture(scope="module")
def booted(files):
    with boot(files, dts=MONITOR) as pi:
        pi.run("".join(f"ln -s $(readlink -f /sys/bus/platform/devices/{device}/driver) "
                       f"/tmp/{name};" for name, device in DEVICES.items()))
        yield pi


@pytest.fixture
def pi(booted):
    booted.run(f"rm -f {CHOICE}")
    return booted


def play(pi, steps, between="udevadm settle"):
    pi.run("".join(f"echo {DEVICES[step[1:]]} >/tmp/{step[1:]}/{'un' * (step[0] == '-')}bind; "
                   f"{between}; " for step in steps) + "udevadm settle")


def restart(pi, steps, between="udevadm settle"):
    """Take the displays away and forget this boot's choice, and then play the steps."""
    play(pi, ["-panel", "-monitor"], ":")
    pi.run("rm -f /run/t6963c/console")
    play(pi, steps, between)


def console(pi):
    """The displays that show what is written to the console"""
    pi.run(r"printf '\033[?25l\033[2J\033[H\033[7m    \033[m' >/dev/tty1; sleep 0.2")
    monitors = pi.run(f"ls /sys/bus/platform/devices/{DEVICES['monitor']}/graphics", check=False)
    shown = [f"panel{number or ''}" for number, glass in enumerate(pi.glasses)
             if glass.dots().getbbox()]
    for name in monitors.stdout.split():
        # Its memory keeps an old screen, so see whether a new one reaches it.
        before, after = (pi.run(rf"printf '\033[H\033[{style}m    \033[m' >/dev/tty1; "
                                f"head -c 128 /dev/{name}").data for style in (0, 7))
        shown += ["monitor"] * (before != after)
    return " ".join(shown)


def size(pi):
    return pi.run("stty -F /dev/tty1 size").stdout.split()


@pytest.mark.parametrize("between", [
    pytest.param("udevadm settle", id="slowly"),
    pytest.param(":", id="at-once", marks=pytest.mark.full)])
@pytest.mark.parametrize("order", [
    pytest.param(order, marks=pytest.mark.full if order in ("panel-last", "panel-first") else [])
    for order in ORDERS])
def test_the_panel_has_the_console_only_when_alone(pi, order, between):
    restart(pi, ORDERS[order], between)
    if order.endswith(("no-monitor", "alone")):
        assert (console(pi), size(pi)) == ("panel", ["16", "30"])
    else:
        assert console(pi) == "monitor"


@pytest.mark.parametrize("order", [
    pytest.param(order, marks=[] if order == "panel-in-the-gap" else pytest.mark.full)
    for order in ORDERS])
@pytest.mark.parametrize("choice", ["on", "off"])
def test_a_permanent_choice(pi, choice, order):
    pi.run(f"t6963ctl console {choice} --permanent")
    restart(pi, ORDERS[order])
    elsewhere = "" if order.endswith(("no-monitor", "alone")) else "monitor"
    assert console(pi) == ("panel" if choice == "on" else elsewhere)


def test_a_choice_lasts_for_the_boot_and_no_longer(pi):
    restart(pi, ["+panel"])
    pi.run("t6963ctl print --blink Stale; t6963ctl console off")
    assert console(pi) == ""
    assert pi.get("/sys/bus/platform/devices/t6963c/text") == b""
    play(pi, ["-panel", "+panel"])
    assert console(pi) == ""
    pi.run("t6963ctl console auto")
    assert console(pi) == "panel"

    pi.run("t6963ctl console on")
    play(pi, ["+monitor"])
    assert console(pi) == "panel"
    play(pi, ["-panel"])
    assert console(pi) == "monitor"
    restart(pi, ["+panel", "+monitor"])
    assert console(pi) == "monitor"


def test_the_file_of_the_permanent_choice(pi):
    restart(pi, ["+panel"])
    refused = pi.run("su nobody -c 't6963ctl console off --permanent'", check=False)
    assert refused.status == 3 and "sudo" in refused.stderr
    pi.run("t6963ctl console on -p")
    assert pi.get(CHOICE) == b"on t6963c\n"
    pi.run("t6963ctl console auto -p; test ! -e /etc/t6963c; mkdir /etc/t6963c")
    for text, place in ("OFF\r\n", ""), ("of\n", "panel"):
        pi.put(CHOICE, text)
        said = pi.run("rm -f /run/t6963c/console; t6963ctl console apply").stderr
        assert (console(pi), "is ignored" in said) == (place, bool(place))


@pytest.mark.parametrize("text, steps, place, message", [
    pytest.param("console-comment", ["+panel"], "panel", "", marks=pytest.mark.full),
    ("console-fb0", ["+panel", "+monitor"], "panel", ""),
    ("on lfet", ["+panel"], "panel", "names 'lfet', which is not a T6963C panel"),
    pytest.param("console-bom", ["+panel"], "", "", marks=pytest.mark.full),
    pytest.param("on /dev/fb-t6963c", ["+monitor", "+panel"], "panel", "", marks=pytest.mark.full),
    pytest.param("on t6963c", ["+monitor"], "monitor", "waits for t6963c, which has no driver",
                 marks=pytest.mark.full),
])
def test_a_file_that_a_person_has_written(pi, text, steps, place, message):
    pi.run("mkdir -p /etc/t6963c")
    sample = Path(__file__).parent / "consoles" / text
    pi.put(CHOICE, text if " " in text else sample.read_bytes())
    restart(pi, steps)
    assert console(pi) == place
    said = pi.run("t6963ctl console apply").stderr
    assert message in said and bool(said) == bool(message)


@pytest.mark.parametrize("place", ["on", "auto"])
def test_no_text_mode_hides_a_console_that_is_asked_for(pi, place):
    mode = "/sys/bus/platform/devices/t6963c/text_mode"
    restart(pi, ["+panel"])
    for hide in "t6963ctl print --at 0,5 --reverse ALARM", f"echo and >{mode}":
        pi.run(f"t6963ctl console off; {hide}")
        assert "text_mode is now xor" in pi.run(f"t6963ctl console {place}").stderr
        assert console(pi) == "panel" and pi.glass.dots().crop((0, 0, 32, 8)).getbbox()

    pi.put(mode, "or")
    assert pi.run(f"t6963ctl console {place}").stderr == "" and b"[or]" in pi.get(mode)
    pi.put(mode, "xor")


def test_a_console_that_has_blanked_itself_leaves_no_panel_dark(pi):
    def fall_asleep():
        pi.run(r"printf '\033[?25lHello\033[9;1]' >/dev/tty1; fbtool /dev/fb0 asleep vsync",
               timeout=120)
        assert not pi.glass.dots().getbbox()

    restart(pi, ["+panel"])
    pi.put("/sys/bus/platform/devices/t6963c/check_interval_ms", "0")
    try:
        fall_asleep()
        assert pi.run("t6963ctl console off; t6963ctl print Hi").stderr == ""
        assert pi.glass.dots().getbbox()

        pi.run("t6963ctl clear")
        fall_asleep()
        pi.run("t6963ctl console on")
        assert console(pi) == "panel"

        # Here it is udev that takes the console off.
        pi.run("t6963ctl console auto")
        fall_asleep()
        play(pi, ["+monitor"])
        assert pi.run("t6963ctl print Hi").stderr == ""
        assert pi.glass.dots().getbbox()
    finally:
        pi.run(r"printf '\033[9;0]\033[13]' >/dev/tty1")


@pytest.mark.full
def test_it_gives_up_waiting_for_its_turn(pi):
    """The first command has its turn, and is stuck on a file that never ends."""
    restart(pi, ["+panel"])
    result = pi.run(f"mkdir -p /etc/t6963c; mkfifo {CHOICE}; t6963ctl console apply & sleep 0.2; "
                    "t6963ctl console off; status=$?; kill $!; exit $status", check=False)
    assert result.status == 6 and "still locked after 5 s, by t6963ctl" in result.stderr
    assert console(pi) == "panel"


@pytest.mark.full
def test_the_users_own_map_wins(files):
    with boot(files | {CHOICE: "off\n"}, dts=MONITOR, cmdline="fbcon=font:VGA8x8,map:1") as pi:
        assert console(pi) == "panel"
        assert "still decides" in pi.run("t6963ctl console off --permanent").stderr
        assert console(pi) == "monitor"


@pytest.mark.full
def test_two_panels_are_told_apart_by_name(files):
    setups = Setup(Panel(), "id=right"), on_pins(1)
    with boot(files, *setups) as pi:
        assert console(pi) == "panel1"
        pi.run("t6963ctl console off -d right")
        assert console(pi) == "panel1"
        pi.run("t6963ctl console on -d right --permanent")
        assert console(pi) == "panel"
        kept = pi.get(CHOICE)
    with boot(files | {CHOICE: kept}, *reversed(setups)) as pi:
        assert console(pi) == "panel1"
