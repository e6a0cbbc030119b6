import pytest
import sympy

import asymcodes as ac
import oracle
from asymcodes.algebra.analysis.symbolic import formula_lines


@pytest.mark.parametrize(
    "code", [ac.coset_code(3, 4), ac.coset_code(4, 3), ac.constantin_rao_code(5, 2, None, [1, 2])]
)
def test_the_equations_hold_on_exactly_the_codewords(code):
    symbols, equations = sympy.symbols(f"x1:{code.length + 1}"), ac.parity_equations(code)
    for word in oracle.space(code.q, code.length):
        values = dict(zip(symbols, word, strict=True))
        assert all(bool(e.subs(values)) for e in equations) == (word in code)


def test_the_generic_codeword_encodes():
    code = ac.coset_code(5, 8)
    message = [1, 4, 0, 2, 3, 3]
    word = ac.generic_codeword(code).subs(dict(zip(sympy.symbols("m1:7"), message, strict=True)))
    assert [entry % 5 for entry in word] == code.encode(message).tolist()


def test_text_and_latex():
    code = ac.LinearCode([[1, 3, 0, 0, 0, 0, 0, 0, 0, 2]], ac.GF(4))
    assert formula_lines(code, "equations", False) == ["x1 + x2*(a + 1) + a*x10 = 0"]
    code = ac.LinearCode([[1, 2], [0, 0]], 5)
    assert formula_lines(code, "equations", True)[0] == r"x_{1} + 2 x_{2} \equiv 0 \pmod{5}"
    assert formula_lines(code, "equations", False)[1] == "0 = 0 (mod 5)"
    assert formula_lines(code, "codeword", False) == ["x1 = m1 (mod 5)", "x2 = 2*m1 (mod 5)"]
    assert formula_lines(code, "enumerator", True) == ["W(X, Y) = X^{2} + 4 Y^{2}"]


@pytest.mark.parametrize(
    ("family", "code"),
    [
        ("hamming", ac.hamming_code(5, 3)),
        ("lee", ac.lee_code(9, 3)),
        ("lee-even", ac.lee_code(6, 3)),
        ("coset", ac.coset_concatenation(ac.lee_code(5, 2))),
        ("coset-odd", ac.coset_concatenation(ac.lee_code(5, 2), odd=True)),
        ("coset-hamming", ac.coset_concatenation(ac.hamming_code(5, 3))),
        ("coset-lee", ac.coset_code(4, 63)),
    ],
)
def test_family_parameters_match_the_codes(family, code):
    parameters, values = ac.family_parameters(family), {"q": code.q, "r": 3, "m": 12, "k": 10}
    assert parameters.length.subs(values) == code.length
    assert parameters.dimension.subs(values) == code.dimension


def test_notebook_display():
    assert r"\begin{array}" in ac.coset_code(5, 24)._repr_markdown_()
    assert "a + 1" in ac.hamming_code(4, 2)._repr_markdown_()
    assert "array" not in ac.coset_code(5, 3124)._repr_markdown_()
    assert r"0 & \cdot \\ 1 & 0" in ac.asymmetric_channel(2)._repr_markdown_()
    code = ac.ListedCode(["01", "10"], 2, construction="<script>[x](y)")
    assert "<script>" not in code._repr_markdown_()
    assert "| both become | `00` |" in ac.verify(code)._repr_markdown_()
