# SPDX-License-Identifier: GPL-2.0-only
"""The installed udev rule, under Debian's udev."""

import pytest

from rig import host, udev
from rig.board import MEMORY_MAPPED, Setup
from rig.machine import Machine

DEVICE = "/sys/bus/platform/devices/front"
CORE_FILES = {"driver_override", "modalias", "uevent"}


@pytest.fixture(scope="module")
def pi(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    host.run("make", "install-driver-files", f"DESTDIR={stage}", f"BUILD={stage}/build",
             cwd=host.TOP)
    with Machine(Setup(parameters="id=front,contrast=12"), MEMORY_MAPPED,
                 packages=udev.PACKAGES, files=udev.installed_files(stage)) as machine:
        # The driver is bound before udev starts, as when an initramfs has loaded it.
        udev.start(machine)
        machine.run("echo user:x:1000:44::/tmp:/bin/sh >>/etc/passwd")
        yield machine


def assert_granted(pi):
    for panel, path in enumerate(pi.nodes):
        name = path.rpartition("/")[2].partition("@")[0]
        assert pi.run(f"readlink /dev/fb-{name}").stdout.strip() == pi.framebuffer(panel)

    listing = pi.run(f"cd {DEVICE} && find . -maxdepth 1 -type f | xargs stat -c '%n %G %A'").stdout
    files = {name[2:]: (group, mode) for name, group, mode in map(str.split, listing.splitlines())}
    assert {"text", "contrast", "driver_override"} <= set(files)
    for name, (group, mode) in files.items():
        if name in CORE_FILES:
            assert group == "root", name
        else:
            assert mode[4:7] == mode[1:4] and (group == "video" or mode == "-r--r--r--"), name

    for command in ("head -c 960 /dev/zero >/dev/fb-front", f"echo Hello >{DEVICE}/text",
                    f"grep Hello {DEVICE}/text",
                    f"echo 0 >/sys/class/graphics/{pi.framebuffer()}/blank"):
        pi.run(f"su user -c '{command}'")
        assert "Permission denied" in pi.run(f"su nobody -c '{command}'", check=False).stderr


def test_panels_found_at_boot(pi):
    assert_granted(pi)


def test_names_follow_the_panels_through_a_rebind(pi):
    before = pi.framebuffer()
    driver = "/sys/bus/platform/drivers/t6963c"
    devices = pi.run("for fb in /sys/class/graphics/fb[0-9]; do "
                     "basename $(readlink $fb/device); done").stdout.split()
    for device in devices:
        pi.put(f"{driver}/unbind", device)
    assert pi.run("udevadm settle; find /dev -name 'fb-*'").stdout == ""
    for device in reversed(devices):
        pi.put(f"{driver}/bind", device)
    pi.run("udevadm settle")
    assert pi.framebuffer() != before
    assert_granted(pi)
