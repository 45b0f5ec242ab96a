# SPDX-License-Identifier: GPL-2.0-only
"""scripts/add-to-kernel, on a copy of the debug kernel's tree, whose objects save a full build."""

import dataclasses
import re
import sys
import tempfile
from pathlib import Path

import pytest
from PIL import Image

from rig import cache, host
from rig.kernels import debug_kernel, kernel
from rig.machine import Machine
from rig.pictures import assert_same

FOLDER = "drivers/video/fbdev/t6963c"


@pytest.fixture(scope="module")
def tree():
    with tempfile.TemporaryDirectory(prefix="tree-", dir=cache.root()) as folder:
        with debug_kernel.built_tree() as built:
            host.run("cp", "--archive", "--reflink=auto", built, folder)
        copy = Path(folder) / built.name
        host.run(host.TOP / "scripts/add-to-kernel", copy)
        yield copy


def build(tree, choice, target, *buses):
    """Build with the driver as the only thing that selects the framebuffer's helpers.

    The kernel has neither SPI nor I2C, unless `buses` brings them back.
    """
    unwanted = "CONFIG_(FB_(SSD1307|SYS|VIRTUAL|DEFERRED|BACKLIGHT)|SPI|I2C|DRM|GPIO_(PC|74X))"
    others = [line for line in debug_kernel.options() if not re.match(unwanted, line)]
    debug_kernel.configure(tree, others)
    assert not re.search(f"^{unwanted}", (tree / ".config").read_text(), re.MULTILINE)
    debug_kernel.configure(tree, [*others, *buses, f"CONFIG_FB_T6963C={choice}"])
    host.run(*debug_kernel.MAKE, "Image", target, cwd=tree)
    return dataclasses.replace(kernel.get("debug"), image=tree / debug_kernel.IMAGE)


def assert_draws(pi):
    pi.put("/dev/fb0", b"\xff" * 4 * 240 * 64)
    pi.sleep(2)
    expected = Image.new("1", (240, 128))
    expected.paste(1, (0, 0, 240, 64))
    assert_same(pi.glass.dots(), expected)


def test_folder_drops_in_unchanged(tree):
    for file in filter(Path.is_file, (host.TOP / FOLDER).rglob("*")):
        assert (tree / file.relative_to(host.TOP)).read_bytes() == file.read_bytes()
    assert list(tree.glob("Documentation/devicetree/bindings/**/toshiba,t6963c.yaml"))
    assert list(tree.glob("Documentation/ABI/*/*t6963c*"))
    assert (tree / "Documentation/fb/t6963c/index.rst").exists()
    assert re.search(r"^( +)sstfb\n\1t6963c/index$",
                     (tree / "Documentation/fb/index.rst").read_text(), re.MULTILINE)


def test_manual_builds_in_its_new_place(tree, tmp_path):
    host.run(sys.executable, "-m", "sphinx", "-q", "-W", "--keep-going", "-C",
             "-Dinclude_patterns=fb/t6963c/*", "-Droot_doc=fb/t6963c/index",
             "-Dhighlight_language=none", tree / "Documentation", tmp_path)
    assert "dtoverlay=t6963c" in (tmp_path / "fb/t6963c/devicetree.html").read_text()


def test_second_run_adds_no_line(tree):
    host.run(host.TOP / "scripts/add-to-kernel", tree)
    for file in "drivers/video/fbdev/Kconfig", "drivers/video/fbdev/Makefile", \
            "Documentation/fb/index.rst":
        assert (tree / file).read_text().count("t6963c/") == 1


@pytest.mark.parametrize("buses", [["CONFIG_I2C=m"], ["CONFIG_SPI=y"]], ids=["i2c", "spi"])
def test_as_a_module(tree, buses):
    """This is also how KERNEL=PATH boots a tree, with the tree's own modules."""
    build(tree, "m", "modules", *buses)
    kernel.get.cache_clear()    # the same path is now another kernel
    with Machine(kernel=kernel.get(str(tree)), driver=False, modules=["t6963c"]) as pi:
        assert_draws(pi)


def test_built_in(tree):
    with Machine(kernel=build(tree, "y", "vmlinux"), driver=False) as pi:
        assert pi.get("/proc/modules") == b""
        assert_draws(pi)
