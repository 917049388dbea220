"""How soon a folder of 600 photos of 12 megapixels is open, and the next photo shown."""

import json
import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

from browser import chromium, serving


def main():
    noise = np.random.default_rng(0).integers(0, 256, (750, 1000, 3), np.uint8)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        Image.fromarray(noise).resize((4000, 3000)).save(first := Path(folder, "0.jpg"), quality=90)
        for number in range(1, 600):
            os.link(first, Path(folder, f"{number}.jpg"))
        start = time.perf_counter()
        with serving("digitise", folder, "--out", Path(folder, "tracks.csv")) as url:
            browser.open(url)
            figures = {"megabytes_each": first.stat().st_size / 1e6}
            figures["seconds_to_open"] = time.perf_counter() - start
            time.sleep(1)
            start = time.perf_counter()
            browser.run("return page.turn(1)")
            figures["seconds_to_the_next"] = time.perf_counter() - start
    print(json.dumps({name: round(value, 2) for name, value in figures.items()}))


if __name__ == "__main__":
    main()
