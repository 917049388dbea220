"""The outside recordings, found through PROXEMICA_DATA."""

import csv
import re

import proxemica as pxm
from support import DATA

STREETS = {"eth": ("eth", 15), "zara02": ("ucy/zara02", 25), "students03": ("ucy/students03", 25)}


def laboratory_runs():
    table = DATA / "juelich" / "measured.csv"
    return list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []


def laboratory(run):
    tracks = pxm.Tracks.load(
        DATA / "juelich" / run["file"], fps=float(run["fps"]), unit=run["unit"]
    )
    tracks.plan = pxm.Plan.load(DATA / "juelich" / run["geometry"])
    return tracks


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
