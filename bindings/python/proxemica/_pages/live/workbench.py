"""The requests of the workbench, and the site that `proxemica view` serves."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..._core.arrays import Floats, floats
from ..._core.library import checked_threads
from ..._io.settings import parse_toml, read_toml
from ..._io.text import read_text
from ...errors import ArgumentError, ProxemicaError
from ...scene import Scene
from ..editor.backdrops import backdrops_of, files_beside
from ..editor.changes import changed_text
from ..editor.draft import draft_of
from ..editor.scene_file import MOST_TEXT_BYTES, SceneFile, merged
from ..maps import rings_of
from ..server import Action, Request, Site, field_of
from . import papers
from .demo import SEED, Control, choice
from .dials import DIALS, turned
from .playing import Playing
from .sessions import Sessions

_STEPS = Control("steps", "Steps", 1, high=1000)
_WITH_TEXT = 4 * MOST_TEXT_BYTES  # a merge sends two texts, and JSON makes them longer


def _example_files() -> dict[str, Path]:
    """An installed package has its own copies."""
    installed = Path(__file__).parents[2] / "scenes"
    folder = installed if installed.is_dir() else Path(__file__).parents[5] / "examples/scenes"
    return {
        path.stem: path for path in sorted(folder.glob("*.toml")) if "grid" not in read_toml(path)
    }


def _card(name: str, path: Path) -> dict[str, Any]:
    scene = Scene.load(path)
    heading = " ".join(re.findall(r"^# (.*)", read_text(path).partition("\n\n")[0], re.MULTILINE))
    return {
        "example": name,
        "title": scene.name,
        "about": heading.partition(". ")[0].removesuffix(".") + "." * bool(heading),
        "plan": rings_of(scene.plan),
        "bounds": scene.plan.bounds,
    }


def _point(request: Request, name: str) -> Floats:
    point = floats(name, field_of(request, name, list), 2)
    if not np.isfinite(point).all():
        raise ArgumentError(f"{name} must be finite")
    return point


class Workbench:
    """The page holds the text of its scene, so what is not yet saved can be run too."""

    def __init__(self, path: Path | None, threads: int = 1) -> None:
        self.threads = checked_threads(threads)
        self.own = SceneFile(path, is_writable=True) if path else None
        files = {} if path else _example_files()
        self.examples = {name: SceneFile(file, is_writable=False) for name, file in files.items()}
        self.sessions = Sessions[Playing]()

    def file(self, request: Request) -> SceneFile:
        example = choice("example", "The example", self.examples or [""])
        return self.own or self.examples[example.checked(request.get("example"))]

    def settings(self, request: Request) -> tuple[dict[str, Any], Path]:
        file = self.file(request)
        given = parse_toml(field_of(request, "text", str), file.path.name)
        return {"name": file.path.stem, **given}, file.path.parent

    def gallery(self, _: Request) -> dict[str, Any]:
        cards = [_card(name, file.path) for name, file in self.examples.items()]
        return {"scenes": cards, "models": papers.described()}

    def load(self, request: Request) -> dict[str, Any]:
        return self.file(request).read() | {"dials": [*map(vars, DIALS)]}

    def check(self, request: Request) -> dict[str, Any]:
        try:
            Scene(*self.settings(request))
        except (ProxemicaError, OSError, ImportError) as error:
            return {"problem": str(error)}
        return {"problem": ""}

    def edit(self, request: Request) -> dict[str, Any]:
        folder = self.file(request).path.parent
        text = changed_text(field_of(request, "text", str), request.get("changes", []), folder)
        return {"text": text, "files": files_beside(folder), **draft_of(text, folder)}

    def save(self, request: Request) -> dict[str, Any]:
        text, version = (field_of(request, key, str) for key in ("text", "version"))
        return self.file(request).write(text, version)

    def merge(self, request: Request) -> dict[str, Any]:
        theirs = self.file(request).read()
        base, ours = (field_of(request, key, str) for key in ("base", "text"))
        return theirs | {"merged": merged(base, ours, theirs["text"])}

    def start(self, request: Request) -> dict[str, Any]:
        seed = None if request.get("seed") is None else SEED.checked(request["seed"])
        scene = Scene(*self.settings(request))
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            scenery = scene._scenery()
        playing = Playing(
            turned(scene, field_of(request, "dials", dict)), scenery, seed, self.threads
        )
        return playing.described() | {
            "warnings": [str(doubt.message) for doubt in doubts],
            "frame": playing.frame(),
            "session": self.sessions.add(playing, request),
        }

    def advance(self, request: Request) -> dict[str, Any]:
        """First what the user did, and then the steps."""
        with self.sessions.use(request) as playing:
            floors = Control("floor", "The floor", 0, high=len(playing.scenery.floors) - 1)
            floor, visitor = floors.checked(request.get("floor", 0)), playing.visitor
            steps = _STEPS.checked(request.get("steps"))
            if "door" in request:
                playing.toggle_door(field_of(request, "door", str))
            if "enter" in request:
                visitor.enter(_point(request, "enter"), floor)
            if "velocity" in request:
                visitor.steer(_point(request, "velocity"))
            if "point" in request:
                visitor.point_at(_point(request, "point"))
            if "action" in request:
                visitor.act(
                    choice("", "The action", visitor.actions or [""]).checked(request["action"])
                )
            if request.get("leave"):
                visitor.leave()
            playing.advance(steps)
            name = request.get("field")
            field = playing.field(field_of(request, "field", str), floor) if name else None
            return playing.frame() | {"field": field}

    def site(self) -> Site:
        pages = {"/scene": "live/workbench.html", "/model": "live/model.html"}
        return Site(
            pages | {"/": pages["/scene"] if self.own else "live/gallery.html"},
            papers.actions(self.threads)
            | {
                "/gallery": Action(self.gallery),
                "/scene/load": Action(self.load),
                "/scene/watch": Action(lambda request: self.file(request).stamps()),
                "/scene/advance": Action(self.advance),
                "/scene/start": Action(self.start, _WITH_TEXT),
                "/scene/check": Action(self.check, _WITH_TEXT),
                "/scene/edit": Action(self.edit, _WITH_TEXT),
                "/scene/backdrops": Action(
                    lambda asked: backdrops_of(*self.settings(asked)), _WITH_TEXT
                ),
                "/scene/save": Action(self.save, _WITH_TEXT),
                "/scene/merge": Action(self.merge, _WITH_TEXT),
            },
        )
