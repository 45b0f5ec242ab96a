# SPDX-License-Identifier: GPL-2.0-only
"""The memory that a panel holds, as the kernel's allocators account for it."""

import re

from rig.display import DRIVER, Display
from rig.machine import Machine
from setups import on_pins

TRACING = "/sys/kernel/tracing"
EVENTS = ["kmalloc", "kmem_cache_alloc", "kfree", "kmem_cache_free"]
EVENT = re.compile(r"(\w+): call_site=.*?ptr=(\w+)(?:.*bytes_alloc=(\d+))?")
PAGE = 4096


def _vmalloc(pi):
    return PAGE * sum(map(int, re.findall(rb"pages=(\d+)", pi.get("/proc/vmallocinfo"))))


def memory():
    """all that binding a 240x128 panel with both fonts leaves allocated, and the module itself"""
    with Machine(on_pins(0, fs=19)) as pi:
        lcd = Display(pi)
        pi.run(f"mount -t tracefs tracing {TRACING}; cd {TRACING}; echo 0 > options/hash-ptr")
        lcd.unbind()
        pi.sleep(1)
        areas = _vmalloc(pi)
        pi.put(f"{TRACING}/set_event", " ".join(EVENTS))
        pi.put(f"{DRIVER}/bind", lcd.name)
        pi.sleep(1)
        pi.put(f"{TRACING}/set_event", "")
        areas = _vmalloc(pi) - areas

        held = {}
        for event, address, size in EVENT.findall(pi.get(f"{TRACING}/trace").decode()):
            held[address] = 0 if "free" in event else int(size)
        module = int(pi.get("/sys/module/t6963c/coresize"))

    slab = sum(held.values())
    for name, size in [("vmalloc: the pixels, the text and the shadow", areas),
                       ("slab: lines, sysfs, debugfs, the worker", slab),
                       ("a panel in all", areas + slab), ("the module, once", module)]:
        yield name, f"{size / 1024:.0f} KiB"
