"""Films the metro station in the workbench's 3D view, for the README."""

import io

from PIL import Image

from browser import chromium, serving
from support import ROOT

PICTURES, START_SECONDS = 60, 222
CAMERA = {"x": 27, "y": 9.5, "z": 0, "distance": 26, "pitch": 0.56, "yaw": 1.1}


def main():
    with serving("view") as url, chromium() as browser:
        browser.driver.set_window_size(1260, 740)
        browser.open(f"{url}scene?example=metro")
        browser["solid"].click()
        browser.run("running.stage.zoomers.hidden = true; running.stage.isFitted = false")
        while browser.run("return running.seconds") < START_SECONDS:
            browser.run("return running.advance(5)")
        browser.run("Object.assign(running.stage.solidCamera, arguments[0])", CAMERA)
        pictures = []
        for _ in range(PICTURES):
            browser.run("return running.advance(1)")
            pictures.append(
                Image.open(io.BytesIO(browser["replay"].screenshot_as_png)).convert("RGB")
            )
    palette = pictures[0].quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (
        picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures
    )
    first.save(
        ROOT / "docs/images/metro.gif", save_all=True, append_images=rest, duration=100, loop=0
    )


if __name__ == "__main__":
    main()
