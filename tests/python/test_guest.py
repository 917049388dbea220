"""In a host's process: under its locale, and under its caps on memory and time."""

import os
import re
import resource
import sys

import pytest

from proxemica._core import native as _native
from support import ROOT, output_of

FILES = """
import locale, sys, pathlib, proxemica as pxm
locale.setlocale(locale.LC_ALL, sys.argv[1])
print(locale.localeconv()["decimal_point"])
pxm.Hall([0.1, 1 / 3, 2.5e-30, 0]).save("hall.csv")
pxm.Hall.load("hall.csv").save("hall.csv")
crowd = pxm.Crowd("POLYGON ((0 0, 4.5 0, 4.50000000000000000001 3.25, 0 3))", record_steps=3)
crowd.add([1, 1.5], crowd.add_route(crowd.add_place("POINT (3.5 2.5)")))
crowd.run()
for name in "tracks.csv", "tracks.txt":
    crowd.tracks().save(name)
    pxm.Tracks.load(name).save(name)
header = "subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance"
pathlib.Path("survey.csv").write_text(header + "\\n1,F,30.5,1,2,3,in,on,off,1.25")
pxm.Calibration("survey.csv", resamples=2).save("fit.csv")
try:
    crowd.add([-1.5, 0])
except pxm.BlockedError as error:
    print(error, *(path.read_text() for path in sorted(pathlib.Path().glob("*.???"))))
"""


def test_files_and_messages_are_the_same_under_a_decimal_comma(tmp_path):
    output_of("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    environment = {**os.environ, "LOCPATH": str(tmp_path)}
    plain, german = (
        output_of(sys.executable, "-c", FILES, name, cwd=tmp_path, env=environment)
        for name in ("C", "de_DE.UTF-8")
    )
    assert (plain[0], german[0]) == (".", ",") and plain[1:] == german[1:] and "(-1.5, 0)" in german


SET_UP = """
import numpy as np, proxemica as pxm
room, header = "POLYGON ((0 0, 5 0, 5 5, 0 5))", "id,time,x/m,y/m"
sca, crowd = pxm.Sca(pxm.Agents(pxm.Lattice(9, 9))), pxm.Crowd(room)
place = crowd.add_place([1, 1])
def text(contents, size=0):
    with open("file", "w") as file:
        file.write(contents)
        file.truncate(max(size, len(contents)))
    return "file"
"""
PAST = {
    "THREADS": "pxm.Crowd(room, threads=257)",
    "SITES": "pxm.Lattice(10**5, 10**5)",
    "SIDE_CELLS": "pxm.Lattice(2**31 - 1)",
    "PLAN_POINTS": "pxm.Plan.from_outline(np.random.rand(100_001, 2))",
    "RADIUS_CELLS": "pxm.Automaton(pxm.Agents(pxm.Lattice(999, 999)), radius_cells=400)",
    "SCA_STATES": "sca.add_type(*map(str, range(5000)))",
    "SCA_FIELDS": "[sca.add_field() for _ in range(257)]",
    "SCA_LISTENED": "sca.add_field().listen([], np.ones(5000, int))",
    "SAMPLES": "pxm.Tracks.load(text('id time end_time x y end_x end_y\\n1 0 1e9 0 0 1 1'))",
    "SPACE_POINTS": "crowd.add_place(np.random.rand(5000, 2))",
    "WALKERS": "crowd.add_source(place, count=10**15)",
    "CROWD_TIMES": "crowd.add_source(place, timetable=np.ones((100_001, 2)))",
    "ROUTE_LEGS": "crowd.add_route(*[place] * 5000)",
    "FILE_BYTES": "pxm.Crowd.load(text('', 10**11))",
    "LINE_BYTES": "pxm.Tracks.load(text(header + '\\n' + '1' * 10**7))",
    "TABLE_COLUMNS": "pxm.Tracks.load(text(header + '\\n' + '1,' * 300))",
}


@pytest.mark.parametrize("limit", PAST)
def test_a_size_past_its_limit_is_refused_in_little_memory_and_time(limit, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    code = f"{SET_UP}try:\n    {PAST[limit]}\nexcept pxm.LimitError as error:\n    print(error)"
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    assert f"PXM_MAX_{limit}" in output_of(
        sys.executable, "-c", code, preexec_fn=cap, cwd=tmp_path, env=environment
    )


def test_the_manual_states_every_limit():
    stated = re.findall(r"`(PXM_MAX_\w+)` \| ([\d,]+)", (ROOT / "docs/limits.md").read_text())
    assert dict(stated) == {
        name: f"{value:,}" for name, value in vars(_native).items() if name.startswith("PXM_MAX_")
    }
