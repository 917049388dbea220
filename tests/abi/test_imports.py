"""Python's imports run one way. Those inside functions or for type checking count too."""

import ast
import graphlib

from support import ROOT

PACKAGE = ROOT / "bindings" / "python" / "proxemica"

# A module imports only from its own entry and from earlier ones. An entry is a module or a whole
# subpackage; a module belongs to the longest entry that fits it.
ORDER = [
    "_core.native",
    "_core.loading",
    "errors",
    "_core",
    "enums",
    "_io",
    "plan",
    "_io.shapes",
    "lattice",
    "people",
    "hall",
    "homography",
    "_io.track_loading",
    "_io.jupedsim",
    "_io.track_saving",
    "tracks",
    "tracks_writer",
    "measures",
    "_plot",
    "_pages",
    "agents",
    "automaton",
    "sca_model",
    "sca_engine",
    "sca",
    "assessment",
    "comfort",
    "calibration",
    "building",
    "station",
    "routes",
    "rules",
    "obstacles",
    "queries",
    "crowd",
    "gym",
    "_plans",
    "_io.scene_import",
    "_io.scene_building",
    "_io.scene_station",
    "_io.scene_rules",
    "_io.scene_format",
    "_io.scene_walls",
    "_io.scene_marks",
    "_logbook",
    "scene",
    "importing",
    "_study",
    "study",
    "comparison",
    "_pages.digitiser",
    "_pages.editor",
    "_pages.live",
    "_pickled",
    "__init__",
    "cli",
    "__main__",
]
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path.read_text()
    for path in PACKAGE.rglob("*.py")
}


def imports_of(module, source):
    """The package's own modules that `source` imports."""
    paths = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            paths += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = ["proxemica", *module.split(".")][: -node.level] if node.level else []
            base += node.module.split(".") if node.module else []
            paths += [[*base, alias.name] for alias in node.names]
    return {module_at(path[1:]) for path in paths if path[0] == "proxemica"}


def module_at(path):
    candidates = (".".join(path), ".".join([*path, "__init__"]))
    return next((name for name in candidates if name in MODULES), None) or module_at(path[:-1])


def rank(module):
    entries = [entry for entry in ORDER if f"{module}.".startswith(f"{entry}.")]
    assert entries, f"give {module} a place in ORDER"
    return ORDER.index(max(entries, key=len))


IMPORTS = {module: imports_of(module, source) for module, source in MODULES.items()}


def test_modules_import_only_earlier_ones():
    ranks = {module: rank(module) for module in MODULES}
    backward = [(a, b) for a in IMPORTS for b in IMPORTS[a] if ranks[b] > ranks[a]]
    assert backward == []


def test_there_is_no_circle_within_a_subpackage():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == set(MODULES)


def test_every_way_of_importing_is_seen():
    source = """
import numpy, proxemica.hall
from . import style
from .. import Crowd
if TYPE_CHECKING:
    from ..scene import Scene
def lazy():
    from proxemica._io import text
"""
    seen = imports_of("_plot.plan", source)
    assert seen == {"hall", "_plot.style", "__init__", "scene", "_io.text"}
