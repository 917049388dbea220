"""The examples behave as the papers' cases should."""

import re
import subprocess

import numpy as np
import pytest

from support import BUILD, SCENES, example, output_of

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


def test_mixed_life_goes_its_own_way_and_lives_on():
    uniform, mixed = population("--soup"), population("--soup", "--mixed")
    assert uniform != mixed
    assert 50 < mixed[-1] < mixed[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [("x = 1, y = 1, rule = B36/S23\no!", "Conway"), ("99o!", "--size"), ("o?", "only b, o")],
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
    story = example("museum", "--seed", seed)
    assert re.search(
        "visitor lingers\n.*guide waits\nstep 70: the visitor walks on\n.*guide goes on", story
    )
    # The first and third exhibits lie behind obstacles; the second is not wanted.
    distances = [float(d) for d in re.findall(r"visitor ([\d.]+) m from it", story)]
    assert [distance < 3 for distance in distances] == [True, False, True, True, True]
    unheard, heard = story.splitlines()[-2:]
    assert "hears nothing" in unheard
    assert numbers(unheard)[0] == numbers(unheard)[1] < numbers(heard)[0]
    assert "comes" in heard
    assert numbers(heard)[1] <= 1.2


@SEEDS
def test_the_city_groups_merge_and_thin_out(seed):
    rows = example("city", "--seed", seed).splitlines()[1:]
    following, groups, density = np.array([numbers(row) for row in rows]).T
    assert groups[0] >= 3
    assert following[0] < following[1] < following[2] < following[3] == 200
    assert groups[4] == 1
    assert density[5] < 0.75 * density[4]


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
