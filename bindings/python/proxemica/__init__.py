"""How people who want their distance move through a place, and how comfortable they are in it."""

from ._library import lib as _lib
from .agents import Agents
from .automaton import Automaton, Stop, Totals, figure_stop, queue_lengths
from .enums import AgeGroup, Drawing, Environment, Gender, HallSpace, Mood, Outcome, Rule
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

__version__: str = _lib.pxm_version().decode()

__all__ = [
    "AgeGroup",
    "Agents",
    "ArgumentError",
    "Automaton",
    "BlockedError",
    "BusyError",
    "CallbackError",
    "ClosedError",
    "Drawing",
    "Environment",
    "FileError",
    "FormatError",
    "Gender",
    "Hall",
    "HallSpace",
    "Lattice",
    "LimitError",
    "MissingFileError",
    "Mix",
    "Mood",
    "MoodModel",
    "OutOfMemoryError",
    "Outcome",
    "Plan",
    "ProxemicaError",
    "Rule",
    "StaleIdError",
    "Stop",
    "Totals",
    "Traits",
    "figure_stop",
    "queue_lengths",
]
