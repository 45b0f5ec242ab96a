# SPDX-License-Identifier: GPL-2.0-only
"""The shell examples in Documentation/sysfs.rst, which the tests and the demo run as they stand."""

import re
import textwrap

from .display import Display
from .host import TOP

_BLOCK = re.compile(r"^\.\. code-block:: bash\n +:name: (\S+)\n((?:\n| .*\n)+)", re.MULTILINE)

EXAMPLES = {name: textwrap.dedent(script)
            for name, script in _BLOCK.findall((TOP / "Documentation/sysfs.rst").read_text())}


def run(lcd: Display, name: str, shell: str = "sh") -> str:
    """Run one on fb0, wait until it has reached the glass, and return what it printed."""
    result = lcd.pi.run(f"{shell} -e", stdin=EXAMPLES["folder"] + EXAMPLES[name])
    lcd.sync()
    return result.stdout
