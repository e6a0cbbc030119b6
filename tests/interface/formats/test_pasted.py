"""Matrices and word lists as people have them."""

import io

import numpy as np
import pytest

import asymcodes as ac
import oracle

H = [[1, 0, 4, 2], [3, 1, 0, 4]]
WORDS = oracle.parse("0000 0011 1100 1111")

MATRICES = {
    "no final newline": "1 0 4 2\n3 1 0 4",
    "commas": "1,0,4,2\n3,1,0,4\n",
    "commas and spaces": "1, 0, 4, 2\n3, 1, 0, 4\n",
    "commas and tabs": "1,\t0,\t4,\t2\n3,\t1,\t0,\t4\n",
    "semicolons": "sep=;\n1;0;4;2\n3;1;0;4\n",
    "tabs": "1\t0\t4\t2\n3\t1\t0\t4\n",
    "tabs and spaces": "\t1\t0 4 2\n 3 1\t0\t4\t\n",
    "empty rows": "\n,,,,\n1,0,4,2,\n,,,,\n\n3,1,0,4,,\n",
    "empty first column": ",1,0,4,2\n,3,1,0,4\n",
    "quoted": '"1","0","4","2"\n"3","1","0","4"\n',
    "comments": "# a\n% b 1\n1 0 4 2 // c\n/* 1 1\n1 1 */\n3 1 0 4 # 7\n",
    "title": "Prüfmatrix für Zellen\n\n1 0 4 2\n3 1 0 4\n",
    "title of three words": "Parity check matrix\n1 0 4 2\n3 1 0 4\n",
    "title with numbers": "[4,2] code, table 3\nq = 5\n1 0 4 2\n3 1 0 4\n",
    "header": "x1,x2,x3,x4\n1,0,4,2\n3,1,0,4\n",
    "header of letters": "a,b,c,d\n1,0,4,2\n3,1,0,4\n",
    "pandas": ",0,1,2,3\n0,1,0,4,2\n1,3,1,0,4\n",
    "pandas with names": ",p,q,r,s\n0,1,0,4,2\n1,3,1,0,4\n",
    "pandas filtered": "\t0\t1\t2\t3\n7\t1\t0\t4\t2\n3\t3\t1\t0\t4\n",
    "pandas saved twice": ",Unnamed: 0,0,1,2,3\n0,0,1,0,4,2\n1,1,3,1,0,4\n",
    "pandas named index": "id,0,1,2,3\n0,1,0,4,2\n1,3,1,0,4\n",
    "pandas printed": "   0  1  2  3\n0  1  0  4  2\n1  3  1  0  4\n",
    "R": '"V1" "V2" "V3" "V4"\n"1" 1 0 4 2\n"2" 3 1 0 4\n',
    "row names": "first,1,0,4,2\nsecond,3,1,0,4\n",
    "savetxt": "\n".join(" ".join(f"{x:.18e}" for x in row) for row in H),
    "decimal commas": "1,0;0,0;4,0;2,0\n3,0;1,0;0,0;4,0\n",
    "negative": "1 0 -1 −3\n–2 1 0 -1\n",
    "packed": "1042\n3104\n",
    "packed with commas": "1042, 3104",
    "rows on one line": "1 0 4 2; 3 1 0 4",
    "augmented": "1 0 | 4 2\n3 1 | 0 4\n",
    "Markdown": "| a | b | c | d |\n|---|---|---|---|\n| 1 | 0 | 4 | 2 |\n| 3 | 1 | 0 | 4 |\n",
    "fenced and coloured": "```text\n\x1b[32m1 0 4 2\x1b[0m\n3 1 0 4\n```\n",
    "pandas in floats": ",0.0,1.0,2.0,3.0\n0.0,1.0,0.0,4.0,2.0\n1.0,3.0,1.0,0.0,4.0\n",
    "Sage": "sage: H\n[1 0 4 2]\n[3 1 0 4]\n",
    "Sage subdivided": "[1 0|4 2]\n[---+---]\n[3 1|0 4]\n",
    "Sage call": "matrix(GF(5), [[1,0,4,2],[3,1,0,4]])",
    "GAP": "gap> Display(H);\n 1 . 4 2\n 3 1 . 4\n",
    "GAP wrapped": " 1 . 4\\\n 2\n 3 1 .\\\n 4\n",
    "GAP printed": "[ [ Z(5)^0, 0*Z(5), Z(5)^2, Z(5) ], \n  [ Z(5)^3, Z(5)^0, 0*Z(5), Z(5)^2 ] ]",
    "Magma wrapped": "[1 0 4\n    2]\n[3 1 0\n    4]\n",
    "Magma call": "H := Matrix(GF(5), 2, 4, [1,0,4, 2,3,\n1,0,4]);",
    "numpy": str(np.array(H)),
    "numpy floats": str(np.array(H, float)),
    "numpy repr": "Out[3]: " + repr(np.array(H, np.uint8)),
    "galois": "GF([[1, 0, 4, 2],\n    [3, 1, 0, 4]], order=5)",
    "Python": f"H = {H}  # checks",
    "Python on many lines": "H = [\n  (1, 0, 4, 2),\n  (3, 1, 0, 4),\n]\n",
    "Mathematica": "{{1, 0, 4, 2}, {3, 1, 0, 4}}",
    "MATLAB": "H = [1 0 4 2; 3 1 0 4];",
    "MATLAB on lines": "H = [1, 0, 4, 2\n     3, 1, 0, 4];",
    "Octave shown": "H =\n\n   1   0   4   2\n   3   1   0   4\n\n",
    "Octave blocks": "H =\n Columns 1 through 3:\n\n 1 0 4\n 3 1 0\n\n Column 4:\n\n 2\n 4\n",
    "LaTeX rows alone": "1 & 0 & 4 & 2 \\\\\n3 & 1 & 0 & 4\n",
    "pmatrix": r"$H = \begin{pmatrix} 1&0&-1&2 \\ 3&1&0&4 \end{pmatrix}$",
    "array": "\\left(\\begin{array}{rr|rr}\n1 & 0 & 4 & 2 \\\\[2pt] \\hline % c\n"
    "3 & 1 & \\phantom{-}0 & 4 \\\\\n\\end{array}\\right).",
}


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_matrix_reads_the_same_in_every_form_and_encoding(read, name, end):
    text = MATRICES[name].replace("\n", end)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    for encoding in encodings + ["cp1252", "cp850", "mac-roman"] * ("−" not in text):
        code, _ = read(text.encode(encoding), kind="parity-check", q=5)
        assert code.checks.matrix.tolist() == H, encoding


@pytest.mark.parametrize(
    "text",
    [
        "0000\n0011\n1100\n1111\n",
        "0000, 0011, 1100,\n1111.",
        "0000, 0011,\n1100, 1111",
        "0000, 0011, 1100\n1111",
        "0000 0011 1100 1111",
        "$0000$, $0011$, $1100$, $1111$",
        r"\begin{array}{lll} 0000, & 0011, & 1100, \\ 1111. & & \end{array}",
        r"\begin{array}{ll} 0000, & 0011, \\ 1100, & 1111. \end{array}",
        "C = {0000, 0011,\n 1100, 1111}.",
        "['0000', '0011', '1100', '1111']",
        "word\n'0000\n'0011\n'1100\n'1111\n",
        '="0000"\n="0011"\n="1100"\n="1111"\n',
        ",word\n0,0000\n1,0011\n2,1100\n3,1111\n",
        "0 0 0 0, 0 0 1 1,\n1 1 0 0, 1 1 1 1",
        "(0,0,0,0), (0,0,1,1),\n(1,1,0,0), (1,1,1,1)",
        "(0 0 0 0)\n(0 0 1 1)\n(1 1 0 0)\n(1 1 1 1)",
        "0,0,0,0,0\n1,0,0,1,1\n2,1,1,0,0\n3,1,1,1,1\n",
        "0,1,2,3\n0,0,0,0\n0,0,1,1\n1,1,0,0\n1,1,1,1\n",
        "0\xa00\xa00\xa00\n\u200b0 0 1 1\n1 1 0 0\n1 1 1 1\n\x1a",
    ],
)
def test_word_lists(read, text):
    assert list(read(text, kind="words", q=2)[0].words()) == WORDS


def test_a_trail_byte_of_a_code_page_does_not_join_lines(read):
    text = "# 表\n1 0 4 2\n3 1 0 4\n".encode("shift-jis")
    assert b"\\\n" in text
    assert read(text, kind="parity-check", q=5)[0].checks.matrix.tolist() == H


@pytest.mark.parametrize(
    "text",
    [
        "[      0       1       2       a   a + 1 2*a + 2]",
        "[(0, 1, 2, a, a + 1, 2*a + 2)]",
        r"\left(\begin{array}{rrrrrr} 0 & 1 & 2 & a & a + 1 & 2 a + 2 \end{array}\right)",
        r"\begin{bmatrix} 0 & 1 & -1 & \alpha & \alpha^{2} & \alpha^6 \end{bmatrix}",
        "[0 1 2 z2 z2 + 1 2*z2 + 2]",
        "z = Z(9)\n   .   1   2 z^1 z^2 z^6\n",
        "[ [ 0*Z(3), Z(3)^0, Z(3), Z(3^2), Z(3^2)^2, Z(3^2)^6 ] ]",
        "[    0     1     2   $.1 $.1^2 $.1^6]",
        "[0 1 2 F.1 F.1^2 F.1^6]",
    ],
)
def test_elements_of_an_extension_field(read, text):
    code, _ = read(text, kind="parity-check", q=9)
    assert (code.alphabet.name, code.checks.matrix.tolist()) == ("GF(9)", [[0, 1, 2, 3, 4, 8]])


def test_gap_shows_a_matrix_in_the_least_field_that_holds_it(read):
    multiply = oracle.arithmetic(16, True)[1]
    ((root, square),) = read("z = Z(4)\n z^1 z^2\n", kind="parity-check", q=16)[
        0
    ].checks.matrix.tolist()
    assert (root, square) == (multiply(4, 8), multiply(root, root))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("matrix over Integers mod 4:\n[ [  1,  2,  3 ] ]", {"kind": "generator"}),
        (
            "[ [ ZmodnZObj( 1, 4 ), ZmodnZObj( 2, \n4 ), ZmodnZObj( 3, 4 ) ] ]",
            {"kind": "generator"},
        ),
        ("[3, 1, 2] Linear Code over IntegerRing(4)\nGenerator matrix:\n[1 2 3]", {}),
    ],
)
def test_a_printed_ring_is_believed(read, text, flags):
    code, _ = read(text, **flags)
    assert (code.alphabet.name, sorted(code.words())) == ("Z4", oracle.span([[1, 2, 3]], 3, 4))


def test_levels_above_nine(read):
    assert list(read("10 11\n12 03\n", kind="words", q=16)[0].words()) == [(10, 11), (12, 3)]
    assert list(read("10\n11\n", kind="words", q=16, length=1)[0].words()) == [(10,), (11,)]
    assert list(read("10\n11\n", kind="words", q=16, length=2)[0].words()) == [(1, 0), (1, 1)]


def test_length_settles_blocks_wrapped_rows_and_an_index(read):
    def checks(text, length):
        return read(text, kind="parity-check", q=5, length=length)[0].checks.matrix.tolist()

    assert checks("10 42\n31 04\n", 4) == checks("0,1,0,4,2\n1,3,1,0,4\n", 4) == H
    assert checks("10 42\n31 04\n", 2) == [[1, 0], [4, 2], [3, 1], [0, 4]]
    assert checks("[1 0 4\n 2]", 4) == H[:1]


def test_the_header_flag_settles_a_row_that_counts(read):
    text = "0,1,2,3\n1,0,4,2\n3,1,0,4\n"
    with pytest.raises(ac.InputError, match=r"could be a header.*--header or --no-header"):
        read(text, kind="parity-check", q=5)
    for header, rows in ((True, H), (False, [[0, 1, 2, 3], *H])):
        for title in ("", "My matrix\n"):
            code, _ = read(title + text, kind="parity-check", q=5, header=header)
            assert code.checks.matrix.tolist() == rows
    for name in ("header", "title", "pandas"):
        code, _ = read(MATRICES[name], kind="parity-check", q=5, header=True)
        assert code.checks.matrix.tolist() == H


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("Table 3\n1 0 4\n", "skipped 'Table 3' as a title"),
        ("0,2,2\n1,1,4\n2,0,0\n", "if it is an index, give --length 2"),
        ("0,1,2,3,4,5\n1,1,1,1,1,1\n", "skipped as a header"),
        ("x2,x1\n4,0\n", "out of order"),
        (",1,2\n0,4,4\n", "skipped the first column as an index"),
        ("00 11\n22 33\n", "each line (--length 4)"),
    ],
)
def test_a_choice_that_could_be_wrong_is_remarked_on(read, text, remark):
    assert remark in read(text, kind="words", q=5)[1]


def test_a_title_is_not_taken_for_the_name_of_an_index(read):
    assert read("Row reduced matrix\n1 0 2\n0 1 2\n", kind="generator", q=3)[0].length == 3


def test_a_matrix_that_is_named_as_the_other_kind_is_remarked_on(read):
    assert "the file has 'G ='" in read("G = [1 1]", kind="parity-check", q=2)[1]
    assert "'check matrix'" in read("Parity check matrix\n1 1", kind="generator", q=2)[1]


def test_a_clean_file_gets_no_remark(read):
    for name in ("commas", "header", "pandas", "title", "Sage", "GAP", "MATLAB", "savetxt"):
        assert read(MATRICES[name], kind="parity-check", q=5)[1] == ""


def test_the_source_may_be_a_path_but_not_text(tmp_path):
    (path := tmp_path / "h.txt").write_text("1 2 x\n", "utf-8")
    with pytest.raises(ac.InputError, match=r"h\.txt: line 1, column 5"):
        ac.load(path, kind="words", q=3)
    with pytest.raises(ac.InputError, match="binary"):
        ac.load(io.StringIO("1 2"))
