"""A planner asks whether a clinic's reception should get a second doorway."""

import pickle
import tempfile
from pathlib import Path

import proxemica as pxm

OUTLINE = [(0, 0), (16, 0), (16, 8), (0, 8)]
HALF_WAY_STEPS = 215


def clinic(name: str, partitions: list[tuple[float, float]]) -> pxm.Scene:
    """A lobby and a reception, parted by pieces of wall that each run from one y to another."""
    walls = [[(8, low), (8.2, low), (8.2, high), (8, high)] for low, high in partitions]
    visitors = {
        "place": "street",
        "flow": 0.7,
        "until_seconds": 60,
        "group_size_weights": [3, 1],
        "route": [{"place": "desk", "wait_seconds": 4}, "street"],
    }
    return pxm.Scene(
        {
            "format": 1,
            "name": name,
            "geometry": pxm.Plan.from_outline(OUTLINE, walls).wkt,
            "places": {
                "street": {"geometry": "LINESTRING (0 2, 0 6)", "radius": 1},
                "desk": {"geometry": "LINESTRING (16 1, 16 7)", "radius": 1},
            },
            "sources": [visitors],
        }
    )


def main() -> None:
    one_doorway = clinic("One doorway", [(0, 3.5), (4.5, 8)])
    two_doorways = clinic("Two doorways", [(0, 2.5), (3.5, 4.5), (5.5, 8)])
    print(pxm.compare([one_doorway, two_doorways], seeds=5))

    crowd = one_doorway.crowd(seed=1, record=True)
    crowd.step(HALF_WAY_STEPS)
    with tempfile.TemporaryDirectory() as folder:
        checkpoint = Path(folder) / "crowd.pickle"
        checkpoint.write_bytes(pickle.dumps(crowd))
        resumed = pickle.loads(checkpoint.read_bytes())
    crowd.run()
    resumed.run()
    print("The resumed crowd ends as the original does:", resumed.totals == crowd.totals)

    assessment = pxm.assess(resumed.tracks())
    worst = assessment.summary()["least_comfortable"]["place"]
    comforts = assessment.by_person()["personal_comfort"]
    print(f"With one doorway, most space is lost near x = {worst['x']} m, y = {worst['y']} m.")
    print(f"{(comforts < 0.7).sum()} of {len(comforts)} visitors keep under 70% of their space.")


# compare() starts worker processes, which may import this file again.
if __name__ == "__main__":
    main()
