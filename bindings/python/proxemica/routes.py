"""The stages of a route: places to walk to, choices, shares, waits and repeats.

Here people go twice between two exhibits, and then 70% leave to the north:

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 12 0, 12 8, 0 8, 0 0))")
>>> first, second, north, south = map(crowd.add_place, [(3, 4), (9, 4), (6, 8), (6, 0)])
>>> look = pxm.Leg(first, wait_seconds=pxm.Duration("exponential", mean=5))
>>> route = crowd.add_route(pxm.Repeat([look, second], times=2), {north: 0.7, south: 0.3})
>>> source = crowd.add_source(crowd.add_place((1, 1)), route, count=3)
>>> crowd.run().left
3
"""

import dataclasses
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.library import record, whole
from .errors import ArgumentError
from .station import Duration, Time, _duration, _duration_from


class Leg(NamedTuple):
    """A stage of a route: walk to a place, and perhaps wait there.

    Attributes:
        place: The number of the place, from Crowd.add_place().
        wait_seconds: How long to wait after arriving: a number, a (low, high) or a Duration.
            Infinity waits until redirected. Default: 0.
        wait_until: The time on the crowd's clock, in seconds, before which the walker does not go
            on, however short its wait. Default: 0.
    """

    place: int
    wait_seconds: Time = 0
    wait_until: float = 0


Stage = int | Leg | Sequence[int | Leg] | Mapping[Any, float]


@dataclasses.dataclass(frozen=True)
class Repeat:
    """Stages of a route that are walked several times.

    Attributes:
        stages: As for Crowd.add_route(), but without a Repeat.
        times: How often they are walked in all, from 1. Default: for ever, so that the run needs a
            time at which to stop.
    """

    stages: Sequence[Stage]
    times: float = math.inf


class _Shares(list[tuple[Leg, float]]):
    """A stage with shares, whose legs need not differ."""


_Records = list[tuple[native.pxm_leg, native.pxm_leg_options]]


def _leg_records(choice: int | Leg, is_alternative: bool, share: float | None) -> tuple[Any, Any]:
    place, wait, until = choice if isinstance(choice, Leg) else Leg(choice)
    is_drawn = isinstance(wait, Duration) or np.ndim(wait) > 0
    if share is not None and isinstance(share, int | float) and share < 0:
        raise ArgumentError(f"a share is {share:g}; it must not be negative")
    return (
        record(
            native.pxm_leg,
            place=place,
            is_alternative=is_alternative,
            wait_seconds=0 if is_drawn else wait,
            wait_until=until,
        ),
        record(
            native.pxm_leg_options,
            share=share,
            wait=_duration("wait_seconds", wait) if is_drawn else None,
        ),
    )


def _stage_records(stage: Any) -> _Records:
    if isinstance(stage, Repeat):
        raise ArgumentError("a repeat cannot lie within another")
    pairs: list[tuple[Any, Any]]
    if isinstance(stage, Mapping | _Shares):
        pairs = list(stage.items() if isinstance(stage, Mapping) else stage)
    else:
        is_choice = isinstance(stage, Sequence) and not isinstance(stage, Leg)
        pairs = [(choice, None) for choice in (stage if is_choice else [stage])]
    if not pairs:
        raise ArgumentError("a stage of the route offers no place")
    return [_leg_records(choice, number > 0, share) for number, (choice, share) in enumerate(pairs)]


def _repeat_records(repeat: Repeat) -> _Records:
    stages = [_stage_records(stage) for stage in repeat.stages]
    if not stages:
        raise ArgumentError("a repeat has no stages")
    options = stages[-1][0][1]
    options.repeated_stages = len(stages)
    options.repeats = (
        native.PXM_REPEAT_FOR_EVER
        if repeat.times == math.inf
        else whole("times", repeat.times, 1, 2**31) - 1
    )
    return [leg for stage in stages for leg in stage]


def _route_arrays(stages: Sequence[Stage | Repeat]) -> tuple[Any, Any]:
    """The C arrays of the legs and of their options."""
    pairs = [
        pair
        for stage in stages
        for pair in (_repeat_records(stage) if isinstance(stage, Repeat) else _stage_records(stage))
    ]
    return (
        (native.pxm_leg * len(pairs))(*(leg for leg, _ in pairs)),
        (native.pxm_leg_options * len(pairs))(*(options for _, options in pairs)),
    )


def _stages_from(legs: NDArray[Any], options: NDArray[Any]) -> list[Stage | Repeat]:
    """Undoes _route_arrays()."""
    stages: list[Any] = []
    starts = [*np.flatnonzero(legs["is_alternative"] == 0).tolist(), len(legs)]
    for first, end in itertools.pairwise(starts):
        choices = [
            Leg(
                int(leg["place"]),
                _duration_from(more["wait"]) or float(leg["wait_seconds"]),
                float(leg["wait_until"]),
            )
            for leg, more in zip(legs[first:end], options[first:end], strict=True)
        ]
        if options["share"][first] >= 0:
            pairs = _Shares(zip(choices, options["share"][first:end].tolist(), strict=True))
            stages.append(dict(pairs) if len(dict(pairs)) == len(pairs) else pairs)
        else:
            stages.append(choices if len(choices) > 1 else choices[0])
        if repeats := int(options["repeats"][first]):
            back = int(options["repeated_stages"][first]) or len(stages)
            times = math.inf if repeats == native.PXM_REPEAT_FOR_EVER else repeats + 1
            stages[-back:] = [Repeat(stages[-back:], times)]
    return stages
