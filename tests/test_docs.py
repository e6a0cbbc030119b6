"""The examples in the docs and docstrings run, and generated pages are current."""

import doctest
import importlib
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import asymcodes
import programs
from asymcodes.algebra.decoding.method import METHODS
from asymcodes.algebra.proof.strategy import STRATEGIES
from asymcodes.constructions.catalogue import FAMILIES
from cases import HAS_EXACT

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_line(line, cli):
    match shlex.split(line):
        case ["echo", text, ">", name]:
            Path(name).write_text(text + "\n", "utf-8")
            return ""
        case ["cat", name]:
            return Path(name).read_text("utf-8")
        case ["asymcodes", *arguments]:
            run = cli("", *arguments)
            return run.out + run.err
        case ["cp", source, "."]:
            shutil.copy(ROOT / source.removeprefix("$CLONE/"), ".")
            return ""
        case ["head" | "sed" | "cmp" | "cc" | "iverilog" as tool, *_]:
            return programs.run("sh", "-c", line, tool=tool).decode()
    raise AssertionError(f"this test cannot run: {line}")


@pytest.fixture
def registries():
    """Take back what an example registers."""
    saved = list(FAMILIES), list(STRATEGIES), list(METHODS)
    yield
    FAMILIES[:], STRATEGIES[:], METHODS[:] = saved


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.usefixtures("registries")
def test_a_pages_examples_and_links(page, cli):
    text, names = page.read_text("utf-8"), {}
    for language, block in BLOCK.findall(text):
        if not HAS_EXACT and ("--exact" in block or "exact=True" in block):
            continue
        if language == "python" and not block.startswith(">>>"):
            exec(block, names)
            continue
        if language == "python":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            report = []
            result = doctest.DocTestRunner().run(test, out=report.append, clear_globs=False)
            assert result.attempted
            assert not result.failed, "".join(report)
            names = test.globs
            continue
        for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            got = run_line(line, cli)
            pattern = ".*".join(map(re.escape, shown.replace("...\n", "...").split("...")))
            assert re.fullmatch(pattern, got, re.DOTALL), f"$ {line}\n{got}"
    for target, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", text):
        linked = (page.parent / target if target else page).read_text("utf-8")
        headings = re.findall(r"^#+ (.*)", linked, re.MULTILINE)
        assert anchor in [
            "",
            *(re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings),
        ]


def modules_with_examples():
    for folder in ("algebra", "constructions", "interface"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            if re.search(r"^ +>>> ", path.read_text("utf-8"), re.MULTILINE):
                parts = path.relative_to(ROOT).with_suffix("").parts
                yield ".".join(
                    ["asymcodes", *(p for p in parts if p not in ("interface", "__init__"))]
                )


@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_docstring_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(importlib.import_module(name))
    assert result.attempted
    assert not result.failed


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["PAGES"].items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text(), "run python docs/generate.py"


def test_every_public_parameter_is_explained():
    generator = runpy.run_path(str(ROOT / "docs" / "generate.py"))
    entries = re.findall(
        r"^(?:### |- )`(\w+)\(([^`]*)\)`(.*?)(?=^### |^- `\w+\(|\Z)",
        generator["api_page"](),
        re.MULTILINE | re.DOTALL,
    )
    assert len(entries) > 100
    unexplained = [
        f"{name}({parameter})"
        for name, signature, text in entries
        for parameter in re.findall(r"(?:^|, )(\w+)(?=[,=]|$)", signature)
        if parameter not in generator["CONVENTIONS"] and not re.search(rf"`{parameter}\b", text)
    ]
    assert unexplained == []


def test_the_readme_repeats_current_facts():
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    sizes = [asymcodes.record_code(n).size for n in range(13, 17)]
    assert "have {}, {}, {} and {} words".format(*sizes) in readme
    for name in ("pyproject.toml", "CITATION.cff"):
        assert re.search(rf"version\W+{asymcodes.__version__}\b", (ROOT / name).read_text("utf-8"))
