"""The examples in the docstrings run, and give what they show."""

import doctest
import importlib

import pytest

MODULES = ["crowd", "people", "agents", "hall", "scene"]


@pytest.mark.parametrize("name", MODULES)
def test_each_public_module_opens_with_an_example_that_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(f"proxemica.{name}")
    assert ">>>" in module.__doc__
    assert doctest.testmod(module).failed == 0
