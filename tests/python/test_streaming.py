"""Tracks that are written in pieces read back as those that are saved at once."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest

import proxemica as pxm
from proxemica import _logbook
from proxemica._io import parquet
from support import SCENES, proxemica, refusal

ENDINGS = ["csv", "txt", "csv.gz", "parquet", "parquet.gz", "sqlite"]
CORRIDOR = """
until_seconds = {}
geometry = "POLYGON ((0 0, 30 0, 30 8, 0 8, 0 0))"
mix.preset = "everyday"
[[sources]]
place = "POLYGON ((0 0, 3 0, 3 8, 0 8, 0 0))"
route = "LINESTRING (30 0, 30 8)"
flow = 2
"""


def corridor(folder, seconds):
    (path := folder / "scene.toml").write_text(CORRIDOR.format(seconds))
    return path


def piece(ids, frame, **more):
    return pxm.Tracks(ids, frame, [(frame, who) for who in ids], **{"fps": 2, **more})


def assert_same(first, second):
    first, second = pxm.Tracks.load(first), pxm.Tracks.load(second)
    pd.testing.assert_frame_equal(first.to_dataframe(), second.to_dataframe(), check_exact=True)
    assert (first.fps, first.floors, [*first.plans]) == (second.fps, second.floors, [*second.plans])
    assert (first.plan and first.plan.wkt) == (second.plan and second.plan.wkt)


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(_logbook, "_SAMPLES_A_PIECE", 150)
    monkeypatch.setattr(parquet, "_BYTES_AT_ONCE", 30_000)


def building(floors):
    """Groups come late, and a rule changes people's state."""
    hall = "POLYGON ((0 0, 12 0, 12 6, 0 6, 0 0))"
    start = {"floor": "up"} if floors > 1 else {}
    ground = {
        "floors": {
            "up": {"geometry": hall},
            "down": {"geometry": "POLYGON ((16 0, 24 0, 24 6, 16 6, 16 0))", "elevation": -2},
        },
        "stairs": {
            "main": {
                "from": {"floor": "up", "geometry": "LINESTRING (12 2, 12 4)"},
                "to": {"floor": "down", "geometry": "LINESTRING (16 2, 16 4)"},
            }
        },
    }
    way = {"place": "in", "route": "out"}
    return pxm.Scene(
        {
            **(ground if floors > 1 else {"geometry": hall}),
            "record_steps": 2,
            "places": {
                "in": {"geometry": "POINT (2 3)", "radius": 1.5, **start},
                "out": {"floor": "down", "geometry": "LINESTRING (24 0, 24 6)"}
                if floors > 1
                else "LINESTRING (12 0, 12 6)",
            },
            "types": {"person": {"states": ["fresh", "tired"]}},
            "triggers": [{"state": "fresh", "after_seconds": 5, "next_state": "tired"}],
            "sources": [
                way | {"count": 6},
                way
                | {"flow": 1, "from_seconds": 15, "until_seconds": 40}
                | {"group_size_weights": [1, 2, 1]},
            ],
        }
    )


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_streamed_run_equals_a_kept_one(ending, tmp_path, small_pieces):
    scene, paths = (
        building(1 if ending == "sqlite" else 2),
        [tmp_path / f"{n}.{ending}" for n in "ab"],
    )
    kept, streamed = scene.run(seed=3), scene.run(seed=3, out=paths[1])
    kept.tracks.save(paths[0])
    assert kept.tracks.people["group"].max() > 3
    assert len(kept.tracks) > 500
    assert_same(*paths)
    assert streamed.tracks is None
    assert streamed.summary() == kept.summary()
    pd.testing.assert_frame_equal(pd.DataFrame(streamed.journeys), pd.DataFrame(kept.journeys))
    assert sorted(tmp_path.iterdir()) == paths
    if ending in ("csv", "txt"):
        whole, pieces = (path.read_text().splitlines() for path in paths)
        assert whole != pieces
        assert sorted(whole) == sorted(pieces)
    if ending == "parquet":
        whole, pieces = (pd.read_parquet(path).sort_values(["id", "frame"]) for path in paths)
        pd.testing.assert_frame_equal(*(t.reset_index(drop=True) for t in (whole, pieces)))


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_columns_may_come_and_go_and_hold_any_text(ending, tmp_path):
    notes = ['a,"b"\nc', "=1+1", "'x"]
    with pxm.TracksWriter(path := tmp_path / f"t.{ending}") as writer:
        writer.append(pxm.Tracks([], [], [], fps=2))
        writer.append(piece([1, 2, 3], 0, columns={"=note": notes}))
        writer.append(piece([1, 2, 3], 1, columns={"age": [7, 8, 9]}, groups=[[2, 3]]))
    tracks = pxm.Tracks.load(path)
    assert tracks.columns["=note"].tolist() == [text for note in notes for text in (note, "")]
    np.testing.assert_equal(tracks.columns["age"], [np.nan, 7, np.nan, 8, np.nan, 9])
    assert tracks.people["group"].tolist() == [0, 1, 1]


def test_a_group_holds_over_a_gap_and_through_a_shared_member(tmp_path):
    with pxm.TracksWriter(path := tmp_path / "t.csv") as writer:
        writer.append(piece([1, 2], 0, groups=[[1, 2]]))
        writer.append(piece([4, 5], 1, groups=[[4, 5]]))
        writer.append(piece([2, 3, 6], 2, groups=[[2, 3]]))
    assert pxm.Tracks.load(path).people["group"].tolist() == [1, 1, 1, 2, 2, 0]


def test_saving_keeps_two_columns_of_one_name(tmp_path):
    (path := tmp_path / "t.csv").write_text("id,frame,x,y,a,a\n1,0,0,0,5,6\n")
    pxm.Tracks.load(path, fps=1, unit="m").save(path)
    assert path.read_text() == "id,frame,time,x,y,a,a,xy_unit\n1,0,0,0,0,5,6,m\n"


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_cancelled_run_leaves_the_old_file_and_no_draft(ending, tmp_path, small_pieces):
    def cancel(fraction):
        if fraction > 0.5:
            assert len([*tmp_path.glob("*.part")]) == 1
            raise KeyboardInterrupt

    (path := tmp_path / f"t.{ending}").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        building(1).run(out=path, progress=cancel)
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "old")


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_refused_piece_changes_nothing(ending, tmp_path):
    writer = pxm.TracksWriter(path := tmp_path / f"t.{ending}")
    with pytest.raises(pxm.ArgumentError, match="no tracks have been appended"):
        writer.finish()
    writer.append(piece([1], 0))
    with pytest.raises(pxm.ArgumentError, match="earlier ones have 2"):
        writer.append(piece([1], 1, fps=5))
    with pytest.raises(TypeError, match="must be a proxemica"):
        writer.append([1])
    writer.append(piece([1], 1))
    assert not path.exists()
    writer.finish()
    with pytest.raises(pxm.ClosedError):
        writer.append(piece([1], 2))
    assert pxm.Tracks.load(path).frames.tolist() == [0, 1]


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_that_cannot_be_written_is_named_at_once(ending, tmp_path):
    (folder := tmp_path / f"folder.{ending}").mkdir()
    for path in (folder, tmp_path / "no" / f"t.{ending}"):
        with pytest.raises(OSError, match=path.name):
            pxm.TracksWriter(path)


@pytest.mark.parametrize("ending", ["csv", "csv.gz", "parquet", "sqlite"])
def test_a_full_disk_is_one_line_and_leaves_the_old_file(ending, tmp_path):
    scene, out = corridor(tmp_path, 60), tmp_path / f"t.{ending}"
    out.write_text("old")
    limited = [
        "sh",
        "-c",
        'ulimit -f 100; exec "$@"',
        "sh",
        sys.executable,
        "-B",
        "-m",
        "proxemica",
    ]
    done = subprocess.run([*limited, "run", scene, "--out", out], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert f"cannot write {out}:" in done.stderr
    assert (sorted(tmp_path.iterdir()), out.read_text()) == ([scene, out], "old")


def test_ctrl_c_leaves_the_old_file(tmp_path):
    scene, out = corridor(tmp_path, 100_000), tmp_path / "t.csv"
    out.write_text("old")
    with subprocess.Popen(
        [sys.executable, "-m", "proxemica", "run", scene, "--out", out],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        while child.poll() is None and not any(p.stat().st_size for p in tmp_path.glob("*.part")):
            time.sleep(0.05)
        child.send_signal(signal.SIGINT)
    assert child.returncode == 130
    assert (sorted(tmp_path.iterdir()), out.read_text()) == ([scene, out], "old")


def test_a_pipe_gets_every_column_at_the_start(tmp_path):
    os.mkfifo(path := tmp_path / "pipe.csv")
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        with pxm.TracksWriter(path) as writer:
            writer.append(piece([1], 0))
            with pytest.raises(pxm.ArgumentError, match="'age' is new"):
                writer.append(piece([1], 1, columns={"age": 3}))
        assert pipe.read() == "id,frame,time,x,y,heading,group,xy_unit\n1,0,0,0,1,,,m\n"


def test_the_memory_of_a_run_does_not_grow_with_its_samples(tmp_path):
    # ru_maxrss would start at the size of this process.
    script = (
        "import sys; from proxemica.cli import main; main(sys.argv[1:]);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    out, peaks = tmp_path / "t.txt", []
    for seconds in (600, 2400):
        command = [sys.executable, "-c", script, "run", corridor(tmp_path, seconds), "--out", out]
        peaks.append(int(subprocess.check_output(command).split()[-1]))
    assert len(pxm.Tracks.load(out)) > 400_000
    assert peaks[1] - peaks[0] < 10_000  # kB, for 380,000 further samples


def test_the_command_writes_the_same_tracks_with_and_without_a_report(tmp_path):
    scene, paths = corridor(tmp_path, 20), [tmp_path / "a.csv", tmp_path / "b.csv"]
    streamed = proxemica("run", scene, "--json", "--out", paths[0])
    kept = proxemica("run", scene, "--json", "--out", paths[1], "--report", tmp_path / "r.html")
    assert streamed == kept
    assert paths[0].read_text() == paths[1].read_text()
    assert "one floor" in refusal("run", SCENES / "metro.toml", "--out", tmp_path / "t.sqlite")
