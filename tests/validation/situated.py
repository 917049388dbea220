"""Rewrites the tables and pictures of the alarm, the city and Life."""

import subprocess
from concurrent.futures import ProcessPoolExecutor

import matplotlib.pyplot as plt
import numpy as np
from pages import rewrite, table

import proxemica as pxm
import worlds
from queues import interval
from support import BUILD, ROOT, SCENES, example

SEEDS = range(20)
IMAGES = ROOT / "docs/images"
PEOPLE = {"alike": worlds.ALIKE, "mixed": {}}
STREETS = {"avenue of 10 m": worlds.AVENUE, "lane of 1.5 m": {}}
CONDITIONS = {
    "all alike (Conway's)": [],
    "own thresholds": ["--thresholds"],
    "own strengths": ["--strengths"],
    "both (the paper's Figure 1)": ["--mixed"],
}


def shown(values, digits):
    return "{:.{d}f} ± {:.{d}f}".format(*interval(list(values)), d=digits)


def alarm_table():
    rows, scene = [], pxm.Scene.load(SCENES / "alarm.toml")
    for wall, speakers in ((False, 1), (False, 2), (True, 1), (True, 2)):
        changes = {
            "doors.partition.open": not wall,
            "fields.alarm.sources.second.intensity": 8 * (speakers - 1),
        }
        runs = [
            scene.with_settings(changes).run(seed=seed, record=False).summary() for seed in SEEDS
        ]
        afraid, gone = zip(
            *((r["states"]["person.afraid"]["entries"], r["left_95_seconds"]) for r in runs),
            strict=True,
        )
        rows.append(
            [
                "yes" if wall else "no",
                speakers,
                shown(afraid, 1),
                "never" if None in gone else shown(gone, 0),
            ]
        )
    return table(["wall", "loudspeakers", "take fright, of 120", "95% have left (s)"], rows)


def visit(seed, changes):
    crowd = worlds.city(seed, changes)
    points = worlds.hear_speech(crowd)
    return (
        len(points),
        worlds.density(points),
        worlds.unevenness(points),
        100 * worlds.share_lost(crowd),
    )


def city_table(pool):
    rows = []
    for people, own in PEOPLE.items():
        avenue, lane = (
            np.array(list(pool.map(visit, SEEDS, [own | street] * len(SEEDS)))).T
            for street in STREETS.values()
        )
        rows.append(
            [people, *map(shown, lane[:3], (0, 2, 2)), shown(avenue[3], 0), shown(lane[3], 0)]
        )
    return table(
        [
            "people",
            "in the square",
            "per m²",
            "unevenness",
            "lost in the avenue (%)",
            "lost in the lane (%)",
        ],
        rows,
    )


def draw(ax, crowd, title, limits, size):
    for ring in crowd.plan.polygons[0]:
        ax.fill(*ring.T, fill=False, color="0.4", lw=0.8)
    follows = crowd.rules.state_names == "following"
    ax.scatter(*crowd.positions[~follows].T, size, "0.7", label="others")
    ax.scatter(*crowd.positions[follows].T, size, "#0072b2", label="followers")
    ax.scatter(*crowd.positions[0], 3 * size, "#e69f00", label="leader")
    ax.set(title=title, aspect=1, xlabel="x (m)", ylabel="y (m)", xlim=limits[:2], ylim=limits[2:])


def city_picture():
    figure, (gathered, moving) = plt.subplots(
        2, 2, figsize=(10, 7.6), height_ratios=(3, 2), layout="constrained"
    )
    for ax, (people, own) in zip(gathered, PEOPLE.items(), strict=True):
        worlds.hear_speech(crowd := worlds.city(1, own))
        draw(ax, crowd, f"{people} people in the square", (52, 75, 19, 39), 22)
    for ax, (street, own) in zip(moving, STREETS.items(), strict=True):
        worlds.hear_speech(crowd := worlds.city(1, own))
        while crowd.positions[0, 0] < 120:
            crowd.step()
        draw(ax, crowd, f"mixed people in the {street}", (75, 130, 18, 46), 6)
    gathered[0].legend(frameon=False, loc="upper left")
    figure.savefig(IMAGES / "city.png", dpi=90)


def life_picture():
    subprocess.run(["ninja", "-C", BUILD, "examples/life"], check=True)
    figure, ax = plt.subplots(figsize=(8, 3.6), layout="constrained")
    colours = ("#999999", "#009e73", "#e69f00", "#0072b2")
    for (label, flags), colour in zip(CONDITIONS.items(), colours, strict=True):
        rows = example("life", "--soup", "--steps", 300, *flags).split()[1:]
        ax.plot([int(row.split(",")[1]) for row in rows], color=colour, lw=1, label=label)
    ax.set(xlabel="turn", ylabel="alive, of 4,096", xlim=(0, 300), ylim=(0, None))
    figure.legend(frameon=False, loc="outside upper center", ncols=4)
    figure.savefig(IMAGES / "life.png", dpi=90)


if __name__ == "__main__":
    with ProcessPoolExecutor() as workers:
        rewrite("rules.md", {"alarm": alarm_table(), "city": city_table(workers)})
    city_picture()
    life_picture()
