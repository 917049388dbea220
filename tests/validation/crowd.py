"""Rewrites the crowd's tables in docs/validation.md, and their plots. Needs PROXEMICA_DATA."""

import argparse
import re
import warnings
from concurrent.futures import ProcessPoolExecutor

import jupedsim_replay
import matplotlib.pyplot as plt
import numpy as np

import proxemica as pxm
import verification
from proxemica._plot.style import BLUE, GREEN, ORANGE
from recordings import laboratory, laboratory_runs, street
from replays import errors, open_ground, single_file_band, street_figures
from support import ROOT

warnings.simplefilter("ignore")


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def against_laboratory(run, seeds):
    tracks = laboratory(run)
    theirs, finished = zip(
        *(jupedsim_replay.replay(tracks, seed) for seed in range(2)), strict=True
    )
    return (
        errors(run, [pxm.replay(tracks, seed=s) for s in range(seeds)]),
        errors(run, theirs),
        all(finished),
    )


def laboratory_table(runs, results):
    def cells(error):
        return [
            f"{e:+.0%}{' **miss**' * bool(abs(e) > limit)}"
            for e, limit in zip(error, (0.15, 0.2), strict=False)
        ]

    header = [
        "run",
        "flow (1/s)",
        "ours",
        "JuPedSim",
        "median time (s)",
        "ours",
        "JuPedSim",
        "our density",
        "our speed",
    ]
    rows = []
    for run, (ours, theirs, finished) in zip(runs, results, strict=True):
        (flow, time), (their_flow, their_time) = cells(ours), cells(theirs)
        their_time += "" if finished else ", locks"
        rows.append(
            [
                run["file"][:-4],
                run["flow_per_s"],
                flow,
                their_flow,
                run["median_seconds_in_scene"],
                time,
                their_time,
                *(f"{e:+.0%}" for e in ours[2:]),
            ]
        )
    return table(header, rows)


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


def population_table(seeds):
    rows = [
        [name, *(f"{value:.2f}" for value in verification.keeping_apart(mix, seeds))]
        for name, mix in verification.POPULATIONS.items()
    ]
    return table(["population", "nearest neighbour (m)", "flow through a 1 m door (1/s)"], rows)


def plot(runs, results, band, file):
    figure, (left, middle, right) = plt.subplots(1, 3, figsize=(13, 4), layout="constrained")
    flows = np.array([float(run["flow_per_s"]) for run in runs])
    left.fill_between([0, 4.6], [0, 0.85 * 4.6], [0, 1.15 * 4.6], color="0.9", label="within 15%")
    for which, name, colour, marker in ((0, "proxemica", BLUE, "o"), (1, "JuPedSim", ORANGE, "s")):
        left.plot(
            flows,
            flows * [1 + result[which][0] for result in results],
            marker,
            color=colour,
            label=name,
        )
    left.set(
        xlabel="measured flow (people/s)", ylabel="simulated flow (people/s)", title="Jülich runs"
    )
    middle.plot(*verification.fundamental_diagram().T, "o-", color=BLUE, label="RiMEA 4, 10 m wide")
    middle.plot(*verification.short_corridor().T, "s-", color=GREEN, label="ISO 13, at 1 m/s")
    corridors = [run for run in runs if run["file"].startswith("uo")]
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds, runs = parser.parse_args().seeds, laboratory_runs()
    if not runs:
        parser.error("PROXEMICA_DATA does not name a folder with the recordings")
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(against_laboratory, runs, [seeds] * len(runs)))
    band = single_file_band()[:18]
    file = verification.single_file(band[:, 0])
    tables = {
        "laboratory": laboratory_table(runs, results),
        "streets": street_table(seeds),
        "verification": verification_table(band, file),
        "populations": population_table(4 * seeds),
    }
    plot(runs, results, band, file)
    page = ROOT / "docs/validation.md"
    text = page.read_text()
    for name, made in tables.items():
        text = re.sub(f"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", f"\\1{made}\n\\2", text)
        print(made, end="\n\n")
    page.write_text(text)


if __name__ == "__main__":
    main()
