"""Floor plans from CAD drawings, building models, 3D models, pictures and maps.

>>> import proxemica as pxm
>>> from pathlib import Path
>>> _ = Path("hall.obj").write_text("v 0 0 0\\nv 12 0 0\\nv 12 5 0\\nv 0 5 0\\nf 1 2 3 4")
>>> imported = pxm.import_plan("hall.obj", unit="m")
>>> imported.summary()["walkable_area"], imported.scene().run().totals.left
(60.0, 6)

docs/plans.md says what is read of each format. The libraries for them are the extra "plans".
"""

import copy
import json
import os
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._core.arrays import optional
from ._core.library import FilePath
from ._core.progress import Progress
from ._io.settings import at
from ._io.text import write_whole
from ._plans.request import Options, Result, needs_import
from ._plans.sandbox import run_import
from ._plot.imported import draw_import
from .errors import ArgumentError
from .plan import Plan
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LISTED = 5


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _where(part: Mapping[str, Any], has_floors: bool) -> str:
    return "at ({:.1f}, {:.1f})".format(*part["at"]) + f" on {part['floor']}" * has_floors


class ImportedPlan:
    """What import_plan() understood of a file. Printing it gives a report.

    Attributes:
        name: The file's name.
    """

    name: str
    _settings: dict[str, Any]
    _summary: dict[str, Any]
    _floors: dict[str, str]
    _backdrops: dict[str, dict[str, Any]]
    _cut_off: list[tuple[str, str]]
    _original: dict[str, Any]  # the file, and the options with which it was read

    @classmethod
    def _of(cls, path: Path, options: Options, result: Result) -> "ImportedPlan":
        made = cls()
        made.name, made._settings, made._summary = path.name, result.settings, result.summary
        made._floors, made._cut_off = result.floors, result.cut_off
        made._backdrops = {floor: vars(own) for floor, own in result.backdrops.items()}
        usual = vars(Options()) | {"people": options.people}
        made._original = {"file": path.absolute()} | json.loads(
            json.dumps(
                {key: own for key, own in vars(options).items() if own != usual[key]},
                default=_plain,
            )
        )
        return made

    def _with_backdrop(self, folder: Path) -> dict[str, Any]:
        """The settings, which name the original so that it is shown with the plan."""
        if not needs_import(file := self._original["file"]):
            return self._settings
        try:
            name = Path(os.path.relpath(file, folder)).as_posix()
        except ValueError:  # it is on another drive
            name = file.as_posix()
        table = self._original | {"file": name}
        return self._settings | {"backdrop": table if len(table) > 1 else name}

    @property
    def floors(self) -> dict[str, Plan]:
        """The plan of each storey, by name and from the lowest."""
        return {name: Plan(wkt) for name, wkt in self._floors.items()}

    @property
    def plan(self) -> Plan:
        """The plan of its one storey. It raises ArgumentError if there are several."""
        return Plan(self._only_wkt())

    def _only_wkt(self) -> str:
        if len(self._floors) > 1:
            raise ArgumentError(
                f"{self.name} has the storeys {', '.join(self._floors)}; pick one with `floor`, or "
                "make a scene, which holds them all"
            )
        return next(iter(self._floors.values()))

    def settings(self) -> dict[str, Any]:
        """Returns the keys of a scene in which people leave the place."""
        return copy.deepcopy(self._settings)

    def scene(self) -> Scene:
        """Returns the Scene of settings(), with the file as its backdrop."""
        folder = self._original["file"].parent
        return Scene(self._with_backdrop(folder), folder)

    def summary(self) -> dict[str, Any]:
        """Returns the report as plain data, in metres and square metres.

        It has the "unit" and how that is known, "size", "walkable_area", "floors",
        "narrowest_passage" (or None), the "unreachable" parts from which there is no way to an
        exit, the names of "flights", "doors", "zones", "places" and "exits", "notes" on what was
        done, and "warnings".
        """
        return copy.deepcopy(self._summary)

    def save(self, path: FilePath) -> None:
        """Writes the plan if the name ends in .wkt, and the scene if it ends in .toml."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".wkt", ".toml"):
            raise ArgumentError(f"{path} must end in .wkt for a plan, or .toml for a scene")
        text = (
            f"{self._only_wkt()}\n"
            if suffix == ".wkt"
            else self._toml(Path(path).absolute().parent)
        )
        write_whole(path, text.encode(errors="replace"))

    def _toml(self, folder: Path) -> str:
        tomlkit = optional("tomlkit", "writing a scene", "plans")
        heading = "".join(
            f"# {line}\n" for own in str(self).splitlines() for line in textwrap.wrap(own, 100)
        )
        printable = "".join(c if c.isprintable() or c == "\n" else "?" for c in heading)
        return f"{printable}\n{tomlkit.dumps(self._with_backdrop(folder))}"

    def plot(self) -> "Figure":
        """Draws each storey over the original, with its doors, flights, zones and exits."""
        return draw_import(
            self._settings, self._summary, self._floors, self._backdrops, self._cut_off
        )

    def __str__(self) -> str:
        found, has_floors = self._summary, len(self._floors) > 1
        width, depth = found["size"]
        lines = [
            f"{self.name}: {width:g} x {depth:g} m, with {found['walkable_area']:,} m² of ground",
            f"unit: {found['unit']}",
        ]
        for name in self._floors:
            floor = found["floors"][name]
            if has_floors or floor["room_area"]:
                lines.append(
                    f"{name}: at {floor['elevation']:g} m, {floor['walkable_area']:,} m²"
                    + f", of which rooms {floor['room_area']} m²" * bool(floor["room_area"])
                )
        kinds = ("flights", "doors", "zones", "places", "exits")
        lines.append(", ".join(f"{kind}: {len(found[kind])}" for kind in kinds if found[kind]))
        if passage := found["narrowest_passage"]:
            lines.append(f"narrowest passage: {passage['width']} m, {_where(passage, has_floors)}")
        cut_off = found["unreachable"]
        listed = [f"{part['area']:,} m² {_where(part, has_floors)}" for part in cut_off]
        more = f"; and {len(listed) - _MOST_LISTED} more" * (len(listed) > _MOST_LISTED)
        lines.append(f"cannot be reached: {'; '.join(listed[:_MOST_LISTED]) or 'nothing'}{more}")
        return "\n".join([*lines, *found["notes"]])

    def __repr__(self) -> str:
        return f"<ImportedPlan {self.name}: {self._summary['walkable_area']:g} m²>"


def import_plan(
    path: FilePath,
    *,
    unit: str | None = None,
    scale: float | None = None,
    known_length: Sequence[float] | None = None,
    floor: str | float | None = None,
    walkable: Sequence[str] = (),
    obstacles: Sequence[str] = (),
    exits: Sequence[str] = (),
    zones: Mapping[str, float] | None = None,
    up: str | None = None,
    thinnest_wall: float | None = None,
    tolerance: float = 0.1,
    people: int | None = None,
    max_seconds: float = 120,
    max_megabytes: float = 4000,
    progress: Progress = False,
) -> ImportedPlan:
    """Reads the walkable ground from a drawing, a model, a picture or a map.

    The file is read in a process of its own, and nothing is fetched from a network.

    Args:
        path: The file, whose suffix tells its format: DXF, IFC, OBJ, glTF, STL, PLY, 3DS, PNG,
            JPEG, SVG, GeoJSON, OSM, a Vadere scenario or WKT.
        unit: "m", "cm", "mm", "in" or "ft", in place of what the file says.
        scale: For a picture, the metres of a pixel; for SVG, of one of its units.
        known_length: In place of `scale`: (x1, y1, x2, y2, metres), for two points of the picture.
        floor: The name of one storey in IFC, its level in a map, or its height in metres in a 3D
            model. Default: all in IFC, and the lowest large one in a 3D model.
        walkable, obstacles: Lists of layers in DXF, of objects or materials in a 3D model, or of
            tags such as "highway=footway" in a map. `*` stands for any text.
        exits: The layers in DXF that have the exits.
        zones: For layers, materials or tags, what a metre on them counts for, as in {"lawn": 3}.
        up: "y" or "z", for a 3D model. Default: the way in which it is lowest.
        thinnest_wall: In a picture, thinner strokes are no walls. In metres. Default: about 0.1.
        tolerance: Gaps narrower than this many metres are closed. From 0 to 1. Default: 0.1.
        people: The number to spread over the scene. Default: the file's own sources, or else one
            for each 10 m², and from 5 to 200.
        max_seconds, max_megabytes: The time and the memory that it may take. Default: 120 s and
            4000 MB.
        progress: True draws a bar on standard error. A function is called with the fraction done.

    Raises:
        FormatError: The file is damaged, or has no ground.
        ArgumentError: It needs an argument, such as a unit or layers. The message says which.
        LimitError: It is too large.
        ImportError: The library for its format is missing.
    """
    given = {name: value for name, value in locals().items() if name not in ("path", "progress")}
    options = Options(**given | {"zones": zones or {}})
    with at(path):
        return ImportedPlan._of(Path(path), options, run_import(Path(path), options, progress))
