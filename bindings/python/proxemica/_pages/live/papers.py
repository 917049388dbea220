"""The requests of the page with the papers' models on a grid."""

from typing import Any

from ...errors import ArgumentError
from ..server import Action, Request
from .automata import Line, Plane
from .demo import Control, Demo, choice
from .sessions import Sessions
from .situated import Life

DEMOS: dict[str, type[Demo]] = {"plane": Plane, "line": Line, "life": Life}
_STEPS = Control("steps", "Steps", 1, high=100)


def described() -> dict[str, Any]:
    return {
        name: {"title": demo.title, "about": demo.__doc__, "controls": [*map(vars, demo.controls)]}
        for name, demo in DEMOS.items()
    }


def actions(threads: int) -> dict[str, Action]:
    sessions = Sessions[Demo]()

    def set_up(request: Request) -> dict[str, Any]:
        if not isinstance(settings := request.get("settings", {}), dict):
            raise ArgumentError("settings must be an object")
        kind = DEMOS[choice("model", "The model", DEMOS).checked(request.get("model"))]
        demo = kind(settings, threads)
        world = demo.world() | {"session": sessions.add(demo, request)}
        return {"world": world, "state": demo.state("")}

    def step(request: Request) -> dict[str, Any]:
        with sessions.use(request) as demo:
            demo.step(_STEPS.checked(request.get("steps")))
            return {"state": demo.state(str(request.get("field")))}

    def click(request: Request) -> dict[str, Any]:
        with sessions.use(request) as demo:
            sites = Control("site", "The site", 0, high=demo.lattice.walls.size - 1)
            demo.click(sites.checked(request.get("site")))
            return {"state": demo.state(str(request.get("field")))}

    return {
        "/models": Action(lambda _: described()),
        "/setup": Action(set_up),
        "/step": Action(step),
        "/click": Action(click),
    }
