"""Fits the walking parameters to the laboratory runs that are not held out, to the flows by width
and to the single-file band. Needs PROXEMICA_DATA."""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import proxemica as pxm
from recordings import every_laboratory_run, published_flow
from replays import HELD_OUT, LIMITS, misses_of, single_file_band
from verification import WIDTHS, bottleneck_flow, single_file

RANGES = {
    "standing_gap": (0.1, 0.3),
    "time_gap": (0.7, 1.2),
    "path_width": (0.45, 0.7),
    "personal_weight": (0.4, 1.1),
}
FLOW_LIMIT, SPEED_LIMIT = 0.15, 0.1
warnings.simplefilter("ignore")
RUNS = [run for run in every_laboratory_run() if run["file"][:-4] not in HELD_OUT]


def misfit(values, seed):
    """The mean square of the misses, each as a share of its limit."""
    walking = pxm.Walking(**dict(zip(RANGES, values, strict=True)))
    try:
        runs = np.array([misses_of(run, [seed], walking) for run in RUNS])
        flows = np.array([bottleneck_flow(*w, seed, walking) / published_flow(*w) for w in WIDTHS])
    except pxm.BlockedError:
        return np.inf
    density, low, _, high = single_file_band()[3:18:2].T
    speed = single_file(density, walking)[:, 1]
    outside = speed - speed.clip(1.1 * low, 0.95 * high)
    shares = [(runs / LIMITS).ravel(), (flows - 1) / FLOW_LIMIT, outside / SPEED_LIMIT]
    return np.mean(np.concatenate(shares) ** 2)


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
