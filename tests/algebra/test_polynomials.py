"""Polynomial rings, and fields too large for a code."""

import io
import itertools
import math
import pickle

import galois
import numpy as np
import pytest
import sympy

import asymcodes as ac
import oracle

BASES = [ac.GF(2), ac.GF(7), ac.GF(4), ac.GF(9), ac.GF(16), ac.Zmod(4), ac.Zmod(6)]


def levels(polynomial):
    return [c.to_integer() for c in polynomial]


def drawn(base, rng, most=6):
    entries = rng.integers(base.q, size=rng.integers(most + 2)).tolist()
    return base["x"](list(map(base.from_integer, entries)))


def product_of(base, f, g):
    add, multiply = oracle.arithmetic(base.q, base.is_field)
    total = [0] * (len(f) + len(g))
    for (i, a), (j, b) in itertools.product(enumerate(f), enumerate(g)):
        total[i + j] = add(total[i + j], multiply(a, b))
    return np.trim_zeros(total, "b")


@pytest.mark.parametrize("base", BASES, ids=str)
def test_arithmetic_against_the_oracle(base):
    rng = np.random.default_rng(base.q)
    for _ in range(60):
        f, g, y = drawn(base, rng), drawn(base, rng), base.from_integer(int(rng.integers(base.q)))
        assert levels(f * g) == product_of(base, levels(f), levels(g))
        assert all((f + g)[i] == f[i] + g[i] and (f - g)[i] == f[i] - g[i] for i in range(9))
        assert f(y) == sum((c * y**i for i, c in enumerate(f)), base.zero())
        assert f(g)(y) == f(g(y))
        assert (f**3, -f, y * f, 1 - f) == (f * f * f, 0 - f, f * y, -(f - 1))
        assert base["x"](str(f)) == f == pickle.loads(pickle.dumps(f))
        assert hash(f) == hash(f + 0)
        assert levels(f.derivative()) == levels(base["x"]([i * c for i, c in enumerate(f)][1:]))
        if g and g.leading_coefficient().is_unit():
            quotient, remainder = divmod(f, g)
            assert quotient * g + remainder == f
            assert remainder.degree() < g.degree()
            assert (f // g, f % g, f * g / g) == (quotient, remainder, f)
            assert pow(f, 5, g) == f**5 % g
        else:
            with pytest.raises(ZeroDivisionError):
                f % g


def divisors(f):
    base = f.base_ring()
    for degree in range(1, f.degree() // 2 + 1):
        for low in itertools.product(list(base), repeat=degree):
            if not f % (g := f.parent()([*low, 1])):
                yield g


@pytest.mark.parametrize("base", [b for b in BASES if b.is_field], ids=str)
def test_factors_roots_and_gcds_by_brute_force(base):
    rng = np.random.default_rng(base.q)
    for _ in range(25):
        f, g = drawn(base, rng, 4) * drawn(base, rng, 2) ** 2, drawn(base, rng)
        d, u, v = f.xgcd(g)
        assert d == f.gcd(g) == u * f + v * g
        if not f or not g:
            continue
        assert f % d == g % d == 0
        assert f.lcm(g) * d == (f * g).monic()
        factors = f.factor()
        assert math.prod((h**power for h, power in factors), start=factors.unit()) == f
        assert base["x"](str(factors)) == f
        assert all(h.is_irreducible() and not any(divisors(h)) for h, _ in factors)
        assert f.roots(multiplicities=False) == sorted(y for y in base if f(y) == 0)
        assert f.roots() == sorted((-h[0], power) for h, power in factors if h.degree() == 1)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_order_is_the_least_period(q):
    base = ac.GF(q)
    x = base["x"].gen()
    for low in itertools.product(list(base), repeat=6 - q):
        if (f := base["x"]([*low, 1]))[0]:
            period = next(n for n in itertools.count(1) if (x**n - 1) % f == 0)
            assert f.order() == period
            assert f.is_primitive() == (period == q ** f.degree() - 1)


def test_a_polynomial_over_a_prime_field_serves_its_extensions():
    x, field = ac.GF(2)["x"].gen(), ac.GF(2**10, "b")
    f, b = x**10 + x**3 + 1, field.gen()
    roots = f.roots(field, multiplicities=False)
    assert len(roots) == 10
    assert math.prod(x - root for root in roots) == f
    assert (f * b).base_ring() == field
    assert f(roots[0]) == 0


def test_other_systems_polynomials_are_taken_and_ours_are_taken_everywhere():
    ring = ac.PolynomialRing(ac.GF(2), names=("t",))
    (t,) = ring._first_ngens(1)
    f = t**3 + t**2 + 1
    assert ring(galois.Poly([1, 1, 0, 1])) == ring(sympy.sympify("t**3 + t**2 + 1")) == f
    assert f == galois.Poly([1, 1, 0, 1])
    assert ac.GF(8, modulus=f).polynomial == "x^3 + x^2 + 1"
    assert ac.LinearCode.from_polynomial(f, 7, 2).generator_polynomial().list() == f.list()


X2, X4 = ac.GF(2)["x"].gen(), ac.GF(4)["x"].gen()


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: X2 + ac.GF(3)["x"].gen(), "GF"),
        (lambda: X2.parent().zero() + ac.GF(3)(1), "GF"),
        (lambda: X4 * ac.GF(16).gen(), "cannot be mixed"),
        (lambda: X2 + ac.GF(2)["y"].gen(), "one variable"),
        (lambda: X2.parent()("y + 1"), "it has y"),
        (lambda: ac.GF(4)["a"], "name of the generator"),
        (lambda: ac.GF(4)[0], "made of letters"),
        (lambda: ac.PolynomialRing(5), "must be a GF or a Zmod"),
        (lambda: (X2**2 + 1) / X2, "remainder"),
        (lambda: X2**-1, "negative"),
        (lambda: X2 ** (10**30), "limit"),
        (lambda: (X2 ** (1 << 20) + 1).factor(), "degree up to"),
        (lambda: (X2 * 0).factor(), "other than 0"),
        (lambda: X2.order(), "constant term"),
        (lambda: ac.Zmod(4)["x"].gen().factor(), "needs a field"),
        (lambda: ac.Zmod(4)["x"].gen().gcd(2), "needs a field"),
        (lambda: ac.GF(2**33), "4294967296"),
        (lambda: ac.GF(1000), "not a prime power"),
        (lambda: ac.GF(2**9, modulus="x^9 + 1"), "reducible"),
    ],
)
def test_mistakes_are_named(mistake, cause):
    with pytest.raises(ac.InputError, match=cause):
        mistake()


def test_an_integer_in_a_list_is_no_level():
    with pytest.warns(UserWarning, match="taken modulo 2"):
        assert ac.GF(4)["x"]([3, 2]) == 1


@pytest.mark.parametrize(
    ("q", "modulus"), [(2**9, None), (2**20, None), (3**7, None), (65537, None), (2**10, 0x40F)]
)
def test_large_fields_agree_with_galois(q, modulus):
    theirs = galois.GF(q, irreducible_poly=modulus, compile="python-calculate")
    field = ac.GF(q, modulus=modulus and theirs.irreducible_poly)
    root = field.multiplicative_generator()
    assert root.multiplicative_order() == q - 1
    for first, second in np.random.default_rng(0).integers(1, q, (10, 2)).tolist():
        x, y, u, v = field.from_integer(first), field.from_integer(second), *theirs([first, second])
        ours = x + y, x - y, x * y, x / y, x**-1000, -x, x.trace(), x.norm()
        expected = u + v, u - v, u * v, u / v, u**-1000, -u, u.field_trace(), u.field_norm()
        assert [each.to_integer() for each in ours] == list(map(int, expected))
        assert field(u) == x == field(str(x)) == pickle.loads(pickle.dumps(x))
        assert root ** x.log() == x
        assert x.multiplicative_order() == (q - 1) // math.gcd(x.log(), q - 1)
        assert (x * x).sqrt() == min(x, -x)
        assert x.is_square() == (q % 2 == 0 or x.log() % 2 == 0)
    assert list(itertools.islice(field, 2)) == [0, root if field.degree > 1 else 1]


@pytest.mark.slow
def test_the_largest_field():
    a = ac.GF(2**32).gen()
    assert (a**3_000_000_019).log() == 3_000_000_019
    assert ac.GF(2)["x"](a.minimal_polynomial())(a) == 0
    with pytest.raises(ac.InputError, match="no logarithm"):
        a.log(a**3)


@pytest.mark.parametrize(
    "use",
    [
        lambda field: ac.LinearCode([1, 1], field),
        lambda field: ac.LinearCode([field.gen(), 1]),
        lambda field: ac.LinearCode.from_generator([1, 1], field),
        lambda field: ac.LinearCode.from_polynomial("x + 1", 3, field),
        lambda field: ac.LinearCode.from_equations("x1 = x2", field),
        lambda field: ac.ListedCode([[0, 1]], field),
        lambda field: ac.congruence_code("x1 = x2", field),
        lambda field: ac.hamming_code(field.q, 2),
        lambda field: ac.bch_code(field.q, 7, 1),
        lambda field: ac.quadratic_residue_code(field.q, 7),
        lambda field: ac.load(io.BytesIO(b"GF(512)\n1 1"), kind="parity-check"),
        lambda field: ac.LinearCode(galois.GF(512, compile="python-calculate")([1, 300])),
    ],
)
def test_a_large_field_is_no_alphabet_for_a_code(use):
    with pytest.raises(ac.InputError, match=r"256|must be an integer"):
        use(ac.GF(512))
