"""3D models as triangles with the names of their objects and materials."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._core.arrays import Floats
from ..errors import FormatError, LimitError
from .layout import Layout, check_patterns
from .obj import read_obj
from .scenic import colour_of
from .terrain import Piece, build
from .units import metres_per_unit

_MOST_TRIANGLES = 2_000_000
_USUALLY_Z_UP = (".stl", ".ply", ".3ds")


def _paint(mesh: Any) -> str | None:
    if (material := getattr(mesh.visual, "material", None)) is None:
        return colour_of(mesh.visual.main_color / 255) if mesh.visual.defined else None
    factor = getattr(material, "baseColorFactor", None)
    return None if factor is None else colour_of((factor / 255) ** (1 / 2.2))  # it is linear


def _from_trimesh(path: Path) -> Iterator[Piece]:
    import trimesh

    scene = trimesh.load_scene(path, process=False)
    parents = scene.graph.transforms.parents
    for node in scene.graph.nodes_geometry:
        transform, name = scene.graph[node]
        if hasattr(mesh := scene.geometry[name], "faces"):
            material = getattr(getattr(mesh.visual, "material", None), "name", None)
            names = (node, name, material or "", str(parents.get(node)).replace("world", ""))
            yield Piece(_moved(mesh.triangles, transform), tuple(map(str, names)), _paint(mesh))


def _from_assimp(path: Path) -> Iterator[Piece]:
    import assimp_py

    scene = assimp_py.import_file(str(path), assimp_py.Process_Triangulate)

    def walk(node: Any, above: Floats) -> Iterator[Piece]:
        transform = above @ np.array(node.transformation)
        for mesh in (scene.meshes[index] for index in node.mesh_indices):
            if mesh.num_indices == 3 * mesh.num_faces:
                triangles = np.reshape(mesh.vertices, (-1, 3))[np.reshape(mesh.indices, (-1, 3))]
                material = scene.materials[mesh.material_index]
                yield Piece(
                    _moved(triangles, transform),
                    (node.name, mesh.name, material.get("NAME", "")),
                    colour_of(material.get("COLOR_DIFFUSE", ())),
                )
        for child in node.children:
            yield from walk(child, transform)

    # Assimp turns 3DS, which has z up, so that y is up. That is undone.
    is_turned = path.suffix.lower() == ".3ds"
    undoing = np.linalg.inv(scene.root_node.transformation) if is_turned else np.eye(4)
    return walk(scene.root_node, undoing)


def _moved(triangles: Any, transform: Floats) -> Floats:
    moved = np.asarray(triangles, float) @ transform[:3, :3].T + transform[:3, 3]
    return np.asarray(moved[:, ::-1] if np.linalg.det(transform[:3, :3]) < 0 else moved)


def _up_axis(layout: Layout, suffix: str, size: Floats) -> str:
    if layout.options.up or suffix in (".gltf", ".glb"):
        return layout.options.up or "y"
    _, y, z = size
    if max(y, z) > 1.5 * min(y, z):
        up, cause = "y" if y < z else "z", "it is lowest that way"
    else:
        up, cause = "z" if suffix in _USUALLY_Z_UP else "y", "that is usual in this format"
    is_flat = max(y, z) > 3 * min(y, z)
    said = f"{up} is taken to be up, since {cause}; `up` changes that."
    (layout.notes if is_flat else layout.warnings).append(said)
    return up


def read(path: Path, layout: Layout) -> None:
    suffix, pieces, count = path.suffix.lower(), [], 0
    reader = _from_assimp if suffix in (".3ds", ".dae", ".fbx") else _from_trimesh
    for piece in read_obj(path) if suffix == ".obj" else reader(path):
        if (count := count + len(piece.triangles)) > _MOST_TRIANGLES:
            raise LimitError(
                f"it has more than {_MOST_TRIANGLES:,} triangles; export a smaller part"
            )
        pieces += [piece] * bool(len(piece.triangles))
    if not pieces:
        raise FormatError("it has no triangles")
    size = np.ptp(np.concatenate([piece.triangles for piece in pieces]), axis=(0, 1))
    if not np.isfinite(size).all():
        raise FormatError("some of its coordinates are not numbers")
    check_patterns(layout.options, [n for p in pieces for n in p.names if n], "object or material")
    factor = metres_per_unit(layout, size.max(), 1 if suffix in (".gltf", ".glb") else None)
    is_y_up = _up_axis(layout, suffix, size) == "y"
    for piece in pieces:
        upright = piece.triangles[..., [0, 2, 1]] * (1, -1, 1) if is_y_up else piece.triangles
        piece.triangles = factor * upright
    layout.report(0.2)
    build(layout, pieces)
