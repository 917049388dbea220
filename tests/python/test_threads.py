"""Every command that steps a model takes --threads, and gives the same on any number."""

import pytest

import proxemica as pxm
from proxemica import cli
from proxemica._core import library
from proxemica._pages.live.papers import DEMOS
from proxemica.cli import _common

SCENE = """
until_seconds = 3
geometry = "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))"
[[sources]]
place = "POLYGON ((0 0, 20 0, 20 20, 0 20, 0 0))"
route = "LINESTRING (30 0, 30 20)"
count = {}
"""
FILES = {
    "a.toml": SCENE.format(300),
    "b.toml": SCENE.format(200),
    "scenes.toml": 'scene = "a.toml"\nseeds = 2',
    "automata.toml": "seeds = 2\n[automaton]\ndensity = 0.2\nsteps = 20\ncolumns = 200",
}
COMMANDS = [
    "run a.toml --json --out out",
    "compare a.toml b.toml --seeds 2 --workers 1 --json",
    "sweep scenes.toml --workers 1 --out out",
    "sweep automata.toml --workers 1 --out out",
    "table --runs 1",
    "compile a.toml --out out",
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def asked(monkeypatch):
    """The number of threads of each host that is handed to C."""
    numbers, record = [], library.record

    def noting(kind, **fields):
        numbers.append(fields["threads"])
        return record(kind, **fields)

    monkeypatch.setattr(library, "record", noting)
    return numbers


@pytest.mark.parametrize("command", COMMANDS)
def test_the_result_is_the_same_on_any_number(command, folder, asked, capsys):
    results = []
    for threads in (1, 3):
        assert cli.main([*command.split(), "--threads", str(threads)]) == 0
        assert max(asked) == threads
        results.append((capsys.readouterr().out, [p.read_bytes() for p in folder.glob("out")]))
        for journal in folder.glob("*.jsonl"):
            journal.unlink()
    assert results[0] == results[1]


@pytest.mark.parametrize("command", [*COMMANDS, "view a.toml"])
def test_too_many_are_refused_once(command, folder, capsys):
    assert cli.main([*command.split(), "--threads", "257"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "threads is 257" in line
    assert sorted(path.name for path in folder.iterdir()) == sorted(FILES)


def test_worker_processes_use_threads_too(folder):
    alone = pxm.sweep("scenes.toml", workers=1)
    assert pxm.sweep("scenes.toml", workers=2, threads=2).measures == alone.measures


def test_the_workbench_shows_the_same_on_any_number(folder, asked, monkeypatch):
    sites, shown = [], []
    monkeypatch.setattr(_common, "serve", lambda site, _: sites.append(site))
    for threads in (1, 3):
        assert cli.main(["view", "a.toml", "--threads", str(threads)]) == 0
        answer = {path: action.answer for path, action in sites[-1].actions.items()}
        session = answer["/scene/start"]({"text": FILES["a.toml"], "dials": {}})["session"]
        assert max(asked) == threads
        shown.append([answer["/scene/advance"]({"session": session, "steps": 1})])
        for model in DEMOS:
            asked.clear()
            session = answer["/setup"]({"model": model})["world"]["session"]
            assert asked == [threads]
            shown[-1].append(answer["/step"]({"session": session, "steps": 5}))
    assert shown[0] == shown[1]
