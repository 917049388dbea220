"""Rewrites the tables of services, of comfort by level, and of the tutorial with its pictures.

The tables of comfort need PROXEMICA_DATA.
"""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from pages import rewrite, table

import proxemica as pxm
import queues
from recordings import STREETS, every_laboratory_run, laboratory, street
from support import ROOT, SCENES

warnings.simplefilter("ignore")
TUTORIAL_ROWS = {
    "services.gates.wait_seconds": ("wait at the gates (s)", 1),
    "services.gates.longest_line": ("longest line at them", 0),
    "delay_seconds": ("delay (s)", 1),
    "journey_seconds": ("journey (s)", 1),
    "contact_seconds": ("contact within 1.5 m (s)", 1),
    "vehicles.train.left_behind": ("left behind by a train", 0),
    "services.gates.is_overloaded": ("share of runs with overloaded gates", 1),
}


def theory_table(pool, seeds=40, customers=2500):
    rows = []
    for name, system in queues.SYSTEMS.items():
        columns = zip(*((*system, seed, customers) for seed in range(seeds)), strict=True)
        mean, margin = queues.interval(list(pool.map(queues.mean_wait, *columns)))
        wanted = queues.theory(*system)
        verdict = " **miss**" * bool(abs(mean - wanted) > margin)
        rows.append([name, system[2], f"{wanted:.1f}", f"{mean:.1f} ± {margin:.1f}{verdict}"])
    return table(["system", "load", "mean wait in theory (s)", "ours, with its 95% interval"], rows)


def rated(tracks):
    assessment = pxm.assess(tracks)
    return pd.DataFrame({"comfort": assessment.personal, **assessment.readings.samples}).dropna()


def comfort_tables():
    runs = {run["file"][:-4]: rated(laboratory(run)) for run in every_laboratory_run()}
    by_level = pd.concat(runs.values()).groupby("level_of_service").comfort
    levels = [
        [
            "ABCDEF"[int(level)],
            f"{own.mean():.2f}",
            "{:.2f} to {:.2f}".format(*own.quantile([0.1, 0.9])),
        ]
        for level, own in by_level
    ]
    scenes = {f"street: {name}": rated(street(name)) for name in STREETS}
    shown = {
        "uo-050-180-180": "corridor, free",
        "uo-180-180-180": "corridor, full",
        "counterflow": "counterflow",
        "ao-300": "crowd at a wide exit",
        "bottleneck": "crowd at a 0.5 m door",
    }
    scenes |= {f"{words} ({name})": runs[name] for name, words in shown.items()}
    rows = [
        [name, "ABCDEF"[int(own.level_of_service.median())], f"{own.comfort.mean():.2f}"]
        for name, own in scenes.items()
    ]
    return {
        "comfort by level": table(["level", "mean comfort", "middle 80% of samples"], levels),
        "comfort by scene": table(["recording", "median level", "mean comfort"], rows),
    }


def tutorial_table(base, other, measure, picture, seeds):
    compared = pxm.compare([base, other], seeds=seeds)
    found = compared.to_dataframe().set_index(["scene", "measure"])

    def cell(scene, name, digits, keys, sign=""):
        return "{:{s}.{d}f} ({:{s}.{d}f} to {:{s}.{d}f})".format(
            *found.loc[scene.name, name][keys], s=sign, d=digits
        )

    own, change = ["mean", "low", "high"], ["difference", "difference_low", "difference_high"]
    rows = [
        [
            label,
            cell(base, name, digits, own),
            cell(other, name, digits, own),
            cell(other, name, digits, change, "+"),
        ]
        for name, (label, digits) in TUTORIAL_ROWS.items()
    ]
    compared.plot(measure, floor="street").savefig(ROOT / "docs/images" / picture, dpi=90)
    return table(["", base.name, other.name, "difference"], rows)


def tutorial_tables(seeds):
    metro = pxm.Scene.load(SCENES / "metro.toml")
    four = metro.with_settings({"name": "four gates", "services.gates.open": 4})
    six = metro.with_settings({"name": "six gates"})
    flows = {"sources.1.flow": 0.25, "sources.2.flow": 0.18, "sources.3.flow": 0.04}
    everyday = metro.with_settings({"name": "everyday", **flows, "sources.4.alighting": 55})
    rule = everyday.with_settings({"name": "1.5 m rule", "distance": 1.5, "firmness": 1})
    return {
        "gates": tutorial_table(six, four, "level_of_service", "metro_gates.png", seeds),
        "rule": tutorial_table(everyday, rule, "contact_seconds", "metro_rule.png", seeds),
    }


def longest_stay(seed):
    """In an hour of the metro: of anybody who has left, or is still there."""
    crowd = (
        pxm.Scene.load(SCENES / "metro.toml")
        .with_settings({"until_seconds": 3600})
        .crowd(seed=seed)
    )
    entered = crowd.run(3600).entered
    return entered, max(
        part["journey_seconds"].max() for part in (crowd.journeys(), crowd.states())
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10, help="of the tutorial")
    parser.add_argument(
        "--hours", type=int, help="instead, run the metro for an hour on so many seeds"
    )
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        if options.hours:
            entered, stays = np.array(list(pool.map(longest_stay, range(options.hours)))).T
            print(
                f"{entered.min():.0f} to {entered.max():.0f} came; "
                f"the longest stay was {stays.max():.0f} s"
            )
            raise SystemExit("somebody was locked in" if stays.max() > 900 else 0)
        rewrite("validation.md", {"queues": theory_table(pool)})
    if every_laboratory_run():
        rewrite("measures.md", comfort_tables())
    rewrite("tutorial.md", tutorial_tables(options.seeds))


if __name__ == "__main__":
    main()
