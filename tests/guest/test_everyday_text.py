# SPDX-License-Identifier: GPL-2.0-only
"""Readings, logs and programs' output on the glass, through t6963ctl print and through sysfs."""

import shlex
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageFont

from reference import SIZE, black, noise
from rig import t6963ctl
from rig.board import Setup
from rig.display import Display
from rig.machine import Machine
from rig.panel import Panel
from rig.pictures import assert_same

TEXTS = Path(__file__).parent / "texts"
SMALL_FONT = "/usr/share/fonts/X11/misc/5x8.pcf.gz"
HANZI = "".join(chr(0x4E00 + 151 * index) for index in range(120))


@pytest.fixture(scope="module")
def pi():
    files = {**t6963ctl.files(), "/tmp/5x8.pcf.gz": Path(SMALL_FONT)}
    with Machine(Setup(Panel(fs=19), "fs=19"), files=files) as pi:
        yield pi


@pytest.fixture
def lcd(pi):
    lcd = Display(pi)
    lcd["check_interval_ms"] = 0
    lcd["font"] = "8x8"
    pi.run("t6963ctl clear")
    return lcd


def text(name):
    return (TEXTS / name).read_text()


def drawn(lines, width=8, left=None):
    """What Pillow makes of the X font, with each character at the right of its cell."""
    picture = black()
    font = ImageFont.truetype(SMALL_FONT, 8, layout_engine=ImageFont.Layout.BASIC)
    for row, line in enumerate(lines.splitlines()):
        for column, character in enumerate(line):
            cell = Image.new("1", (5, 8))
            ImageDraw.Draw(cell).text((0, 0), character, 255, font)
            picture.paste(cell, (column * width + (width - 5 if left is None else left), 8 * row))
    return picture


def assert_shows(lcd, lines, width=8):
    __tracebackhide__ = True
    assert_same(lcd.glass.dots(), drawn(lines, width))


@pytest.mark.parametrize("name, options, lines", [
    ("nine_temps.txt", "", text("nine_temps.txt")),
    ("smart.txt", "", "It's \"fine\" - really - ok…\nnext line\n"),
    ("ls.txt", "", "emulator\nrig\nt6963ctl\n"),
    ("cal.txt", "", text("cal.txt").replace("_\b", "")),
    ("model-nul.txt", "", "Raspberry Pi 3 Model B\n"),
    ("df.txt", "--wrap none",
     "".join(f"{line[:30].rstrip()}\n" for line in text("df.txt").splitlines())),
], ids=lambda value: value if value.endswith(".txt") else "")
def test_what_programs_write(lcd, name, options, lines):
    lcd.pi.run(f"t6963ctl print {options}", stdin=(TEXTS / name).read_bytes())
    assert_shows(lcd, lines)


@pytest.mark.parametrize("width", [6, 8])
def test_readings_a_line_at_a_time(lcd, width):
    lines = text("degree.txt") + "-5°C\nTemp -5\nПривет, Ωμέγα, señor\n"
    lcd["font"] = f"{width}x8"
    for row, line in enumerate(lines.splitlines()):
        words = line if "-" in line else shlex.quote(line)
        lcd.pi.run(f"t6963ctl print --at 0,{row} {words}")
    assert_shows(lcd, lines, width)


def test_a_field_leaves_nothing_of_the_last_reading(lcd):
    lcd.pi.run("t6963ctl print 'Load 100% up' && t6963ctl print --width 9 'Load 9%'")
    assert_shows(lcd, "Load 9%   up")

    lcd.pi.run("t6963ctl clear && t6963ctl print -g -s 8 'Load 100% up' && "
               "t6963ctl print -g -s 8 --width 54 'Load 9%'")
    assert_shows(lcd, "Load 9%   up", 6)


def test_a_font_and_a_size_are_obeyed_or_refused(lcd):
    lcd.pi.run("t6963ctl print --font /tmp/5x8.pcf.gz --size 8 'Hi 5°'")
    assert_same(lcd.glass.dots(), drawn("Hi 5°", left=0))

    result = lcd.pi.run("t6963ctl print --font /tmp/5x8.pcf.gz --size 20 x", check=False)
    assert result.status == 4 and "bitmap font of size 8, not 20" in result.stderr

    lcd.pi.run("t6963ctl print --clear --size 32 42")
    cells = lcd.glass.dots()
    lcd.pi.run("t6963ctl clear && t6963ctl print --graphics --size 32 42")
    assert cells.getbbox()[3] == 28
    assert_same(cells, lcd.glass.dots())


def test_clear(lcd):
    def fill():
        lcd.draw(noise(1))
        assert "hides the picture" in lcd.pi.run("t6963ctl print --reverse ALARM").stderr

    fill()
    assert "reveals the picture" in lcd.pi.run("t6963ctl clear --text").stderr
    assert_same(lcd.glass.dots(), noise(1))

    lcd.pi.run("t6963ctl print Stays && t6963ctl clear --graphics")
    assert_shows(lcd, "Stays")

    fill()
    result = lcd.pi.run("t6963ctl clear && cat", stdin="unread")
    assert (result.stdout, result.stderr) == ("unread", "")
    assert_same(lcd.glass.dots(), Image.new("1", SIZE))
    assert "[xor]" in lcd["text_mode"] and not any(lcd.read("text_attributes"))

    lcd.pi.run(f"echo First >> {lcd.sysfs}/text")
    assert lcd["text"] == "First"


def wait_for(lcd, lines):
    for _ in range(100):
        if lcd.glass.dots().tobytes() == drawn(lines).tobytes():
            return
        lcd.pi.sleep(0.1)
    assert_shows(lcd, lines)


def test_follow_scrolls_below_a_title_and_outlasts_a_rebind(lcd):
    pi = lcd.pi
    pi.run("mkfifo /tmp/log; sleep 9999 >/tmp/log 2>&- <&- & echo $! >/tmp/writer; "
           "(t6963ctl print --follow --at 0,1 </tmp/log; echo $? >/tmp/status) >/tmp/said 2>&1 &")
    pi.run("t6963ctl print Title; echo 'one, a long line' >/tmp/log")
    wait_for(lcd, "Title\none, a long line")

    pi.run(r"{ seq 20000; printf '\033[1m5°\033[m \377\n'; } >/tmp/log")
    tail = "".join(f"{number}\n" for number in range(19987, 20001)) + "5° ?\n"
    wait_for(lcd, f"Title\n{tail}")

    lcd.unbind()
    pi.sleep(3.5)
    lcd.bind()
    wait_for(lcd, f"\n{tail}")

    pi.run("printf end >/tmp/log; kill $(cat /tmp/writer); "
           "until [ -s /tmp/status ]; do sleep 0.1; done")
    assert_shows(lcd, "\n" + tail.partition("\n")[2] + "end")
    assert pi.get("/tmp/status") == b"0\n" and pi.get("/tmp/said").count(b"\n") == 1


def test_follow_lets_old_lines_go_when_the_glyphs_run_out(lcd):
    lines = [HANZI[start:][:15] for start in range(0, 120, 15)]
    lcd.pi.run("t6963ctl print --follow", stdin="\n".join(lines))
    followed = lcd.glass.dots()
    lcd.pi.run("t6963ctl clear && t6963ctl print --graphics", stdin="\n".join(lines[-2:]))
    assert_same(followed, lcd.glass.dots())
