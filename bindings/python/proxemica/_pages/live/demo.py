"""What the live page asks of a model."""

import abc
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Floats
from ..._io.settings import unknown
from ...errors import ArgumentError
from ...lattice import Lattice


@dataclasses.dataclass(frozen=True)
class Control:
    """A choice, or a number within limits: whole, unless `step` is not."""

    name: str
    label: str
    value: str | float
    choices: Sequence[str] = ()
    low: float = 0
    high: float = 0
    step: float = 1

    def checked(self, value: Any) -> Any:
        if self.choices:
            if value not in self.choices:
                raise ArgumentError(f"{self.label} must be one of: {', '.join(self.choices)}")
        elif type(value) not in (int, type(self.step)) or not self.low <= value <= self.high:
            kind = "a whole number" if isinstance(self.step, int) else "a number"
            raise ArgumentError(f"{self.label} must be {kind} from {self.low} to {self.high}")
        return value


def choice(name: str, label: str, choices: Any) -> Control:
    words = [str(each) for each in choices]
    return Control(name, label, words[0], words)


SEED = Control("seed", "Seed", 1, high=10**9)


@dataclasses.dataclass(frozen=True)
class Mark:
    label: str
    colour: str
    shape: str = "circle"


class Demo(abc.ABC):
    """A model on a grid. Its docstring is shown on the page."""

    title: ClassVar[str]
    controls: ClassVar[Sequence[Control]]
    legend: ClassVar[Sequence[Mark]]
    plotted: ClassVar[str]  # what the plot over the steps shows
    clickable: ClassVar[bool] = False
    model: Any  # a simulation

    def __init__(self, given: Mapping[str, Any], threads: int = 1) -> None:
        known = {control.name: control for control in self.controls}
        for name in given.keys() - known.keys():
            raise unknown("setting", name, known)
        self.fields: dict[str, Any] = {}
        self.steps, self.threads = 0, threads
        self.set_up(
            {
                name: control.checked(given.get(name, control.value))
                for name, control in known.items()
            }
        )
        self.unsent = [self.curves()]

    @abc.abstractmethod
    def set_up(self, settings: dict[str, Any]) -> None: ...

    @abc.abstractmethod
    def marks(self) -> Sequence[ArrayLike]:
        """The sites for each entry of the legend."""

    @abc.abstractmethod
    def monitors(self) -> dict[str, object]: ...

    @abc.abstractmethod
    def curves(self) -> dict[str, float | None]:
        """The value of each curve of the plot now."""

    @property
    def lattice(self) -> Lattice:
        """The grid on which walls and fields are drawn, and clicks land."""
        return self.model.agents.lattice  # type: ignore[no-any-return]

    def intensities(self, field: str) -> Floats:
        return np.asarray(self.fields[field].read()["intensity"].ravel())

    def click(self, site: int) -> None:
        raise ArgumentError("a click does nothing in this model")

    def step(self, steps: int) -> None:
        for _ in range(steps):
            self.model.step()
            self.unsent.append(self.curves())
        self.steps += steps

    def world(self) -> dict[str, Any]:
        lattice = self.lattice
        return {
            "columns": lattice.columns,
            "rows": lattice.rows,
            "cell": lattice.cell_size,
            "walls": np.flatnonzero(lattice.walls).tolist(),
            "legend": [vars(mark) for mark in self.legend],
            "fields": list(self.fields),
            "plotted": self.plotted,
            "clickable": self.clickable,
        }

    def state(self, field: str) -> dict[str, Any]:
        shown = None
        if field in self.fields:
            values = self.intensities(field).round(2)
            low = float(np.floor(values[values > 0].min())) if values.any() else 0
            shown = {
                "values": values.tolist(),
                "low": low,
                "high": max(float(values.max()), low + 1),
            }
        points, self.unsent = self.unsent, []
        return {
            "points": points,
            "marks": [np.atleast_1d(sites).tolist() for sites in self.marks()],
            "monitors": [
                (name, str(value))
                for name, value in {"Steps": self.steps, **self.monitors()}.items()
            ],
            "field": shown,
        }
