import itertools
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.figure import Figure

import asymcodes as ac
import oracle


def dimacs(text):
    lines = [line.split() for line in text.splitlines() if not line.startswith("c ")]
    edges = [(int(a), int(b)) for _, a, b in lines[1:]]
    assert (lines[0][:2], int(lines[0][3])) == (["p", "edge"], len(edges))
    return int(lines[0][2]), edges


@pytest.mark.parametrize(
    ("flags", "q", "length", "cost", "errors"),
    [
        ("", 2, 7, oracle.asymmetric(2), 1),
        ("--q 3 --errors 2", 3, 3, oracle.asymmetric(3), 2),
        ("--q 4 --wrap --direction up", 4, 2, oracle.asymmetric(4, True, True), 1),
        ("--channel ternary", 3, 3, oracle.ternary, 1),
    ],
)
def test_dimacs_numbers_a_word_one_more_than_its_value(cli, flags, q, length, cost, errors):
    balls = [set(oracle.ball(word, q, cost, errors)) for word in oracle.space(q, length)]
    pairs = itertools.combinations(enumerate(balls, 1), 2)
    edges = [(i, j) for (i, first), (j, second) in pairs if first & second]
    assert dimacs(cli(f"graph --length {length} {flags}").out) == (q**length, edges)


def test_a_solvers_answer_reads_back_as_a_code(cli):
    graph = nx.Graph(dimacs(cli("graph --length 3 --q 3").out)[1])
    answer = " ".join(map(str, nx.max_weight_clique(nx.complement(graph), None)[0]))
    run = cli("export - --as vertices --length 3 --q 3 --format json", stdin=answer.encode())
    assert len(run.json["rows"]) == len(answer.split()) > 3
    assert oracle.corrects(run.json["rows"], 3)


def test_the_graph_of_a_code(cli):
    Path("words.txt").write_text("000 011 111", "utf-8")
    run = cli("graph words.txt --as words --q 2")
    assert (dimacs(run.out), "vertices without edges" in run.err) == ((8, [(4, 8)]), True)
    assert cli("graph words.txt --as words --q 2 -o g.graphml").status == 0
    graph = nx.read_graphml("g.graphml")
    assert list(graph) == ["000", "011", "111"]
    assert list(graph.edges(data="received")) == [("011", "111", "011")]


def test_transitions_as_graphml(cli):
    graph = nx.parse_graphml(cli("graph --transitions --q 3 --errors 2 --format graphml").out)
    assert set(graph.edges(data="cost")) == {("1", "0", 1), ("2", "1", 1), ("2", "0", 2)}


def test_pictures(cli):
    for line in ("--length 3 -o a.svg", "--length 3 -o b.svg", "--transitions --q 4 -o c.png"):
        assert cli(f"graph {line}").status == 0
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert Path("c.png").read_bytes().startswith(b"\x89PNG")


def test_a_picture_marks_the_conflicts():
    axes = Figure().add_subplot()
    assert ac.plot_confusion_graph(ac.ListedCode(["000", "011", "111"], 2), ax=axes) is axes
    colours = {text.get_text(): text.get_color() for text in axes.texts}
    assert colours["011"] == colours["111"] != colours["000"]
    assert "→ 011" in colours
    assert len(axes.collections[0].get_segments()) == 1


def test_a_channel_is_drawn_with_a_line_for_each_transition():
    axes = ac.plot_channel(ac.asymmetric_channel(3), ax=Figure().add_subplot())
    lines = {tuple(line.get_ydata()) for line in axes.lines if len(line.get_ydata()) == 2}
    assert lines == {(0, 0), (1, 1), (2, 2), (1, 0), (2, 1)}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "give a FILE"),
        ("--length 0", "at least 1"),
        ("--length 8 -o g.png", "a picture holds 128 words"),
        ("--length 3 -o g.pdf", "give --format"),
        ("--length 3 --as words", "no FILE"),
        ("--transitions", "--format svg"),
        ("--transitions --q 64 -o g.svg", "32 levels"),
    ],
)
def test_refusals(cli, line, message):
    run = cli(f"graph {line}")
    assert (run.status, run.out, list(Path().iterdir())) == (2, "", [])
    assert message in run.err


def test_metis_lists_each_vertexs_neighbours_in_order(cli):
    assert cli("graph --length 3 --q 3 -o words.graph").status == 0
    head, *lines = Path("words.graph").read_text("ascii").split("\n")[:-1]
    words = oracle.space(3, 3)
    expected = [
        [j for j, other in enumerate(words, 1) if oracle.delta(word, other) == 1] for word in words
    ]
    assert [list(map(int, line.split())) for line in lines] == expected
    assert head == f"27 {sum(map(len, expected)) // 2}"
    assert cli("graph --length 2 --errors 0 --format metis").out == "4 0\n\n\n\n\n"
    if shutil.which("graphchk"):
        report = subprocess.run(["graphchk", "words.graph"], capture_output=True, check=True)
        assert b"format of the graph is correct" in report.stdout
