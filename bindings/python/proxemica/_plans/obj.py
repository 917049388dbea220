"""The faces of an OBJ file.

trimesh misreads corners that are counted backwards and faces that are not convex, and loses the
names of materials whose library is missing. Assimp rounds map coordinates to centimetres.
"""

import contextlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from .._core.arrays import Floats
from .._io.text import read_text
from ..errors import FormatError, ProxemicaError
from .scenic import colour_of
from .terrain import Piece


def _cut_with_care(face: Floats, normal: Floats) -> Floats:
    axes = np.roll([0, 1, 2], 2 - np.abs(normal).argmax())  # the last is the one that it faces
    cut = shapely.constrained_delaunay_triangles(shapely.make_valid(shapely.Polygon(face[:, axes])))
    turned = shapely.get_coordinates(cut, include_z=True).reshape(-1, 4, 3)[:, :3]
    triangles = np.nan_to_num(turned, nan=face[:, axes[2]].mean())[..., np.argsort(axes)]
    sides = np.diff(triangles, axis=1)
    is_flipped = np.cross(sides[:, 0], sides[:, 1]) @ normal < 0
    return np.where(is_flipped[:, None, None], triangles[:, ::-1], triangles)


def _triangles(faces: Floats) -> Floats:
    """Of faces with equally many corners: a fan from the first corner, where that stays within."""
    fans = np.stack(np.broadcast_arrays(faces[:, :1], faces[:, 1:-1], faces[:, 2:]), axis=2)
    turns = np.cross(fans[:, :, 1] - fans[:, :, 0], fans[:, :, 2] - fans[:, :, 0])
    normals = turns.sum(axis=1)
    folds = ((turns * normals[:, None]).sum(axis=2) < 0).any(axis=1)
    return np.concatenate(
        [fans[~folds].reshape(-1, 3, 3), *map(_cut_with_care, faces[folds], normals[folds])]
    )


def _colours_in(library: Path) -> dict[str, str | None]:
    """They are only for show, so a library that is missing or damaged is no error."""
    colours, name = {}, ""
    with contextlib.suppress(OSError, ValueError, ProxemicaError):
        for line in read_text(library).splitlines() if library.is_file() else ():
            key, *words = line.split() or [""]
            name = " ".join(words) if key == "newmtl" else name
            if key == "Kd":
                colours[name] = colour_of([*map(float, words)])
    return colours


def read_obj(path: Path) -> Iterator[Piece]:
    data = path.read_bytes()
    text = read_text(path) if b"\0" in data[:4] else data.decode("utf-8-sig", "replace")
    lines = text.replace("\\\r\n", " ").replace("\\\n", " ").splitlines()
    points: list[list[float]] = []
    colours: dict[str, str | None] = {}
    names = dict.fromkeys(("o", "g", "usemtl"), "")
    faces: dict[tuple[tuple[str, ...], int], list[list[int]]] = defaultdict(list)
    for number, line in enumerate(lines, 1):
        key, *words = line.partition("#")[0].split() or [""]
        try:
            if key in ("v", "f") and len(words) < 3:
                raise ValueError
            if key == "v":
                points.append([float(word) for word in words[:3]])
            elif key == "f":
                given = [int(word.partition("/")[0]) for word in words]
                corners = [at - 1 if at > 0 else len(points) + at for at in given]
                faces[tuple(names.values()), len(corners)].append(corners)
            elif key == "mtllib":
                colours |= _colours_in(path.parent / Path(" ".join(words)).name)
            elif key in names:
                names[key] = " ".join(words)
        except ValueError:
            raise FormatError(f"line {number} needs three or more numbers: {line[:60]!r}") from None
    vertices = np.array(points)
    for (own, _), listed in faces.items():
        if not 0 <= np.min(listed) <= np.max(listed) < len(vertices):
            raise FormatError(f"a face has a corner that is not among the {len(vertices)} vertices")
        yield Piece(_triangles(vertices[listed]), own, colours.get(own[-1]))
