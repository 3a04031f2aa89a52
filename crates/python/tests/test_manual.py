"""The manual's examples, the robot, and what the package says of itself."""

import doctest
import inspect
import runpy
import subprocess
import sys
from itertools import pairwise

import pytest

import sepgrk


@pytest.mark.filterwarnings("ignore::sepgrk.SepgrkWarning")
@pytest.mark.parametrize(("page", "least"), [("README.md", 3), ("docs/python.md", 40)])
def test_the_examples_run(project, monkeypatch, page, least):
    monkeypatch.chdir(project)
    result = doctest.testfile(page, module_relative=False, optionflags=doctest.ELLIPSIS)
    assert result.failed == 0 and result.attempted >= least


def test_the_robot_patrols_and_its_path_is_plotted(project, tmp_path):
    script = project / "examples/python/robot.py"
    robot = runpy.run_path(str(script))
    tiles = robot["tiles_of"](robot["OFFICE"].read_text())
    path = robot["simulate"](tiles, 400)
    assert {tiles[cell] for cell in path[200:]} == set("ABCD.")
    assert all(abs(a[0] - b[0]) + abs(a[1] - b[1]) <= 1 for a, b in pairwise(path))
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True)
    assert (tmp_path / "robot.png").read_bytes().startswith(b"\x89PNG")


def test_everything_public_has_a_docstring():
    items = [getattr(sepgrk, name) for name in sepgrk.__all__ if name[0] != "_"]
    members = [
        member
        for item in filter(inspect.isclass, items)
        for name, member in vars(item).items()
        if name[0] != "_" and (callable(member) or inspect.isdatadescriptor(member))
    ]
    assert len(members) > 50
    assert [it for it in items + members if not inspect.getdoc(it)] == []


def test_the_module_uses_the_stable_abi():
    assert sepgrk._native.__file__.endswith((".abi3.so", "_native.pyd"))
