# SPDX-License-Identifier: GPL-2.0-only
"""A running QEMU: its monitor, and the link to guest/agent.c."""

import ctypes
import enum
import json
import mmap
import os
import re
import select
import signal
import socket
import struct
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .host import RigError

ADDRESS = 0x5000_0000       # free on every board
WINDOW_SIZE = 64 << 20
HEADER = struct.Struct("<IiQII")
PR_SET_PDEATHSIG = 1
# QEMU's Pi has no means to power off, so the kernel's last words must tell us.
LAST_WORDS = re.compile(r"end Kernel panic|\] reboot: (Power|System halted|Restarting)")

KERNEL_ARGUMENTS = [f"rig_link={ADDRESS:#x}", f"rig_window={WINDOW_SIZE:#x}"]


class Operation(enum.IntEnum):
    """What the agent can do."""

    RUN = 1
    PUT = 2
    GET = 3
    SLEEP = 4
    LOG = 5


class GuestGone(RigError):
    """The machine has powered off, crashed or stopped answering."""


@dataclass(frozen=True)
class Answer:
    """The agent's answer: an exit status or negative errno, its clock, and two strings."""

    status: int
    nanoseconds: int
    first: bytes
    second: bytes


class Link:
    """Starts QEMU, which runs only inside boot() and request()."""

    def __init__(self, command: list[str], folder: Path, terminal: bool) -> None:
        self.gone = False
        self.halted: Callable[[], bool] = lambda: False     # another sign that no answer will come
        self._errors, self._serial = folder / "errors", folder / "serial"
        self._stopped = False
        self._socket, theirs = socket.socketpair()
        self._socket.settimeout(120)
        self._received = b""
        with (theirs, open(os.memfd_create("window"), "r+b") as window,
              open(self._errors, "w") as log):
            window.truncate(WINDOW_SIZE)
            self._window = mmap.mmap(window.fileno(), WINDOW_SIZE)
            stream = None if terminal else subprocess.DEVNULL
            prctl = ctypes.CDLL(None).prctl
            self._process = subprocess.Popen(
                [*command, "-S", "-no-reboot", "-no-shutdown", "-serial", "chardev:serial",
                 "-chardev", f"{'stdio,signal=off' if terminal else 'null'},id=serial,"
                             f"logfile={self._serial}",
                 "-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control",
                 "-object", f"memory-backend-file,id=window,size={WINDOW_SIZE},share=on,"
                            f"mem-path=/proc/self/fd/{window.fileno()}",
                 "-device", f"rig-link,window=window,address={ADDRESS:#x}"],
                stdin=stream, stdout=stream, stderr=log,
                pass_fds=[theirs.fileno(), window.fileno()],
                # However we end, leave no QEMU behind.
                preexec_fn=lambda: prctl(PR_SET_PDEATHSIG, signal.SIGTERM))

    def close(self) -> None:
        """End QEMU, giving it the chance to restore the terminal."""
        self._process.terminate()
        try:
            self._process.wait(5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._socket.close()
        self._window.close()

    def serial(self) -> str:
        """All that the guest has printed on its serial port."""
        return self._serial.read_text(errors="replace") if self._serial.exists() else ""

    def _ready(self, seconds: float) -> bool:
        return bool(self._received or select.select([self._socket], [], [], seconds)[0])

    def _receive(self) -> Any:
        while b"\n" not in self._received:
            try:
                more = self._socket.recv(1 << 20)
            except OSError:
                more = b""
            if not more:
                self.gone = True
                raise GuestGone(f"QEMU has ended. {self._errors.read_text()}".strip())
            self._received += more
        line, _, self._received = self._received.partition(b"\n")
        message = json.loads(line)
        self._stopped |= message.get("event") == "STOP"
        return message

    def qmp(self, command: str, /, **arguments: Any) -> Any:
        """Run a monitor command and return its result."""
        try:
            self._socket.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
        except OSError:
            pass  # Receiving finds the reason.
        while True:
            message = self._receive()
            if "error" in message:
                raise RigError(f"QEMU refuses {command}: {message['error']['desc']}")
            if "return" in message:
                return message["return"]

    def _resume(self, patience: float) -> Answer:
        if self.gone:
            raise GuestGone("the guest is off")
        deadline = time.monotonic() + patience
        self._stopped = False
        self.gone = True    # unless it answers
        self.qmp("cont")
        while not self._stopped:
            if self._ready(0.2):
                self._receive()
            elif LAST_WORDS.search(self.serial()) or self.halted() or time.monotonic() > deadline:
                self.qmp("stop")
        unanswered, status, nanoseconds, first, second = HEADER.unpack_from(self._window)
        if unanswered:
            raise GuestGone("the guest has halted or stopped answering")
        self.gone = False
        data = self._window[HEADER.size:HEADER.size + first + second]
        return Answer(status, nanoseconds, data[:first], data[first:])

    def boot(self, patience: float) -> Answer:
        """Run until the agent first rings, for at most `patience` seconds of the host's time."""
        self.qmp("qmp_capabilities")
        HEADER.pack_into(self._window, 0, Operation.SLEEP, 0, 0, 0, 0)
        return self._resume(patience)

    def request(self, operation: Operation, text: str, data: bytes, seconds: float,
                patience: float) -> Answer:
        """Run until the agent has done one thing."""
        first = text.encode() + b"\0"
        message = HEADER.pack(operation, 0, round(seconds * 1e9), len(first), len(data))
        if len(message) + len(first) + len(data) > WINDOW_SIZE:
            raise RigError(f"the link carries at most {WINDOW_SIZE >> 20} MiB at a time")
        self._window.seek(0)
        self._window.write(message + first + data)
        return self._resume(patience)
