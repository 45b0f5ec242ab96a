# SPDX-License-Identifier: GPL-2.0-only
"""The checkout's places, and running programs on the host."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
JOBS = len(os.sched_getaffinity(0))


class RigError(Exception):
    """A failure whose message is meant for the user."""


def say(message: str) -> None:
    """Tell the user what is going on, leaving standard output to results."""
    print(f"==> {message}", file=sys.stderr, flush=True)


def environment() -> dict[str, str]:
    """Our environment, less what the make that started us meant for its own children."""
    foreign = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "ARCH", "CROSS_COMPILE"}
    env = {name: value for name, value in os.environ.items() if name not in foreign}
    # Debian keeps depmod and modprobe out of an ordinary user's PATH.
    return env | {"LC_ALL": "C.UTF-8", "PATH": env.get("PATH", os.defpath) + ":/usr/sbin:/sbin"}


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None,
        stdin: str = "", errors: bool = False) -> str:
    """Run a program and return its output, with `errors` those too. A failure quotes both."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, cwd=cwd, env=environment() | dict(env or {}), input=stdin,
                              capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        raise RigError(f"{words[0]} is not installed; try scripts/install-deps rig") from None
    if done.returncode:
        last = done.stdout.splitlines()[-40:] + done.stderr.splitlines()[-40:]
        raise RigError("\n".join([f"failed: {shlex.join(words)}", *last]))
    return done.stdout + (done.stderr if errors else "")


def main(work: Callable[[], object]) -> None:
    """Do a command's work, ending with a message, not a traceback, if it fails or is stopped."""
    try:
        work()
    except RigError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        say("Interrupted; the same command will go on from here")
        sys.exit(130)
