"""A visit to the museum of scenes/museum.toml. This plays you; all else follows from its rules."""

import sys
from pathlib import Path

import numpy as np

import proxemica as pxm

seed = int(sys.argv[1]) if len(sys.argv) > 1 else 0
crowd = pxm.Scene.load(Path(__file__).parent / "scenes" / "museum.toml").crowd(seed=seed)
rules, you, guide = crowd.rules, crowd.find("walker", "you"), crowd.find("walker", "your guide")
visitor, exhibits, goal = rules.find_type("visitor"), *map(rules.find_field, ("exhibits", "goal"))


def guide_is() -> str:
    return str(rules.state_names[crowd.ids == guide][0])


def tell(what: str) -> None:
    apart = np.hypot(*np.diff(crowd.positions[np.isin(crowd.ids, (you, guide))], axis=0)[0])
    print(f"{crowd.totals.seconds:3.0f} s: {what}; the guide is {guide_is()}, {apart:.0f} m away")


def wait_until_she_is(state: str, most_seconds: float = 400) -> None:
    end = crowd.totals.seconds + most_seconds
    while guide_is() != state and crowd.totals.seconds < end:
        crowd.step()


def next_exhibit() -> str:
    return str(crowd.name("field_source", exhibits.listened(guide)[0])).removeprefix("exhibits.")


tour = exhibits.listened(guide).tolist()
tour.remove(crowd.find("field_source", "exhibits.clocks"))
tour.insert(1, crowd.find("field_source", "exhibits.glass"))
exhibits.listen(guide, tour, in_order=True)
tell("you drop the clocks, and add the glass")

wait_until_she_is("talking")
visitor.assign(you, "asking")
wait_until_she_is("explaining")
tell(f"you ask about the {next_exhibit()}")

visitor.assign(you, "lingering")
wait_until_she_is("waiting")
tell("you linger")

visitor.assign(you, "following")
for _ in range(len(exhibits.listened(guide))):
    wait_until_she_is("talking")
    tell(f"you are at the {next_exhibit()}")
    wait_until_she_is("leading")

# She has ended in the garden. Both spots are within a call's 15 m of her, in a straight line.
for spot, where in ((31.5, 7), "behind the wall"), ((36, 14), "the garden"):
    source = goal.add_source(spot, 200)
    visitor.assign(you, "straying")
    crowd.run(crowd.totals.seconds + 40)
    rules.remove_source(source)
    visitor.assign(you, "calling")
    wait_until_she_is("explaining", 30)
    tell(f"you call her from {where}")
