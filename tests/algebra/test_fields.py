"""Our own field arithmetic, held equal to galois's."""

import sqlite3

import galois
import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.rings import alphabet, locators, polynomials
from asymcodes.algebra.rings.alphabet import tables
from asymcodes.algebra.rings.conway import conway_powers
from asymcodes.algebra.rings.locators import locator_field

EXTENSIONS = [q for q in range(4, 257) if galois.is_prime_power(q) and not galois.is_prime(q)]


def plain_field(q, **how):
    """Without compiling, which takes seconds for each field; galois would keep the mode."""
    p, _ = galois.perfect_power(q)
    prime = galois.GF(p, compile="python-calculate") if p > 7 else None
    field = galois.GF(q, compile="python-calculate", **how)
    return field, [each for each in (field, prime) if each]


@pytest.fixture
def galois_field():
    used = []

    def make(q, **how):
        field, classes = plain_field(q, **how)
        used.extend(classes)
        return field

    yield make
    for field in used:
        field.compile("auto")


def check_tables(ours, theirs):
    table, rng = tables(ours), np.random.default_rng(ours.q)
    x, y = rng.integers(ours.q, size=(2, 600))
    assert np.array_equal(table.add[x, y], theirs(x) + theirs(y))
    assert np.array_equal(table.multiply[x, y], theirs(x) * theirs(y))
    assert np.array_equal(table.negative, -theirs.elements)
    assert (theirs(table.inverse[1:]) * theirs.units == 1).all()


@pytest.mark.slow
@pytest.mark.parametrize("q", EXTENSIONS)
def test_every_extension_field(q, galois_field):
    theirs = galois_field(q)
    check_tables(ac.GF(q), theirs)
    assert np.array_equal(conway_powers(ac.GF(q)), theirs.primitive_element ** np.arange(q - 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "modulus"), [(8, "x^3 + x^2 + 1"), (9, "x^2 + 1"), (256, "x^8 + x^4 + x^3 + x + 1")]
)
def test_other_moduli(q, modulus, galois_field):
    ours, theirs = ac.GF(q, modulus=modulus), galois_field(q, irreducible_poly=modulus)
    check_tables(ours, theirs)
    assert ours.galois_field is theirs
    assert ours != ac.GF(q) == ac.GF(q, modulus=ac.GF(q).polynomial)
    # The map to the Conway field keeps sums; as a map of powers it keeps products.
    image = np.zeros(q, int)
    image[conway_powers(ours)] = conway_powers(ac.GF(q))
    assert np.array_equal(image[tables(ours).add], tables(ac.GF(q)).add[np.ix_(image, image)])


@pytest.mark.parametrize(
    ("modulus", "message"),
    [("x^3 + 1", "reducible"), ("x^2 + x + 1", "needs degree 3"), ("x^3 + y", "not a polynomial")],
)
def test_a_bad_modulus_is_named(modulus, message):
    with pytest.raises(ac.InputError, match=message):
        ac.GF(8, modulus=modulus)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "degree"), [(2, 1), (2, 13), (3, 5), (5, 3), (7, 1), (4, 3), (8, 2), (9, 2), (16, 1)]
)
def test_locator_fields(q, degree, galois_field):
    ours, theirs = locator_field(ac.GF(q), degree), galois_field(q**degree)
    g, period = theirs.primitive_element, q**degree - 1
    # A label's digits in base q are coordinates on the powers of g.
    embedded = theirs.Zeros(q)
    embedded[conway_powers(ac.GF(q))] = g ** (np.arange(q - 1) * (period // (q - 1)))
    exponents = np.random.default_rng(0).integers(period, size=50)
    total = theirs.Zeros(50)
    for j in range(degree):
        total += embedded[ours.exp[exponents] // q**j % q] * g**j
    assert np.array_equal(total, g**exponents)


@pytest.mark.slow
def test_conway_polynomials_come_from_galois_by_either_way(monkeypatch):
    def moved(*arguments, **keywords):
        raise sqlite3.OperationalError("no such file")

    cases = [(2, 20), (3, 12), (5, 1), (7, 1)]
    expected = [tuple(galois.conway_poly(*case).coeffs.tolist()[::-1]) for case in cases]
    assert [polynomials._from_galois_tables(*case) for case in cases] == expected
    monkeypatch.setattr(sqlite3, "connect", moved)
    assert [polynomials.conway_polynomial.__wrapped__(*case) for case in cases] == expected


def test_wrong_tables_are_caught_when_made(monkeypatch):
    monkeypatch.setattr(alphabet, "conway_polynomial", lambda p, degree: (1, 0, 0, 1))
    with pytest.raises(AssertionError, match="no field"):
        tables.__wrapped__(ac.GF(8))
    # Irreducible, but its root has order 5.
    monkeypatch.setattr(locators, "conway_polynomial", lambda p, degree: (1, 1, 1, 1, 1))
    with pytest.raises(AssertionError, match="is not primitive"):
        locators.prime_power_field.__wrapped__(2, 4)
