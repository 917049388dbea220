"""An hour of the metro station: the cost of a step and the memory, ten minutes at a time."""

import resource
import time

import proxemica as pxm
from support import SCENES

scene = pxm.Scene.load(SCENES / "metro.toml").with_settings({"until_seconds": 3600})
crowd, meter = scene.crowd(), pxm.Meter(scene.measures)
for minutes in range(10, 61, 10):
    start, steps = time.process_time(), crowd.totals.steps
    totals = crowd.run(60 * minutes, meter=meter)
    milliseconds = 1000 * (time.process_time() - start) / (totals.steps - steps)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{minutes} min: {totals.entered} have come, {totals.present} are there; "
        f"{milliseconds:.2f} ms a step, {megabytes:.0f} MB"
    )
