# SPDX-License-Identifier: GPL-2.0-only
"""The manual's examples, for the tests and the demo to run as they stand."""

import re
import textwrap

from .host import TOP

_BLOCK = re.compile(r"^\.\. code-block:: \w+\n +:(?:name|caption): (\S+)\n\n((?:\n| .*\n)+)",
                    re.MULTILINE)


def blocks(page: str) -> dict[str, str]:
    """A page's blocks of code: commands by their names, and files by their captions."""
    text = (TOP / f"Documentation/{page}.rst").read_text()
    return {name: textwrap.dedent(block).rstrip() + "\n" for name, block in _BLOCK.findall(text)}


def files(page: str) -> dict[str, str]:
    """The files that a page has its reader write, by path."""
    return {name: text for name, text in blocks(page).items() if name.startswith("/")}
