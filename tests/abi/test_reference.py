"""The headers are the reference: their examples run, and every call is explained."""

import re

import pytest

from support import ROOT, compile_c, output_of

HEADERS = sorted((ROOT / "include" / "proxemica").glob("*.h"))
each_header = pytest.mark.parametrize("header", HEADERS, ids=lambda header: header.name)

FUNCTION = re.compile(
    r"""(?P<comment>/\*\*(?:(?!\*/).)*\*/\n)?
        ^PXM_API\ (?P<result>[\w\ *]+?)(?P<name>pxm_\w+)\((?P<parameters>[^)]*)\);""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)


def opening_example(text):
    opening = text[: text.index("*/")]
    example = re.search(r"@code\n(.*?) \* @endcode", opening, re.DOTALL)
    assert example, "the opening comment has no example"
    return re.sub(r"^ \* ?", "", example[1], flags=re.MULTILINE)


def omissions(text):
    """What the comments above the functions in `text` leave out or get wrong."""
    for function in FUNCTION.finditer(text):
        name, comment = function["name"], function["comment"] or ""
        declared = re.findall(r"[ *](\w+)(?:\[\d+\])?(?:,|$)", function["parameters"])
        explained = re.findall(r"@param(?:\[[a-z,]+\])? (\w+) [^\s@]", comment)
        if explained != declared:
            yield f"{name} takes {declared}, but explains {explained}"
        returns = comment.partition("@return")[2]
        if function["result"] == "pxm_status ":
            if "PXM_OK" not in returns or "PXM_ERROR_" not in returns:
                yield f"{name} does not list its statuses"
        elif function["result"] != "void " and not returns:
            yield f"{name} does not say what it returns"


@each_header
def test_the_opening_example_runs(header, tmp_path):
    (tmp_path / "main.c").write_text(opening_example(header.read_text()))
    program = compile_c(tmp_path / "main.c", tmp_path / "main", "-std=c11")
    assert output_of(program, cwd=tmp_path)


@each_header
def test_every_parameter_and_result_is_explained(header):
    text = header.read_text()
    assert len(FUNCTION.findall(text)) == text.count("\nPXM_API ")
    assert list(omissions(text)) == []


COMPLETE = """/**
 * Adds a door.
 *
 * @param crowd The crowd.
 * @param line Its two ends.
 * @param[out] door Receives its number.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 */
PXM_API pxm_status pxm_add_door(pxm_crowd *crowd, const pxm_point line[2],
                                uint32_t *door);
"""


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (" * @param line Its two ends.\n", ""),
        (" Its two ends.", ""),
        ("@param line", "@param ends"),
        ("uint32_t *door", "uint32_t *door, double seconds"),
        (" * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.\n", ""),
        ("::PXM_OK or ::PXM_ERROR_ARGUMENT", "A status"),
    ],
)
def test_an_omission_is_noticed(right, wrong):
    assert list(omissions(COMPLETE)) == []
    assert len(list(omissions(COMPLETE.replace(right, wrong)))) == 1
