"""A small C host, built against the installed library in each usual way."""

import os
import shutil

import pytest

import proxemica as pxm
from support import BUILD, ROOT, output_of

HOST = ROOT / "tests" / "abi" / "host"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    output_of("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", stage)
    description = next(stage.rglob("proxemica.pc"))
    description.write_text(description.read_text().replace("prefix=/", f"prefix={stage}/", 1))
    libraries = description.parent.parent
    return os.environ | {
        "PKG_CONFIG_PATH": str(description.parent),
        "LD_LIBRARY_PATH": str(libraries),
        "CMAKE_PREFIX_PATH": str(next(stage.rglob("include")).parent),
    }


def runs_rightly(program, env=None):
    return float(output_of(program, env=env)) == pxm.Hall().draw(seed=1)[0]


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(installed, tmp_path, static):
    flags = output_of(
        "pkg-config", "--cflags", "--libs", *["--static"] * static, "proxemica", env=installed
    )
    output_of("cc", HOST / "host.c", "-o", tmp_path / "host", *["-static"] * static, *flags.split())
    assert runs_rightly(tmp_path / "host", installed)
    assert ("libproxemica.so.1]" in output_of("readelf", "-d", tmp_path / "host")) != static


def test_meson(installed, tmp_path):
    output_of("meson", "setup", tmp_path, HOST, env=installed)
    output_of("ninja", "-C", tmp_path)
    assert runs_rightly(tmp_path / "host", installed)


def test_cmake(installed, tmp_path):
    output_of("cmake", "-G", "Ninja", "-S", HOST, "-B", tmp_path, env=installed)
    output_of("ninja", "-C", tmp_path)
    assert runs_rightly(tmp_path / "host", installed)


def test_meson_subproject(tmp_path):
    source = shutil.copytree(HOST, tmp_path / "source")
    shutil.copytree(
        ROOT, source / "subprojects" / "proxemica", ignore=shutil.ignore_patterns(".*", "build")
    )
    output_of("meson", "setup", "--force-fallback-for=proxemica", tmp_path / "build", source)
    output_of("ninja", "-C", tmp_path / "build")
    assert runs_rightly(tmp_path / "build" / "host")
