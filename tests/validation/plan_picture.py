"""Draws the manual's picture of a synthetic house, imported from two formats."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import drawings
import proxemica as pxm
from support import ROOT


def drawn(path, width, **options):
    figure = pxm.import_plan(path, **options).plot()
    figure.savefig(picture := io.BytesIO(), dpi=width / figure.get_figwidth())
    return Image.open(picture)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        above = drawn(drawings.picture(Path(folder, "picture.png")), 700, scale=0.02)
        below = drawn(drawings.ifc(Path(folder, "model.ifc")), 1000)
    both = Image.new("RGB", (below.width, above.height + below.height), "white")
    both.paste(above, ((below.width - above.width) // 2, 0))
    both.paste(below, (0, above.height))
    both.save(ROOT / "docs/images/plans.png")
