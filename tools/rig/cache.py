# SPDX-License-Identifier: GPL-2.0-only
"""Downloads and builds, kept outside the checkout and keyed by their inputs.

Any number of checkouts and test workers may share the cache, and any of them may be
interrupted: an entry appears whole or not at all.
"""

import fcntl
import hashlib
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


def root() -> Path:
    """The cache's directory."""
    default = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "t6963c"
    return Path(os.environ.get("T6963C_CACHE") or default).resolve()


def key(inputs: Iterable[object]) -> str:
    """A short digest: a Path counts by its name and contents, anything else by its repr()."""
    digest = hashlib.sha256()
    for item in inputs:
        value = (item.name, item.read_bytes()) if isinstance(item, Path) else item
        digest.update(repr(value).encode() + b"\0")
    return digest.hexdigest()[:16]


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    locks = root() / "locks"
    locks.mkdir(parents=True, exist_ok=True)
    with open(locks / path.name, "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def entry(name: str, inputs: Iterable[object], make: Callable[[Path], object]) -> Path:
    """The directory made from `inputs`; if there is none yet, `make` fills an empty one.

    The directory is renamed afterwards, so nothing in it may record its own path.
    """
    path = root() / f"{name}-{key(inputs)}"
    if not path.exists():
        with _locked(path):
            if not path.exists():
                partial = path.with_name(path.name + ".partial")
                shutil.rmtree(partial, ignore_errors=True)
                partial.mkdir()
                make(partial)
                partial.rename(path)
    return path


@contextmanager
def workspace(name: str, inputs: Iterable[object] = ()) -> Iterator[Path]:
    """Sole use of a directory that stays as its last user left it, for work that can resume."""
    path = root() / f"{name}-{key(inputs)}.work"
    with _locked(path):
        path.mkdir(exist_ok=True)
        yield path


def update(path: Path, contents: bytes) -> None:
    """Write a file only if it differs, so that an incremental build sees just what changed."""
    if not path.exists() or path.read_bytes() != contents:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents)
