"""The code in the README and the manual runs, and their links lead somewhere."""

import re
import shlex
import shutil
import sys
import tomllib

import pytest

import proxemica as pxm
from support import ROOT, SCENES, compile_c, output_of, proxemica

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


def test_the_first_examples_are_short():
    assert blocks(PAGES[0], "c")[0].count("\n") < 30
    assert blocks(PAGES[0], "python")[0].count("\n") <= 10


@pytest.mark.parametrize("page", pages_with("c"))
def test_c_programs_run(page, tmp_path):
    for code in blocks(page, "c"):
        (tmp_path / "main.c").write_text(code)
        assert output_of(
            compile_c(tmp_path / "main.c", tmp_path / "main", "-std=c11"), cwd=tmp_path
        )


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_blocks_run_in_order(page, tmp_path):
    shutil.copytree(SCENES, tmp_path / "examples" / "scenes")
    # As on macOS and Windows, where a new process runs the script again.
    spawning = "import multiprocessing\nmultiprocessing.set_start_method('spawn', force=True)"
    (tmp_path / "page.py").write_text("\n".join([spawning, *blocks(page, "python")]))
    assert output_of(sys.executable, "page.py", cwd=tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_scene_and_the_study_run(tmp_path):
    scene, spaces, building, study = (
        tomllib.loads(text) for text in blocks(ROOT / "docs/formats.md", "toml")
    )
    assert [pxm.Scene(each).run().totals.left for each in (scene, spaces, building)] == [30, 10, 20]
    (measured,) = blocks(ROOT / "docs/measures.md", "toml")
    assert pxm.Scene(tomllib.loads(measured)).run().summary()["lines"]["door"]["people"] == 20
    (ruled,) = blocks(ROOT / "docs/rules.md", "toml")
    assert pxm.Scene(tomllib.loads(ruled)).run().state_totals["guest.afraid"].left > 70
    assert max(pxm.sweep(pxm.Study(study, ROOT)).table()["runs"]) == 3
    (tmp_path / "spaces.json").write_text(*blocks(ROOT / "docs/formats.md", "json"))
    assert pxm.Spaces.load(tmp_path / "spaces.json").personal[0].weight == 2


def test_the_readmes_commands_run(tmp_path):
    shutil.copytree(SCENES, tmp_path / "examples" / "scenes")
    lines = [shlex.split(line, comments=True) for line in blocks(PAGES[0], "sh")[1].splitlines()]
    assert all(proxemica(*words, cwd=tmp_path) for _, *words in lines if words[0] != "view")


def test_the_planner_example_runs():
    assert "personal comfort" in output_of(sys.executable, ROOT / "examples" / "planner.py")
