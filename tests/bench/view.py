"""How fast the live view draws, and whether it keeps up with real time, in 2D and in 3D."""

import json
import tempfile
from pathlib import Path

from browser import chromium, serving

HALL = """geometry = "POLYGON ((0 0, 120 0, 120 70, 0 70, 0 0))"
places.hall = "POLYGON ((0 0, 120 0, 120 70, 0 70, 0 0))"
places.west = "LINESTRING (0 0, 0 70)"
places.east = "LINESTRING (120 0, 120 70)"
sources = [
    {{ place = "hall", count = {half}, route = ["west", "east"] }},
    {{ place = "hall", count = {half}, route = ["east", "west"] }},
]
"""
CLOSE = "running.stage.choose(1); running.stage.follow(true)"


def main():
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for people in (200, 1000, 5000):
            (scene := Path(folder, "hall.toml")).write_text(HALL.format(half=people // 2))
            with serving("view", scene) as url:
                browser.open(url)
                figures = {"people": people}
                for name, script in (
                    ("2d", ""),
                    ("3d", "byId('solid').click()"),
                    ("3d_close", CLOSE),
                ):
                    browser["step"].click()
                    browser.settle()
                    before = browser.run(f"{script}; return running.seconds")
                    rate = browser.frames_a_second()
                    pace = (browser.run("return running.seconds") - before) / 5
                    figures[name] = {
                        "frames_a_second": round(rate),
                        "times_real_time": round(pace, 2),
                    }
            print(json.dumps(figures), flush=True)


if __name__ == "__main__":
    main()
