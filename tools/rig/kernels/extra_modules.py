# SPDX-License-Identifier: GPL-2.0-only
"""Linux's drivers for expanders and knobs, which Debian's kernels leave out, built alone."""

import shutil
from pathlib import Path

from .. import cache
from ..host import RigError
from . import source
from .kernel import Kernel

# Each module's option, and the other modules that it needs
MODULES: dict[str, tuple[str, list[str]]] = {
    "gpio-74x164": ("GPIO_74X164", []),
    "gpio-pca953x": ("GPIO_PCA953X", []),
    "gpio-pcf857x": ("GPIO_PCF857X", []),
    "pinctrl-mcp23s08_i2c": ("PINCTRL_MCP23S08_I2C", ["pinctrl-mcp23s08"]),
    "pinctrl-mcp23s08_spi": ("PINCTRL_MCP23S08_SPI", ["pinctrl-mcp23s08"]),
    "rotary_encoder": ("INPUT_GPIO_ROTARY_ENCODER", []),
}


def _built(kernel: Kernel) -> Path:
    def gather(into: Path) -> None:
        folder = into / "drivers"
        folder.mkdir()
        for name in source.DRIVERS:
            shutil.copy(source.parts() / name, folder)
        (folder / "Kbuild").write_text("".join(f"obj-m += {file.stem}.o\n"
                                               for file in sorted(folder.glob("*.c"))))

    gathered = cache.entry("extra-drivers", [source.PACKAGE, source.DRIVERS], gather)
    return kernel.module(gathered / "drivers").parent


def _missing(kernel: Kernel, names: list[str]) -> list[str]:
    return sorted({module for name, (option, needs) in MODULES.items()
                   if name in names and not kernel.has(option) for module in [name, *needs]})


def can_supply(kernel: Kernel, names: list[str]) -> bool:
    """Whether the kernel has these modules, or is of the source's version."""
    return not _missing(kernel, names) or kernel.release.startswith(f"{source.VERSION}.")


def among(kernel: Kernel, names: list[str]) -> list[Path]:
    """Those of these modules that the kernel lacks and we can make, with what they need."""
    if not can_supply(kernel, names):
        raise RigError(f"Linux {kernel.release} lacks a driver that the rig can "
                       f"build from {source.PACKAGE} only")
    return [_built(kernel) / f"{name}.ko" for name in _missing(kernel, names)]
