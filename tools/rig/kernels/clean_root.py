# SPDX-License-Identifier: GPL-2.0-only
"""A fresh Debian 12 or 13 with an arm64 kernel, to install the project into as a user would.

Compiling under emulation takes minutes a file, so the root has this machine's architecture.
The kernel's packages are Debian's own for arm64, and their headers make DKMS cross-compile.
"""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .. import cache, debian
from ..host import RigError, run, say
from . import kernel
from .kernel import ARM64, Flavour, Kernel, for_overlays

PACKAGES = ["git", "make", "initramfs-tools"]
CROSS_PACKAGES = ["gcc-aarch64-linux-gnu", "binutils-multiarch"]
# Each suite's own kernel, and a newer one that it can be upgraded to
KERNELS = {"bookworm": (kernel.FLAVOURS["6.1"], kernel.FLAVOURS["6.12"]),
           "trixie": (Flavour("arm64", suite="trixie"), kernel.FLAVOURS["7.x"])}

# arm64's own compiler cannot run here.
STAND_IN = """\
Package: arm64-stand-in
Version: 1
Architecture: arm64
Maintainer: The t6963c developers <t6963c@example.org>
Provides: gcc-12, gcc-14
Description: what an arm64 kernel's packages depend on and the tests do without
"""

# What initramfs-tools reads with MODULES=dep, as on a Pi whose panel is running. A root on UBIFS
# is the one kind whose device it does not open, and on x86 it would pass over the displays.
PANEL = "sys/devices/platform/t6963c"
MODALIAS = "of:Nt6963cT(null)Ctoshiba,t6963c"
SURROUNDINGS = f"""
mkdir -p /{PANEL}/graphics/fb0 /sys/class/graphics /etc/initramfs-tools/conf.d
echo '{MODALIAS}' >/{PANEL}/modalias
ln -s /{PANEL}/graphics/fb0 /sys/class/graphics
ln -s /run/proc/self /run/proc/cpuinfo /run/proc/cmdline /proc
echo 'ubi0 / ubifs rw 0 0' >/proc/mounts
cat >/etc/initramfs-tools/conf.d/pi <<'END'
MODULES=dep RESUME=none COMPRESS=gzip COMPRESSLEVEL=1
uname() {{ if [ "$*" = -m ]; then echo aarch64; else command uname "$@"; fi; }}
END
"""

# What this machine needs to reach its mirror
NETWORK_FILES = ["/etc/hosts", "/etc/resolv.conf"]


@contextmanager
def _mounted(kind: str, folder: Path, options: str = "rw") -> Iterator[None]:
    folder.mkdir(exist_ok=True)
    run("mount", "--types", kind, "--options", options, kind, folder)
    try:
        yield
    finally:
        run("umount", folder)


@dataclass(frozen=True)
class Root:
    """A directory that holds a Debian system."""

    path: Path
    suite: str

    def run(self, script: str, proc: str = "/run/proc") -> str:
        """Run a shell script there as root, in /root. Returns both its outputs.

        `proc` is where the real procfs goes, since SURROUNDINGS puts a Pi's files into /proc.
        """
        binds = [word for file in NETWORK_FILES for word in ("--ro-bind-try", file, file)]
        proxies = [f"{name}={value}" for name, value in os.environ.items()
                   if name.endswith("_proxy")]
        return run("bwrap", "--bind", self.path, "/", "--dev", "/dev", "--proc", proc,
                   *binds, "--unshare-pid", "--die-with-parent", "--chdir", "/root",
                   "env", "-i", *proxies,
                   "PATH=/usr/local/bin:/usr/sbin:/usr/bin", "HOME=/root", "LC_ALL=C.UTF-8",
                   "DEBIAN_FRONTEND=noninteractive", f"CROSS_COMPILE={ARM64.cross_compile}",
                   "sh", "-ec", f"exec 2>&1; {script}")

    def install(self, *packages: str, options: str = "") -> str:
        """Install packages with apt, and return what it said."""
        return self.run(f"apt-get install -qy --no-install-recommends {options} "
                        + " ".join(packages))

    def install_kernel(self, flavour: Flavour) -> None:
        """Install today's release of a kernel, and its headers."""
        self.install(*(f"{name}:arm64" for name in kernel.packages(flavour)),
                     options=f"--target-release={flavour.suite}" if "-" in flavour.suite else "")

    @contextmanager
    def read_only_boot(self) -> Iterator[None]:
        """Make /boot/firmware a read-only partition. A remount lasts for one run()."""
        boot, files = self.path / "boot/firmware", self.path.with_name("firmware")
        boot.rename(files)
        with _mounted("tmpfs", boot):
            shutil.copytree(files, boot, dirs_exist_ok=True)
            run("mount", "--options", "remount,ro", boot)
            yield

    @contextmanager
    def under_ram_overlay(self) -> Iterator["Root"]:
        """This root as raspi-config's overlay boots it. Leaving the block is a reboot."""
        ram, root = self.path.with_name("ram"), Root(self.path.with_name("overlaid"), self.suite)
        with _mounted("tmpfs", ram):
            for name in "upper", "work":
                (ram / name).mkdir()
            with _mounted("overlay", root.path,
                          f"lowerdir={self.path},upperdir={ram}/upper,workdir={ram}/work"):
                root.run("rm /proc/cmdline; echo overlayroot=tmpfs rootwait >/proc/cmdline")
                yield root

    def copies_in_initramfs(self) -> list[str]:
        """The copies of our modules in every initramfs."""
        listing = "".join(self.run(f"lsinitramfs /boot/initrd.img-{release}")
                          for release in self.releases())
        return re.findall(r".*/t6963c.*\.ko.*", listing)

    def releases(self) -> list[str]:
        """The installed kernels, oldest first."""
        return self.run("linux-version list | linux-version sort").split()

    def kernel(self, release: str) -> Kernel:
        """An installed kernel, with the modules that have been added to it."""
        dtb = next((self.path / f"usr/lib/linux-image-{release}").rglob(ARM64.dtb))
        return Kernel(release, ARM64, release, self.path / f"usr/src/linux-headers-{release}", None,
                      self.path / f"boot/vmlinuz-{release}", for_overlays(dtb), self.path)


def _add_kernel(root: Root) -> None:
    root.run(f"{SURROUNDINGS}dpkg --add-architecture arm64; apt-get -q update")
    if debian.host_architecture() != "arm64":
        control = root.path / "tmp/stand-in/DEBIAN/control"
        control.parent.mkdir(parents=True, mode=0o755)
        control.write_text(STAND_IN)
        root.run("dpkg-deb --build /tmp/stand-in")
        root.install("/tmp/stand-in.deb", *CROSS_PACKAGES)
    root.install_kernel(KERNELS[root.suite][0])
    root.run("rm -rf /tmp/stand-in*; apt-get clean")

    # Enough of a Pi's boot partition to be recognised
    boot = root.path / "boot/firmware"
    boot.mkdir()
    (boot / "config.txt").write_text("arm_64bit=1\n")
    shutil.copy(root.kernel(root.releases()[0]).dtb, boot)


def _bootstrap(suite: str, into: Path) -> None:
    say(f"Making a clean {debian.SUITES[suite]} root (about 2 minutes)")
    main, security = debian.mirrors()
    sources = [*(f"deb {main} {name} main" for name in {suite, KERNELS[suite][1].suite}),
               f"deb {security} {suite}-security main"]
    settings = run("apt-config", "dump", "Acquire::http", "Acquire::Check-Valid-Until",
                   "Acquire::Check-Date")
    run("mmdebstrap", "--mode=root", "--variant=apt", f"--include={','.join(PACKAGES)}",
        "--dpkgopt=force-unsafe-io", *(f"--aptopt={line}" for line in settings.splitlines()),
        f"--keyring={debian.KEYRING}", suite, into / "root", *sorted(sources, key=len))
    _add_kernel(Root(into / "root", suite))


@contextmanager
def fresh(suite: str) -> Iterator[Root]:
    """A root of the caller's own, with PACKAGES and its first kernel, deleted afterwards."""
    if os.geteuid():
        raise RigError("installing into a clean Debian needs root")
    master = cache.entry(f"clean-{suite}",
                         [PACKAGES, CROSS_PACKAGES, KERNELS[suite], STAND_IN, SURROUNDINGS],
                         lambda into: _bootstrap(suite, into))
    # Beside the master, since it is too big for a /tmp that is kept in memory.
    with tempfile.TemporaryDirectory(prefix="root-", dir=cache.root()) as folder:
        run("cp", "--archive", "--reflink=auto", master / "root", folder)
        root = Root(Path(folder) / "root", suite)
        root.run("apt-get -q update")
        yield root
