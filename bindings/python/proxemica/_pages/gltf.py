"""A run as binary glTF 2.0: the building, and a node for each person with their whole walk."""

import json
import struct
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import Floats
from .._core.library import FilePath
from .._io.text import write_whole
from .._plot.summaries import traits_of
from ..errors import ArgumentError, LimitError
from ..tracks import Tracks
from . import mannequin
from .findings import RunFacts, heights_of
from .replay import looks_of
from .solids import solids_of
from .stage import origin_of

_MOST_PEOPLE, _MOST_SAMPLES = 20_000, 10_000_000
_TYPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4"}
_FLOAT, _UNSIGNED = 5126, 5125
_STEP_SECONDS = 0.55
# From no personal comfort to all of it, as on the pages.
_COMFORT = (
    "#440154",
    "#472d7b",
    "#3b528b",
    "#2c728e",
    "#21918c",
    "#28ae80",
    "#5ec962",
    "#addc30",
    "#fde725",
)


def _y_up(points: Floats) -> Floats:
    return np.asarray(points[..., [0, 2, 1]] * (1, 1, -1))


def _swung(part: mannequin.Part, stride: float) -> Floats:
    """How far each corner moves."""
    angle, (x, _, z) = stride * part.swing, (part.corners - [0, 0, part.pivot]).T
    cos, sin = np.cos(angle), np.sin(angle)
    return np.column_stack([x * (cos - 1) - z * sin, 0 * x, x * sin + z * (cos - 1)])


class _File:
    def __init__(self) -> None:
        self.data = bytearray()
        self.lists: dict[str, list[Any]] = {}
        self.known: dict[object, int] = {}
        self.shapes: dict[object, dict[str, Any]] = {}
        self.animation: dict[str, Any] = {"name": "run", "samplers": [], "channels": []}

    def add(self, kind: str, item: dict[str, Any]) -> int:
        self.lists.setdefault(kind, []).append(item)
        return len(self.lists[kind]) - 1

    def accessor(self, values: ArrayLike, dtype: str = "<f4") -> int:
        rows = np.asarray(values, dtype)
        rows = rows.reshape(len(rows), -1)
        view = {"buffer": 0, "byteOffset": len(self.data), "byteLength": rows.nbytes}
        self.data += rows.tobytes()
        return self.add(
            "accessors",
            {
                "bufferView": self.add("bufferViews", view),
                "componentType": _FLOAT if dtype == "<f4" else _UNSIGNED,
                "count": len(rows),
                "type": _TYPES[rows.shape[1]],
                "min": rows.min(axis=0).tolist(),
                "max": rows.max(axis=0).tolist(),
            },
        )

    def material(self, colour: str) -> int:
        if colour not in self.known:
            linear = [(byte / 255) ** 2.2 for byte in bytes.fromhex(colour[1:])]
            surface = {"baseColorFactor": [*linear, 1], "metallicFactor": 0, "roughnessFactor": 0.8}
            self.known[colour] = self.add(
                "materials", {"name": colour, "pbrMetallicRoughness": surface, "doubleSided": True}
            )
        return self.known[colour]

    def shape(self, look: int, colour: str | None, parts: list[mannequin.Part]) -> dict[str, Any]:
        """Its two morph targets are a stride with the left leg and one with the right."""
        if (look, colour) not in self.shapes:

            def joined(arrays: Any) -> int:
                return self.accessor(_y_up(np.concatenate([*arrays])))

            firsts = np.cumsum([0, *(len(part.corners) for part in parts)])
            triangles = [part.triangles + first for part, first in zip(parts, firsts, strict=False)]
            self.shapes[look, colour] = {
                "attributes": {
                    "POSITION": joined(part.corners for part in parts),
                    "NORMAL": joined(part.normals for part in parts),
                },
                "indices": self.accessor(np.concatenate(triangles).ravel(), "<u4"),
                "targets": [{"POSITION": joined(_swung(p, s) for p in parts)} for s in (1, -1)],
            }
        return self.shapes[look, colour]

    def figure(self, look: int, clothes: str) -> int:
        if (look, clothes) not in self.known:
            worn = [part for part in mannequin.parts() if look in part.looks]
            primitives = [
                self.shape(look, colour, [part for part in worn if part.colour == colour])
                | {"material": self.material(colour or clothes)}
                for colour in dict.fromkeys(part.colour for part in worn)
            ]
            self.known[look, clothes] = self.add("meshes", {"primitives": primitives})
        return self.known[look, clothes]

    def animate(self, node: int, path: str, times: int, values: Any, way: str = "LINEAR") -> None:
        samplers = self.animation["samplers"]
        target = {"node": node, "path": path}
        self.animation["channels"].append({"sampler": len(samplers), "target": target})
        samplers.append({"input": times, "output": self.accessor(values), "interpolation": way})

    def switch(self, node: int, changes: list[float]) -> None:
        """glTF cannot hide a node, so it has no size while it is away. It starts away."""
        sizes = {0.0: 0} | {float(np.float32(t)): 1 - i % 2 for i, t in enumerate(changes)}
        self.lists["nodes"][node]["scale"] = [sizes[0]] * 3
        scales = np.repeat([*sizes.values()], 3).reshape(-1, 3)
        self.animate(node, "scale", self.accessor([*sizes]), scales, "STEP")

    def to_bytes(self, roots: list[int], extras: dict[str, Any]) -> bytes:
        whole = self.lists | {
            "asset": {"version": "2.0", "generator": "proxemica", "extras": extras},
            "scene": 0,
            "scenes": [{"nodes": roots}],
            "animations": [self.animation],
            "buffers": [{"byteLength": len(self.data)}],
        }
        text = json.dumps(whole, separators=(",", ":"), allow_nan=False).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self.data), b"BIN") + self.data
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def _add_building(file: _File, run: RunFacts, origin: list[float]) -> list[int]:
    nodes, scenery = [], run.scenery
    for solid in solids_of(scenery):
        if solid.role == "ground" and scenery.model:
            continue
        corners = file.accessor(_y_up(solid.triangles.reshape(-1, 3) - origin))
        primitive = {"attributes": {"POSITION": corners}, "material": file.material(solid.colour)}
        mark = None if solid.mark is None else scenery.marks[solid.mark]
        name = (
            f"{mark.kind} {mark.name}"
            if mark
            else f"{solid.role} {scenery.floors[solid.floor].name or ''}"
        )
        mesh = file.add("meshes", {"primitives": [primitive]})
        nodes.append(file.add("nodes", {"name": name.strip(), "mesh": mesh}))
        if mark:
            file.switch(nodes[-1], run.changes_of(mark))
    return nodes


def _add_walk(file: _File, node: int, times: Floats, points: Floats, headings: Floats) -> None:
    clock, halves = file.accessor(times), np.unwrap(np.nan_to_num(headings)) / 2
    turns = np.column_stack([0 * halves, np.sin(halves), 0 * halves, np.cos(halves)])
    file.animate(node, "translation", clock, _y_up(points))
    file.animate(node, "rotation", clock, turns)
    file.lists["nodes"][node]["translation"] = _y_up(points[0]).tolist()
    if len(times) > 1:
        steps = np.arange(times[0], times[-1] + _STEP_SECONDS, _STEP_SECONDS)
        speeds = np.hypot(*np.diff(points[:, :2], axis=0).T) / np.diff(times)
        reach = (np.interp(steps, times[1:], speeds) / 1.3).clip(0, 1)
        is_left = (np.arange(len(steps)) + node) % 2
        strides = np.column_stack([reach * is_left, reach * (1 - is_left)])
        file.animate(node, "weights", file.accessor(steps), strides.ravel())


def write_gltf(path: FilePath, tracks: Tracks, personal: Floats, run: RunFacts) -> None:
    """People's clothes show their mean personal comfort."""
    people, file = tracks.people, _File()
    if not len(tracks):
        raise ArgumentError("the tracks have no samples, so there is nothing to show")
    if len(people["id"]) > _MOST_PEOPLE or len(tracks) > _MOST_SAMPLES:
        raise LimitError(
            f"the run has {len(people['id']):,} people and {len(tracks):,} samples; glTF is "
            f"written for at most {_MOST_PEOPLE:,} and {_MOST_SAMPLES:,}"
        )
    origin = [*origin_of(run.scenery), 0]
    origin = origin if max(map(abs, origin)) > 1000 else [0, 0, 0]
    times, headings = tracks.frames / tracks.fps, tracks.headings
    points = np.column_stack([tracks.positions, heights_of(tracks)]) - origin
    looks, means = looks_of(traits_of(tracks)), tracks.average(personal, "person")[0]
    nodes, ends = [], people["samples"].cumsum()
    for name, end, count, mean in zip(people["name"], ends, people["samples"], means, strict=True):
        own = slice(end - count, end)
        mesh = file.figure(int(looks[own.start]), _COMFORT[round(mean * (len(_COMFORT) - 1))])
        nodes.append(file.add("nodes", {"name": f"person {name}", "mesh": mesh}))
        _add_walk(file, nodes[-1], times[own], points[own], headings[own])
        gone = times[end - 1] + tracks._info.frame_step / tracks.fps
        file.switch(nodes[-1], [times[own.start], gone])
    groups = {"people": nodes, "building": _add_building(file, run, origin)}
    roots = [file.add("nodes", {"name": name, "children": own}) for name, own in groups.items()]
    write_whole(path, file.to_bytes(roots, {"origin": origin[:2]}))
