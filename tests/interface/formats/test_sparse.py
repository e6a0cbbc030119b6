"""MatrixMarket, alist, .npy and solvers' answers."""

import io
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import asymcodes as ac
import oracle

BANNER = "%%MatrixMarket matrix coordinate integer general\n"
ALIST = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"


@pytest.fixture
def checks(read):
    return lambda data, **flags: read(data, kind="parity-check", **flags)[0].checks.matrix.tolist()


def test_a_prime_field_reduces_its_entries(checks):
    assert checks(BANNER + "% Field: GF(7)\n%\n\n1 3 2\n1 1 -1\n1 3 9\n") == [[6, 0, 2]]


def test_a_pattern_has_ones(checks):
    assert checks(BANNER.replace("integer", "pattern") + "% Field: GF(4)\n1 2 1\n1 2\n") == [[0, 1]]


def test_no_field_line_means_binary_with_a_remark(read):
    code, remark = read(BANNER + "1 2 2\n1 1 1\n1 2 -1\n", kind="generator")
    assert (sorted(code.words()), "GF(2)" in remark) == ([(0, 0), (1, 1)], True)


def test_an_extension_field_stores_exponents(checks):
    entries = "1 4 4\n1 1 0\n1 2 1\n1 3 3\n1 4 -1\n"
    for field in ("GF(8)", "GF(2^3) PrimitiveP(x): x^3+x+1 Format: PowerInt"):
        assert checks(f"{BANNER}% Field: {field}\n{entries}") == [[1, 2, 3, 0]]
    assert checks(f"{BANNER}% Field: GF(8) Format: VectorInt\n{entries}") == [[0, 1, 3, 1]]


def test_another_primitive_polynomial_gets_one_of_its_roots(checks):
    ((b, cube),) = checks(BANNER + "% Field: GF(8) PrimitiveP(x): x^3+x^2+1\n1 2 2\n1 1 1\n1 2 3\n")
    add, multiply = oracle.arithmetic(8, True)
    assert multiply(b, multiply(b, b)) == cube == add(multiply(b, b), 1)


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("dtype", [int, float, np.uint8])
@pytest.mark.parametrize("rows", [[[1, 0, 4], [2, 3, 0]], [[1, 2], [2, 0]], [[0, 2], [-2, 0]]])
def test_what_scipy_writes(checks, kind, dtype, rows):
    matrix = np.array(rows) % 5 if dtype is np.uint8 else np.array(rows)
    scipy.io.mmwrite(stream := io.BytesIO(), kind(matrix.astype(dtype)))
    assert checks(stream.getvalue(), q=5) == (matrix % 5).tolist()


@pytest.mark.parametrize("q", [5, 8, 9])
def test_scipy_reads_our_matrix_market(exported, q):
    rows = [list(range(q)), [1] * q]
    matrix = scipy.io.mmread(io.BytesIO(exported(ac.LinearCode(rows, ac.GF(q)), "mtx")))
    multiply, powers = oracle.arithmetic(q, True)[1], [1]
    for _ in range(q):
        powers.append(multiply(powers[-1], 3 if q == 9 else 2))
    found = np.zeros(matrix.shape, int)
    found[matrix.row, matrix.col] = matrix.data if q == 5 else np.take(powers, matrix.data)
    assert found.tolist() == rows


def test_qdistrnd_finds_the_field_on_line_two_and_a_comment_on_line_three(exported):
    lines = exported(ac.LinearCode([[1, 3]], ac.GF(9)), "mtx").decode().splitlines()
    # Its reader fails on a PrimitiveP(x) record.
    assert lines[1] == "% Field: GF(9)"
    assert "x^2 + 2x + 2" in lines[2]
    assert "PrimitiveP" not in "".join(lines)
    assert exported(ac.LinearCode([[1]], 5), "mtx").splitlines()[2].startswith(b"%")


def test_alists_padded_or_not(read):
    for text in (ALIST, ALIST.replace(" 0", ""), ALIST.replace(" ", "\t"), "Small\n" + ALIST):
        assert read(text)[0].checks.matrix.tolist() == [[1, 1, 0], [0, 1, 1]]
    ternary = "2 1 3\n1 2\n1 1\n2\n1 2\n1 1\n1 2 2 1\n"
    assert read(ternary)[0].checks.matrix.tolist() == [[2, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BANNER.replace("integer", "complex") + "1 1 1\n1 1 1 0\n", "complex, which QDistRnd"),
        (BANNER + "1 2 2\n1 1 1\n", "cut short"),
        (BANNER + "1 2 2\n1 1 1\n1 1 1\n", "line 4, column 1: this entry is given twice"),
        (BANNER + "1 2 1\n1 0 1\n", "line 3, column 3: not in 1..2"),
        (BANNER + "1 2 1\n1 1 3\n", "not binary; give --q"),
        (BANNER + "% Field: GF(6)\n1 1 0\n", "no field GF(6)"),
        (BANNER + "% Field: GF(512)\n1 1 0\n", "at most 256"),
        (BANNER + "% Field: GF(9) PrimitiveP(x): x^2+1\n1 1 0\n", "not a primitive polynomial"),
        (ALIST[:-2], "cut short"),
        (ALIST.replace("2 3\n", "1 3\n"), "disagree in row 2, column 1"),
        (ALIST.replace("1 0\n", "3 0\n"), "line 5, column 1: not in 1..2"),
        ("1 1 64\n1 1\n1\n1\n1 32\n1 32\n", "GF(64), which says neither whether its entries are"),
    ],
)
def test_damaged_files(checks, text, message):
    with pytest.raises(ac.InputError, match=re.escape(message)):
        checks(text)


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def test_npy(checks):
    matrix = np.array([[1, 0, 4], [2, 3, 0]])
    for array in (matrix, np.asfortranarray(matrix), matrix.astype(">f4"), matrix.astype("f2")):
        assert checks(npy(array), q=5) == matrix.tolist()
    assert checks(npy(np.array([[-128, 1]], np.int8)), q=251) == [[123, 1]]
    for data, message in (
        (npy(matrix.astype(object)), "object"),
        (npy(matrix / 2), "0.5"),
        (npy(matrix)[:-1], "cut short"),
        (npy(matrix[None]), "3 axes"),
    ):
        with pytest.raises(ac.InputError, match=message):
            checks(data, q=5)


@pytest.mark.parametrize(
    "text",
    [
        "1 4 13 16",
        "# Objective value = 4\n1\n4\n13\n16\n",
        "[1, 4,\n 13, 16]",
        "c found\ns cqu 4\nv 1\nv 4\nv 13\nv 16\n",
        "\n".join("1001000000001001"),
    ],
)
def test_vertices(read, text):
    code, _ = read(text, kind="vertices", length=4)
    assert list(code.words()) == oracle.parse("0000 0011 1100 1111")


@pytest.mark.parametrize(
    ("text", "length", "message"),
    [
        ("1 4", None, "give --length"),
        ("0 3", 4, "no vertex 0"),
        ("1\n17", 4, "line 2, column 1: there is no vertex 17"),
        ("4 1 4", 4, "the word 0011 is repeated"),
        ("# none", 4, "no words"),
        ("Solution 1 4\n13 16", 4, "line 1"),
        ("Best set found: 1\n4\n13\n", 4, "line 1"),
    ],
)
def test_wrong_vertices(read, text, length, message):
    with pytest.raises(ac.InputError, match=message):
        read(text, kind="vertices", length=length)
