"""What has been clicked so far. It is kept in a file beside the tracks, which are made from it."""

import contextlib
import copy
import hashlib
import json
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..._io.text import read_text, table_text, write_whole
from ...errors import ArgumentError, FormatError, ProxemicaError
from ...homography import Homography
from ...tracks import Table

_FORMAT = 1
_ID = "[1-9][0-9]{0,8}"


def _is_numbers(value: Any, count: int, *, may_lack: int = 0) -> bool:
    """The last `may_lack` of them may be None."""
    return (
        isinstance(value, list)
        and len(value) == count
        and all(
            (own is None and i >= count - may_lack)
            or (type(own) in (int, float) and abs(own) < 1e9)
            for i, own in enumerate(value)
        )
    )


def _is_person(value: Any) -> bool:
    return (
        isinstance(value, dict)
        and value.keys() == {"gender", "group"}
        and value["gender"] in ("", "female", "male")
        and type(value["group"]) is int
        and 0 <= value["group"] < 2**31
    )


def _put(state: dict[str, Any], path: Any, value: Any) -> None:
    """None removes. The paths are: controls ID; people ID; feet PICTURE ID."""
    match path:
        case ["controls", str(key)] if value is None or _is_numbers(value, 4, may_lack=2):
            table = state["controls"]
        case ["people", str(key)] if value is None or _is_person(value):
            table = state["people"]
        case ["feet", str(picture), str(key)] if value is None or _is_numbers(value, 2):
            table = state["feet"][picture] = dict(state["feet"].get(picture, {}))
        case _:
            raise ArgumentError(f"{path!r:.80} cannot be {value!r:.80}")
    if not re.fullmatch(_ID, key):
        raise ArgumentError(f"the id is {key!r:.40}; it must be a whole number from 1")
    table[key] = value
    if value is None:
        del table[key]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Work:
    """`state` has the "controls", the "people", and their "feet" by the name of each picture."""

    def __init__(self, out: Path) -> None:
        self.out, self.path = out, out.with_suffix(".digitise.json")
        self.state: dict[str, Any] = {"controls": {}, "people": {}, "feet": {}}
        self.settings: dict[str, Any] = {}
        self.source: dict[str, Any] = {"place": "", "sizes": {}, "names": []}
        self.revision, self.written = 0, list[str]()
        if self.path.exists():
            self._resume()
        self._check_tracks()

    def _resume(self) -> None:
        try:
            kept = json.loads(read_text(self.path))
            if kept["format"] != _FORMAT:
                raise ValueError(
                    f"its format is {kept['format']}, and this version reads {_FORMAT}"
                )
            for table in ("controls", "people"):
                for key, value in kept[table].items():
                    _put(self.state, [table, key], value)
            for picture, feet in kept["feet"].items():
                for key, value in feet.items():
                    _put(self.state, ["feet", picture, key], value)
            self.settings = {key: kept["settings"][key] for key in ("fps", "order")}
            self.source = {key: type(own)(kept["source"][key]) for key, own in self.source.items()}
            if any(Path(name).name != name for name in self.source["names"]):
                raise ValueError("a photo's name has a folder")
            self.revision, self.written = int(kept["revision"]), [*kept["written"]]
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise FormatError(f"{self.path} is damaged: {error}") from None

    def _check_tracks(self) -> None:
        if self.out.exists() and _digest(self.out.read_bytes()) not in self.written:
            cause = "has been changed elsewhere" if self.written else "was not made here"
            raise ArgumentError(f"{self.out} {cause}, and would be overwritten; move it away")

    def fitted(self) -> tuple[Homography | None, str]:
        """Or else None, and why."""
        known = np.array([own for own in self.state["controls"].values() if None not in own])
        if len(known) < 4:
            return None, f"Mark {4 - len(known)} more control points, and type where they are."
        try:
            return Homography.fit(known[:, :2], known[:, 2:]), ""
        except ProxemicaError as error:
            return None, f"The control points give no map: {error}"

    def suspect(self) -> str | None:
        """The one control point without which the rest agree. It need not be the one most off."""
        whole = {key: own for key, own in self.state["controls"].items() if None not in own}
        homography, errors = self.fitted()[0], {}
        if not homography or not 6 <= len(whole) <= 50 or homography.residuals.max() < 0.1:
            return None
        for key in whole:
            rest = np.array([own for other, own in whole.items() if other != key])
            with contextlib.suppress(ProxemicaError):
                errors[key] = Homography.fit(rest[:, :2], rest[:, 2:]).residuals.max()
        agreeing = [key for key, error in errors.items() if 5 * error < homography.residuals.max()]
        return agreeing[0] if len(agreeing) == 1 else None

    def table(self, frames: Mapping[str, int]) -> Table:
        """A row for each click. It has no metres without a map, or above the horizon."""
        clicks = sorted(
            (int(person), frames[name], name, *pixel)
            for name, feet in self.state["feet"].items()
            if name in frames
            for person, pixel in feet.items()
        )
        ids, numbers, names = (np.array([click[i] for click in clicks]) for i in range(3))
        pixels = np.reshape([click[3:] for click in clicks], (-1, 2)).astype(float)
        ground, (homography, _) = np.full_like(pixels, math.nan), self.fitted()
        if homography:
            marked = next(own[:2] for own in self.state["controls"].values() if None not in own)
            depths = (
                np.vstack([marked, pixels]) @ homography.matrix[2, :2] + homography.matrix[2, 2]
            )
            is_seen = depths[1:] / depths[0] > 1e-3
            ground[is_seen] = homography.to_ground(pixels[is_seen]).round(4)
        unknown = {"gender": "", "group": 0}
        people = [self.state["people"].get(str(person), unknown) for person in ids.tolist()]
        return {
            "id": ids.astype(int),
            "frame": numbers.astype(int),
            "time": (numbers / self.settings["fps"]).round(9),
            "x": ground[:, 0],
            "y": ground[:, 1],
            "xy_unit": np.full(len(ids), "m"),
            "pixel_x": pixels[:, 0],
            "pixel_y": pixels[:, 1],
            "gender": np.array([person["gender"] for person in people], str),
            "group": np.array([person["group"] or "" for person in people], object),
            "picture": names,
        }

    def save(self, frames: Mapping[str, int]) -> None:
        """The work comes first, and knows the tracks before and after, so a crash loses nothing."""
        self._check_tracks()
        tracks = (
            f"# framerate: {self.settings['fps']:.9g}\n{table_text(self.table(frames))}".encode()
        )
        before = [_digest(self.out.read_bytes())] if self.out.exists() else []
        written = [*before, _digest(tracks)]
        kept = {
            "format": _FORMAT,
            "settings": self.settings,
            "source": self.source,
            "revision": self.revision,
        }
        write_whole(self.path, json.dumps(kept | self.state | {"written": written}).encode())
        self.written = written
        write_whole(self.out, tracks)

    def change(self, changes: Sequence[Any], frames: Mapping[str, int]) -> None:
        """All of them, or none."""
        before, revision = self.state, self.revision
        self.state = {name: copy.copy(table) for name, table in before.items()}
        try:
            for change in changes:
                if not isinstance(change, list) or len(change) != 2:
                    raise ArgumentError("a change is a path and a value")
                _put(self.state, *change)
            if unknown := self.state["feet"].keys() - before["feet"].keys() - frames.keys():
                raise ArgumentError(f"there is no picture {unknown.pop()!r:.80}")
            self.revision += 1
            self.save(frames)
        except Exception:
            self.state, self.revision = before, revision
            raise
