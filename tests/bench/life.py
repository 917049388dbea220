"""Life in the field engine, beside a SciPy convolution, from the same random soup."""

import argparse
import json

import numpy as np
from scipy import ndimage
from timing import best_seconds

from test_sca import RING, life_on


def convolved(cells, steps):
    for _ in range(steps):
        around = ndimage.convolve(cells.view(np.uint8), RING, mode="wrap")
        cells = (around == 3) | (cells & (around == 2))
    return cells


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1024)
    parser.add_argument("--steps", type=int, default=100)
    options = parser.parse_args()
    soup = np.random.default_rng(1).random((options.size, options.size)) < 0.35
    engines = [life_on(soup) for _ in range(3)]
    last = engines[0]
    ours, _ = best_seconds(lambda: engines.pop().step(options.steps))
    theirs, cells = best_seconds(lambda: convolved(soup, options.steps))
    result = {
        "same_cells": bool((last.states == cells.ravel()).all()),
        "ms_per_step": round(1e3 * ours / options.steps, 2),
        "scipy_ms_per_step": round(1e3 * theirs / options.steps, 2),
        "speedup": round(theirs / ours, 2),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
