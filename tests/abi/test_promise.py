"""Programs written against a release keep working."""

import ctypes
import shutil
import subprocess

import pytest
from promise import RELEASED, broken, describe

import proxemica as pxm
from proxemica._core import native as _native
from proxemica._core.library import lib, record
from support import ROOT

GROWING = {
    name[:-5]: getattr(_native, name[:-5]) for name in _native.FUNCTIONS if name.endswith("_init")
}


def breaks(source, folder):
    """What libabigail holds against a tree."""
    (folder / "now.abi").write_text(describe(source, folder / "build"))

    done = subprocess.run(
        ["abidiff", "--no-added-syms", RELEASED.with_suffix(".abi"), folder / "now.abi"],
        capture_output=True,
        text=True,
    )
    return done.stdout + done.stderr if done.returncode else ""


def test_the_abi_is_kept_and_a_break_would_show(tmp_path):
    source = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "build-*", "tests")
    )
    assert breaks(source, tmp_path) == ""
    header, text = (
        source / "include/proxemica/calibrate.h",
        (ROOT / "include/proxemica/calibrate.h").read_text(),
    )
    header.write_text(text.replace("double shrinkage;", "double inserted; double shrinkage;"))
    assert "pxm_calibration_options" in breaks(source, tmp_path)


def test_constants_offsets_python_names_and_flags_are_kept():
    assert broken() == []


def filled(name, size):
    """The bytes of a struct as a caller of this size has it, and 16 that are not its own."""
    memory = (ctypes.c_uint8 * (size + 16))(*[0xAB] * (size + 16))
    getattr(lib, f"{name}_init")(ctypes.cast(memory, ctypes.POINTER(GROWING[name])), size)
    return memory


@pytest.mark.parametrize("name", GROWING)
def test_init_fills_the_callers_size_and_no_more(name):
    own = ctypes.sizeof(GROWING[name])
    defaults = bytes(filled(name, own))[4:own] + bytes(16)
    for size in range(8, own + 17, 8):
        assert (
            bytes(filled(name, size))
            == size.to_bytes(4, "little") + defaults[: size - 4] + b"\xab" * 16
        )


def users():
    """For each struct, a call that takes it."""
    lattice, hall, plan = pxm.Lattice(5, 5), pxm.Hall(), pxm.Plan("POLYGON ((0 0, 3 0, 0 3))")
    agents, crowd, tracks = (
        pxm.Agents(lattice),
        pxm.Crowd(plan),
        pxm.Tracks(1, [0, 1], [(0, 0), (1, 0)], fps=1),
    )
    sca, survey = (
        pxm.Sca(agents),
        "subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance\n1,F,30,1,2,3,in,on,off,1",
    )
    sca.add_type(), sca.add_field()

    def made(kind, verb, *arguments):
        return kind._made_by(f"pxm_{kind._KIND}_{verb}", *arguments)

    return {
        "pxm_host": lambda it: made(pxm.Hall, "create", it),
        "pxm_lattice_options": lambda it: made(pxm.Lattice, "create", None, 2, 2, it),
        "pxm_automaton_options": lambda it: made(pxm.Automaton, "create", None, agents, None, it),
        "pxm_sca_options": lambda it: made(pxm.Sca, "create", None, agents, it),
        "pxm_comfort_options": lambda it: made(pxm.Comfort, "create", None, None, it),
        "pxm_crowd_options": lambda it: made(pxm.Crowd, "create", None, plan, None, None, it),
        "pxm_tracks_options": lambda it: made(
            pxm.Tracks, "from_text", None, "id,time,x/m,y/m\n1,0,0,0", it, None
        ),
        "pxm_calibration_options": lambda it: made(
            pxm.Calibration, "from_text", None, survey, it, None
        ),
        "pxm_mix": lambda it: agents._call("scatter", it, 1, 0),
        "pxm_mood_model": lambda it: hall._call("set_mood_model", it),
        "pxm_field": lambda it: sca._call("add_field", it, None),
        "pxm_trigger": lambda it: sca._call("add_trigger", it),
        "pxm_gauge": lambda it: tracks._call("measure", it, None, record(_native.pxm_reading)),
        "pxm_crowd_info": lambda it: crowd._call("get_info", it),
        "pxm_lattice_info": lambda it: lattice._call("get_info", it),
    }


@pytest.mark.parametrize("name", users())
def test_older_and_newer_callers(name):
    use, own = users()[name], ctypes.sizeof(GROWING[name])
    for size in (8, own + 8):
        memory = filled(name, size)
        use(ctypes.cast(memory, ctypes.POINTER(GROWING[name])))
        assert bytes(memory)[size:] == b"\xab" * 16
    if not name.endswith("_info"):
        memory[own + 3] = 1
        with pytest.raises(pxm.ArgumentError, match=f"sets byte {own + 3}"):
            use(ctypes.cast(memory, ctypes.POINTER(GROWING[name])))
