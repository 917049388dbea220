"""The outside recordings, found through PROXEMICA_DATA. See docs/validation.md for their origin."""

import csv
import re

import proxemica as pxm
from support import DATA

STREETS = {"eth": ("eth", 15), "zara02": ("ucy/zara02", 25), "students03": ("ucy/students03", 25)}


def laboratory_runs(folder="juelich"):
    table = DATA / folder / "measured.csv"
    lines = table.read_text().splitlines() if table.exists() else []
    return [row | {"folder": folder} for row in csv.DictReader(lines)]


def every_laboratory_run():
    return laboratory_runs() + laboratory_runs("laboratory")


def laboratory(run):
    folder = DATA / run["folder"]
    tracks = pxm.Tracks.load(folder / run["file"], fps=float(run["fps"]), unit=run["unit"])
    tracks.plan = pxm.Plan.load(folder / run["geometry"])
    return tracks


def published_flow(width, length):
    """The mean over the experiments at this width and length. Kretz's doors count as 0.2 m long."""
    rows = csv.DictReader((DATA / "reference/flow_by_width.csv").read_text().splitlines())
    flows = [
        float(row["flow_per_s"])
        for row in rows
        if (float(row["width_m"]), float(row["length_m"] or 0.2)) == (width, length)
    ]
    return sum(flows) / len(flows)


def gauge(run):
    axis, at, start, end = re.fullmatch(r"(.)=(\S+) from (\S+) to (\S+)", run["line"]).groups()
    left, bottom, right, top = map(float, run["area_xmin_ymin_xmax_ymax"].split())
    return {
        "line": [(float(at), float(along))[:: 1 if axis == "x" else -1] for along in (start, end)],
        "area": pxm.Plan.from_outline([(left, bottom), (right, bottom), (right, top), (left, top)]),
        "frames": (int(run["frame_from"]), int(run["frame_to"])),
    }


def street(name):
    folder, fps = STREETS[name]
    return pxm.Tracks.load(
        DATA / folder / "obsmat.txt", fps=fps, groups=DATA / folder / "groups.txt"
    )
