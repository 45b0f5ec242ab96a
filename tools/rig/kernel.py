# SPDX-License-Identifier: GPL-2.0-only
"""Kernels for the guest, and the module cross-built for them."""

import functools
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import cache, debian
from .host import JOBS, TOP, RigError, run, say

DRIVER = TOP / "drivers/video/fbdev/t6963c"
DEFAULT = "6.12"


@dataclass(frozen=True)
class Architecture:
    """One processor, by its several names, and the Pi that has it."""

    debian: str
    kernel: str
    cross_compile: str
    board: str
    dtb: str


ARM64 = Architecture("arm64", "arm64", "aarch64-linux-gnu-", "raspi3b", "bcm2837-rpi-3-b.dtb")
ARMHF = Architecture("armhf", "arm", "arm-linux-gnueabihf-", "raspi2b", "bcm2836-rpi-2-b.dtb")


@dataclass(frozen=True)
class Kernel:
    """All that it takes to boot a kernel and to build a module for it."""

    name: str
    architecture: Architecture
    release: str
    image: Path
    dtb: Path       # with symbols, for overlays
    root: Path      # holds lib/modules/RELEASE, indexed by depmod
    headers: Path   # KDIR

    def make(self, directory: Path, *arguments: str) -> str:
        """Run kbuild on the external module in `directory`."""
        return run("make", f"-j{JOBS}", "-C", self.headers, f"M={directory}",
                   f"ARCH={self.architecture.kernel}",
                   f"CROSS_COMPILE={self.architecture.cross_compile}",
                   "CONFIG_DEBUG_INFO_BTF_MODULES=", *arguments)

    def module(self, source: Path = DRIVER) -> Path:
        """The module built from `source`, a directory that has a Kbuild and the module's name."""
        files = sorted(file for file in source.rglob("*") if file.is_file())
        name = f"{source.name}.ko"

        def make(into: Path) -> None:
            say(f"Building {name} for Linux {self.release} (under a minute)")
            with cache.workspace("module", [str(source), self]) as work:
                for file in files:
                    cache.update(work / file.relative_to(source), file.read_bytes())
                    shutil.copymode(file, work / file.relative_to(source))
                self.make(work, "CONFIG_FB_T6963C=m", "modules")
                run(f"{self.architecture.cross_compile}strip", "--strip-debug",
                    "-o", into / name, work / name)

        return cache.entry("module", [self, *files], make) / name


def _from_debian(name: str, architecture: Architecture, flavour: str, suite: str) -> Kernel:
    """The kernel that Debian's metapackage linux-headers-FLAVOUR stands for."""
    archive = debian.Archive(architecture.debian, suite)

    def make(into: Path) -> None:
        say(f"Fetching Debian's Linux {name} for {architecture.debian} (about a minute)")
        headers = archive.depends(f"linux-headers-{flavour}")[0]
        release = headers.removeprefix("linux-headers-")
        needs = archive.depends(headers)
        common = next(package for package in needs if package.endswith("-common"))
        kbuild = next(package for package in needs if package.startswith("linux-kbuild-"))
        archive.extract([f"linux-image-{release}", headers, common], into)
        debian.Archive(debian.host_architecture(), suite).extract([kbuild], into)
        # As shipped, this names /usr/src.
        (into / "usr/src" / headers / "Makefile").write_text(
            f"include $(abspath $(dir $(lastword $(MAKEFILE_LIST)))../{common})/Makefile\n")
        run("depmod", "--basedir", into, release)

    root = cache.entry(f"linux-{name}", [archive, flavour], make)
    image = next(root.glob("boot/vmlinuz-*"))
    release = image.name.removeprefix("vmlinuz-")
    dtb = next((root / f"usr/lib/linux-image-{release}").rglob(architecture.dtb))
    return Kernel(name, architecture, release, image, dtb, root,
                  root / f"usr/src/linux-headers-{release}")


@functools.cache
def get(name: str = DEFAULT) -> Kernel:
    """The kernel of this name, fetched if need be."""
    if name != DEFAULT:
        raise RigError(f"there is no kernel '{name}'; choose {DEFAULT}")
    return _from_debian(name, ARM64, "6.12-arm64", debian.SUITE)
