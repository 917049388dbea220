"""The requests of the digitiser's page."""

import hashlib
import threading
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ...comfort import Comfort
from ...errors import ArgumentError, DataWarning, MissingFileError
from ...tracks import Tracks
from ..maps import listed
from ..server import Action, Request, Site, field_of
from .photos import Photos
from .video import Video
from .work import Work

_MOST_SIZES_KEPT = 100
_MOST_REQUEST_BYTES = 4_000_000  # a new id for somebody who is in every picture


class Digitiser:
    def __init__(self, source: Path, out: Path, fps: float | None, order: str | None) -> None:
        if not source.exists():
            raise MissingFileError(f"{source} does not exist")
        self.name, self.work, self._lock = source.name, Work(out), threading.Lock()
        kept = self.work.settings
        fps, order = fps or kept.get("fps"), order or kept.get("order", "name")
        clicked = [name for name, feet in self.work.state["feet"].items() if feet]
        earlier = self.work.source["names"] if clicked and order == "name" else []
        self.source = Photos(source, fps, order, earlier) if source.is_dir() else Video(source, fps)
        self.frames = {picture.name: picture.frame for picture in self.source.pictures}
        self._compare_with_earlier(source, clicked, earlier)
        if missing := [name for name in clicked if name not in self.frames]:
            if len(missing) == len(clicked) or not source.is_dir():
                raise ArgumentError(
                    f"{self.work.path} has clicks on {missing[0]}, which {source} does not give at "
                    "this rate; name the same source, or another --out"
                )
            said = (
                f"{len(missing)} photos such as {missing[0]} are gone; their clicks are kept aside"
            )
            warnings.warn(said, DataWarning, stacklevel=1)
        self.work.settings = {"fps": self.source.fps, "order": order}
        if kept:
            self.work.save(self.frames)

    def _compare_with_earlier(self, source: Path, clicked: list[str], earlier: list[str]) -> None:
        """A source may be moved or retouched. If both its place and sizes differ, it is another."""
        files = {name: source / name for name in self.frames} if source.is_dir() else {"": source}
        sizes = {name: path.stat().st_size for name, path in files.items()}
        place, before = hashlib.sha256(bytes(source.resolve())).hexdigest(), self.work.source
        if before["place"] not in ("", place) and not sizes.items() & before["sizes"].items():
            raise ArgumentError(
                f"{self.work.path} holds work on another source than {source}; give another --out"
            )
        names = self.source.names if isinstance(self.source, Photos) else []
        if moved := [
            name
            for frame, name in enumerate(earlier)
            if name in clicked and names[frame : frame + 1] != [name]
        ]:
            said = f"photos have been added before {moved[0]}, so its clicks get a later time"
            warnings.warn(said, DataWarning, stacklevel=1)
        self.work.source = {
            "place": place,
            "sizes": dict([*sizes.items()][:_MOST_SIZES_KEPT]),
            "names": names,
        }

    def _fit(self) -> dict[str, Any]:
        homography, problem = self.work.fitted()
        whole = [key for key, own in self.work.state["controls"].items() if None not in own]
        return {
            "revision": self.work.revision,
            "problem": problem,
            "suspect": self.work.suspect(),
            "matrix": homography and homography.matrix.tolist(),
            "inverse": homography and np.linalg.inv(homography.matrix).tolist(),
            "residuals": dict(zip(whole, homography.residuals.tolist(), strict=True))
            if homography
            else {},
        }

    def load(self, _: Request) -> dict[str, Any]:
        with self._lock:
            return {
                "name": self.name,
                "out": self.work.out.name,
                "fps": self.source.fps,
                "pictures": [picture._asdict() for picture in self.source.pictures],
                "skipped": self.source.skipped,
                "state": self.work.state,
                "fit": self._fit(),
            }

    def change(self, request: Request) -> dict[str, Any]:
        with self._lock:
            if request.get("revision") != self.work.revision:
                raise ArgumentError("the work was changed in another tab; load this page again")
            self.work.change(field_of(request, "changes", list), self.frames)
            return self._fit()

    def comfort(self, request: Request) -> list[dict[str, Any]]:
        """Everybody's spaces in one picture, on the ground, as `assess` would measure them."""
        frame = field_of(request, "frame", int)
        with self._lock:
            table = self.work.table(self.frames)
        present = table["id"][table["frame"] == frame]
        kept = np.isin(table["id"], present) & ~np.isnan(table["x"])
        if not kept.any():
            return []
        ids, frames = table["id"][kept], table["frame"][kept]
        positions = np.column_stack([table["x"], table["y"]])[kept]
        with warnings.catch_warnings(action="ignore"):
            tracks = Tracks(ids, frames, positions, fps=self.source.fps)
        now, comfort = frames == frame, Comfort()
        scene = positions[now], tracks.headings[now]
        groups = [group or 0 for group in table["group"][kept][now]]
        personal, communication = comfort.measure(*scene, groups=groups)
        headings, talk_cells = _facing(*scene), comfort.spaces().communication
        talking = listed(communication)

        def polygons(cells: Any) -> list[Any]:
            return [np.round(cell.polygon, 3).tolist() for cell in cells]

        return [
            {
                "id": str(person),
                "personal": float(personal[i]),
                "communication": talking[i],
                "whole": polygons(comfort.outline(0, scene[0][i], headings[i])),
                "kept": polygons(comfort.outline(i, *scene, groups=groups)),
                "talk": _placed(talk_cells, scene[0][i], headings[i]) * bool(groups[i]),
            }
            for i, person in enumerate(ids[now].tolist())
        ]

    def picture(self, number: int) -> tuple[bytes, str]:
        if number >= len(self.source.pictures):
            raise ArgumentError("there is no such picture")
        return self.source.read(number)

    def site(self) -> Site:
        actions = {
            "/load": Action(self.load),
            "/change": Action(self.change, _MOST_REQUEST_BYTES),
            "/comfort": Action(self.comfort),
        }
        return Site({"/": "digitiser/digitiser.html"}, actions, self.picture)


def _facing(positions: Any, headings: Any) -> Any:
    """Those who never walk face the nearest other, as in the measure."""
    offsets = positions[None] - positions[:, None]
    gaps = np.hypot(*offsets.transpose(2, 0, 1))
    x, y = offsets[np.arange(len(gaps)), np.where(gaps > 0, gaps, np.inf).argmin(axis=1)].T
    return np.where(np.isnan(headings), np.arctan2(y, x), headings)


def _placed(cells: Any, position: Any, heading: float) -> list[Any]:
    turn = np.array([[np.cos(heading), np.sin(heading)], [-np.sin(heading), np.cos(heading)]])
    return [(position + cell.polygon @ turn).round(3).tolist() for cell in cells]
