"""The code in the README and the manual runs, and their links lead somewhere."""

import re
import shutil
import sys

import pytest

from support import ROOT, SCENES, compile_c, output_of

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
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")))
    assert output_of(sys.executable, "page.py", cwd=tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
