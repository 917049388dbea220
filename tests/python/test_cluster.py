"""A Dask cluster with missing, unfit and lost parts."""

import contextlib
import json
import os
import subprocess
import sys
import time

import pytest

import proxemica as pxm

STUDY = "seeds = 6\n[automaton]\nsteps = 20\ndensity = 0.1"
LOCAL = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


@pytest.fixture
def start(tmp_path):
    """Starts a part of Dask. `package` is the source of the proxemica that it finds instead."""
    with contextlib.ExitStack() as stack:

        def started(*words, package=None):
            environment = dict(os.environ)
            if package:
                (folder := tmp_path / str(len(package))).mkdir(exist_ok=True)
                (folder / "proxemica.py").write_text(package)
                environment["PYTHONPATH"] = str(folder)
            command = [sys.executable, "-m", "dask", *map(str, words), *LOCAL]
            process = stack.enter_context(subprocess.Popen(command, env=environment, cwd=tmp_path))
            stack.callback(process.kill)
            return process

        yield started


def test_a_sweep_says_what_it_waits_for_and_uses_only_fit_workers(start, tmp_path):
    missing, note = "raise ImportError('not installed')", tmp_path / "scheduler.json"
    scheduler = start("scheduler", "--port=0", "--scheduler-file", note, package=missing)
    while not (note.exists() and note.read_text().endswith("}")):
        assert scheduler.poll() is None
        time.sleep(0.05)
    address = json.loads(note.read_text())["address"]
    (study := tmp_path / "study.toml").write_text(STUDY)
    journal = tmp_path / "study.runs.jsonl"

    def sweeping(seconds):
        words = ["sweep", study, "--scheduler", address, "--wait-seconds", str(seconds)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, "-m", "proxemica", *words], **pipes)

    with pytest.warns(RuntimeWarning, match="waiting"), pytest.raises(TimeoutError, match="none"):
        pxm.sweep(study, scheduler=address, wait_seconds=1)

    sweep = sweeping(120)
    assert "waiting up to 120 s for a worker with proxemica" in sweep.stderr.readline()
    for package, words in (missing, "not installed"), ("__version__ = '0.9'", "has proxemica 0.9"):
        start("worker", address, "--no-nanny", package=package)
        assert any(words in line for line in sweep.stderr)
    assert "measures" not in journal.read_text()
    fit = start("worker", address, "--no-nanny")
    assert "6 runs done" in sweep.communicate(timeout=120)[1]
    assert pxm.sweep(study, journal=journal).table() == pxm.sweep(study, workers=1).table()

    fit.kill()
    journal.unlink()
    sweep = sweeping(120)
    assert any("waiting" in line for line in sweep.stderr)
    scheduler.kill()
    assert sweep.stderr.read() == f"proxemica: error: the scheduler at {address} was lost\n"
    assert sweep.wait() == 1
