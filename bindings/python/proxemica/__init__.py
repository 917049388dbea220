"""How people who want their distance move through a place, and how comfortable they are in it."""

from ._library import lib as _lib
from .agents import Agents
from .automaton import Automaton, Stop, Totals, figure_stop, queue_lengths
from .enums import (
    AgeGroup,
    Attention,
    Compare,
    Compose,
    Diffusion,
    Drawing,
    Environment,
    Gender,
    HallSpace,
    Heading,
    Metric,
    Mood,
    Outcome,
    Rule,
)
from .errors import (
    ArgumentError,
    BlockedError,
    BusyError,
    CallbackError,
    ClosedError,
    FileError,
    FormatError,
    LimitError,
    MissingFileError,
    OutOfMemoryError,
    ProxemicaError,
    StaleIdError,
)
from .hall import Hall
from .lattice import Lattice
from .people import Mix, MoodModel, Traits
from .plan import Plan
from .sca import Sca
from .sca_model import AgentType, Call, Field, FieldValue

__version__: str = _lib.pxm_version().decode()

__all__ = [
    "AgeGroup",
    "AgentType",
    "Agents",
    "ArgumentError",
    "Attention",
    "Automaton",
    "BlockedError",
    "BusyError",
    "Call",
    "CallbackError",
    "ClosedError",
    "Compare",
    "Compose",
    "Diffusion",
    "Drawing",
    "Environment",
    "Field",
    "FieldValue",
    "FileError",
    "FormatError",
    "Gender",
    "Hall",
    "HallSpace",
    "Heading",
    "Lattice",
    "LimitError",
    "Metric",
    "MissingFileError",
    "Mix",
    "Mood",
    "MoodModel",
    "OutOfMemoryError",
    "Outcome",
    "Plan",
    "ProxemicaError",
    "Rule",
    "Sca",
    "StaleIdError",
    "Stop",
    "Totals",
    "Traits",
    "figure_stop",
    "queue_lengths",
]
