# SPDX-License-Identifier: GPL-2.0-only
"""Makes the slow things before the tests start, since pytest would hide their progress."""

from . import host, kernel, qemu


def prepare() -> None:
    """Fetch and build the emulator, the kernels and their modules."""
    qemu.binary()
    kernel.chosen().module()
    kernel.get(kernel.DEBUG).module()


if __name__ == "__main__":
    host.main(prepare)
