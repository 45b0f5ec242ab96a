# SPDX-License-Identifier: GPL-2.0-only
"""Races, hostile input and every way of coming and going; on the debug kernel unless told another.

`make test-debug` has a short form of each, and `make test-full` the long one. In the stress, seeded
processes write, map, change the depth and palette, pan, blank, print on the console, use every
sysfs file and rebind, among faults. Afterwards the glass must equal the last thing drawn. Suspend
goes as far as the devices, by pm_test; the emulated board does not sleep.

With `make test-full PYTEST_ARGS='-n0 -s -k lifetime'` they print how much they did.
"""

import collections
import errno
import itertools
import os
import random

import pytest

from reference import noise
from rig.display import DRIVER, Display, pack
from rig.kernels import kernel
from rig.machine import Machine
from rig.pictures import assert_same
from screen import Screen
from setups import SUSPEND, on_pins, on_ports

KERNEL = os.environ.get("T6963C_KERNEL") or "debug"
needs_debug = pytest.mark.skipif(KERNEL != "debug", reason="needs the debug kernel")
full = pytest.mark.full

# Small and quick, for more operations in the time
SMALL = dict(width=96, height=48, ram=8192, clock=5_000_000)
FAULTS = ["brown-out", "corrupt 0 8192", "lose 9", "auto write", "auto read", "busy on",
          "unplug noise", "unplug-bus high"]
UNBIND_CONSOLE = "echo 0 > $(dirname $(grep -l frame /sys/class/vtconsole/*/name))/bind"


def boot(**options):
    """The first panel has every optional part that the kernel can drive."""
    linux = kernel.get(KERNEL)
    parts = dict(fs=19, contrast=12)
    if linux.has("BACKLIGHT_GPIO"):
        parts.update(backlight=13)
    if linux.has("REGULATOR"):
        parts.update(halt=0, vee=30, power=31)
    return Machine(on_pins(0, "clock=5000000,contrast=12", **parts, **SMALL), on_ports(0, **SMALL),
                   kernel=linux, cmdline="fw_devlink=off", **options)


def panels(pi):
    return [Display(pi, number) for number in range(len(pi.setups))]


def assert_all_draw(pi):
    for number, lcd in enumerate(panels(pi)):
        lcd.draw(noise(number, lcd.size))
        assert_same(lcd.glass.dots(), noise(number, lcd.size))


def assert_no_leak(pi):
    """kmemleak reports what has been unreachable and unchanged for two scans and five seconds."""
    pi.sleep(5)
    assert pi.run("cd /sys/kernel/debug; echo scan > kmemleak; echo scan > kmemleak;"
                  "cat kmemleak", timeout=300).stdout == ""


def filter_faults(pi, how, function):
    """Have fault injection `require` or `reject` calls that come through a function."""
    symbols = sorted(line.split()[:3] for line in pi.get("/proc/kallsyms").decode().splitlines())
    start = next(address for address, _, name in symbols if name == function)
    end = next(address for address, _, _ in symbols if address > start)
    pi.run(f"cd /sys/kernel/debug; echo 0x{start} | tee fail*/{how}-start; "
           f"echo 0x{end} | tee fail*/{how}-end")


@pytest.fixture(scope="module")
def pi():
    with boot() as pi:
        yield pi


@pytest.mark.parametrize("program, count, top", [
    ("hostile", 1000, 20), ("hostile32", 1000, 0),
    *(pytest.param(program, 10000, top, marks=full)
      for program in ("hostile", "hostile32") for top in (0, 20))])
def test_hostile_requests_change_nothing(pi, program, count, top):
    lcd = Display(pi, 1)
    lcd.tool(f"depth=8 rows={lcd.size[1] + 2 * top} pan={top}")
    pi.put(lcd.device, bytes(top * lcd.size[0]) + pack(noise(1, lcd.size), 8))
    before = lcd.tool("get-var get-fix map dump").data
    pi.run(f"{program} {lcd.device} {count} {count}")
    assert lcd.tool("get-var get-fix map dump").data == before
    assert_same(lcd.dots(), noise(1, lcd.size))
    lcd.tool("rows=0 depth=32")


def assert_both_answers(output, *requests):
    """Each of these varied requests was both taken and refused, so the variations reached far."""
    answers = {name: (int(taken), int(refused)) for name, taken, refused in
               (line.rsplit(maxsplit=2) for line in output.splitlines())}
    print(f"\n{sum(map(sum, answers.values()))} varied requests: {answers}")
    assert [name for name in requests if not all(answers[name])] == []


@pytest.mark.parametrize("program, stride", [
    ("fbtool", 7), pytest.param("fbtool", 1, marks=full), pytest.param("fbtool32", 1, marks=full)])
def test_every_field_of_every_request_is_varied(pi, program, stride):
    lcd = Display(pi, 1)
    said = pi.run(f"{program} {lcd.device} rows=96 vary={stride}", timeout=300).stdout
    assert_both_answers(said, "put_and_draw", "pan_display", "put_and_get_cmap", "map_and_store")
    lcd.rebind()
    assert_all_draw(pi)


@pytest.mark.parametrize("steps", [
    "map fill=255 {} fill=1", "map fill=255 close {} fill=1", "map fill=255 close",
    "rows=96 map=ro rows=0 close {} dump",
    *(pytest.param(steps, marks=full) for steps in ("map=ro {} dump", "map=ro close {} dump",
                                                    "{} close", "map=ro close"))])
def test_mappings_outlive_the_file_and_the_device(pi, steps):
    lcd = Display(pi)
    lcd.tool(steps.format(f"'sh=echo {lcd.name} > {DRIVER}/unbind'"))
    if "{}" not in steps:
        lcd.unbind()
    lcd.bind()
    assert_all_draw(pi)


def test_the_node_of_an_earlier_binding_cannot_be_mapped(pi):
    """As when open() finds the node just before an unbind, and the device just after a bind."""
    lcd = Display(pi)
    late = pi.run(f"exec 9< {lcd.device}; echo {lcd.name} > {DRIVER}/unbind;"
                  f"echo {lcd.name} > {DRIVER}/bind; fbtool /proc/self/fd/9 map", check=False)
    assert (late.status, late.stderr) == (errno.ENODEV, "fbtool: mmap: No such device\n")
    assert_all_draw(pi)


def test_probe_waits_for_the_backlight(pi):
    if not pi.kernel.has("BACKLIGHT_GPIO"):
        pytest.skip("the kernel has no gpio-backlight")
    lcd = Display(pi)
    lcd.unbind()
    supplier = "/sys/bus/platform/drivers/gpio-backlight"
    name = pi.run("ls /sys/class/backlight").stdout.strip()
    pi.put(f"{supplier}/unbind", name)
    lcd.glass.reset_counters()
    pi.run(f"echo {lcd.name} > /sys/bus/platform/drivers_probe")
    assert b"backlight must give" in pi.get("/sys/kernel/debug/devices_deferred")
    assert lcd.glass.counters().power_ups == 0
    pi.put(f"{supplier}/bind", name)
    pi.sleep(0.3)
    assert_all_draw(pi)


@needs_debug
def test_a_flush_allocates_nothing(pi):
    for lcd in panels(pi):
        countdown = f"{lcd.worker()}/fail-nth"
        pi.put(countdown, "1000")
        for seed in range(3):
            Screen.random(seed, lcd.size).show(lcd)
        pi.sleep(1)
        assert pi.get(countdown) == b"1000\n"
        lcd.rebind()


@needs_debug
@pytest.mark.parametrize("panel, stride", [(1, 13), pytest.param(0, 1, marks=full),
                                           pytest.param(1, 1, marks=full)])
def test_each_allocation_in_probe_fails(pi, panel, stride):
    pi.run("cd /sys/kernel/debug; echo 0 | tee fail*/verbose fail*/ignore-gfp-*"
           " fail_page_alloc/min-order")
    lcd, errors = Display(pi, panel), collections.Counter()
    lcd.unbind()
    # A flush allocates nothing, and takes this kernel long.
    lcd.glass.faults.stick_busy("on")
    for nth in itertools.count(1, stride):
        injected, error = map(int, pi.run(f"failnth {nth} {DRIVER}/bind {lcd.name}").stdout.split())
        if not injected:
            break
        errors[errno.errorcode.get(error, "survived")] += 1
        if not error:
            lcd.unbind()
        assert not lcd.glass.state().halted
        # The kernel may say that it is short of memory, and vmalloc() adds a trace.
        if pi.take_warnings("vmalloc error"):
            assert len(pi.take_warnings("Call trace")) == 1
        pi.take_warnings("^(?!.*(WARNING|BUG|UBSAN|Call trace))")
        pi.check()
    print(f"\nallocations failed in probe: {dict(errors)}")
    assert errors["ENOMEM"] >= 50 // stride
    lcd.glass.faults.stick_busy("off")
    pi.sleep(3)
    pi.take_warnings("no answer from the panel")
    assert_all_draw(pi)


@needs_debug
def test_no_framebuffer_is_published_without_a_worker(pi):
    """A program that waited on one would wait for ever. Each device that comes sends an event."""
    lcd = Display(pi, 1)
    lcd.unbind()
    pi.run("cd /sys/kernel/debug; echo 0 | tee fail*/verbose fail*/ignore-gfp-*")
    filter_faults(pi, "require", "__kthread_create_on_node")
    events = pi.get("/sys/kernel/uevent_seqnum")
    assert pi.run(f"failnth 1 {DRIVER}/bind {lcd.name}").stdout == f"1 {errno.ENOMEM}\n"
    assert pi.get("/sys/kernel/uevent_seqnum") == events
    pi.run("cd /sys/kernel/debug; echo 0 | tee fail*/require-start;"
           "echo 0xffffffffffffffff | tee fail*/require-end")
    pi.take_warnings("probe .*failed")
    lcd.bind()


@pytest.mark.parametrize("cycles", [3, pytest.param(200, marks=full)])
def test_load_and_unload(pi, cycles):
    def vmalloc_areas():
        return pi.get("/proc/vmallocinfo").count(b"[t6963c]")

    before = vmalloc_areas()
    for _ in range(cycles):
        pi.run("rmmod t6963c; modprobe t6963c; fbtool /dev/fb0 map fill=255 vsync")
    assert vmalloc_areas() == before > 0
    assert_all_draw(pi)


@needs_debug
def test_nothing_above_has_leaked(pi):
    pi.run("rmmod t6963c")
    assert_no_leak(pi)
    pi.run("modprobe t6963c")


def stress(pi, seed, seconds):
    """Return the operations that succeeded, by kind."""
    rng, done = random.Random(seed), collections.Counter()
    jobs = "".join(f"stress {lcd.name} {2 * seed + number} >> /tmp/acts & "
                   for number, lcd in enumerate(panels(pi)))
    pi.run(f"rm -f /tmp/stop /tmp/acts; mkfifo /tmp/{seed}; ({jobs} wait; echo > /tmp/{seed}) &")
    end = pi.time + seconds
    while pi.time < end:
        pi.sleep(rng.uniform(0.2, 0.6))
        faults = rng.choice(pi.glasses).faults
        faults.inject(rng.choice(FAULTS))
        pi.sleep(rng.uniform(0, 0.1))
        faults.inject("busy off", "plug")
        done["faults"] += 1
    pi.run(f"touch /tmp/stop; read line < /tmp/{seed}")
    for role, _, good in map(str.split, pi.get("/tmp/acts").decode().splitlines()):
        done[role] += int(good)
    return done


@pytest.mark.parametrize("seed, seconds", [(0, 3), *(pytest.param(seed, 20, marks=full)
                                                     for seed in (1, 2, 3))])
def test_everything_at_once(seed, seconds):
    with boot(console=True) as pi:
        assert pi.run("nproc").stdout == ("4\n" if pi.kernel.has("SMP") else "1\n")
        done = stress(pi, seed, seconds)
        print(f"\n{done.total()} operations: {dict(done)}")
        assert set(+done) == {"mmap", "write", "mode", "blank", "vsync", "console", "sysfs",
                              "rebind", "pan", "faults"}

        # The settings and the text stay as the stress left them.
        pi.run(UNBIND_CONSOLE)
        for lcd in panels(pi):
            lcd.tool("rows=0 depth=32 blank=0")
            lcd["check_interval_ms"] = 250
            pi.put(lcd.device, pack(noise(seed, lcd.size)))
        pi.sleep(5)
        for lcd in panels(pi):
            screen = Screen.read(lcd)
            assert_same(screen.picture, noise(seed, lcd.size))
            screen.check(lcd.glass)
        pi.take_warnings("no answer from the panel")
        if seed and KERNEL == "debug":
            pi.run("rmmod t6963c")
            assert_no_leak(pi)


def test_suspend_and_power_off_with_the_console_on_the_panel():
    with boot(console=True) as pi:
        pi.put("/dev/tty1", "\033[?25lGood night")
        for lcd in panels(pi):
            lcd["text"], lcd["text_mode"] = "\n\nAsleep", "or"
        shown = [lcd.dots() for lcd in panels(pi)]
        pi.glass.reset_counters()
        if pi.kernel.has("SUSPEND"):
            pi.run(SUSPEND)
            assert pi.glass.counters().halts and pi.glass.counters().power_ups == 1
        for lcd, dots in zip(panels(pi), shown):
            assert_same(lcd.dots(), dots)

        pi.run("while echo more; do usleep 10000; done > /dev/tty1 &")
        pi.sleep(0.1)
        pi.power_off()
        assert not any(glass.dots().getbbox() for glass in pi.glasses)
        assert not (pi.kernel.has("REGULATOR") and pi.glass.state().vee)
