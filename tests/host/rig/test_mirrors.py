# SPDX-License-Identifier: GPL-2.0-only
"""Where packages come from, as the real apt reads sources of the tests' own making."""

import pytest

from rig import cache, debian
from rig.host import RigError


@pytest.fixture
def archives(tmp_path, monkeypatch):
    """A folder for archives, of which default/debian is Debian's default. apt has no source."""
    for folder in "parts", "lists":
        (tmp_path / folder).mkdir()
    (tmp_path / "sources.list").touch()
    (tmp_path / "apt.conf").write_text(
        f'Dir::Etc::sourcelist "{tmp_path}/sources.list"; Dir::State::lists "{tmp_path}/lists";\n'
        f'Dir::Etc::sourceparts "{tmp_path}/parts"; Dir::Cache "{tmp_path}";\n')
    monkeypatch.setenv("APT_CONFIG", str(tmp_path / "apt.conf"))
    monkeypatch.setenv("T6963C_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(debian, "_default_mirror", lambda: f"file:{tmp_path}/default/debian/")
    return tmp_path


@pytest.mark.parametrize("sources, present, expected", [
    ({"a/debian": "bookworm", "b/safe": "bookworm-security"}, "", ("a/debian", "b/safe")),
    ({"a/debian": "trixie", "b/safe": "trixie-security"}, "", ("a/debian", "b/safe")),
    ({"a/debian": "trixie"}, "a/debian-security", ("a/debian", "a/debian-security")),
    ({"a/debian": "bookworm"}, "", ("a/debian", "default/debian-security")),
    ({"a/ubuntu": "noble"}, "", ("default/debian", "default/debian-security")),
], ids=["debian-12", "debian-13", "security-beside", "no-security", "ubuntu"])
def test_mirrors(archives, sources, present, expected):
    (archives / "sources.list").write_text(
        "".join(f"deb file:{archives}/{path} {suite} main\n" for path, suite in sources.items()))
    cache.update(archives / present / "dists/bookworm-security/InRelease", b"\n")
    assert debian.mirrors() == tuple(f"file:{archives}/{path}/" for path in expected)


def test_default_is_debians():
    assert debian._default_mirror().startswith("http://")
    assert debian._default_mirror().endswith("/debian/")


def test_failure_is_one_sentence(archives):
    with pytest.raises(RigError) as failure:
        debian.Archive("arm64").depends("hello")
    [line] = str(failure.value).splitlines()
    assert f"{archives}/default/debian" in line and "Dir::" not in line
