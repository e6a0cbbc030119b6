import csv
import io
import itertools
import os
import random
import re
import shutil
import subprocess
from decimal import Decimal

import pytest

import asymcodes as ac
import oracle
from asymcodes.algebra.analysis.bounds.cited import OPTIMA
from asymcodes.algebra.support.integers import brief


def replay(cli, commands):
    """The JSON of the last of these commands."""
    *earlier, last = (line.removeprefix("asymcodes ") for line in commands.split(" && "))
    assert [cli(line).status for line in earlier] == [0] * len(earlier)
    return cli(f"{last} --json").json


@pytest.mark.parametrize(("q", "n", "t"), [(2, 26, 1), (3, 5, 2), (5, 4, 3), (6, 3, 1)])
def test_a_cell_without_a_record_is_what_design_gives(cli, q, n, t):
    (cell,) = cli(f"table --q {q} --length {n} --errors {t} --json").json["cells"]
    best = ac.design(q, n, ac.asymmetric_channel(q, t)).candidates[0]
    assert (cell["lower_by"], int(cell["lower"])) == (best.name, best.code.size)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "count"),
    [
        ("--q 2 --length 4..24 --errors 1..4", 10),
        ("--q 3 --length 1..6 --errors 1..3", 6),
        ("--q 2 --length 1..3 --errors 5", 2),
    ],
)
def test_the_commands_of_a_cell_give_both_sides_again(cli, flags, count):
    cells = cli(f"table {flags} --json").json["cells"]
    assert all(int(c["lower"]) <= int(c["upper"]) <= int(c["computed"]) for c in cells)
    for cell in random.Random(0).sample(cells, count):
        assert replay(cli, cell["command"] + " -o c.json")["size"] == cell["lower"]
        code = ac.load("c.json")
        assert (code.q, code.length, code.size) == (cell["q"], cell["length"], int(cell["lower"]))
        assert ac.verify(code, ac.asymmetric_channel(code.q, cell["errors"]))
        if code.size < 100:
            assert oracle.corrects(list(code.words()), code.q, errors=cell["errors"])
        proved = replay(cli, cell["upper_command"])
        assert cell["computed"] in [each["size"] for each in proved.get("bounds", [proved])]


def test_every_known_optimum_is_reached(cli):
    cells = cli("table --length 1..17 --errors 2..4 --json").json["cells"]
    found = {(c["errors"], c["length"]): (int(c["lower"]), c["optimal"]) for c in cells}
    for t, (_, sizes) in OPTIMA.items():
        assert [found[t, n] for n in range(1, len(sizes) + 1)] == [(size, True) for size in sizes]


def test_a_figure_is_cited_only_where_ours_is_weaker(cli):
    cells = cli("table --length 9..12 --errors 1 --json").json["cells"]
    assert [(c["upper"], c["cited"]) for c in cells[:3]] == [
        ("62", True),
        ("117", True),
        ("210", False),
    ]
    for form in "text", "latex", "html":
        assert "cited from the table of Grassl" in cli(f"table --length 9 --format {form}").out
        assert "pper bound cited" not in cli(f"table --length 12 --format {form}").out


def test_the_csv_says_what_the_json_does(cli):
    cells = cli("table --length 9..18 --json").json["cells"]
    rows = list(csv.DictReader(io.StringIO(cli("table --length 9..18 --format csv").out)))
    text = {True: "true", False: "false", None: ""}
    for cell, row in zip(cells, rows, strict=True):
        assert row == {k: str(v) if type(v) in (int, str) else text[v] for k, v in cell.items()}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--length 9..4", "neither a length nor a range"),
        ("--errors x", "neither a number nor a range"),
        ("--errors 0..2", "errors must be"),
        ("--length 1..1000", "at most 1000 cells"),
        ("--q 1", "q must be"),
        ("--json --format csv", "not both"),
        ("-o t.pdf", "give --format"),
    ],
)
def test_bad_input_leaves_no_file(cli, tmp_path, flags, message):
    run = cli(f"table -o t.html {flags}")
    assert (run.status, message in run.err, list(tmp_path.iterdir())) == (2, True, [])


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        assert os.environ.get("CI") != "true", f"{names[0]} must be installed in CI"
        pytest.skip(f"{names[0]} is not installed")
    return found


def test_the_latex_compiles_and_fits(cli, tmp_path):
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    assert cli("table --length 4..20 -o t.tex").status == 0
    paper = r"\documentclass{article}\begin{document}\input{t}\end{document}"
    (tmp_path / "paper.tex").write_text(paper, "utf-8")
    log = subprocess.run(command, capture_output=True, check=True).stdout
    assert (b"Output written" in log, b"Overfull" in log) == (True, False)


@pytest.fixture
def phone(cli, tmp_path):
    """Chromium, offline and 360 pixels wide, on the whole table."""
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " no-sandbox"
    for flag in [*flags.split(), f"user-data-dir={tmp_path / 'profile'}"]:
        options.add_argument(f"--{flag}")
    screen = {"width": 360, "height": 700, "touch": False}
    options.add_experimental_option("mobileEmulation", {"deviceMetrics": screen})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    assert cli("table -o t.html").status == 0
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as browser:
        browser.set_network_conditions(offline=True, latency=0, throughput=0)
        browser.get((tmp_path / "t.html").as_uri())
        yield browser


@pytest.mark.slow
def test_the_page_works_on_a_phone_and_from_the_keyboard(phone):
    from selenium.webdriver import ActionChains, Keys

    def all_of(selector):
        return phone.find_elements("css selector", selector)

    def shown():
        return [sheet.text for sheet in all_of("details[open] .sheet") if sheet.is_displayed()]

    assert phone.execute_script("return performance.getEntriesByType('resource')") == []
    assert phone.execute_script("return document.documentElement.scrollWidth") == 360
    assert all_of("table")[0].rect["width"] <= 360
    assert (len(all_of("summary")), shown()) == (84, [])
    for style in "background-color", "font-weight":
        parts = "" if style == "background-color" else " summary"
        optimal, open_ = (all_of(f"td.{kind}{parts}")[0] for kind in ("optimal", "open"))
        assert optimal.value_of_css_property(style) != open_.value_of_css_property(style)

    ActionChains(phone).send_keys(Keys.TAB, Keys.TAB, Keys.ENTER).perform()
    (text,) = shown()
    assert "asymcodes build record --q 2 --length 4 --errors 2" in text
    assert "bounds --check proof.json" in text
    ActionChains(phone).send_keys(Keys.TAB, Keys.ESCAPE).perform()
    assert shown() == []
    assert phone.switch_to.active_element.accessible_name == "n = 4, t = 2: 2 optimal"

    for n, t in itertools.product((10, 24), (1, 4)):
        (summary,) = all_of(f"#n{n}-t{t} summary")
        phone.execute_script("arguments[0].scrollIntoView({block: 'nearest'})", summary)
        summary.click()
        (text,) = shown()
        assert f"n = {n}, t = {t}" in text
        assert ("At most 117 words: cited from" in text) == ((n, t) == (10, 1))
        assert min(summary.size.values()) >= 24
    all_of("details[open] button")[0].click()
    assert (shown(), phone.get_log("browser")) == ([], [])


def test_rounded_bounds_stay_bounds(cli):
    line = "table --length 66..72 --errors 1"
    shown = re.findall(r"([0-9.e]+)-([0-9.e]+)", cli(line).out)
    for cell, (lower, upper) in zip(cli(line, "--json").json["cells"], shown, strict=True):
        assert 0.999 * int(cell["lower"]) < Decimal(lower) <= int(cell["lower"])
        assert 1.001 * int(cell["upper"]) > Decimal(upper) >= int(cell["upper"])
    for number in (10**20 - 1, 10**20, 10**20 + 1, 1234 * 10**400, 99995 * 10**30):
        assert Decimal(brief(number, "down")) <= number <= Decimal(brief(number, "up"))
