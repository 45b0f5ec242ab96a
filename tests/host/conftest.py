# SPDX-License-Identifier: GPL-2.0-only
"""Makes each test of each cmocka program a pytest test, so that one run counts them all."""

import functools
import re
import subprocess

import pytest

from rig import cache, host


@functools.cache
def outcome(source):
    """Build and run the program of a test_*.c: what it printed, and its exit status."""
    suite = source.parent.name
    program = host.BUILD / "host" / suite / source.stem
    with cache.workspace("host-tests", [str(host.TOP), suite]):
        host.run("make", f"-j{host.JOBS}", "-f", "tests/host/Makefile", f"SUITE={suite}",
                 program.relative_to(host.TOP), cwd=host.TOP)
    done = subprocess.run([program], cwd=host.TOP, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", timeout=600)
    return done.stdout, done.returncode


class CmockaTest(pytest.Item):
    def runtest(self):
        output, status = outcome(self.path)
        if f"[       OK ] {self.name}\n" not in output:
            # Show this test's part, or all if the program died before it.
            part = re.search(rf"\[ RUN +\] {self.name}\n.*?(?=\[ RUN|\Z)", output, re.DOTALL)
            pytest.fail(part[0] if part else output, pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.name


class CmockaExit(CmockaTest):
    """Leaks are reported after the last test, and show only in the exit status."""

    def runtest(self):
        output, status = outcome(self.path)
        if status:
            pytest.fail(f"exit status {status}\n{output}", pytrace=False)


class CmockaProgram(pytest.File):
    def collect(self):
        for name in re.findall(r"cmocka_unit_test\w*\(\s*(\w+)\s*[,)]", self.path.read_text()):
            # A name that is no function of this file is a macro's parameter.
            if re.search(rf"\b{name}\(void \*\*", self.path.read_text()):
                yield CmockaTest.from_parent(self, name=name)
        yield CmockaExit.from_parent(self, name="exits_cleanly")


def pytest_collect_file(file_path, parent):
    if file_path.match("test_*.c"):
        return CmockaProgram.from_parent(parent, path=file_path)
    return None
