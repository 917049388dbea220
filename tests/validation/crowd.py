"""Rewrites the crowd's tables in docs/validation.md, and their plots. Needs PROXEMICA_DATA."""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor

import jupedsim_replay
import matplotlib.pyplot as plt
import numpy as np
from pages import rewrite, table

import distancing
import proxemica as pxm
import verification
from buildings import stair_flow
from proxemica._plot.style import BLUE, GREEN
from recordings import every_laboratory_run, laboratory, published_flow, street
from replays import (
    HELD_OUT,
    LIMITS,
    figures,
    misses,
    misses_of,
    open_ground,
    single_file_band,
    street_figures,
)
from support import DATA, ROOT

warnings.simplefilter("ignore")


def against_laboratory(run, seeds):
    """The recording's figures, our misses, and for the runs with a gauge JuPedSim's."""
    tracks = laboratory(run)
    real = figures(run, tracks)
    theirs = (
        misses(real, figures(run, jupedsim_replay.replay(tracks, 0))) if "line" in run else None
    )
    return real, misses_of(run, range(seeds)), theirs


def laboratory_table(runs, results):
    rows = []
    for run, (real, ours, _) in zip(runs, results, strict=True):
        name, cells = run["file"][:-4], []
        for value, miss, limit, form in zip(
            real, ours, LIMITS, ["+.0%"] * 3 + ["+.3f"], strict=True
        ):
            cells += [f"{value:.2f}", f"{miss:{form}}{' **miss**' * bool(abs(miss) > limit)}"]
        rows.append([name + " (held out)" * (name in HELD_OUT), *cells])
    titles = ["flow (1/s)", "median time (s)", "spacing (m)", "comfort"]
    return table(["run", *(cell for title in titles for cell in (title, "ours"))], rows)


def summary_table(runs, results):
    ours, held = (
        np.array([r[1] for r in results]),
        np.array([r["file"][:-4] in HELD_OUT for r in runs]),
    )
    both = [result for result in results if result[2] is not None]
    sets = {
        "fitted": ours[~held],
        "held out": ours[held],
        "all": ours,
        "the first eight": [result[1] for result in both],
        "JuPedSim on those": [result[2] for result in both],
    }
    rows = []
    for name, chosen in sets.items():
        *shares, comfort = np.abs(chosen).mean(axis=0)
        rows.append([name, len(chosen), *(f"{share:.1%}" for share in shares), f"{comfort:.3f}"])
    return table(["mean miss", "runs", "flow", "time", "spacing", "comfort"], rows)


def width_flow(width, seeds):
    return np.mean([verification.bottleneck_flow(*width, seed) for seed in range(seeds)])


def width_table(flows):
    rows = []
    for width, flow in zip(verification.WIDTHS, flows, strict=True):
        miss = flow / published_flow(*width) - 1
        verdict = f"{miss:+.0%}{' **miss**' * bool(abs(miss) > 0.15)}"
        rows.append([*width, f"{published_flow(*width):.2f}", verdict])
    return table(["width (m)", "length (m)", "published flow (1/s)", "ours"], rows)


def stair_table(seeds):
    rows = []
    for width in 0.8, 0.9, 1, 1.2, 1.5, 2, 3, 4:
        flows = [np.mean([stair_flow(width, up, s) for s in range(seeds)]) for up in (True, False)]
        rows.append([width, *(f"{f:.2f}{' **miss**' * (not 0.9 <= f <= 1.3)}" for f in flows)])
    return table(["width (m)", "up (1/m/s)", "down (1/m/s)"], rows)


def door_table(seeds):
    crowds = {f"{d:g} m, firmness 0": {"distance": d} for d in (1, 2)}
    crowds |= {f"{d:g} m, firmness 1": {"distance": d, "firmness": 1} for d in (1, 1.5, 2)}
    crowds |= {name: {"mix": mix} for name, mix in verification.POPULATIONS.items()}
    rows = []
    for name, people in crowds.items():
        run = distancing.AtDoor(
            *np.mean([distancing.at_door(s, **people) for s in range(seeds)], 0)
        )
        rows.append([name, f"{run.spacing:.2f}", f"{run.contact_seconds:.1f}", f"{run.flow:.2f}"])
    return table(["people", "spacing (m)", "time within 1 m (s)", "flow (1/s)"], rows)


def roaming_table(seeds):
    rows = []
    for count in 12, 18, 24, 32:
        row = [count, f"{count / 76:.2f}"]
        for distance in 1.5, 2:
            apart, speeds = zip(
                *(distancing.roaming(count, distance, 1.3, s) for s in range(seeds)), strict=True
            )
            apart = np.concatenate(apart)
            row += [
                f"{np.median(apart):.2f}",
                f"{(apart < 1).mean():.0%}",
                f"{np.mean(speeds):.2f}",
            ]
        rows.append(row)
    titles = [
        t for d in (1.5, 2) for t in (f"told {d:g} m: spacing (m)", "under 1 m", "speed (m/s)")
    ]
    return table(["people", "per m²", *titles], rows)


def street_table(seeds):
    rows = []
    for name in ("zara02", "eth", "students03"):
        tracks = street(name)
        ours = np.mean(
            [street_figures(pxm.replay(tracks, open_ground(tracks), seed=s)) for s in range(seeds)],
            axis=0,
        )
        real = street_figures(tracks)
        rows.append([name, f"{real[0]:.2f}", f"{ours[0]:.2f}", f"{real[1]:.3f}", f"{ours[1]:.3f}"])
    return table(["scene", "pairs apart (m)", "ours", "personal comfort", "ours"], rows)


def verification_table(band, file):
    rows = []
    for name, (criterion, check) in verification.CHECKS.items():
        figures, passes = check(None)
        rows.append([name, criterion, figures, "pass" if passes else "**miss**"])
    within = (band[:, 1] <= file[:, 1]) & (file[:, 1] <= band[:, 3])
    outside = ", ".join(f"{density:.1f}" for density in band[~within, 0])
    figures = (
        f"inside at {within.sum()} of {len(band)} densities up to {band[-1, 0]:.1f}/m"
        + f"; outside at {outside}" * bool(outside)
    )
    rows.append(
        [
            "RiMEA 16",
            "single-file speed within the 10 to 90% band",
            figures,
            "pass" if within.all() else "**miss**",
        ]
    )
    return table(["test", "criterion", "result", ""], rows)


def plot_jams():
    figure, axes = plt.subplots(
        1, 4, figsize=(13, 4), layout="constrained", width_ratios=[3, 3, 4, 4]
    )
    for pair, (name, fps, seconds, limits) in zip(
        axes.reshape(2, 2),
        [("ao-300", 16, 25, (-3, 5, -7, 2)), ("crossing", 25, 8, (-4, 6.5, -1.5, 5.5))],
        strict=True,
    ):
        real = pxm.Tracks.load(DATA / f"laboratory/{name}.txt", fps=fps, unit="m")
        real.plan = pxm.Plan.load(DATA / f"laboratory/{name}.wkt")
        for ax, tracks, title in zip(
            pair, (real, pxm.replay(real)), ("recorded", "replayed"), strict=True
        ):
            for ring in real.plan.polygons[0]:
                ax.fill(*ring.T, fill=False)
            for point in tracks.positions[tracks.frames == real.frames.min() + seconds * fps]:
                ax.add_patch(plt.Circle(point, 0.13, color=BLUE, linewidth=0))
            ax.set(
                title=f"{name} at {seconds} s, {title}",
                aspect=1,
                xlim=limits[:2],
                ylim=limits[2:],
                xlabel="x (m)",
            )
    figure.savefig(ROOT / "docs/images/jams.png", dpi=80)


def plot(runs, flows, band, file):
    figure, (left, middle, right) = plt.subplots(1, 3, figsize=(13, 4), layout="constrained")
    widths = [width for width, _ in verification.WIDTHS]
    left.plot(
        widths, [published_flow(*width) for width in verification.WIDTHS], "kx", label="published"
    )
    left.plot(widths, flows, "o", color=BLUE, fillstyle="none", label="proxemica")
    left.set(xlabel="width (m)", ylabel="flow (people/s)", title="Bottlenecks")
    middle.plot(*verification.fundamental_diagram().T, "o-", color=BLUE, label="RiMEA 4, 10 m wide")
    middle.plot(*verification.short_corridor().T, "s-", color=GREEN, label="ISO 13, at 1 m/s")
    corridors = [run for run in runs if run["file"].startswith("uo") and "line" in run]
    middle.plot(
        *([float(run[key]) for run in corridors] for key in ("density_per_m2", "speed_m_s")),
        "kx",
        label="Jülich corridors",
    )
    middle.set(xlabel="density (people/m²)", ylabel="speed (m/s)", title="Corridors")
    right.fill_between(band[:, 0], band[:, 1], band[:, 3], color="0.9", label="10 to 90% band")
    right.plot(*file.T, "o-", color=BLUE, label="proxemica")
    right.set(xlabel="density (people/m)", ylabel="speed (m/s)", title="Single file (RiMEA 16)")
    for axes in (left, middle, right):
        axes.legend()
    figure.savefig(ROOT / "docs/images/validation.png", dpi=80)


def short_step_figures(step_seconds, seed):
    walking = pxm.Walking(step_seconds=step_seconds)

    def door(**people):
        crowd = distancing.door_crowd(seed, 100, walking=walking, record_steps=0, **people)
        crowd.run()
        return verification.middle_flow(crowd.journeys()["left_seconds"])

    return [
        *(door(width=width) for width in (0.8, 1.2, 2.4)),
        door(firmness=1, distance=1.5),
        verification.counterflow_seconds(50, seed, walking),
    ]


def short_step_table(seeds):
    steps = {"0.2": 0.2, "1/30": 1 / 30, "1/60": 1 / 60, "1/240": 1 / 240}
    with ProcessPoolExecutor() as pool:
        means = [
            np.mean(list(pool.map(short_step_figures, [step] * seeds, range(seeds))), axis=0)
            for step in steps.values()
        ]
    rows = [[f"{value:.2f}" for value in means[0]]]
    rows += [[f"{ratio - 1:+.1%}" for ratio in mean / means[0]] for mean in means[1:]]
    titles = [
        "door of 0.8 m (1/s)",
        "1.2 m",
        "2.4 m",
        "1.2 m, with a rule of 1.5 m",
        "counterflow (s)",
    ]
    return table(
        ["step (s)", *titles], [[name, *row] for name, row in zip(steps, rows, strict=True)]
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds, runs = parser.parse_args().seeds, every_laboratory_run()
    if not runs:
        parser.error("PROXEMICA_DATA does not name a folder with the recordings")
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(against_laboratory, runs, [seeds] * len(runs)))
        flows = list(pool.map(width_flow, verification.WIDTHS, [seeds] * len(verification.WIDTHS)))
    band = single_file_band()
    band = band[band[:, 0] < 5.4]  # beyond that our bodies would overlap
    file = verification.single_file(band[:, 0])
    tables = {
        "laboratory": laboratory_table(runs, results),
        "summary": summary_table(runs, results),
        "widths": width_table(flows),
        "streets": street_table(seeds),
        "verification": verification_table(band, file),
        "stairs": stair_table(seeds),
        "door": door_table(seeds),
        "roaming": roaming_table(seeds),
        "steps": short_step_table(2 * seeds),
    }
    plot(runs, flows, band, file)
    plot_jams()
    rewrite("validation.md", tables)


if __name__ == "__main__":
    main()
