"""Imports run one way, and the heavy libraries stay in the folders that need them."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
ORDER = ["analytic", "meshing", "solver", "postproc", "studies", "report", "cli"]
HOMES = {
    "gmsh": "meshing",
    "matplotlib": "report",
    "jinja2": "report",
    "typer": "cli",
    "rich": "cli",
}


def faults(source, package):
    """What is wrong with the imports of this source, were it a module of this package."""
    folder = package.split(".")[1]
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        for name in names:
            library, *inside = name.split(".")
            if library != "notchbench":
                if HOMES.get(library, folder) != folder:
                    yield f"{library} belongs in {HOMES[library]}"
                if "pyplot" in inside:
                    yield "pyplot keeps global state"
            elif not getattr(node, "level", 0):
                yield f"{name} must be imported relatively"
            elif ORDER.index(inside[0]) > ORDER.index(folder):
                yield f"{folder} must not import {inside[0]}"


@pytest.mark.parametrize("folder", ORDER)
def test_folder_imports_only_from_those_before_it(folder):
    paths = sorted(path.relative_to(ROOT) for path in (ROOT / folder).rglob("*.py"))
    found = [
        f"{path}: {fault}"
        for path in paths
        for fault in faults(
            (ROOT / path).read_bytes(), ".".join(["notchbench", *path.parent.parts])
        )
    ]
    assert paths
    assert not found


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("from ...report.style import PALETTE", "studies must not import report"),
        ("def late():\n    from ... import cli", "studies must not import cli"),
        ("import notchbench.analytic", "notchbench.analytic must be imported relatively"),
        ("from matplotlib.figure import Figure", "matplotlib belongs in report"),
    ],
)
def test_wrong_import_is_caught(source, fault):
    assert list(faults(source, "notchbench.studies.papers")) == [fault]
