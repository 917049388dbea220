"""The examples behave as the papers' cases should."""

import re
import subprocess
import sys

import numpy as np
import pytest

import proxemica as pxm
import worlds
from support import BUILD, ROOT, SCENES, example, output_of, proxemica

SEEDS = pytest.mark.parametrize("seed", [1, 2, 3])


def numbers(text):
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


def population(*flags):
    header, *rows = example("life", *flags).split()
    assert header == "step,alive"
    return [int(row.split(",")[1]) for row in rows]


@pytest.mark.parametrize("size", [9, 32])
def test_life_equals_golly(tmp_path, size):
    cells = np.random.default_rng(size).random((size, size)) < 0.4
    rows = ["".join("bo"[int(cell)] for cell in row) for row in cells]
    body = re.sub(r"([bo])\1+", lambda run: f"{len(run[0])}{run[1]}", "$\n".join(rows))
    pattern = tmp_path / "soup.rle"
    pattern.write_text(
        f"#C synthetic!\nx = {size}, y = {size}, rule = B3/S23:T{size},{size}\n{body}!\n"
    )
    theirs = re.findall(r"^\d+: (\d+)", output_of("bgolly", "-m", 150, "-i", 1, pattern), re.M)
    assert population("--rle", pattern, "--size", size, "--steps", 150) == list(map(int, theirs))


def test_life_goes_another_way_under_each_condition_and_lives_on():
    runs = [
        population("--soup", *flag) for flag in ([], ["--strengths"], ["--thresholds"], ["--mixed"])
    ]
    assert len({run[0] for run in runs}) == 1 and len({run[1] for run in runs}) == 4
    assert all(50 < run[-1] < run[0] for run in runs)
    assert population("--soup", "--strengths", "--thresholds") == runs[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = 1, y = 1, rule = B36/S23\no!", "Conway"),
        ("#r 23/36\no!", "Conway"),
        ("#rotated\n99o!", "--size"),
        ("o?", "only b, o"),
    ],
)
def test_bad_patterns_are_refused(tmp_path, text, words):
    (tmp_path / "bad.rle").write_text(text)
    done = subprocess.run(
        [BUILD / "examples" / "life", "--rle", tmp_path / "bad.rle"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr


@SEEDS
def test_a_file_follows_its_leader_along_the_way_points(seed):
    *arrivals, gaps = example("follow", "--seed", seed).splitlines()
    reached = np.array([numbers(line)[2:] for line in arrivals])
    assert reached == pytest.approx(np.array([(29, 3.4), (24.2, 21), (4.2, 16.2)]), abs=0.5)
    nearest, farthest = numbers(gaps)
    assert 0.75 < nearest < farthest < 3


@SEEDS
def test_the_museum_guide(seed):
    story = output_of(sys.executable, ROOT / "examples/museum.py", seed)
    assert "you ask about the vases; the guide is explaining" in story
    assert "you linger; the guide is waiting" in story
    stops = re.findall(r"at the (\w+); the guide is talking, (\d+) m", story)
    assert [name for name, _ in stops][-5:] == ["glass", "silver", "chairs", "roses", "statue"]
    assert all(int(metres) <= 6 for _, metres in stops)
    unheard, heard = story.splitlines()[-2:]
    assert "the guide is done" in unheard and numbers(unheard)[-1] < 15
    assert "the guide is explaining" in heard and numbers(heard)[-1] <= 2


@SEEDS
def test_alike_people_form_an_even_crowd_and_a_lane_sheds_followers(seed):
    alike, mixed = (worlds.city(seed, own) for own in (worlds.ALIKE, {}))
    even, uneven = map(worlds.hear_speech, (alike, mixed))
    assert 70 < len(uneven) <= 140
    assert worlds.unevenness(even) < 0.6 * worlds.unevenness(uneven)
    assert worlds.share_lost(mixed) > 0.15


def test_an_avenue_mostly_keeps_the_followers():
    """In about one run of twenty, a quarter of them are lost there too."""
    lost = []
    for seed in range(1, 6):
        worlds.hear_speech(wide := worlds.city(seed, worlds.AVENUE))
        lost.append(worlds.share_lost(wide))
    assert np.median(lost) < 0.05


def test_fear_spreads_through_a_crowd():
    afraid = [numbers(line)[1] for line in example("alarm").splitlines()]
    assert afraid[0] == 0 and 10 < afraid[1] < 80 and afraid[-1] > 110


@pytest.mark.parametrize("name", ["alarm", "foyer", "museum"])
def test_c_gets_the_same_result_from_a_compiled_scene(tmp_path, name):
    proxemica("compile", SCENES / f"{name}.toml", "--seed", 7, "--out", tmp_path / "s.pxm")
    scene = pxm.Scene.load(SCENES / f"{name}.toml")
    run, crowd = scene.run(seed=7, record=False), scene.crowd(seed=7)
    assert crowd.run(scene.settings.get("until_seconds", np.inf)).left == run.totals.left
    assert example("scene", "--file", tmp_path / "s.pxm").splitlines() == [
        f"{run.totals.left} left in {run.totals.seconds:.1f} s, with hash {crowd.state_hash:016x}",
        *(
            f"{state}: {own.entries} have been, {own.present} are"
            for state, own in run.state_totals.items()
        ),
    ]


def test_c_finds_a_door_by_its_name(tmp_path):
    pxm.Scene.load(SCENES / "alarm.toml").compile(tmp_path / "s.pxm")
    assert "person.calm: 120 have been, 80 are" in example(
        "scene", "--file", tmp_path / "s.pxm", "--shut", "partition"
    )


@SEEDS
def test_fear_spreads_and_people_keep_farther_apart(seed):
    before, _, after = map(numbers, example("fear", "--seed", seed).splitlines())
    assert before[0] == 0
    assert after[0] > 60
    assert after[1] > before[1] + 0.04


def test_closed_stairs_send_people_the_other_way():
    near, far = map(numbers, example("two_floors").splitlines())
    assert near == [13, 12, 11, 10, 0, 1, 2]
    assert far == [*range(13, 20), *range(9, 1, -1)]


def test_masks_and_fear_change_who_is_stuck():
    lines = example("floor_plan", "--map", SCENES / "waiting_room.map").splitlines()
    nobody, half, everybody = (numbers(line)[1:] for line in lines[3:])
    assert half[0] < half[1]
    assert half[2] < half[3]
    assert max(everybody) < min(nobody)


def test_the_building_empties_and_some_take_the_lift():
    seconds, riders, everybody = numbers(example("building").splitlines()[-1])
    assert seconds < 180 and 0 < riders < everybody / 3


def test_a_second_gate_shortens_the_wait_at_the_station():
    one, two = (numbers(line) for line in example("station").splitlines())
    assert one[1] > 3 * two[1] and one[2] > two[2] and two[3] > 100
