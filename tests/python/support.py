"""Paths and helpers that the tests, benchmarks and validation share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PROXEMICA_BUILD", ROOT / ".build")) / "release"
SCENES = ROOT / "examples" / "scenes"
DATA = Path(os.environ.get("PROXEMICA_DATA", "PROXEMICA_DATA is not set"))

needs_data = pytest.mark.skipif(
    "PROXEMICA_DATA" not in os.environ, reason="PROXEMICA_DATA is not set"
)


def output_of(*command, **options):
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def example(name, *arguments):
    return output_of(BUILD / "examples" / name, *arguments)


def proxemica(*arguments, **options):
    return output_of(sys.executable, "-m", "proxemica", *arguments, **options)


def refusal(*arguments):
    """The one line that a failing command prints."""
    command = [sys.executable, "-m", "proxemica", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode in (1, 2)
    assert done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def compile_c(source, program, *flags, compiler="cc"):
    library = BUILD / "lib"
    strict = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{ROOT / 'include'}"]
    linking = [f"-L{library}", f"-Wl,-rpath,{library}", "-lproxemica", "-lm"]
    output_of(compiler, *strict, source, "-o", program, *linking, *flags)
    return program
