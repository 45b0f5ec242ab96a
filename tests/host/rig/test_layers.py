# SPDX-License-Identifier: GPL-2.0-only
"""The check of the driver's layers finds a circle, however long."""

from rig import host, lint


def objects(folder, **calls):
    for name, callee in calls.items():
        (folder / f"{name}.c").write_text(f"void {callee}(void); void {name}(void) {{{callee}();}}")
        host.run("cc", "-c", f"{name}.c", cwd=folder)
    return [folder / f"{name}.o" for name in calls]


def test_calls_may_go_down_and_out(tmp_path):
    assert lint.upward_uses(objects(tmp_path, fb="display", display="chip", chip="udelay")) == []


def test_a_circle_is_named(tmp_path):
    assert lint.upward_uses(objects(tmp_path, fb="display", display="chip", chip="fb")) == [
        "chip.o uses fb from fb.o, which is above it"]
