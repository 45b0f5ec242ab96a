# SPDX-License-Identifier: GPL-2.0-only
"""What a panel and its worker do in a stretch of time."""

from contextlib import contextmanager
from types import SimpleNamespace

from rig.display import Display


def unchecked(pi, number=0):
    lcd = Display(pi, number)
    lcd["check_interval_ms"] = 0
    lcd.sync()
    return lcd


def _read(lcd, worker):
    return {"cpu_ns": int(lcd.pi.get(f"{worker}/schedstat").split()[0]),
            **{name: lcd.counter(name)
               for name in ("prepare_ns", "flushes", "scrolls", "checks", "proof_writes")},
            "seconds": lcd.pi.time}


@contextmanager
def measured(lcd):
    """Gives an object that afterwards holds the rise in each of _read()'s, and `bus` counters."""
    result, worker = SimpleNamespace(), lcd.worker()
    before = _read(lcd, worker)
    lcd.glass.reset_counters()
    yield result
    result.bus = lcd.glass.counters()
    vars(result).update({name: value - before[name] for name, value in _read(lcd, worker).items()})


def ms(nanoseconds):
    return f"{nanoseconds / 1e6:.2f} ms"
