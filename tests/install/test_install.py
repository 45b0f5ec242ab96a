# SPDX-License-Identifier: GPL-2.0-only
"""Both ways of installing, from the last commit, each in a clean Debian 12 root."""

import os
import random
import re
import shutil

import pytest
from PIL import Image

from rig import clean_root, devicetree, host, udev
from rig.board import Setup
from rig.machine import Machine
from rig.pictures import assert_same

CLONE = "git clone -q file:///srv/t6963c.git; cd t6963c"
OVERLAY = "boot/firmware/overlays/t6963c.dtbo"
CONFIG = "boot/firmware/config.txt"


def publish(root):
    host.run("git", "clone", "--quiet", "--bare", "--no-local", host.TOP,
             root.path / "srv/t6963c.git")


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    """What `make deb` builds where nothing but git and make was installed."""
    with clean_root.fresh() as root:
        publish(root)
        root.run(f"{CLONE}; make deb")
        assert root.run("git -C t6963c status --porcelain") == ""
        return shutil.copytree(root.path / "root/t6963c/build/deb",
                               tmp_path_factory.mktemp("packages") / "deb")


def assert_guides_the_user(root, said):
    assert "\n    dtoverlay=t6963c\n" in said.replace("\r", "")
    assert "Params:" in root.run("cat " + re.search(r"are listed in (\S+)\.", said)[1])
    assert "t6963ctl" in root.run("t6963ctl --help")


def assert_panel_works(root, release):
    """Boot the root's kernel and overlay, let udev load DKMS's module, and draw."""
    assert "/updates/dkms/" in root.run(f"modinfo -k {release} -n t6963c")
    overlay = host.run("dtc", "-q", "-I", "dtb", "-O", "dts", root.path / OVERLAY)
    assert devicetree.from_source(overlay) == devicetree.parse((root.path / OVERLAY).read_bytes())
    picture = Image.frombytes("1", (240, 128), random.Random(release).randbytes(30 * 128))
    with Machine(Setup(overlay=overlay), kernel=root.kernel(release), driver=False, load=False,
                 modules=["t6963c"], packages=udev.PACKAGES,
                 files=udev.installed_files(root.path)) as pi:
        udev.start(pi)
        assert pi.run("test -c /dev/fb-t6963c && uname -r").stdout.strip() == release
        pi.put("/dev/fb-t6963c", picture.convert("RGBA").tobytes())
        pi.sleep(1)
        assert_same(pi.glass.dots(), picture)


def assert_survives_upgrade(root):
    first, = root.releases()
    assert_panel_works(root, first)
    # As if the new kernel's overlays had replaced the old ones
    shutil.rmtree((root.path / OVERLAY).parent)
    root.install(*clean_root.NEXT_KERNEL)
    _, second = root.releases()
    assert_panel_works(root, second)


def traces(root):
    """The files named after us, and the kernel's indexes that still list us."""
    skipped = {root.path / "root/t6963c", root.path / "srv"}
    found = []
    for folder, folders, files in os.walk(root.path):
        folders[:] = [name for name in folders if root.path / folder / name not in skipped]
        found += [f"{folder}/{name}" for name in folders + files if "t6963c" in name]
    return found + [str(index) for index in root.path.glob("lib/modules/*/modules.*")
                    if b"t6963c" in index.read_bytes()]


def assert_removed(root):
    assert traces(root) == []
    assert not (root.path / OVERLAY).parent.exists()
    assert (root.path / CONFIG).read_text() == "arm_64bit=1\n"


def test_packages_are_clean_under_lintian(packages):
    assert host.run("lintian", "--allow-root", "--fail-on=error,warning,info,pedantic",
                    "--display-info", "--pedantic", *packages.glob("*.changes")) == ""


def test_packages(packages):
    with clean_root.fresh() as root:
        shutil.copytree(packages, root.path / "srv/deb")
        assert_guides_the_user(root, root.install("/srv/deb/*.deb"))
        assert_survives_upgrade(root)

        publish(root)
        with pytest.raises(host.RigError, match="apt purge t6963c-dkms"):
            root.run(f"{CLONE}; make uninstall")

        root.run("apt-get purge -qy t6963c-dkms t6963ctl")
        assert_removed(root)


def test_make_install():
    with clean_root.fresh() as root:
        publish(root)
        # The root's kernel is not the running one, whose headers are missing there.
        with pytest.raises(host.RigError, match=f"apt install linux-headers-{os.uname().release}"):
            root.run(f"{CLONE}; make install")
        assert traces(root) == []

        install = f"make -C t6963c install KDIR=/lib/modules/{root.releases()[0]}/build"
        root.run(install)
        # Again, as after `git pull`
        assert_guides_the_user(root, root.run(install))
        assert root.run("git -C t6963c status --porcelain --ignored") == ""
        assert_survives_upgrade(root)

        root.run("make -C t6963c uninstall")
        assert_removed(root)
