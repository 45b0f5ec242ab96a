# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's source, from Debian's package: a whole tree to build, or a few parts to read."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from .. import cache, debian
from ..host import run, say

VERSION = "6.12"
PACKAGE = f"linux-source-{VERSION}"

# For extra_modules.py
DRIVERS = [
    "drivers/gpio/gpio-74x164.c", "drivers/gpio/gpio-pca953x.c", "drivers/gpio/gpio-pcf857x.c",
    "drivers/input/misc/rotary_encoder.c",
    *(f"drivers/pinctrl/pinctrl-mcp23s08{end}" for end in (".c", ".h", "_i2c.c", "_spi.c")),
]
# In one list, since unpacking a few files takes nearly as long as unpacking all
PARTS = [
    "scripts/checkpatch.pl", "scripts/spelling.txt", "scripts/const_structs.checkpatch",
    "scripts/dtc/include-prefixes/dt-bindings", "include/dt-bindings", "include/uapi/linux",
    "arch/arm/boot/dts/nxp/imx", "Documentation/devicetree/bindings", *DRIVERS,
]


def unpack(tree: Path, package: str = PACKAGE, suite: str = debian.SUITE,
           only: Sequence[str] = ()) -> None:
    """Make `tree`, which is new or empty, hold the source. It appears whole or not at all."""
    say(f"Fetching {package} (about a minute)")
    work = tree.with_name(f"{tree.name}.unpacking")
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    debian.Archive(debian.host_architecture(), suite).extract([package], work)
    run("tar", "--extract", "--file", f"usr/src/{package}.tar.xz", "--no-same-owner",
        "--exclude", "drivers/gpu/drm/amd/include",     # a third of the tree
        *(f"{package}/{part}" for part in only), cwd=work)
    (work / package).rename(tree)
    shutil.rmtree(work)


def parts() -> Path:
    """A cached tree that has only PARTS."""
    return cache.entry("kernel-parts", [PACKAGE, PARTS], lambda into: unpack(into, only=PARTS))
