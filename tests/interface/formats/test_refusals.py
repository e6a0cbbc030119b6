"""What must not be read, and what the message says instead."""

import io
import re

import pytest

import asymcodes as ac

MATRIX = {"kind": "parity-check", "q": 5}
WORDS = {"kind": "words", "q": 2}
OWN = "# content: generator\n# alphabet: GF(4)\n# length: 2\n1 2\n"

CASES = [
    # Ambiguous
    ("1 0\n0 1\n", {"q": 2}, "words or a matrix; give --as"),
    ("1 0\n0 1\n", {}, "(its largest entry is 1); give --as parity-check|generator|words and --q"),
    ("1 2 3\n", {"kind": "generator", "q": 4}, "GF(4) or Z4; give --over field|ring"),
    ("1 2 3\n", {"kind": "generator", "q": 6, "over": "field"}, "no field GF(6)"),
    ("10\n11\n", {"kind": "words", "q": 16}, "--length 1 or --length 2"),
    ("10 42\n31 04\n", MATRIX, "(--length 2), or each line (--length 4)"),
    ("1,0;0,0", MATRIX, "decimal commas"),
    ("0\n11\n1100\n1111\n", WORDS, "a spreadsheet has stripped their leading zeros"),
    ("0,11,1100,1111", WORDS, "a spreadsheet has stripped their leading zeros"),
    ("0,11\n1100,1111", WORDS, "a spreadsheet has stripped their leading zeros"),
    ("11\n1100\n", WORDS | {"length": 4}, "a spreadsheet has stripped their leading zeros"),
    ("1.1E+11\n1.0011E+11\n", WORDS, "rounded; in a spreadsheet"),
    # Contradicted
    (OWN, {"q": 5}, "--q 5 contradicts line 2, which says GF(4); drop the flag"),
    (OWN, {"over": "ring"}, "--over ring contradicts line 2"),
    (OWN, {"kind": "words"}, "--as words contradicts line 1"),
    (OWN, {"length": 3}, "--length 3 contradicts line 3"),
    (OWN + "# alphabet: Z4\n", {}, "line 2, which says GF(4) contradicts line 5"),
    ("# polynomial: x^3 + 1\n1 2\n", MATRIX | {"q": 8, "over": "field"}, "reducible"),
    ("# rows: 3\n1 0 4\n", MATRIX, "line 1 says 3 rows, but it has 1 row"),
    ("[1 a]", MATRIX | {"q": 4, "over": "ring"}, "--over ring contradicts line 1, column 4"),
    ("1 2 3\n", MATRIX | {"length": 4}, "--length 4 contradicts the rows"),
    # Damaged
    ("", MATRIX, "no rows"),
    ("1 0 1\n\n0 1\n", MATRIX, "line 3, column 1: rows of unequal length"),
    ("1 0 1\n0 1 5\n", MATRIX, "line 2, column 5: 5 is out of range"),
    ("1 0 1\n0 12 1\n", MATRIX, "line 2, column 3: 12 is out of range"),
    ("1 0 256\n", MATRIX | {"q": 256, "over": "ring"}, "256 is out of range"),
    ("1 2 3 4 5\n1 1 1 1 1\n", MATRIX, "line 1, column 9: 5 is out of range"),
    ("0 0 1\n1 1 0\n2 1 1\n", WORDS, "line 3, column 1: 2 is out of range"),
    ("x1,x2,x3\n1,0,\n3,1,\n", MATRIX, "names 3 columns, but the rows have 2"),
    (",,1,2\n0,1,0,4\n1,3,1,0\n", MATRIX, "an empty cell"),
    ("0000,good\n1111,good\n", WORDS, "line 1, column 6: 'good'"),
    ('// mine\n{"rows": [[1]]}', MATRIX, "neither comments"),
    ("1 0 -1\n", WORDS, "line 1, column 5: -1 is out of range"),
    ("1 0.9\n", MATRIX, "line 1, column 3: 0.9 is not an integer"),
    ("1 1.0000000000000000001\n", MATRIX, "not an integer"),
    ("1 ٣\n", MATRIX, "not an integer"),
    ("1,0,1\n1,,1\n", MATRIX, "line 2, column 3: an empty cell"),
    ("1\t\t\n\t1\t\n\t\t1\n", MATRIX, "an empty cell"),
    ("1 0 l 1\n0 1 1 1\n", MATRIX, "line 1, column 5: 'l' is not an integer"),
    ("1 O\n0 1\n", MATRIX, "a title or a damaged row"),
    ("O O O\n0 1 1\n", MATRIX, "a title or a damaged row"),
    ("l,O,l\n0,1,1\n", MATRIX, "a title or a damaged row"),
    ("O011\n1100\n", WORDS, "a title or a damaged row"),
    ("OO11\n1100\n", WORDS, "a title or a damaged row"),
    ("first 0011\n1100\n", WORDS, "a title or a damaged row"),
    ("Words: 0011, 1111\n1100\n", WORDS, "line 1"),
    ("nan nan\n0 1\n", MATRIX, "'nan' is not an integer"),
    ("1,1\n#N/A,1\n", MATRIX, "line 2, column 1: '#N/A'"),
    ("1 1\nand\n0 1\n", MATRIX, "2 matrices (line 1, line 3)"),
    ("0011\n0121\n", WORDS, "line 2, column 1, digit 3: 2 is out of range"),
    ("0011\n110\n1111\n", WORDS, "line 2, column 1: words of unequal length"),
    ("0011\n11x0\n", WORDS, "line 2, column 1: '11x0'"),
    ("1111\n11x0\n", WORDS, "line 2, column 1: '11x0'"),
    ("0011, 1100,\n1111, 1100", WORDS, "line 2, column 7: the word 1100 is repeated from line 1"),
    ("[1 0]\n[0 1", MATRIX, "line 2, column 1: this bracket is never closed"),
    ("[1 0)", MATRIX, "matches no opening bracket"),
    ("[[1,0],[],[0,1]]", MATRIX, "an empty row"),
    ("[[1,0],1]", MATRIX, "'1' is in no row"),
    ("[[1,0]] [[0,1]]", MATRIX, "a second matrix"),
    ("[1 0; 1 1]\n[0 1; 1 1]", MATRIX, "line 1, column 4"),
    ("Matrix(GF(5), 2, 2, [1,0,1])", MATRIX, "do not fill"),
    ("1 0\n/* 0 1\n", MATRIX, "never closed"),
    ("1 0\n0 \0\n", MATRIX, "NUL"),
    # Left out
    ("[[1 0 ... 0 1]\n [1 1 ... 0 1]]", MATRIX, "left out"),
    ("[[1 0]\n ...\n [0 1]]", MATRIX, "left out"),
    ("1 0 . . . 1\n", MATRIX, "a dot means zero only"),
    (r"\begin{pmatrix} 1 & \cdots & 1 \end{pmatrix}", MATRIX, "left out"),
    ("[ <an immutable GF2 vector of length 7> ]", MATRIX, "Display"),
    (" Columns 1 through 2:\n 1 0\n 0 1\n Column 4:\n 1\n 1\n", MATRIX, "column 3 should follow"),
    (" Columns 3 through 4:\n 1 0\n 0 1\n", MATRIX, "column 1 should follow"),
    # Never evaluated
    ("[1 0; 1 1]'", MATRIX, "nothing is evaluated"),
    ("array([[1, 0], [1, 1]]).T", MATRIX, "nothing is evaluated"),
    ("[[1, 0], [1, 1]] * Z(5)", MATRIX, "nothing is evaluated"),
    ("[[1, 1 + 1]]", MATRIX, "not an integer"),
    ("[[1, __import__('os').getpid()]]", MATRIX, "line 1"),
    (r"\begin{pmatrix} 1 & 0 \end{pmatrix}^T", MATRIX, "part of a formula"),
    (r"\left(\begin{array}{cc} 1 & 0 \end{array}\right)^{\top}", MATRIX, "part of a formula"),
    (r"H = 2 \begin{pmatrix} 1 & 0 \end{pmatrix}", MATRIX, "part of a formula"),
    (r"[I \mid \begin{matrix} 1 & 0 \end{matrix}]", MATRIX, "part of a formula"),
    # Elements of another alphabet
    ("[1 a]", MATRIX, "a is not an element of GF(5)"),
    ("[Z(4), Z(2)]", MATRIX | {"q": 8}, "Z(4) is not an element of GF(8)"),
    ("[Z(2^2), Z(2^3)^2, 0*Z(2)]", {"kind": "generator"}, "entries lie in GF(64), but"),
    ("[1 z2]", MATRIX | {"q": 16}, "z2 is not an element of GF(16)"),
    ("[a w]", MATRIX | {"q": 4}, "not written in the generator a"),
    ("[a 3]", MATRIX | {"q": 4}, "not in the prime field"),
    # Other files
    ("c graph\np edge 4 1\ne 1 2\n", WORDS, "a DIMACS graph on 4 vertices, not a code"),
    ("# script: GAP\nH := [[1]];", {}, "a GAP script"),
    ("PK\x03\x04", MATRIX, ".xlsx"),
    ('{"H": [[1]]}', MATRIX, 'a list "rows"'),
    ('{"rows": [[1, true]]}', MATRIX, "not true"),
    ('{"rows": [[1]], "rows": [[0]]}', MATRIX, "twice"),
    ('{"rows": [[1], [1, 0]]}', MATRIX, "row 2 has 2"),
]


@pytest.mark.parametrize(("text", "flags", "message"), CASES)
def test_the_message_names_the_cause(read, text, flags, message):
    with pytest.raises(ac.InputError, match=re.escape(message)):
        read(text, **flags)


@pytest.mark.parametrize(("text", "flags"), [case[:2] for case in CASES if "--" in case[2]])
def test_python_is_told_of_keywords_not_flags(text, flags):
    with pytest.raises(ac.InputError, match=r"\b(kind|q|over|length|header)=") as refusal:
        ac.load(io.BytesIO(text.encode()), **flags)
    assert not re.search("--[a-z]|flag", str(refusal.value))
