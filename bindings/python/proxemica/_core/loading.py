"""Finds the C library, and the GSL that it needs, on each system."""

import ctypes
import os
import sys
from collections.abc import Iterator
from pathlib import Path

# By sys.platform: its name in a wheel, and as Meson installs it.
_NAMES = {
    "win32": ("libproxemica.dll", "libproxemica-1.dll"),
    "darwin": ("libproxemica.dylib", "libproxemica.1.dylib"),
    "linux": ("libproxemica.so", "libproxemica.so.1"),
}
_WHEEL_FOLDER = ".proxemica.mesonpy.libs"


def _shared_folders(system: str) -> list[Path]:
    """Where conda, Homebrew and MSYS2 put libraries that the system does not look for."""
    if system == "win32":
        on_path = [Path(folder) for folder in os.get_exec_path() if os.path.isabs(folder)]
        return [Path(sys.prefix, "Library", "bin"), *on_path]
    return [Path(sys.prefix, "lib"), Path("/opt/homebrew/lib"), Path("/usr/local/lib")]


def candidates(system: str) -> Iterator[str]:
    """The paths to try, in order. A bare name leaves the search to the system."""
    in_wheel, installed = _NAMES.get(system, _NAMES["linux"])
    # Some systems keep compiled code in another folder than Python code.
    sites = [Path(__file__).parents[2], *(Path(site) for site in sys.path if os.path.isabs(site))]
    for site in sites:
        if (site / _WHEEL_FOLDER / in_wheel).is_file():
            yield str(site / _WHEEL_FOLDER / in_wheel)
            return
    yield installed
    for folder in _shared_folders(system):
        if (folder / installed).is_file():
            yield str(folder / installed)


def folders_with_gsl(system: str) -> list[Path]:
    """The first that has a DLL of GSL. Python on Windows does not search PATH for one."""
    folders = [Path(__file__).parents[2] / "proxemica.libs", *_shared_folders(system)]
    return [folder for folder in folders if any(folder.glob("*gsl*.dll"))][:1]


def open_library() -> ctypes.CDLL:
    """The library that PROXEMICA_LIBRARY names, or else the first that can be loaded."""
    if sys.platform == "win32":
        for folder in folders_with_gsl(sys.platform):
            os.add_dll_directory(str(folder))
    given = os.environ.get("PROXEMICA_LIBRARY")
    failures = []
    for path in [given] if given else candidates(sys.platform):
        try:
            return ctypes.CDLL(path)
        except OSError as error:
            failures.append(str(error))
    raise OSError(f"{'; '.join(failures)}. Both it and GSL must be installed")
