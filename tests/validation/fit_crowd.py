"""Fits walking parameters to the Jülich runs and the single-file band. Needs PROXEMICA_DATA."""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import proxemica as pxm
from recordings import laboratory, laboratory_runs
from replays import errors, single_file_band
from verification import single_file

RANGES = {
    "standing_gap": (0.05, 0.25),
    "time_gap": (0.5, 1.1),
    "path_width": (0.35, 0.6),
    "personal_weight": (0.3, 0.9),
}
# The errors in flow, time, density and speed that count alike, and in single-file speed.
TOLERANCES, SPEED_TOLERANCE = np.array([0.12, 0.16, 0.7, 0.7]), 0.2
warnings.simplefilter("ignore")
RUNS = [(run, laboratory(run)) for run in laboratory_runs()]


def misfit(values, seed):
    walking = pxm.Walking(**dict(zip(RANGES, values, strict=True)))
    try:
        table = [
            errors(run, [pxm.replay(tracks, seed=seed, walking=walking)]) for run, tracks in RUNS
        ]
    except pxm.BlockedError:
        return np.inf
    density, low, _, high = single_file_band()[4:13:2].T
    speed = single_file(density, walking)[:, 1]
    outside = speed - speed.clip(1.1 * low, 0.95 * high)
    return np.mean((np.array(table) / TOLERANCES) ** 2) + np.mean((outside / SPEED_TOLERANCE) ** 2)


def main():
    """The cross-entropy method, which is not misled by the noise between seeds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=8)
    parser.add_argument("--trials", type=int, default=40)
    options, rng = parser.parse_args(), np.random.default_rng(0)
    if not RUNS:
        parser.error("PROXEMICA_DATA does not name a folder with the recordings")
    low, high = np.array(list(RANGES.values())).T
    mean, covariance = (low + high) / 2, np.diag((high - low) ** 2 / 16)
    with ProcessPoolExecutor() as pool:
        for seed in range(100, 100 + options.rounds):
            trials = rng.multivariate_normal(mean, covariance, options.trials).clip(low, high)
            misfits = np.array(list(pool.map(misfit, trials, [seed] * len(trials))))
            best = trials[misfits.argsort()[: options.trials // 4]]
            mean, covariance = best.mean(axis=0), 0.3 * covariance + 0.7 * np.cov(best.T)
            print(
                f"{np.median(misfits):.3f}",
                *(f"{n}={v:.3f}" for n, v in zip(RANGES, mean, strict=True)),
                flush=True,
            )


if __name__ == "__main__":
    main()
