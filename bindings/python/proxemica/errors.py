"""The exceptions of the package. Each is also the built-in exception that fits it.

>>> import proxemica as pxm
>>> try:
...     pxm.Mix(masked=2)
... except pxm.ProxemicaError as error:
...     print(type(error).__name__, isinstance(error, ValueError))
ArgumentError True
"""

import errno
import os
from typing import Any

from ._core import native


class ProxemicaError(Exception):
    """Base of every error that the library reports."""


class ArgumentError(ProxemicaError, ValueError):
    """An argument is out of range or inconsistent."""


class OutOfMemoryError(ProxemicaError, MemoryError):
    """There was not enough memory."""


class LimitError(ProxemicaError, ValueError):
    """A size is past a stated limit."""


class FileError(ProxemicaError, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class FormatError(ProxemicaError, ValueError):
    """A text or a checkpoint is malformed."""


class StaleIdError(ProxemicaError, LookupError):
    """An id names nobody, or somebody who was removed."""


class BlockedError(ProxemicaError, ValueError):
    """A place is a wall, is occupied or cannot be reached, or a run cannot finish.

    Attributes:
        run: If Scene.run() could not finish, the Run as far as it got, and otherwise None.
    """

    run: Any = None


class CallbackError(ProxemicaError, RuntimeError):
    """A callback of an Sca is not attached, or returned a value that the engine cannot use."""


class BusyError(ProxemicaError, RuntimeError):
    """A callback tried to use the object whose call it was running in."""


class ClosedError(ProxemicaError, ValueError):
    """An object was used after close()."""


class DataWarning(UserWarning):
    """Something in the input is doubtful, such as speeds that suggest a wrong unit."""


_BY_STATUS: dict[int, type[ProxemicaError]] = {
    native.PXM_ERROR_ARGUMENT: ArgumentError,
    native.PXM_ERROR_MEMORY: OutOfMemoryError,
    native.PXM_ERROR_LIMIT: LimitError,
    native.PXM_ERROR_FILE: FileError,
    native.PXM_ERROR_FORMAT: FormatError,
    native.PXM_ERROR_STALE: StaleIdError,
    native.PXM_ERROR_BLOCKED: BlockedError,
    native.PXM_ERROR_CALLBACK: CallbackError,
    native.PXM_ERROR_BUSY: BusyError,
}


def _error_for(status: int, message: str) -> ProxemicaError:
    if status == native.PXM_ERROR_FILE and message.endswith(os.strerror(errno.ENOENT)):
        return MissingFileError(message)
    return _BY_STATUS.get(status, ProxemicaError)(message)
