"""Files that look like one matrix and may mean another: each is refused, or gets a remark."""

import pytest

import asymcodes as ac

ROWS = "1 1 0 0\n0 0 1 1\n"
EQUATION = "x1 + 2x2 + 3x3 + 4x4 = 0\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(\n[1 1 0 0]  [1 0 1 0]\n[0 0 1 1], [0 1 0 2]\n)", "several matrices"),
        ("[[1 1 0 0]\n[0 0 1 1], [1 0 1 0]\n[0 1 0 2]]", "several matrices"),
        ("[1 1 0 0] [1 0 1 0]\n[0 0 1 1] [0 1 0 2]", "several matrices"),
        ("r1: 1, 0, 1, 1\nr2: 0, 1, 1, 2", "a name and an entry in one cell"),
        ("| 1 | 2 | 3 | 4 |\n|---|---|---|---|\n|1|1|0|0|\n|0|0|1|1|", "header or entries"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ac.InputError, match=message):
        read(text, kind="parity-check", q=5)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("H^T =\n" + ROWS, "as they stand"),
        ("H' =\n" + ROWS, "as they stand"),
        ("# the transpose of H\n" + ROWS, "as they stand"),
        (r"H^{\top} = \begin{pmatrix}1&1&0\\0&1&1\end{pmatrix}", "as they stand"),
        ("H = [I | A], where A =\n" + ROWS, "as they stand"),
        ("First row of the circulant:\n1 1 0 1", "as they stand"),
        ("# entries are exponents of alpha\n" + ROWS, "as they stand"),
        ("1 0\n1 0\n0 1\n1 1", "may be stored transposed"),
        (r"\begin{array}{ccc}1&2&3\\\hline 1&1&0\end{array}", "numbers columns"),
        (r"\begin{pmatrix}1&2&3&4\end{pmatrix}\pmod{3}", "modulo 3, but it was read over GF(5)"),
        ("over 𝔽₃\n" + ROWS, "read over GF(5)"),
        ("over $\\mathbb{Z}_4$\n" + ROWS, "read over GF(5)"),
        ("Ternary Hamming code\n" + ROWS, "read over GF(5)"),
        ("# of length 6\n" + ROWS, "read at length 4"),
        ("c1,c2,c3,weight\n1,1,0,2\n0,1,0,1", "'weight' was read as entries"),
    ],
)
def test_remarks_on_a_matrix(read, text, remark):
    assert remark in read(text, kind="parity-check", q=5)[1]


@pytest.mark.parametrize(
    "title", ["over F_5", "over Z/5Z, of length 4", "# checks modulo 5", "A non-binary code"]
)
def test_a_title_that_agrees_gets_no_remark_of_doubt(read, title):
    code, remarks = read(f"{title}\n{ROWS}", kind="parity-check", q=5)
    assert (code.parameters, ", but" in remarks) == ("[4,2]_5", False)


def test_an_identity_block_that_is_there_gets_no_remark(read):
    assert read("# H = [A | I]\n1 1 1 0\n1 2 0 1", kind="parity-check", q=5)[1] == ""


def test_remarks_on_equations(read):
    assert "modulo 4, but" in read("# modulo 4\n" + EQUATION, q=5)[1]
    assert read("# modulo 4\nx1 + 2x2 = 0 (mod 4)", q=5)[1] == ""
    assert "2 blocks" in read("# A\nx1 = x2\nx3 = x4\n\n# B\nx1 = x3\nx2 = 2x4", q=3)[1]


def test_numbered_rows_and_a_marked_header(read):
    table = "| 1 | 2 | 3 | 4 |\n|---|---|---|---|\n|1|1|0|0|\n|0|0|1|1|"
    for text, options in ("1. 1 1 0 0\n2. 0 0 1 1", {}), (table, {"header": True}):
        code = read(text, kind="parity-check", q=5, **options)[0]
        assert code.parity_check_matrix.tolist() == [[1, 1, 0, 0], [0, 0, 1, 1]]


def test_integers_in_another_systems_constructor(read):
    assert "modulo 3" in read("matrix(GF(9), [[1, 1], [2, 3]])", kind="parity-check")[1]
    assert read("matrix(GF(9), [[1, a^5], [2, 2*a + 1]])", kind="parity-check")[1] == ""


def test_a_polynomial_under_a_short_name(read):
    code = read("# poly 0xD\n" + ROWS, kind="parity-check", q=8, over="field")[0]
    assert code.alphabet.polynomial == "x^3 + x^2 + 1"
