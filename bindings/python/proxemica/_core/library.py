"""Loads the C library, and checks values on their way in, since ctypes lets integers overflow."""

import ctypes
import inspect
import numbers
import operator
import os
from typing import Any, TypeVar

import numpy as np

from ..errors import ArgumentError, ProxemicaError, _error_for
from . import native
from .loading import open_library

StructT = TypeVar("StructT", bound=ctypes.Structure)
DataT = TypeVar("DataT")
FilePath = str | os.PathLike[str]


def _load() -> ctypes.CDLL:
    try:
        loaded = open_library()
        for name, (result, parameters) in native.FUNCTIONS.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, list(parameters.values())
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot use the C library of proxemica: {error}") from None
    return loaded


lib = _load()

_INTEGER_RANGES: dict[Any, tuple[int, int]] = {
    kind: (np.iinfo(kind._type_).min, np.iinfo(kind._type_).max)
    for kind in (ctypes.c_uint8, ctypes.c_int32, ctypes.c_uint32, ctypes.c_int64, ctypes.c_uint64)
}


def last_error(status: int) -> ProxemicaError:
    """The exception for a call that has just failed on this thread."""
    return _error_for(status, lib.pxm_last_error().decode(errors="replace"))


def whole(name: str, value: Any, low: int = 0, high: int = 2**64 - 1) -> int:
    """`value` as an int, or an error that names it if it is not whole or is out of range."""
    try:
        number = int(value) if isinstance(value, np.bool_) else operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}; it must be a whole number") from None
    if not low <= number <= high:
        raise ArgumentError(f"{name} is {number}; it must be from {low} to {high}")
    return number


def _text(name: str, value: Any) -> bytes:
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{name} is {value!r}; it must be text")
    encoded = value.encode() if isinstance(value, str) and name != "path" else os.fsencode(value)
    if b"\0" in encoded:
        raise ArgumentError(f"{name} has a zero byte in it")
    return encoded


def to_c(name: str, kind: Any, value: Any) -> Any:
    """`value` as ctypes should get it for a parameter or field of type `kind`."""
    if kind in _INTEGER_RANGES:
        return whole(name, value, *_INTEGER_RANGES[kind])
    if kind is ctypes.c_double:
        if not isinstance(value, numbers.Real):
            raise TypeError(f"{name} is {value!r}; it must be a number")
        return float(value)
    if kind is ctypes.c_char_p:
        return _text(name, value)
    if issubclass(kind, ctypes.Array | ctypes.Structure) and not isinstance(value, kind):
        is_array = issubclass(kind, ctypes.Array)
        parts = [kind._type_] * kind._length_ if is_array else [f[1] for f in kind._fields_]
        if np.ndim(value) == 0 or len(value) != len(parts):
            raise ArgumentError(f"{name} is {value!r}; it must be {len(parts)} numbers")
        return kind(*(to_c(name, part, item) for part, item in zip(parts, value, strict=True)))
    if isinstance(value, np.ndarray):
        return value.ctypes.data_as(kind)
    return value


def record(kind: type[StructT], /, **fields: Any) -> StructT:
    """A C struct with its defaults, and then those of `fields` that are not None."""
    made = kind()
    kinds = {field[0]: field[1] for field in kind._fields_}
    if "size" in kinds:
        getattr(lib, f"{kind.__name__}_init")(made, ctypes.sizeof(made))
    for name, value in fields.items():
        if value is not None:
            setattr(made, name, to_c(name, kinds[name], value))
    return made


def from_record(kind: type[DataT], struct: ctypes.Structure) -> DataT:
    """A dataclass filled from the C struct's fields of the same names."""
    values = {}
    for name, declared in inspect.get_annotations(kind).items():
        value = getattr(struct, name)
        is_array = isinstance(value, ctypes.Array)
        values[name] = tuple(value) if is_array else bool(value) if declared is bool else value
    return kind(**values)


def checked_threads(threads: int) -> int:
    """For a call that would otherwise hear of a wrong number late, or once for each run."""
    return whole("threads", threads, 1, native.PXM_MAX_THREADS)


def host(threads: int) -> native.pxm_host:
    return record(native.pxm_host, threads=threads)
