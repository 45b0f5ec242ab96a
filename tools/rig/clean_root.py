# SPDX-License-Identifier: GPL-2.0-only
"""A fresh Debian 12 with an arm64 kernel, to install the project into as a user would.

Compiling under emulation takes minutes a file, so the root has this machine's architecture.
The kernel's packages are Debian's own for arm64, and their headers make DKMS cross-compile.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import cache, debian
from .host import RigError, run, say
from .kernel import ARM64, Kernel, for_overlays

PACKAGES = ["git", "make"]
CROSS_PACKAGES = ["gcc-aarch64-linux-gnu", "binutils-multiarch"]
FIRST_KERNEL = ["linux-image-arm64:arm64", "linux-headers-arm64:arm64"]
NEXT_KERNEL = ["linux-image-6.12-arm64:arm64", "linux-headers-6.12-arm64:arm64"]

# arm64's own compiler cannot run here, and the emulator brings its own initramfs.
STAND_IN = """\
Package: arm64-stand-in
Version: 1
Architecture: arm64
Maintainer: The t6963c developers <t6963c@example.org>
Provides: {compiler}linux-initramfs-tool, initramfs-tools
Description: what an arm64 kernel's packages depend on and the tests do without
"""

# What this machine needs to reach its mirror
NETWORK_FILES = ["/etc/hosts", "/etc/resolv.conf"]


@dataclass(frozen=True)
class Root:
    """A directory that holds a Debian system."""

    path: Path

    def run(self, script: str) -> str:
        """Run a shell script there as root, in /root. Returns both its outputs."""
        binds = [word for file in NETWORK_FILES for word in ("--ro-bind-try", file, file)]
        proxies = [f"{name}={value}" for name, value in os.environ.items()
                   if name.endswith("_proxy")]
        return run("bwrap", "--bind", self.path, "/", "--dev", "/dev", "--proc", "/proc", *binds,
                   "--unshare-pid", "--die-with-parent", "--chdir", "/root", "env", "-i", *proxies,
                   "PATH=/usr/local/bin:/usr/sbin:/usr/bin", "HOME=/root", "LC_ALL=C.UTF-8",
                   "DEBIAN_FRONTEND=noninteractive", f"CROSS_COMPILE={ARM64.cross_compile}",
                   "sh", "-ec", f"exec 2>&1; {script}")

    def install(self, *packages: str, options: str = "") -> str:
        """Install packages with apt, and return what it said."""
        return self.run(f"apt-get install -qy --no-install-recommends {options} "
                        + " ".join(packages))

    def releases(self) -> list[str]:
        """The installed kernels, oldest first."""
        return self.run("linux-version list | linux-version sort").split()

    def kernel(self, release: str) -> Kernel:
        """An installed kernel, with the modules that have been added to it."""
        dtb = next((self.path / f"usr/lib/linux-image-{release}").rglob(ARM64.dtb))
        return Kernel(release, ARM64, release, self.path / f"usr/src/linux-headers-{release}", None,
                      self.path / f"boot/vmlinuz-{release}", for_overlays(dtb), self.path)


def _add_kernel(root: Root) -> None:
    foreign = debian.host_architecture() != "arm64"
    control = root.path / "tmp/stand-in/DEBIAN/control"
    control.parent.mkdir(parents=True, mode=0o755)
    control.write_text(STAND_IN.format(compiler="gcc-12, " if foreign else ""))
    root.run("dpkg --add-architecture arm64; apt-get -q update; dpkg-deb --build /tmp/stand-in")
    root.install("/tmp/stand-in.deb", *(CROSS_PACKAGES if foreign else []))
    root.install(*FIRST_KERNEL)
    root.run("rm -r /tmp/stand-in*; apt-get clean")

    # Enough of a Pi's boot partition to be recognised
    boot = root.path / "boot/firmware"
    boot.mkdir()
    (boot / "config.txt").write_text("arm_64bit=1\n")
    shutil.copy(root.kernel(root.releases()[0]).dtb, boot)


def _bootstrap(into: Path) -> None:
    say("Making a clean Debian 12 root (about 2 minutes)")
    main, security = debian.mirrors()
    sources = [f"deb {main} {debian.SUITE} main"]
    if security:
        sources.append(f"deb {security} {debian.SUITE}-security main")
    settings = run("apt-config", "dump", "Acquire::http", "Acquire::Check-Valid-Until",
                   "Acquire::Check-Date")
    run("mmdebstrap", "--mode=root", "--variant=apt", f"--include={','.join(PACKAGES)}",
        "--dpkgopt=force-unsafe-io", *(f"--aptopt={line}" for line in settings.splitlines()),
        debian.SUITE, into / "root", *sources)
    _add_kernel(Root(into / "root"))


@contextmanager
def fresh() -> Iterator[Root]:
    """A root of the caller's own, with git, make and FIRST_KERNEL, deleted afterwards."""
    if os.geteuid():
        raise RigError("installing into a clean Debian needs root")
    master = cache.entry("clean-root", [PACKAGES, CROSS_PACKAGES, FIRST_KERNEL, STAND_IN],
                         _bootstrap)
    # Beside the master, since it is too big for a /tmp that is kept in memory.
    with tempfile.TemporaryDirectory(prefix="root-", dir=cache.root()) as folder:
        run("cp", "--archive", "--reflink=auto", master / "root", folder)
        root = Root(Path(folder) / "root")
        root.run("apt-get -q update")
        yield root
