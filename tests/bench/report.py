"""The size of a report on 1,000 people who walk for ten minutes, and how fast it draws."""

import json
import tempfile
import time
from pathlib import Path

import shapely

import proxemica as pxm
from browser import chromium


def main():
    floor = shapely.box(0, 0, 60, 40)
    crowd = pxm.Crowd(floor, record_steps=1, comfort_steps=0)
    corners = [crowd.add_place(corner, 6) for corner in ((8, 8), (52, 8), (52, 32), (8, 32))]
    for way in (1, -1):
        crowd.add_source(
            crowd.add_place(floor),
            crowd.add_route(*corners[::way] * 20),
            count=500,
            group_size_weights=(3, 1),
        )
    crowd.run(600)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        pxm.assess(crowd.tracks()).save_report(path := Path(folder, "report.html"))
        start = time.perf_counter()
        browser.open(path.as_uri())
        figures = {
            "megabytes": path.stat().st_size / 1e6,
            "seconds_to_open": time.perf_counter() - start,
        }
        figures["frames_a_second"] = browser.frames_a_second()
    print(json.dumps({name: round(value, 1) for name, value in figures.items()}))


if __name__ == "__main__":
    main()
