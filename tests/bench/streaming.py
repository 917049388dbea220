"""The peak memory of `proxemica run --out`, for a corridor through which people keep coming."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCENE = """
until_seconds = {seconds}
geometry = "POLYGON ((0 0, 100 0, 100 12, 0 12, 0 0))"
mix.preset = "everyday"

[[sources]]
place = "POLYGON ((0 0, 4 0, 4 12, 0 12, 0 0))"
route = "LINESTRING (100 0, 100 12)"
flow = 3
group_size_weights = [3, 1]
"""
IN_MEMORY = (
    "import sys, proxemica; proxemica.Scene.load(sys.argv[1]).run().tracks.save(sys.argv[2])"
)


def measure(*arguments):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return {
        "megabytes": round(usage.ru_maxrss / 1e3),
        "seconds": round(time.perf_counter() - start),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, nargs="+", default=[900, 8600], help="simulated")
    parser.add_argument("--endings", nargs="+", default=["csv"])
    parser.add_argument("--in-memory", action="store_true", help="keep the tracks, then save them")
    options = parser.parse_args()
    for seconds in options.seconds:
        for ending in options.endings:
            with tempfile.TemporaryDirectory() as folder:
                scene, out = Path(folder, "scene.toml"), Path(folder, f"tracks.{ending}")
                scene.write_text(SCENE.format(seconds=seconds), encoding="utf-8")
                figures = (
                    measure("-c", IN_MEMORY, scene, out)
                    if options.in_memory
                    else measure("-m", "proxemica", "run", scene, "--out", out)
                )
                figures["file_megabytes"] = round(out.stat().st_size / 1e6)
                if ending == "csv":
                    with out.open("rb") as file:
                        figures["samples"] = sum(1 for _ in file) - 1
            print(
                json.dumps({"simulated_seconds": seconds, "ending": ending, **figures}), flush=True
            )


if __name__ == "__main__":
    main()
