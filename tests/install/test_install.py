# SPDX-License-Identifier: GPL-2.0-only
"""Both ways of installing, from the last commit, each in clean roots of Debian 12 and 13.

Each root has its own kernel, MODULES=dep and a Pi's boot partition. The packages must be clean
under lintian --pedantic. With them, and with `make install`, the tests:

1. install twice, and find an old copy gone from the initramfs;
2. boot the result, let udev load the driver, draw, and compare the glass;
3. install a newer kernel, and boot and draw again;
4. remove the driver, and find no trace of it.

The packages also meet a read-only boot partition, a RAM overlay, and folders like Ubuntu's.
tests/host/packaging/test_dkms.py tries both versions of DKMS with a Pi's several kernels.
"""

import os
import random
import re
import shutil

import pytest
from PIL import Image

from rig import debian, host
from rig.hardware import devicetree
from rig.hardware.board import Setup
from rig.kernels import clean_root
from rig.machine import Machine
from rig.pictures import assert_same
from rig.software import udev

CLONE = "git clone -q file:///srv/t6963c.git; cd t6963c"
KEEP_CONSOLE_OFF = "mkdir /etc/t6963c; echo off >/etc/t6963c/console"
OVERLAY = "boot/firmware/overlays/t6963c.dtbo"
CONFIG = "boot/firmware/config.txt"
# No standards version suits both, and only Debian 12 asks for an init script beside a unit.
OVERLOOKED = {"bookworm": "package-supports-alternative-init-but-no-init.d-script",
              "trixie": "out-of-date-standards-version"}


def publish(root):
    host.run("git", "clone", "--quiet", "--bare", "--no-local", host.TOP,
             root.path / "srv/t6963c.git")


@pytest.fixture(scope="module", params=debian.SUITES)
def suite(request):
    return request.param


@pytest.fixture(scope="module")
def built(suite, tmp_path_factory):
    """What `make deb` builds where it must install all its tools, and what lintian says of it."""
    with clean_root.fresh(suite) as root:
        publish(root)
        root.run(f"{CLONE}; make deb")
        assert root.run("git -C t6963c status --porcelain") == ""
        root.install("lintian")
        return (shutil.copytree(root.path / "root/t6963c/build/deb",
                                tmp_path_factory.mktemp("packages") / "deb"),
                root.run("lintian --allow-root --display-info --pedantic "
                         f"--suppress-tags {OVERLOOKED[suite]} "
                         "t6963c/build/deb/*.changes || echo failed"))


@pytest.fixture
def root(suite, built):
    """A clean root, with the packages at hand."""
    with clean_root.fresh(suite) as root:
        shutil.copytree(built[0], root.path / "srv/deb")
        yield root


def assert_guides_the_user(root, said):
    assert "\n    dtoverlay=t6963c\n" in said.replace("\r", "")
    assert "Params:" in root.run("cat " + re.search(r"are listed in (\S+)\.", said)[1])
    assert "\n    dtoverlay=t6963c,rd=16\n" in said.replace("\r", "")
    for source in host.TOP.glob("dts/*-overlay.dts"):
        assert (root.path / OVERLAY).with_stem(source.stem.removesuffix("-overlay")).exists()
    # The example needs its icons, and the fonts that came as dependencies.
    assert root.run("export T6963CTL_DEVICE=/tmp/screen.png; t6963ctl clear --size 240x128; "
                    "$(find /usr/share/doc /usr/local -path '*/t6963ctl/examples/weather') 2>&1; "
                    "rm /tmp/screen.png", proc="/proc") == ""


def assert_panel_works(root, release):
    """Boot the root's kernel and overlay, let udev load DKMS's module, and draw."""
    for module in "t6963c", "t6963c-drm":
        assert "/updates/dkms/" in root.run(f"modinfo -k {release} -n {module}")
    overlay = host.run("dtc", "-q", "-I", "dtb", "-O", "dts", root.path / OVERLAY)
    assert devicetree.from_source(overlay) == devicetree.parse((root.path / OVERLAY).read_bytes())
    picture = Image.frombytes("1", (240, 128), random.Random(release).randbytes(30 * 128))
    with Machine(Setup(overlay=overlay), kernel=root.kernel(release), driver=False, load=False,
                 modules=["t6963c"], packages=udev.PACKAGES,
                 files=udev.installed_files(root.path)) as pi:
        udev.start(pi)
        assert pi.run("test -c /dev/fb-t6963c && uname -r").stdout.strip() == release
        assert pi.get(f"/{clean_root.PANEL}/modalias").decode().strip() == clean_root.MODALIAS
        pi.put("/dev/fb-t6963c", picture.convert("RGBA").tobytes())
        pi.sleep(1)
        assert_same(pi.glass.dots(), picture)


def assert_survives_upgrade(root):
    first, = root.releases()
    assert_panel_works(root, first)
    # As if the new kernel's overlays had replaced the old ones
    shutil.rmtree((root.path / OVERLAY).parent)
    root.install_kernel(clean_root.KERNELS[root.suite][1])
    _, second = root.releases()
    assert root.copies_in_initramfs() == []
    assert_panel_works(root, second)


def leave_copy_in_initramfs(root):
    """As release 1.0.0 did, which had no hook."""
    root.run("rm /usr/share/initramfs-tools/hooks/t6963c; update-initramfs -u")
    assert root.copies_in_initramfs()


def ask_for_copy_in_initramfs(root):
    root.run("echo t6963c >>/etc/initramfs-tools/modules; update-initramfs -u")
    assert root.copies_in_initramfs()


def traces(root):
    """The files named after us, and the kernel's indexes that still list us."""
    skipped = {root.path / "root/t6963c", root.path / "srv", root.path / "sys"}
    found = []
    for folder, folders, files in os.walk(root.path):
        folders[:] = [name for name in folders if root.path / folder / name not in skipped]
        found += [f"{folder}/{name}" for name in folders + files if "t6963c" in name]
    return found + [str(index) for index in root.path.glob("lib/modules/*/modules.*")
                    if b"t6963c" in index.read_bytes()]


def assert_removed(root):
    assert traces(root) + root.copies_in_initramfs() == []
    assert not (root.path / OVERLAY).parent.exists()
    assert (root.path / CONFIG).read_text() == "arm_64bit=1\n"


def test_packages_are_clean_under_lintian(built):
    assert built[1] == ""


def test_packages(root):
    assert_guides_the_user(root, root.install("/srv/deb/*.deb"))
    assert not list(root.path.glob("etc/systemd/system/*.wants/t6963c*"))
    leave_copy_in_initramfs(root)
    root.install("/srv/deb/*.deb", options="--reinstall")
    assert root.copies_in_initramfs() == []
    assert_survives_upgrade(root)
    # Left to itself, Debian 12's DKMS would now build for the newer kernel alone.
    root.install("/srv/deb/*.deb", options="--reinstall")
    for release in root.releases():
        assert "/updates/dkms/" in root.run(f"modinfo -k {release} -n t6963c")

    publish(root)
    with pytest.raises(host.RigError, match="apt purge t6963c-dkms"):
        root.run(f"{CLONE}; make uninstall")

    ask_for_copy_in_initramfs(root)
    root.run(KEEP_CONSOLE_OFF)
    root.run("apt-get purge -qy t6963c-dkms t6963ctl")
    assert_removed(root)


def follow(root, said):
    """Run the commands that a message gives for a read-only partition. Returns what they say."""
    commands = re.search(r"To finish, run:\s+((?:sudo .*\s+)+)", said)[1]
    return root.run(commands.replace("sudo ", "").replace("\r", ""))


def test_a_read_only_boot_partition(root):
    with root.read_only_boot():
        said = root.install("/srv/deb/t6963c-dkms*.deb", "mount")
        root.install_kernel(clean_root.KERNELS[root.suite][1])
        assert root.run("dpkg --audit") == "" and not (root.path / OVERLAY).exists()

        assert "dtoverlay=t6963c" in follow(root, said)
        assert (root.path / OVERLAY).exists()
        follow(root, root.run("apt-get purge -qy t6963c-dkms"))
        assert traces(root) == []


def test_a_root_under_the_ram_overlay(root):
    commands = ["apt-get install -qy --no-install-recommends /srv/deb/*.deb",
                "t6963ctl console off --permanent", "apt-get purge -qy t6963c-dkms"]
    with root.under_ram_overlay() as overlaid:
        for command in commands:
            said = overlaid.run(command)
            assert "a reboot undoes" in said and "raspi-config nonint disable_overlayfs" in said
        assert overlaid.run("cat /etc/t6963c/console") == "off\n"
        # An overlay that is not raspi-config's, as in a container
        assert overlaid.run(f"echo rootwait >/proc/cmdline; {commands[1]}") == ""
    assert traces(root) == []


def test_ubuntus_sets_of_boot_files(root):
    root.run("cd /boot/firmware; mkdir -p current/overlays /etc/flash-kernel/dtbs;"
             "mv *.dtb current; touch current/overlays/README; cp -r current old;"
             "printf '[all]\\nos_prefix=current/\\n[tryboot]\\nos_prefix=new/\\n' >config.txt")
    said = root.install("/srv/deb/t6963c-dkms*.deb")
    assert "to /boot/firmware/config.txt" in said and "reboot undoes" not in said
    # A new kernel's set
    root.run("cd /boot/firmware; cp -r current new; rm new/overlays/*.dtbo;"
             "/etc/kernel/postinst.d/zz-t6963c")
    assert root.run("find /boot /etc -name t6963c.dtbo -printf '%h\\n' | sort").split() == [
        *(f"/boot/firmware/{name}/overlays" for name in ("current", "new", "old")),
        "/etc/flash-kernel/dtbs/overlays"]
    root.run("apt-get purge -qy t6963c-dkms")
    assert traces(root) == []


def test_make_install(suite):
    with clean_root.fresh(suite) as root:
        publish(root)
        # The root's kernel is not the running one, whose headers are missing there.
        with pytest.raises(host.RigError, match=f"apt install linux-headers-{os.uname().release}"):
            root.run(f"{CLONE}; make install")
        assert traces(root) == []

        install = f"make -C t6963c install KDIR=/lib/modules/{root.releases()[0]}/build"
        root.run(install)
        leave_copy_in_initramfs(root)
        # Again, as after `git pull`
        assert_guides_the_user(root, root.run(install))
        assert root.copies_in_initramfs() == []
        assert root.run("git -C t6963c status --porcelain --ignored") == ""
        assert_survives_upgrade(root)

        ask_for_copy_in_initramfs(root)
        root.run(KEEP_CONSOLE_OFF)
        root.run("make -C t6963c uninstall")
        assert_removed(root)
