"""Imports go one way: interface → constructions → algebra."""

import ast
import re
from pathlib import Path

import pytest

import asymcodes as ac

ROOT = Path(__file__).parent.parent


def imported(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, path
                yield node.module
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("algebra", ("asymcodes.algebra",)),
        ("constructions", ("asymcodes.algebra", "asymcodes.constructions")),
    ],
)
def test_layers(folder, allowed):
    ours = {name for name in imported(folder) if name.startswith("asymcodes")}
    assert ours
    assert {name for name in ours if not name.startswith(allowed)} == set()


def test_every_public_name_loads_and_is_documented():
    assert sorted(ac._HOME) == sorted(ac.__all__)
    assert all(getattr(ac, name).__doc__ for name in ac.__all__)


def nodes(*folders):
    for folder in folders:
        for path in (ROOT / folder).rglob("*.py"):
            yield from ((path, node) for node in ast.walk(ast.parse(path.read_text("utf-8"))))


def test_text_always_names_its_encoding():
    """Windows would take cp1252."""
    places = {"open": 3, "read_text": 0, "write_text": 1, "TextIOWrapper": 1}
    for path, node in nodes("algebra", "constructions", "interface", "tests", "docs", "benchmarks"):
        if not isinstance(node, ast.Call):
            continue
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        keywords = {keyword.arg for keyword in node.keywords}
        is_binary = re.search(r"^os\.|'[rwx]b'", ast.unparse(node))
        is_text = "text" in keywords and name in ("run", "Popen")
        if is_text or (name in places and len(node.args) <= places[name] and not is_binary):
            assert "encoding" in keywords, f"{path}:{node.lineno}"


def test_imports_inside_functions_hold_the_lock():
    for path, node in nodes("algebra", "constructions", "interface"):
        if isinstance(node, ast.FunctionDef) and "cli" not in path.parts:
            inside = [n for n in ast.walk(node) if isinstance(n, ast.Import | ast.ImportFrom)]
            locked = [
                statement
                for block in ast.walk(node)
                if isinstance(block, ast.With) and ast.unparse(block.items[0]) == "loading"
                for statement in block.body
            ]
            assert [n.lineno for n in inside if n not in locked] == [], path
