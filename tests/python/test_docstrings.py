"""The docstrings cover the public interface, and their examples give what they show."""

import dataclasses
import doctest
import functools
import importlib
import inspect
import pkgutil
import re
import types

import pytest

import proxemica as pxm

METHODS = (types.FunctionType, classmethod, property, functools.cached_property)
MODULES = [
    module.name
    for module in pkgutil.iter_modules(pxm.__path__)
    if not module.name.startswith("_") and not module.ispkg
]


@pytest.mark.parametrize("name", ["proxemica", *(f"proxemica.{name}" for name in MODULES)])
def test_each_public_module_opens_with_an_example_that_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(name)
    assert ">>>" in module.__doc__
    assert doctest.testmod(module).failed == 0


def public_members(kind):
    for base in kind.__mro__:
        if base.__module__.startswith("proxemica"):
            for name, member in vars(base).items():
                if not name.startswith("_") and isinstance(member, METHODS):
                    yield name, getattr(kind, name)


def unexplained(thing):
    """Its fields, or its parameters, that the docstring does not name. A lone parameter that has no
    default, as in save(path), needs no naming."""
    if not thing.__doc__:
        return ["all of it"]
    if dataclasses.is_dataclass(thing) or hasattr(thing, "_fields"):
        names = list(inspect.get_annotations(thing))
    elif (
        inspect.isfunction(thing)
        or inspect.ismethod(thing)
        or "__init__" in getattr(thing, "__dict__", ())
    ):
        given = [p for p in inspect.signature(thing).parameters.values() if p.name != "self"]
        is_plain = len(given) == 1 and given[0].default is given[0].empty
        names = [] if is_plain else [parameter.name for parameter in given]
    else:
        names = []
    text = thing.__doc__
    if sibling := re.match(r"As (\w+)\(\)", text):  # which then explains the shared parameters
        text += getattr(thing.__self__, sibling[1]).__doc__
    return [name for name in names if name[0] != "_" and not re.search(rf"\b{name}\b", text)]


@pytest.mark.parametrize("name", pxm.__all__)
def test_every_parameter_and_field_is_explained(name):
    thing = getattr(pxm, name)
    parts = {name: thing, **dict(public_members(thing) if inspect.isclass(thing) else ())}
    assert {key: missing for key, part in parts.items() if (missing := unexplained(part))} == {}
