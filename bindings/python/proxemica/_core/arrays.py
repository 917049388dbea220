"""Anything array-like, as the contiguous arrays that C reads."""

import importlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ..errors import ArgumentError

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.float64]
Ids = NDArray[np.uint64]
Sites = NDArray[np.int32]
Codes = NDArray[np.uint8]
Flags = NDArray[np.bool_]


def floats(name: str, values: ArrayLike, *shape: int | None) -> Floats:
    """A contiguous array of doubles. If `shape` is given it must match; None is any length."""
    given = np.asarray(values)
    if given.dtype.kind not in "biufO":
        raise TypeError(f"{name} has dtype {given.dtype}; it must hold real numbers")
    if shape and (
        given.ndim != len(shape)
        or any(n not in (None, m) for n, m in zip(shape, given.shape, strict=True))
    ):
        wanted = ", ".join("n" if n is None else str(n) for n in shape)
        raise ArgumentError(f"{name} has shape {given.shape}; it must have shape ({wanted})")
    try:
        return np.require(given, np.float64, ("C", "A"))
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold numbers, and holds {values!r:.60}") from None


def points(name: str, values: ArrayLike) -> Floats:
    """One point or many, as shape (n, 2)."""
    given = np.asarray(values)
    return floats(name, given.reshape(-1, 2) if given.shape in ((2,), (0,)) else given, None, 2)


def integers(name: str, values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """A contiguous array of whole numbers. Whole floats pass, since data frames give them."""
    given = np.asarray(values)
    if given.dtype.kind == "f" and isinstance(values, list | tuple) and dtype == np.uint64:
        # NumPy makes floats of a list with ids on both sides of 2**63, and loses their last digits.
        exact = np.array(values, object)
        given = (
            exact.astype(dtype)
            if ((exact % 1 == 0) & (exact >= 0) & (exact < 2**64)).all()
            else given
        )
    if given.dtype.kind not in "biuf" or (
        given.dtype.kind == "f" and np.any(given != np.floor(given))
    ):
        raise TypeError(f"{name} has dtype {given.dtype}; it must hold whole numbers")
    limits = np.iinfo(np.dtype(dtype))
    for extreme in (given.min().item(), given.max().item()) if given.size else ():
        if not limits.min <= extreme <= limits.max:
            raise ArgumentError(f"{name} holds {extreme}, which is out of range")
    return np.require(given, dtype, ("C", "A"))


def vector(name: str, values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """One whole number or many, as shape (n,)."""
    given = np.atleast_1d(integers(name, values, dtype))
    if given.ndim != 1:
        raise ArgumentError(f"{name} has shape {given.shape}; it must have one dimension")
    return given


def spread(name: str, values: NDArray[Any], count: int, *item_shape: int) -> NDArray[Any]:
    """An array of `count` items, from one value for all or from one for each."""
    try:
        return np.ascontiguousarray(np.broadcast_to(values, (count, *item_shape)))
    except ValueError:
        raise ArgumentError(
            f"{name} has shape {values.shape}; give one value, or {count}"
        ) from None


def optional(module: str, purpose: str, extra: str | None = None) -> Any:
    """Imports a package that is not required, or says what it is needed for."""
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.split(".")[0]
        wanted = f"'proxemica[{extra}]'" if extra else package
        raise ImportError(f"{purpose} needs {package}: pip install {wanted}") from None


def dataframe(columns: Mapping[str, Any]) -> "pd.DataFrame":
    frame: pd.DataFrame = optional("pandas", "to_dataframe()").DataFrame(dict(columns))
    return frame
