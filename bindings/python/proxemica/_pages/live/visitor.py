"""The user's own walker, and what they can say in the museum and the city."""

import contextlib
from typing import Any

import numpy as np

from ..._core.arrays import Floats
from ...crowd import Crowd
from ...errors import ArgumentError, BlockedError

_GOAL_INTENSITY = 200


class Visitor:
    """Somebody who joins any scene, and whom the user steers."""

    actions: tuple[str, ...] = ()
    click = ""  # what a click on the floor does

    def __init__(self, crowd: Crowd) -> None:
        self.crowd = crowd
        self.id: int | None = None
        self._goal: int | None = None

    def enter(self, near: Floats, floor: int) -> None:
        """At the nearest spot that has room."""
        if self.id is not None:
            return
        left, bottom, right, top = (plan := self.crowd.floors[floor].plan).bounds
        shares = np.random.default_rng(0).random((4000, 2))
        spots = np.vstack(
            [
                near,
                near + 6 * shares[:200] - 3,
                (left, bottom) + shares * (right - left, top - bottom),
            ]
        )
        spots = spots[plan.contains(spots)]
        for spot in spots[np.argsort(np.hypot(*(spots - near).T))]:
            if plan.contains(spot + 0.4 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])).all():
                with contextlib.suppress(BlockedError):
                    self.id = int(self.crowd.add([spot], floor=floor)[0])
                    break
        if self.id is None:
            raise BlockedError("there is no room for a visitor on this floor")
        if self.crowd._has_rules:  # or the first type's rules would rule the user
            self.crowd.rules.add_type("visiting").assign(self.id)

    def steer(self, velocity: Floats) -> None:
        if self.id is not None:
            self.crowd.steer(self.id, velocity)

    def leave(self) -> None:
        if self.id is not None:
            self.crowd.remove(self.id)
        self.id = None

    def act(self, action: str) -> None:
        raise ArgumentError("nobody in this scene listens")

    def point_at(self, point: Floats) -> None:
        raise ArgumentError("a click on the floor does nothing in this scene")

    def speech(self) -> dict[str, Any] | None:
        """Who speaks, and their words."""
        return None

    def _set_goal(self, field: str, point: Floats) -> int:
        if not self.crowd.plan.contains(point)[0]:
            raise ArgumentError("nobody can go there: it is a wall")
        source = self.crowd.rules.find_field(field).add_source(point, _GOAL_INTENSITY)
        if self._goal is not None:
            self.crowd.rules.remove_source(self._goal)
        self._goal = source
        return source

    def _state_of(self, walker: int) -> str | None:
        states = self.crowd.rules.state_names[self.crowd.ids == walker]
        return str(states[0]) if len(states) else None


class MuseumVisitor(Visitor):
    """The scene says all that the guide does. Here is only what the user does, and her words."""

    click = "A click on the floor sends you there."
    _STATES = ("following", "lingering", "calling", "asking")
    actions = (
        "Follow the guide",
        "Linger",
        "Call the guide",
        "Ask for details",
        "Skip the next exhibit",
        "Add the nearest exhibit",
    )
    id: int

    def __init__(self, crowd: Crowd) -> None:
        super().__init__(crowd)
        self.id, self.guide = (crowd.find("walker", name) for name in ("you", "your guide"))
        self.exhibits, self.kind = (
            crowd.rules.find_field("exhibits"),
            crowd.rules.find_type("visitor"),
        )

    @property
    def tour(self) -> list[int]:
        return [int(source) for source in self.exhibits.listened(self.guide)]

    def _become(self, state: str) -> None:
        self.crowd.redirect(self.id, 0)
        self.kind.assign(self.id, state)

    def steer(self, velocity: Floats) -> None:
        """While no key is down, the scene's own rules move the visitor."""
        if velocity.any():
            self.kind.assign(self.id, "lingering")
            self.crowd.steer(self.id, velocity)
        else:
            self.crowd.redirect(self.id, 0)

    def leave(self) -> None:
        self._become("following")

    def point_at(self, point: Floats) -> None:
        self._set_goal("goal", point)
        self._become("straying")

    def act(self, action: str) -> None:
        if (number := self.actions.index(action)) < len(self._STATES):
            self._become(self._STATES[number])
        elif action.startswith("Skip"):
            self.exhibits.listen(self.guide, self.tour[1:], in_order=True)
        else:
            here = self.crowd.positions[self.crowd.ids == self.id]
            tour = dict.fromkeys([int(self.exhibits.read(here)["source"][0]), *self.tour])
            self.exhibits.listen(self.guide, [*tour], in_order=True)

    def speech(self) -> dict[str, Any] | None:
        if (state := self._state_of(self.guide)) is None:
            return None
        names = [str(self.crowd.name("field_source", each)).partition(".")[2] for each in self.tour]
        stop = f"the {names[0]}" if names else "this room"
        words = {
            "leading": f"This way, please, to {stop}.",
            "talking": f"Here we have {stop}.",
            "explaining": "Gladly. Let me tell you more.",
            "waiting": "I shall wait for you here.",
            "answering": "I am coming.",
            "done": "That is the end of our tour.",
        }
        return {
            "id": self.guide,
            "words": words.get(state, state),
            "note": f"You are {self._state_of(self.id)}. Still to see: "
            f"{', '.join(names) or 'nothing'}.",
        }


class CityVisitor(Visitor):
    click = "A click on the floor sends the leader there."

    def __init__(self, crowd: Crowd) -> None:
        super().__init__(crowd)
        self.leader, self.goals = crowd.find("walker", "leader"), crowd.rules.find_field("goals")
        self.kind = crowd.rules.find_type("leader")

    def point_at(self, point: Floats) -> None:
        self.goals.listen(self.leader, self._set_goal("goals", point))
        self.kind.assign(self.leader, "leading")

    def speech(self) -> dict[str, Any] | None:
        words = {"leading": "Follow me!", "speaking": "Gather round!"}
        state = self._state_of(self.leader)
        return {"id": self.leader, "words": words[state], "note": ""} if state in words else None


def visitor_of(crowd: Crowd) -> Visitor:
    """A scene is the museum or the city if it has their names."""
    for kind in (MuseumVisitor, CityVisitor):
        with contextlib.suppress(ArgumentError):
            return kind(crowd)
    return Visitor(crowd)
