"""Each way of installing gives a package that runs the README's example, away from the checkout."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from support import ROOT, output_of
from test_manual import blocks

CLEAN = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PROXEMICA_LIBRARY")}
WITH_TOOLS = CLEAN | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}

# It builds in a third of the time.
UNOPTIMISED = "setup-args=-Doptimization=0"


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, since an sdist and git+file:// see only what is committed."""
    copy = tmp_path_factory.mktemp("source") / "proxemica"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__"))
    identity = "-c", "user.name=tests", "-c", "user.email=tests@example.invalid"
    for command in ("init", "-q"), ("add", "."), (*identity, "commit", "-qm", "Snapshot"):
        output_of("git", *command, cwd=copy)
    return copy


def built(repository, kind, folder):
    output_of(
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        kind,
        f"-C{UNOPTIMISED}",
        "-o",
        folder,
        repository,
        env=WITH_TOOLS,
    )
    return next(folder.iterdir())


def wheel(repository, folder):
    plain = built(repository, "--wheel", folder / "plain")
    output_of(
        sys.executable, "-m", "auditwheel", "repair", "-w", folder / "whole", plain, env=WITH_TOOLS
    )
    whole = next((folder / "whole").iterdir())
    assert "-py3-none-manylinux" in whole.name
    names = zipfile.ZipFile(whole).namelist()
    assert any("libgsl-" in name for name in names)
    assert any(name.endswith("proxemica/py.typed") for name in names)
    return whole


def sdist(repository, folder):
    return built(repository, "--sdist", folder / "sdist")


def git(repository, _folder):
    return f"git+file://{repository}"


@pytest.mark.parametrize("source", [wheel, sdist, git])
def test_installing(source, repository, tmp_path):
    scripts = tmp_path / "venv" / "bin"
    output_of(sys.executable, "-m", "venv", "--without-pip", scripts.parent)
    pip = sys.executable, "-m", "pip", "--python", scripts / "python"
    output_of(
        *pip, "install", "--no-compile", f"-C{UNOPTIMISED}", source(repository, tmp_path), env=CLEAN
    )
    first_example = blocks(ROOT / "README.md", "python")[0]
    assert "stuck" in output_of(scripts / "python", "-c", first_example, cwd=tmp_path, env=CLEAN)
    assert "Table 3" in output_of(
        scripts / "proxemica", "table", "--runs", 1, cwd=tmp_path, env=CLEAN
    )
