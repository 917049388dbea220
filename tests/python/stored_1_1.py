"""A small synthetic sample of each format and object that release 1.1 added.

Run it with that release and a new folder, to store them with their states.
"""

import json
import sys
import tempfile
from pathlib import Path

import shapely
from PIL import Image

import drawings
import pickled
import proxemica as pxm
from models import MODELS
from pickled import state_of
from proxemica._pages.digitiser.site import Digitiser
from support import SCENES


def under_way(name, seconds, changes):
    crowd = pxm.Scene.load(SCENES / f"{name}.toml").with_settings(changes).crowd()
    crowd.run(seconds)
    return crowd


def hosted():
    """With a robot, a removed door, and ways that are being worked out round a new obstacle."""
    columns = shapely.MultiPolygon([shapely.box(x, 4, x + 0.3, 4.3) for x in range(3, 28)])
    walking = pxm.Walking(step_seconds=1 / 240)
    crowd = pxm.Crowd(
        shapely.box(0, 0, 30, 8) - columns, walking=walking, keep_events=True, keep_journeys=True
    )
    route = crowd.add_route(crowd.add_place([(30, 0), (30, 8)]))
    crowd.add([(1, y) for y in range(1, 8)], route)
    crowd.steer(crowd.add((9, 2), radius=0.4, distance=1.5), (-0.5, 0))
    crowd.remove_door(crowd.add_door([(20, 0), (20, 2)]))
    crowd.run(1)
    crowd.add_obstacle([(5, 5), (7, 5), (6, 7)])
    crowd.step(2)
    return crowd


def checkpoints():
    engine = MODELS["sca"]()
    engine.step(5)
    return {
        "sca": engine,
        "hosted": hosted(),
        "metro": under_way("metro", 30, {}),
        "museum": under_way("museum", 30, {}),
    }


def checkpoint_state(model):
    if isinstance(model, pxm.Sca):
        return state_of(model)
    parts = [model.floors, model.places, model.obstacles, model.doors_open, model.journeys()]
    return state_of([model, f"{model.state_hash:x}", *parts])


def objects(folder):
    """Beyond those of 1.0."""
    scene = pxm.Scene(
        pickled.SCENE
        | {
            "services": {"desk": {"desks": ["POINT (4 0.6)"], "seconds": 1}},
            "people": [{"position": [1, 1], "route": ["desk", "out"]}],
            "types": {"guest": {"states": ["calm"]}},
        }
    )
    plan = drawings.geojson(folder / "house.geojson", [(drawings.GROUND, {})])
    measures = pxm.Measures(contact_distance=2)
    measures.add_line("door", [(3, 0), (3, 3)])
    measures.add_area("lobby", shapely.box(0, 0, 2, 3), scale="queue")
    return {
        "run_with_service": scene.run(),
        "imported_plan": pxm.import_plan(plan, unit="m"),
        "measures": measures,
        "new_values": [
            pxm.Duration("gamma", mean=3, deviation=1),
            pxm.Repeat([1, 2], 3),
            pxm.FloorKind.LIFT,
            *hosted().floors,
            *hosted().obstacles.values(),
        ],
    }


def store_clicks(folder):
    (folder / "photos").mkdir()
    Image.new("RGB", (8, 6)).save(folder / "photos" / "1.jpg")
    changes = [[["feet", "1.jpg", "1"], [5, 4]], [["controls", "1"], [1, 2, 3, 4]]]
    Digitiser(folder / "photos", folder / "clicks.csv", 2, None).change(
        {"revision": 0, "changes": changes}
    )


if __name__ == "__main__":
    root = Path(sys.argv[1])
    for part in "v2", "python-1.1":
        (root / part).mkdir(parents=True)
    for name, model in (models := checkpoints()).items():
        model.save(root / "v2" / f"{name}.pxm")
    states = {name: checkpoint_state(model) for name, model in models.items()}
    (root / "v2" / "states.json").write_text(json.dumps(states) + "\n")
    with tempfile.TemporaryDirectory() as scratch:
        samples = pickled.samples() | objects(Path(scratch))
    pickled.store(root / "python-1.1", samples)
    samples["tracks"].save(root / "python-1.1" / "tracks.parquet")
    store_clicks(root / "python-1.1")
