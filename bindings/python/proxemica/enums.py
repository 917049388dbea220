"""Enumerations. Wherever one is asked for, the name of a member will do, in any letter case.

>>> import proxemica as pxm
>>> pxm.AgeGroup("young adult") is pxm.AgeGroup.YOUNG_ADULT
True
>>> pxm.Mood.names([0, 1]).tolist()
['neutral', 'scared']
"""

import enum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Codes, integers
from .errors import ArgumentError


class Choice(enum.IntEnum):
    """An enumeration that is also made from the name of a member, in any letter case."""

    @classmethod
    def _missing_(cls, value: object) -> Self:
        if isinstance(value, str):
            name = "_".join(value.upper().replace("-", " ").split())
            if name in cls.__members__:
                return cls[name]
        choices = ", ".join(str(member) for member in cls)
        raise ArgumentError(f"{value!r} is no {cls.__name__}; choose from {choices}")

    @classmethod
    def _of(cls, value: int | str) -> Self:
        return cls(value)  # type: ignore[arg-type]

    @classmethod
    def _codes(cls, name: str, values: Any) -> Codes:
        given = np.asarray(values)
        if given.dtype.kind not in "UOT":
            return integers(name, given, np.uint8)
        words, which = np.unique(given.astype(str), return_inverse=True)
        members = [cls._of(int(word) if word.isdigit() else str(word)) for word in words]
        return np.array(members, np.uint8)[which].reshape(given.shape)

    @classmethod
    def names(cls, codes: NDArray[Any]) -> NDArray[np.str_]:
        """Returns the lower-case name of each value in an array of `codes`."""
        return np.array([str(member) for member in cls])[codes]  # type: ignore[no-any-return]

    def __str__(self) -> str:
        return self.name.lower()


class Gender(Choice):
    """The two genders of the survey behind the model."""

    MALE = native.PXM_GENDER_MALE
    FEMALE = native.PXM_GENDER_FEMALE


class AgeGroup(Choice):
    """YOUNG is under 25 years, YOUNG_ADULT 25 to 39, ADULT 40 to 64, and ELDERLY 65 and over."""

    YOUNG = native.PXM_AGE_YOUNG
    YOUNG_ADULT = native.PXM_AGE_YOUNG_ADULT
    ADULT = native.PXM_AGE_ADULT
    ELDERLY = native.PXM_AGE_ELDERLY


class Mood(Choice):
    """Whether somebody is afraid of other people's nearness. The SCARED keep farther away."""

    NEUTRAL = native.PXM_MOOD_NEUTRAL
    SCARED = native.PXM_MOOD_SCARED


class Environment(Choice):
    """Where people are. A Hall table has weights for both; in the default they are the same."""

    OUTDOOR = native.PXM_ENVIRONMENT_OUTDOOR
    INDOOR = native.PXM_ENVIRONMENT_INDOOR


class HallSpace(Choice):
    """Hall's four spaces, from near to far. By default they end at 0.46, 1.22, 3.66 and 7.62 m."""

    INTIMATE = native.PXM_SPACE_INTIMATE
    PERSONAL = native.PXM_SPACE_PERSONAL
    SOCIAL = native.PXM_SPACE_SOCIAL
    PUBLIC = native.PXM_SPACE_PUBLIC


class Rule(Choice):
    """The rule that the movers of an Automaton follow.

    Attributes:
        PLANE: The 2D automaton. A mover steps at random, but never towards somebody who is nearer
            than the distance it keeps.
        LINE: The 1D automaton, on one row. A mover walks right until it is at its distance from the
            next person, and steps back if it is nearer.
    """

    PLANE = native.PXM_RULE_PLANE
    LINE = native.PXM_RULE_LINE


class Drawing(Choice):
    """When the movers of an Automaton draw the distances that they keep.

    Attributes:
        BY_RULE: In each step in 2D, and once in 1D.
        EACH_STEP: Afresh in every step.
        ONCE: Once for life.
    """

    BY_RULE = native.PXM_DRAW_BY_RULE
    EACH_STEP = native.PXM_DRAW_EACH_STEP
    ONCE = native.PXM_DRAW_ONCE


class Outcome(Choice):
    """What an agent did in the automaton's last step.

    Attributes:
        RESTED: It did not try to move.
        MOVED: It moved to a neighbouring cell.
        STUCK: It had no direction that it could take.
        LOST_CONFLICT: It chose the same cell as another mover, and had to stay.
    """

    RESTED = native.PXM_OUTCOME_RESTED
    MOVED = native.PXM_OUTCOME_MOVED
    STUCK = native.PXM_OUTCOME_STUCK
    LOST_CONFLICT = native.PXM_OUTCOME_LOST_CONFLICT


class Metric(Choice):
    """How a field measures the distance from its source, always along the shortest path.

    Attributes:
        EUCLIDEAN: In metres. On a grid the path may run at any angle (fast marching).
        EDGES: In metres, going from each site to a neighbouring one.
        HOPS: As the number of moves from a site to a neighbouring one.
        SIGHT: In metres, along a straight line that no wall or shut door cuts. Only in a crowd.
    """

    EUCLIDEAN = native.PXM_METRIC_EUCLIDEAN
    EDGES = native.PXM_METRIC_EDGES
    HOPS = native.PXM_METRIC_HOPS
    SIGHT = native.PXM_METRIC_SIGHT


class Diffusion(Choice):
    """The intensity of a field at distance d from a source that emits the intensity I.

    Attributes:
        LINEAR: `I - rate * d`, as far as that is above 0.
        EXPONENTIAL: `I * exp(-rate * d)`.
        CONSTANT: `I` at any distance within the field's range.
    """

    LINEAR = native.PXM_DIFFUSION_LINEAR
    EXPONENTIAL = native.PXM_DIFFUSION_EXPONENTIAL
    CONSTANT = native.PXM_DIFFUSION_CONSTANT


class Compose(Choice):
    """How the sources that reach a site combine: as their sum, the greatest or the least."""

    SUM = native.PXM_COMPOSE_SUM
    MAX = native.PXM_COMPOSE_MAX
    MIN = native.PXM_COMPOSE_MIN


class Compare(Choice):
    """When an agent perceives a field. v is the intensity times its receptiveness, if above 0.

    Attributes:
        ABOVE: If `v > threshold`.
        BELOW: If `v < threshold`.
        WITHIN: If `threshold <= v <= ceiling`.
    """

    ABOVE = native.PXM_COMPARE_ABOVE
    BELOW = native.PXM_COMPARE_BELOW
    WITHIN = native.PXM_COMPARE_WITHIN


class Attention(Choice):
    """What a trigger does to the list of sources that the agent hears; see Field.listen().

    Attributes:
        KEEP: Leaves the list as it is.
        DROP: Takes the perceived source off the list.
        FOLLOW: Makes the agent listen to the perceived source alone.
    """

    KEEP = native.PXM_ATTENTION_KEEP
    DROP = native.PXM_ATTENTION_DROP
    FOLLOW = native.PXM_ATTENTION_FOLLOW


class Heading(Choice):
    """Which free neighbouring site a transport takes. `low` and `high` are the transport's.

    Attributes:
        UP: The steepest rise of the field, among sites where it is at most `high`.
        DOWN: The steepest fall, among sites where it is at least `low`.
        BAND: Towards intensities from `low` to `high`. An agent within that band stays, which is
            how to follow somebody at a distance.
        ANY: Any one: a random walk.
    """

    UP = native.PXM_HEADING_UP
    DOWN = native.PXM_HEADING_DOWN
    BAND = native.PXM_HEADING_BAND
    ANY = native.PXM_HEADING_ANY


class Unit(Choice):
    """The unit of length in a file of trajectories. FROM_FILE takes the one that it states."""

    FROM_FILE = native.PXM_UNIT_FROM_FILE
    M = native.PXM_UNIT_M
    CM = native.PXM_UNIT_CM
    MM = native.PXM_UNIT_MM
    FT = native.PXM_UNIT_FT


class TracksLayout(Choice):
    """The layouts of trajectories in text, which docs/formats.md describes.

    FROM_FILE takes the one that fits the file, and TABLE is any table with named columns.
    """

    FROM_FILE = native.PXM_LAYOUT_FROM_FILE
    TABLE = native.PXM_LAYOUT_TABLE
    JUELICH = native.PXM_LAYOUT_JUELICH
    TRAJNET = native.PXM_LAYOUT_TRAJNET
    OBSMAT = native.PXM_LAYOUT_OBSMAT
    VADERE = native.PXM_LAYOUT_VADERE
    PATHFINDER = native.PXM_LAYOUT_PATHFINDER
    VISWALK = native.PXM_LAYOUT_VISWALK
    CROWDIT = native.PXM_LAYOUT_CROWDIT
    IND = native.PXM_LAYOUT_IND
    ATC = native.PXM_LAYOUT_ATC
    MOT = native.PXM_LAYOUT_MOT
    SDD = native.PXM_LAYOUT_SDD


class Sharing(Choice):
    """How Comfort divides the ground into Voronoi regions, within which personal space is kept.

    Attributes:
        GROUP_CENTRES: As in the paper: each lone person has a region, and each group one round its
            centroid. A member who strays outside it can score near 0.
        STRANGERS: Everybody has their own region, which ends halfway to each stranger.
    """

    GROUP_CENTRES = native.PXM_SHARING_GROUP_CENTRES
    STRANGERS = native.PXM_SHARING_STRANGERS


class Preset(Choice):
    """Named sets of the parameters in Walking.

    Attributes:
        MEASURED: Fitted to laboratory experiments.
        CAUTIOUS: Wider bodies and longer gaps, so that fewer people pass a door each second.
    """

    MEASURED = native.PXM_PRESET_MEASURED
    CAUTIOUS = native.PXM_PRESET_CAUTIOUS


class HallTable(Choice):
    """Named tables, for Hall.preset(). docs/models.md gives the origin of each number.

    Attributes:
        AUTOMATON: Fitted so that the automaton gives the results of Bandini et al. (2023).
        LITERATURE: Built from published measurements of the distance that people want.
    """

    AUTOMATON = native.PXM_HALL_AUTOMATON
    LITERATURE = native.PXM_HALL_LITERATURE


class Population(Choice):
    """Named populations, for Mix.preset().

    Attributes:
        PANDEMIC: Half are scared and half wear a mask.
        EVERYDAY: Nobody is scared and nobody wears a mask.
    """

    PANDEMIC = native.PXM_POPULATION_PANDEMIC
    EVERYDAY = native.PXM_POPULATION_EVERYDAY


class Activity(Choice):
    """What a walker is doing.

    Attributes:
        WALKING: It is on its way to a place.
        DELAYED: It stands still until its start delay (pre-movement time) is over.
        WAITING: It waits at a place, or has no route.
        SHUT_IN: Closed doors or obstacles bar every way to its goal, so it waits before one.
        STEERED: It follows the velocity that Crowd.steer() gave it.
        AWAITING_LIFT: It waits for a lift on its way.
        IN_LIFT: It is in a lift.
        QUEUEING: It is in line for a service, or waits for room in a place.
        BEING_SERVED: It has its turn at a desk or a gate.
        AWAITING_VEHICLE: It is on the platform for a train or a bus.
        TRANSPORTED: A transport has taken it off its route, to follow or flee a field.
    """

    WALKING = native.PXM_ACTIVITY_WALKING
    DELAYED = native.PXM_ACTIVITY_DELAYED
    WAITING = native.PXM_ACTIVITY_WAITING
    SHUT_IN = native.PXM_ACTIVITY_SHUT_IN
    STEERED = native.PXM_ACTIVITY_STEERED
    AWAITING_LIFT = native.PXM_ACTIVITY_AWAITING_LIFT
    IN_LIFT = native.PXM_ACTIVITY_IN_LIFT
    QUEUEING = native.PXM_ACTIVITY_QUEUEING
    BEING_SERVED = native.PXM_ACTIVITY_BEING_SERVED
    AWAITING_VEHICLE = native.PXM_ACTIVITY_AWAITING_VEHICLE
    TRANSPORTED = native.PXM_ACTIVITY_TRANSPORTED


class EventKind(Choice):
    """What happened to a walker in a step.

    Attributes:
        ENTERED: It came into the crowd. One who was added between two steps is reported by the
            second.
        ARRIVED: It reached a place on its route, or the platform of its vehicle.
        SERVED: Its turn at a desk ended, or it is through a gate.
        LEFT: It reached the end of its route. One who is removed has no event.
        CHANGED_ACTIVITY: Its Activity is not what it was after the step before.
        CHANGED_STATE: Nor is its agent type or state, in a crowd with rules.
    """

    ENTERED = native.PXM_EVENT_ENTERED
    ARRIVED = native.PXM_EVENT_ARRIVED
    SERVED = native.PXM_EVENT_SERVED
    LEFT = native.PXM_EVENT_LEFT
    CHANGED_ACTIVITY = native.PXM_EVENT_CHANGED_ACTIVITY
    CHANGED_STATE = native.PXM_EVENT_CHANGED_STATE


class HitKind(Choice):
    """What a ray has hit: NOTHING, a WALL, a shut DOOR, an OBSTACLE or a WALKER."""

    NOTHING = native.PXM_HIT_NOTHING
    WALL = native.PXM_HIT_WALL
    DOOR = native.PXM_HIT_DOOR
    OBSTACLE = native.PXM_HIT_OBSTACLE
    WALKER = native.PXM_HIT_WALKER


class Distribution(Choice):
    """How a Duration is drawn: FIXED, UNIFORM, EXPONENTIAL, NORMAL, LOGNORMAL, GAMMA, WEIBULL or
    TRIANGULAR."""

    FIXED = native.PXM_DISTRIBUTION_FIXED
    UNIFORM = native.PXM_DISTRIBUTION_UNIFORM
    EXPONENTIAL = native.PXM_DISTRIBUTION_EXPONENTIAL
    NORMAL = native.PXM_DISTRIBUTION_NORMAL
    LOGNORMAL = native.PXM_DISTRIBUTION_LOGNORMAL
    GAMMA = native.PXM_DISTRIBUTION_GAMMA
    WEIBULL = native.PXM_DISTRIBUTION_WEIBULL
    TRIANGULAR = native.PXM_DISTRIBUTION_TRIANGULAR


class FruinScale(Choice):
    """Fruin's scales of levels of service: for a WALKWAY, for STAIRS, and for a QUEUE."""

    WALKWAY = native.PXM_FRUIN_WALKWAY
    STAIRS = native.PXM_FRUIN_STAIRS
    QUEUE = native.PXM_FRUIN_QUEUE


class FloorKind(Choice):
    """What a floor is: LEVEL ground, STAIRS, a RAMP, an ESCALATOR, or the car of a LIFT."""

    LEVEL = native.PXM_FLOOR_LEVEL
    STAIRS = native.PXM_FLOOR_STAIRS
    RAMP = native.PXM_FLOOR_RAMP
    ESCALATOR = native.PXM_FLOOR_ESCALATOR
    LIFT = native.PXM_FLOOR_LIFT


class Named(Choice):
    """What a name in a crowd stands for: a PLACE, DOOR, SERVICE, VEHICLE, ROUTE, SOURCE of people,
    WALKER, FIELD, FIELD_SOURCE, agent TYPE, FLOOR or set of SPACES."""

    PLACE = native.PXM_NAMED_PLACE
    DOOR = native.PXM_NAMED_DOOR
    SERVICE = native.PXM_NAMED_SERVICE
    VEHICLE = native.PXM_NAMED_VEHICLE
    ROUTE = native.PXM_NAMED_ROUTE
    SOURCE = native.PXM_NAMED_SOURCE
    WALKER = native.PXM_NAMED_WALKER
    FIELD = native.PXM_NAMED_FIELD
    FIELD_SOURCE = native.PXM_NAMED_FIELD_SOURCE
    TYPE = native.PXM_NAMED_TYPE
    FLOOR = native.PXM_NAMED_FLOOR
    SPACES = native.PXM_NAMED_SPACES
