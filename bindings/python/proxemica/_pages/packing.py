"""Large arrays in the form that packed.js reads."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def packed(values: NDArray[Any], width: int, *, summed: bool = False) -> dict[str, Any]:
    """Compressed integers of `width` bytes.

    With `summed`, the differences between neighbours are stored and the script adds them up. That
    compresses far better for values that change slowly.
    """
    whole = np.round(values).astype(np.int64)
    stored = (np.diff(whole, prepend=0) if summed else whole).astype(f"<u{width}")
    return {
        "bytes": base64.b64encode(zlib.compress(stored.tobytes(), 4)).decode(),
        "width": width,
        "summed": summed,
    }


def as_floats(values: NDArray[Any]) -> str:
    """Single precision and uncompressed, for what is sent many times a second."""
    return base64.b64encode(np.asarray(values, "<f4").tobytes()).decode()
