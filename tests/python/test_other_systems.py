"""What Windows and macOS do differently, as far as it can be staged here."""

import os
import socket

import pytest

import proxemica as pxm
from proxemica._pages.server import Server, Site
from support import proxemica, refusal

SCENE = """
name = "駅"
geometry = "POLYGON ((0 0, 6 0, 6 4, 0 4, 0 0))"
sources = [{ place = "POINT (2 2)", route = "LINESTRING (6 0, 6 4)", count = 1 }]
"""


@pytest.fixture
def scene(tmp_path):
    (path := tmp_path / "scene.toml").write_text(SCENE, encoding="utf-8")
    return path


def test_a_name_is_printed_into_a_pipe_that_cannot_spell_it(scene):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252:surrogateescape"}
    assert proxemica("run", scene, env=environment).startswith("\\u99c5, seed 0")


def test_an_input_is_not_overwritten_under_another_name(scene):
    os.link(scene, other := scene.with_name("SCENE.TOML"))
    assert "would overwrite" in refusal("run", scene, "--out", other)


def test_the_server_looks_up_no_name(monkeypatch):
    monkeypatch.delattr(socket, "getfqdn")
    with Server(0, Site({}, {})) as server:
        assert server.url == f"http://127.0.0.1:{server.socket.getsockname()[1]}/"


def test_sqlite_is_read_under_any_name(tmp_path):
    pxm.Tracks(1, [0, 1], [(0, 0), (1, 0)], fps=1).save(path := tmp_path / "é 50% #1?.sqlite")
    assert len(pxm.Tracks.load(path)) == 2
