"""Imports each real plan, and prints the time that it takes. Needs PROXEMICA_DATA."""

import time

import proxemica as pxm
from real_drawings import REAL
from support import DATA

if __name__ == "__main__":
    print("| file | seconds | ground (m²) |\n| --- | --- | --- |")
    for name, (options, _) in REAL.items():
        start = time.perf_counter()
        area = pxm.import_plan(DATA / "plans" / name, **options).summary()["walkable_area"]
        print(f"| {name} | {time.perf_counter() - start:.1f} | {area:,.0f} |")
