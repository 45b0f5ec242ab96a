# SPDX-License-Identifier: GPL-2.0-only
"""Makes the slow things before the tests start, since pytest would hide their progress."""

import os

from . import host, kernel, qemu


def prepare() -> None:
    """Fetch and build the emulator, the kernels and their modules."""
    qemu.binary()
    for name in os.environ.get("T6963C_KERNEL") or kernel.DEFAULT, kernel.DEBUG:
        kernel.get(name).module()


if __name__ == "__main__":
    host.main(prepare)
