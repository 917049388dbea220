"""Studies: here, on other executors, and on a Dask cluster that loses a worker."""

import functools
import io
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from distributed import LocalCluster
from scipy import stats

import proxemica as pxm
from proxemica._study.pool import run_jobs
from support import SCENES, proxemica, refusal

STUDY = {
    "seeds": 4,
    "automaton": {"steps": 50},
    "grid": {"density": [0.05, 0.1], "mix": {"scared": [0, 1]}},
}


def test_the_table_holds_means_and_student_intervals_on_any_executor():
    result = pxm.sweep(STUDY, workers=1)
    table = result.to_dataframe()
    assert list(table) == ["density", "mix.scared", "measure", "runs", "mean", "low", "high"]
    values = [run["stuck_percent"] for run in result.measures[3].values()]
    row = table[table.measure == "stuck_percent"].iloc[3]
    assert (row.density, row["mix.scared"], row.runs) == (0.1, 1, 4)
    assert (row.low, row.high) == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval())
    with ThreadPoolExecutor(3) as threads:
        assert (
            pxm.sweep(STUDY, executor=threads).table()
            == pxm.sweep(STUDY, workers=2).table()
            == result.table()
        )


def test_an_interrupted_study_resumes_and_a_changed_one_starts_anew(tmp_path):
    def interrupt(fraction):
        if fraction > 0.3:
            raise KeyboardInterrupt

    journal = tmp_path / "runs.jsonl"
    with pytest.raises(KeyboardInterrupt):
        pxm.sweep(STUDY, journal=journal, progress=interrupt)
    with journal.open("a") as file:
        file.write('{"run": "cut o')
    resumed = pxm.sweep(STUDY, journal=journal)
    assert resumed.resumed == 5 and journal.read_text().count("measures") == 16
    assert resumed.table() == pxm.sweep(STUDY).table()
    assert pxm.sweep(STUDY | {"seeds": 5}, journal=journal).resumed == 16
    study = STUDY | {"automaton": {"steps": 50, "hall": str(tmp_path / "hall.csv")}}
    for weights in ([1, 1, 0, 0], [0, 1, 1, 0]):
        pxm.Hall(weights).save(tmp_path / "hall.csv")
        assert pxm.sweep(study, journal=journal).resumed == 0


def test_a_failing_run_is_reported_and_the_rest_go_on(tmp_path):
    (tmp_path / "study.toml").write_text(
        "seeds = 2\n[automaton]\nsteps = 5\n[grid]\ndensity = [0.1, 7, 0.2]"
    )
    command = [sys.executable, "-m", "proxemica", "sweep", "study.toml", "--plot", "plot.png"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "failed: density = 7, seed 0, 1: density is 7" in done.stderr
    assert pd.read_csv(io.StringIO(done.stdout)).groupby("density").runs.max().tolist() == [2, 2, 0]
    assert (tmp_path / "plot.png").stat().st_size > 10_000


def test_a_job_that_kills_its_worker_fails_alone():
    results = dict(
        run_jobs({number: os.getpid if number != 3 else _die for number in range(9)}, 2, None)
    )
    assert len(results) == 9 and [n for n, r in results.items() if isinstance(r, Exception)] == [3]


def _die():
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[automaton]\n[grid]\ndensty = [0.1]", "did you mean 'density'?"),
        ("[automaton]\n[grid]\ndensity = 0.1", "must be a list"),
        ("seeds = 3", "either scene or [automaton]"),
        ("seeds = 99999999999\n[automaton]", "the limit is 1000000"),
        (
            f"scene = '{SCENES}/foyer.toml'\n[grid]\n'sources.2.count' = [1]",
            "not a number from 1 to 1",
        ),
    ],
)
def test_a_bad_study_is_refused(tmp_path, text, message):
    (tmp_path / "study.toml").write_text(text)
    assert message in refusal("sweep", tmp_path / "study.toml")


def test_a_cluster_without_a_shared_disk_loses_a_worker_and_gives_the_serial_table(tmp_path):
    shutil.copy(SCENES / "foyer.toml", tmp_path)
    path, journal = tmp_path / "study.toml", tmp_path / "study.runs.jsonl"
    path.write_text("scene = 'foyer.toml'\nseeds = 12\n[grid]\n'sources.1.count' = [100, 150]")
    serial = proxemica("sweep", path, "--workers", 1, "--journal", tmp_path / "serial.jsonl")
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        address = cluster.scheduler_address
        flags = [
            "--nthreads=1",
            "--no-nanny",
            "--no-dashboard",
            "--host=127.0.0.1",
            "--dashboard-address=127.0.0.1:0",
        ]
        workers = [
            subprocess.Popen([sys.executable, "-m", "dask", "worker", address, *flags])
            for _ in range(2)
        ]
        try:
            cluster.wait_for_workers(2, timeout=120)
            command = [sys.executable, "-m", "proxemica", "sweep", path, "--scheduler", address]
            sweep = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
            while sweep.poll() is None and not (journal.exists() and journal.stat().st_size):
                time.sleep(0.01)
            (tmp_path / "foyer.toml").unlink()
            while sweep.poll() is None and journal.read_text().count("measures") < 3:
                time.sleep(0.01)
            workers[0].kill()
            assert journal.read_text().count("measures") < 24
            assert sweep.communicate(timeout=120)[0] == serial and sweep.returncode == 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_giving_up_never_waits_for_a_half_sent_result():
    for _ in range(30):
        runs = run_jobs(
            {number: functools.partial(bytes, 3_000_000) for number in range(6)}, 2, None
        )
        assert len(next(runs)[1]) == 3_000_000
        runs.close()
    assert not multiprocessing.active_children()
