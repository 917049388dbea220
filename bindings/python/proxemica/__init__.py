"""How people who want their distance move through a place, and how comfortable they are in it.

>>> import proxemica as pxm
>>> personal, communication = pxm.Comfort().measure([(0, 0), (0.8, 0), (9, 9)])
>>> (personal < 1).tolist()  # the first two are in each other's personal space
[True, True, False]

Where to begin:

- Scene and Crowd simulate people who walk through a floor plan; compare() and sweep() run many.
- Measures names the lines and areas in which a planner counts people, simulated or recorded.
- Tracks reads trajectories, and assess() measures the comfort in them.
- Automaton and Sca move Agents on a Lattice.
- Hall draws the distances that people want, and Calibration fits it to a survey.

These conventions hold everywhere, and are not repeated:

- Units are metres, seconds and radians. x points right and y up. Ranges include both ends.
- A *table* is a dictionary of columns of equal length, which `pandas.DataFrame()` accepts.
- Any call raises ArgumentError for a value out of range, TypeError for one of the wrong type, and
  LimitError for a size past the limits in docs/limits.md.
- Methods that plot need matplotlib, and those that return a DataFrame need pandas.
"""

from . import _pickled  # noqa: F401 (importing it lets pickles find their classes)
from ._core.library import lib as _lib
from .agents import Agents
from .assessment import Assessment
from .automaton import Automaton, AutomatonTotals, Stop, figure_stop, queue_lengths
from .building import Floor
from .calibration import Calibration, MoodFit
from .comfort import Cell, Comfort, Spaces, assess
from .comparison import Comparison, compare
from .crowd import Crowd, CrowdTotals, Walking, replay
from .enums import (
    Activity,
    AgeGroup,
    Attention,
    Compare,
    Compose,
    Diffusion,
    Distribution,
    Drawing,
    Environment,
    EventKind,
    FloorKind,
    FruinScale,
    Gender,
    HallSpace,
    HallTable,
    Heading,
    HitKind,
    Metric,
    Mood,
    Named,
    Outcome,
    Population,
    Preset,
    Rule,
    Sharing,
    TracksLayout,
    Unit,
)
from .errors import (
    ArgumentError,
    BlockedError,
    BusyError,
    CallbackError,
    ClosedError,
    DataWarning,
    FileError,
    FormatError,
    LimitError,
    MissingFileError,
    OutOfMemoryError,
    ProxemicaError,
    StaleIdError,
)
from .hall import Hall
from .homography import Camera, Homography
from .importing import ImportedPlan, import_plan
from .lattice import Lattice
from .measures import Measures, Meter, Readings
from .people import Mix, MoodModel, Traits
from .plan import Plan
from .queries import Outline
from .routes import Leg, Repeat
from .rules import CrowdField, Rules, StateTotals, WalkerCall
from .sca import Sca
from .sca_model import AgentType, Call, Field, FieldValue
from .scene import Run, Scene
from .station import Duration, ServiceTotals, VehicleTotals
from .study import Study, Sweep, sweep
from .tracks import Reading, Tracks
from .tracks_writer import TracksWriter

__version__: str = _lib.pxm_version().decode()

__all__ = [
    "Activity",
    "AgeGroup",
    "AgentType",
    "Agents",
    "ArgumentError",
    "Assessment",
    "Attention",
    "Automaton",
    "AutomatonTotals",
    "BlockedError",
    "BusyError",
    "Calibration",
    "Call",
    "CallbackError",
    "Camera",
    "Cell",
    "ClosedError",
    "Comfort",
    "Compare",
    "Comparison",
    "Compose",
    "Crowd",
    "CrowdField",
    "CrowdTotals",
    "DataWarning",
    "Diffusion",
    "Distribution",
    "Drawing",
    "Duration",
    "Environment",
    "EventKind",
    "Field",
    "FieldValue",
    "FileError",
    "Floor",
    "FloorKind",
    "FormatError",
    "FruinScale",
    "Gender",
    "Hall",
    "HallSpace",
    "HallTable",
    "Heading",
    "HitKind",
    "Homography",
    "ImportedPlan",
    "Lattice",
    "Leg",
    "LimitError",
    "Measures",
    "Meter",
    "Metric",
    "MissingFileError",
    "Mix",
    "Mood",
    "MoodFit",
    "MoodModel",
    "Named",
    "OutOfMemoryError",
    "Outcome",
    "Outline",
    "Plan",
    "Population",
    "Preset",
    "ProxemicaError",
    "Reading",
    "Readings",
    "Repeat",
    "Rule",
    "Rules",
    "Run",
    "Sca",
    "Scene",
    "ServiceTotals",
    "Sharing",
    "Spaces",
    "StaleIdError",
    "StateTotals",
    "Stop",
    "Study",
    "Sweep",
    "Tracks",
    "TracksLayout",
    "TracksWriter",
    "Traits",
    "Unit",
    "VehicleTotals",
    "WalkerCall",
    "Walking",
    "assess",
    "compare",
    "figure_stop",
    "import_plan",
    "queue_lengths",
    "replay",
    "sweep",
]
