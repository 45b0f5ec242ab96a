# SPDX-License-Identifier: GPL-2.0-only
"""The cache gives whole entries, made once, for the right inputs."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from rig import cache


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("T6963C_CACHE", str(tmp_path / "cache"))


def test_an_interrupted_entry_is_made_afresh():
    def interrupted(into):
        (into / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.entry("thing", [], interrupted)
    entry = cache.entry("thing", [], lambda into: (into / "whole").touch())
    assert [file.name for file in entry.iterdir()] == ["whole"]


def test_many_users_make_an_entry_once():
    made = []
    with ThreadPoolExecutor(8) as pool:
        entries = set(pool.map(lambda _: cache.entry("thing", [], made.append), range(32)))
    assert len(made) == len(entries) == 1


def test_a_file_counts_by_its_contents_wherever_it_is(tmp_path):
    def entry(checkout, text):
        cache.update(tmp_path / checkout / "source.c", text)
        return cache.entry("thing", [tmp_path / checkout / "source.c"], lambda into: None)

    assert entry("one", b"old") == entry("other", b"old") != entry("one", b"new")
