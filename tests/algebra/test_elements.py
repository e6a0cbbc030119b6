"""Elements of fields and rings, against galois and against plain integers."""

import pickle

import galois
import numpy as np
import pytest
import sympy

import asymcodes as ac

PRIME_POWERS = [q for q in range(2, 257) if len(sympy.factorint(q)) == 1]
OTHER = [(8, "x^3 + x^2 + 1"), (9, "x^2 + 1"), (16, "x^4+x^3+x^2+x+1"), (256, "x^8+x^4+x^3+x+1")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "modulus"),
    [(q, None) for q in PRIME_POWERS] + OTHER,
)
def test_elements_agree_with_galois(q, modulus):
    field = ac.GF(q, modulus=modulus)
    theirs = galois.GF(q, irreducible_poly=modulus, compile="python-calculate")
    pairs = np.random.default_rng(q).integers([0, 1], q, size=(12, 2)).tolist()
    assert sorted(x.to_integer() for x in field) == list(range(q))
    assert field.multiplicative_generator().to_integer() == theirs.primitive_element
    for i, j in pairs:
        x, y, u, v = field.from_integer(i), field.from_integer(j), theirs(i), theirs(j)
        ours = x + y, x - y, x * y, x / y, -x, ~y, y**-3, x**1000, 5 * x, x.trace(), x.norm()
        expected = u + v, u - v, u * v, u / v, -u, v**-1, v**-3, u**1000, 5 * u
        expected += u.field_trace(), u.field_norm()
        assert [each.to_integer() for each in ours] == list(map(int, expected))
        assert y.multiplicative_order() == v.multiplicative_order()
        # By the definition, since the logarithm of galois 0.4.6 is wrong in GF(81).
        assert 0 <= y.log() < q - 1
        assert theirs.primitive_element ** y.log() == v
        assert field(u) == x == field(repr(x)) == pickle.loads(pickle.dumps(x))
    assert y.minimal_polynomial() == v.minimal_poly()
    if field.degree > 1:
        assert field.modulus() == theirs.irreducible_poly
    theirs.compile("auto")


@pytest.mark.parametrize("q", [4, 6, 9, 256])
def test_residues_agree_with_integers(q):
    ring = ac.Zmod(q)
    for i, j in np.random.default_rng(0).integers(-300, 300, size=(50, 2)).tolist():
        x, y = ring(i), ring(j)
        assert [int(x + y), int(i - y), int(x * j), int(x**7)] == [
            v % q for v in (i + j, i - j, i * j, i**7)
        ]
        if np.gcd(j, q) == 1:
            assert int(1 / y) == pow(j, -1, q)
        else:
            with pytest.raises(ZeroDivisionError):
                x / y


def test_an_integer_is_taken_modulo_p_but_an_entry_is_a_level():
    field = ac.GF(8, "a")
    a = field.gen()
    assert (field(3), field.from_integer(3), a**3) == (field(1), a + 1, a + 1)
    assert len({field(3), field.one(), 1}) == 1
    assert ac.LinearCode([[1, 3, a**2]]).parity_check_matrix.tolist() == [[1, 3, 4]]
    assert (np.array([2, 3]) * a).tolist() == [a**2, a**2 + a]
    assert (np.array([2, 3]) == a).tolist() == [True, False]
    assert (a * field.galois_field([2, 3])).tolist() == [a**2, a**2 + a]
    with pytest.raises(TypeError, match="a\\*\\*2"):
        a ^ 2
    with pytest.raises(TypeError, match="to_integer"):
        int(a)
    assert (ac.GF(9, "alpha").gen() * 2 + 1)._repr_latex_() == r"$2 \alpha + 1$"


@pytest.mark.parametrize(
    "other", [ac.GF(4), ac.GF(8, modulus="x^3+x^2+1"), ac.Zmod(8), ac.GF(3)], ids=str
)
def test_alphabets_never_mix(other):
    field, stranger = ac.GF(8), other.from_integer(2)
    a, code = field.gen(), ac.LinearCode([[1, 2]], field)
    assert a != stranger
    assert stranger not in field
    for mix in (
        lambda: a + stranger,
        lambda: stranger * a,
        lambda: field(stranger),
        lambda: ac.LinearCode([[a, stranger]]),
        lambda: ac.LinearCode([[1, stranger]], field),
        lambda: ac.LinearCode([[1, a]], other),
        lambda: ac.LinearCode([[1, 1]], other).encode([a]),
        lambda: code.encode(np.array([stranger], object)),
        lambda: ac.Decoder(code).decode([[0, stranger]]),
        lambda: ac.ListedCode([[0, stranger]], field),
        lambda: ac.LinearCode.from_equations([stranger * sympy.Symbol("x1")], field),
    ):
        with pytest.raises(ac.InputError):
            mix()


def test_matrices_messages_and_words_may_hold_elements():
    field = ac.GF(9, "w", modulus="x^2 + 1")
    w = field.gen()
    code = ac.LinearCode([[1, w, w + 1, 0], [0, 1, 1, w]])
    assert (code.alphabet, code.alphabet.generator_name) == (field, "w")
    word = [field.from_integer(level) for level in code.encode([w, 2 * w])]
    assert word[0] + w * word[1] + (w + 1) * word[2] == 0
    assert word in code
    assert code.unencode(np.array(word)).tolist() == [3, 6]
    assert ac.weight([w, field(1)]) == 4
    assert ac.ListedCode([word], 9).alphabet == field
    assert ac.GroupCode(2, [5], [ac.GF(5)(i) for i in range(1, 5)]).size == 4


def test_any_form_of_a_modulus():
    x = sympy.Symbol("x")
    forms = "x**6 + x + 1", x**6 + x + 1, sympy.Poly(x**6 + x + 1), galois.Poly.Degrees([6, 1, 0])
    assert {ac.GF(64, modulus=form) for form in forms} == {ac.GF(64, modulus=[1, 1, 0, 0, 0, 0, 1])}


def test_a_code_of_galois_keeps_its_messages():
    theirs = galois.BCH(15, 7, extension_field=galois.GF(16, compile="python-calculate"))
    galois.GF(16).compile("auto")
    assert ac.verify(theirs, ac.symmetric_channel(2, 2))
    assert ac.Decoder(theirs).decode(theirs.G).messages.tolist() == np.eye(7).tolist()


def test_a_prime_field_says_that_it_ignores_a_modulus():
    with pytest.warns(UserWarning, match="needs no modulus"):
        assert ac.GF(5, modulus="x - 2").gen() == 1
