"""Rules about the source itself. The order of the layers is in pyproject.toml."""

import ast
import re
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import asymcodes as ac

ROOT = Path(__file__).parent.parent


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(["asymcodes", *(p for p in parts if p not in ("interface", "__init__"))])


@pytest.mark.slow
def test_no_circle_of_imports_but_through_methods_of_code():
    graph = nx.DiGraph()
    modules = {module_name(path) for path, _ in nodes("algebra", "constructions", "interface")}
    for path, node in nodes("algebra", "constructions", "interface"):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("asymcodes."):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                graph.add_edge(
                    module_name(path), submodule if submodule in modules else node.module
                )
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    for upward in (
        "algebra.analysis.distance",
        "algebra.analysis.equivalence",
        "constructions.operations.single",
    ):
        graph.remove_edge("asymcodes.algebra.codes.base", f"asymcodes.{upward}")
    assert len(graph) > 150
    assert [part for part in nx.strongly_connected_components(graph) if len(part) > 1] == []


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


def test_no_two_classes_share_a_name():
    found = nodes("algebra", "constructions", "interface")
    names = Counter(node.name for _, node in found if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
