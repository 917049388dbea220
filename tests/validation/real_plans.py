"""Empties two real plans over many seeds, and fails on a lock. Needs PROXEMICA_DATA."""

import argparse
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from shapely import box

import proxemica as pxm
from support import DATA

# Where people start, and the exits.
PLANS = {
    "BUW": (box(11.5, 11.7, 55, 37.2), [[(30.1, 8.3), (32, 8.3)], [(58.7, 27), (58.7, 28.7)]]),
    "arena": (box(41, 43, 63, 66), [box(50.8, 54.5, 53.2, 55.5)]),
}


def seconds_to_empty(name, seed):
    """500 people, some in groups. On odd seeds half of them are scared."""
    crowd, (start, exits) = pxm.Crowd(DATA / f"plans/{name}.wkt", seed=seed), PLANS[name]
    crowd.add_source(
        crowd.add_place(start),
        crowd.add_route([crowd.add_place(way_out) for way_out in exits]),
        count=500,
        group_size_weights=(3, 1, 0.5),
        mix=pxm.Mix.preset("pandemic" if seed % 2 else "everyday"),
    )
    try:
        return crowd.run().seconds
    except pxm.BlockedError as error:
        print(f"{name}, seed {seed}: {error}")
        return np.nan


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    seeds, locks = parser.parse_args().seeds, 0
    if not DATA.is_dir():
        parser.error("PROXEMICA_DATA does not name a folder with the plans")
    with ProcessPoolExecutor() as pool:
        for name in PLANS:
            seconds = np.array(list(pool.map(seconds_to_empty, [name] * seeds, range(seeds))))
            locks += np.isnan(seconds).sum()
            print(f"{name}: empty after {np.nanmin(seconds):.0f} to {np.nanmax(seconds):.0f} s")
    raise SystemExit(f"{locks} runs locked" if locks else 0)


if __name__ == "__main__":
    main()
