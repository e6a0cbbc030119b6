"""Cyclic codes that users bring: their BCH run is found, proved and decoded."""

import io
import itertools
import json
import math
import warnings

import galois
import numpy as np
import pytest

import asymcodes as ac
import oracle
from asymcodes.algebra.codes.views import FoundSums
from asymcodes.algebra.decoding.methods.power_sums import FoundSumDecoding
from cases import case


def galois_field(order, rng):
    """Under a random modulus, which need not be primitive. Uncompiled, as it serves only once."""
    (p,), (m,) = galois.factors(order)
    if m == 1:
        return galois.GF(p, compile="python-calculate")
    moduli = [f for f in monic_polynomials(ac.GF(p), m) if f.is_irreducible()]
    modulus = [int(c) for c in moduli[rng.integers(len(moduli))]][::-1]
    return galois.GF(order, irreducible_poly=modulus, compile="python-calculate")


def monic_polynomials(field, degree):
    levels = list(map(field.from_integer, range(field.q)))
    return [field["x"]([*low, 1]) for low in itertools.product(levels, repeat=degree)]


def random_galois_code(kind, order, rng):
    field = galois_field(order, rng)
    n = int(rng.choice([d for d in galois.divisors(order - 1) if d >= min(order - 1, 15)]))
    roots = [x for x in field.units if x.multiplicative_order() == n]
    alpha, first = roots[rng.integers(len(roots))], int(rng.integers(n))
    if kind == "RS":
        d = int(rng.integers(3, min(n - 2, 18)))
        return galois.ReedSolomon(n, d=d, field=field, alpha=alpha, c=first), d
    d = int(rng.integers(3, max(4, n // field.degree // 2 + 2)))
    prime = galois.GF(field.characteristic, compile="python-calculate")
    return galois.BCH(n, d=d, field=prime, extension_field=field, alpha=alpha, c=first), d


def damaged(words, q, count, rng):
    """With so many wrong cells in each row, and the order in which they were chosen."""
    order = rng.random(words.shape).argsort(axis=1)
    changes = rng.integers(1, q, words.shape) * (order < count)
    return ((words + changes) % q).astype(np.uint8), order


def check_decodes(code, words, d, rng):
    q, t = code.q, (d - 1) // 2
    channel = ac.symmetric_channel(q, t)
    assert ac.verify(code, channel, method="power-sums")
    received, _ = damaged(words, q, t, rng)
    decoder = ac.Decoder(code, channel)
    result = decoder.decode(received)
    by_run = FoundSumDecoding.of(code, channel).corrector()
    for found, errors in ((result.codewords, result.errors), by_run(received)):
        assert np.array_equal(found, words)
        assert set(errors.tolist()) == {t}
    for errors in {0, t // 2}:
        received, order = damaged(words, q, d - 1 - errors, rng)
        erased = (errors <= order) & (order < d - 1 - errors)
        assert np.array_equal(decoder.decode(received, erasures=erased).codewords, words)
    received, _ = damaged(words, q, t + 1 + int(rng.integers(3)), rng)
    found, errors = by_run(received)
    assert code.contains(found[errors >= 0]).all()
    assert np.array_equal((found != received).sum(axis=1), np.maximum(errors, 0))


GALOIS_CODES = [
    *(("BCH", order) for order in (16, 27, 64, 25, 128, 256, 81)),
    *(("RS", order) for order in (16, 13, 9, 32, 49, 256)),
]


@pytest.mark.parametrize(
    ("kind", "order", "seed"),
    [
        case(kind, order, seed, slow=seed > 0 or order > 16)
        for kind, order in GALOIS_CODES
        for seed in range(3)
    ],
)
def test_galois_codes_are_proved_and_decoded(kind, order, seed):
    rng = np.random.default_rng([order, seed])
    theirs, d = random_galois_code(kind, order, rng)
    q, t = theirs.field.order, (d - 1) // 2
    messages = theirs.field(rng.integers(q, size=(12, theirs.k)))
    words = np.array(theirs.encode(messages))
    decoder = ac.Decoder(theirs, ac.symmetric_channel(q, t))
    assert np.array_equal(decoder.decode(damaged(words, q, t, rng)[0]).messages, messages)
    check_decodes(decoder.code, words, d, rng)
    # galois shortens a code by taking a shorter message.
    cut = int(rng.integers(theirs.k))
    short, generator = np.array(theirs.encode(messages[:, cut:])), theirs.G[cut:, cut:]
    check_decodes(ac.LinearCode.from_generator(generator), short, d, rng)
    check_decodes(ac.LinearCode(theirs.H[:, cut:][:, ::-1]), short[:, ::-1], d, rng)
    lowest_first = ac.LinearCode.from_polynomial(
        theirs.generator_poly, short.shape[1], theirs.field
    )
    check_decodes(lowest_first, short[:, ::-1], d, rng)
    assert lowest_first.generator_polynomial() == theirs.generator_poly


def small_codes(q, rng):
    """Constacyclic, with repeated roots too, and shortened."""
    field = ac.GF(q)
    x = field["x"].gen()
    for _ in range(70):
        n, twist = int(rng.integers(3, 36 if q == 2 else 17)), int(rng.integers(1, q))
        factors = (x**n - field.from_integer(twist)).factor()
        chosen = [f ** int(rng.integers(power + 1)) for f, power in factors]
        generator = math.prod(chosen, start=x**0)
        if 0 < generator.degree() < n and q ** (n - generator.degree()) <= 1 << 14:
            code = ac.LinearCode.from_polynomial(generator, n, field, twist)
            yield generator, code
            if code.dimension > 1:
                cut = int(rng.integers(1, code.dimension))
                yield generator, ac.LinearCode(code.checks.matrix[:, : n - cut], field)


@pytest.mark.filterwarnings("ignore:this decoder")
@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_the_bound_never_passes_the_true_distance(q):
    rng, recognised = np.random.default_rng(q), 0
    for generator, code in small_codes(q, rng):
        assert code.generator_polynomial() == generator
        words = code.word_array()
        distance = int(np.count_nonzero(words[1:], axis=1).min())
        assert code.minimum_distance() == distance
        if (sums := code.view(FoundSums)) is not None:
            assert sums.powers < distance
            check_decodes(code, words[rng.integers(len(words), size=20)], sums.powers + 1, rng)
            recognised += 1
    assert recognised >= 10


@pytest.mark.parametrize(("q", "n"), [(2, 15), (2, 21), (2, 31), (2, 45), (3, 13), (3, 20)])
def test_the_run_is_the_longest(q, n):
    """Against every first root and every step among the n-th roots of unity."""
    degree = next(m for m in itertools.count(1) if (q**m - 1) % n == 0)
    unity = ac.GF(q**degree).gen() ** ((q**degree - 1) // n)
    factors = [f for f, _ in (ac.GF(q)["x"].gen() ** n - 1).factor()]
    roots = [{e for e in range(n) if f(unity**e) == 0} for f in factors]
    rng, steps = np.random.default_rng(n), [c for c in range(1, n) if math.gcd(c, n) == 1]
    for _ in range(25):
        chosen = rng.permutation(len(factors))[: rng.integers(1, len(factors))]
        zeros = set().union(*(roots[i] for i in chosen))
        longest = max(
            next(j for j in itertools.count() if (first + j * step) % n not in zeros)
            for first in range(n)
            for step in steps
        )
        code = ac.LinearCode.from_polynomial(math.prod(factors[i] for i in chosen), n, q)
        sums = code.view(FoundSums)
        assert (1 if sums is None else sums.powers) == longest


@pytest.mark.parametrize("q", [2, 3, 4])
def test_a_further_factor_is_checked_too(q):
    """As with a BCH code times a CRC: a word with only the run's roots is no codeword."""
    field, rng = ac.GF(q), np.random.default_rng(0)
    bch = ac.bch_code(q, 60, 2)
    other = next(f for f in monic_polynomials(field, 7) if f.is_irreducible())
    code = ac.LinearCode.from_polynomial(bch.generator_polynomial() * other, 60, field)
    assert code.view(FoundSums).powers >= 4
    check_decodes(code, code.encode(rng.integers(q, size=(20, code.dimension))), 5, rng)
    strangers = bch.encode(rng.integers(q, size=(50, bch.dimension)))
    strangers = strangers[~code.contains(strangers)]
    correct = FoundSumDecoding.of(code, ac.symmetric_channel(q, 2)).corrector()
    for count in range(3):
        assert set(correct(damaged(strangers, q, count, rng)[0])[1].tolist()) == {-1}


@pytest.mark.parametrize("q", [2, 4, 5])
def test_one_changed_entry_spoils_the_recognition(q):
    field = ac.GF(q)
    matrix = ac.bch_code(q, 24, 2).checks.independent
    assert ac.LinearCode(matrix, field).view(FoundSums).powers >= 4
    for row, column in np.ndindex(matrix.shape):
        changed = matrix.copy()
        changed[row, column] = (changed[row, column] + 1) % q
        assert ac.LinearCode(changed, field).view(FoundSums) is None


@pytest.mark.parametrize(("q", "n", "t"), [(2, 255, 8), (256, 255, 16), (16, 200, 3), (4, 60, 5)])
def test_division_encodes_as_row_reduction_does(q, n, t):
    code = ac.LinearCode(ac.bch_code(q, n, t).checks.matrix[:, ::-1], ac.GF(q))
    messages = np.random.default_rng(0).integers(q, size=(6000, code.dimension), dtype=np.uint8)
    assert code.encoder._by_division is not None
    assert np.array_equal(
        code.encode(messages)[:50], code.checks.reduction.solutions(messages[:50])
    )
    if q < 256:
        messages[5000, 3] = q
        with pytest.raises(ac.InputError, match="messages"):
            code.encode(messages)


def test_gray_labels_take_a_users_bch_code_on_the_packed_kernels():
    outer = ac.LinearCode(ac.bch_code(2, 1023, 6).checks.matrix[:, ::-1], 2)
    code = ac.gray_code(8, 341, 6, outer)
    decoder, word = ac.Decoder(code), code.encode(3**500)
    received = word.copy()
    received[np.flatnonzero(word)[:6]] -= 1
    assert type(decoder._correct).__name__ == "BchPlan"
    assert decoder.decode(received).messages == 3**500


def test_the_default_channel_is_remarked_on_once():
    golay = "x^11 + x^9 + x^7 + x^6 + x^5 + x + 1"
    code = ac.LinearCode.from_polynomial(golay, 23, 2)
    assert code.channel == ac.asymmetric_channel(2)
    with pytest.warns(
        UserWarning, match=r"at least 3 symmetric .*symmetric_channel\(2, 3\)"
    ) as seen:
        ac.Decoder(code)
    assert seen[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ac.Decoder(code)
        ac.Decoder(ac.LinearCode.from_polynomial(golay, 23, 2), ac.asymmetric_channel(2))
        ac.Decoder(ac.LinearCode.from_polynomial(golay, 23, 2, channel=ac.asymmetric_channel(2)))


def test_the_decode_command_names_the_flags_of_the_stronger_channel(cli):
    ac.export(ac.bch_code(2, 31, 3), "H.txt")
    zeros = b"0 " * 31
    assert "give --channel symmetric --errors 3" in cli("decode H.txt", stdin=zeros).err
    assert "note" not in cli("decode H.txt --channel symmetric --errors 3", stdin=zeros).err


def reed_solomon_polynomial(field, first, step, count):
    x, a = field["x"].gen(), field.gen()
    return math.prod(x - a ** (step * j) for j in range(first, first + count))


def test_build_cyclic_takes_a_modulus_and_any_first_root(cli):
    modulus = "x^8+x^7+x^2+x+1"
    polynomial = reed_solomon_polynomial(ac.GF(256, modulus=modulus), 112, 11, 32)
    flags = f"build cyclic --q 256 --length 255 --modulus {modulus} --json -o c.json --polynomial"
    built = cli(flags, str(polynomial)).json
    assert (built["dimension"], built["channel"]) == (223, "16 symmetric errors")
    assert built["may_correct_more"] is False
    assert ac.load("c.json").generator_polynomial() == polynomial
    assert "--modulus is for a field" in cli(flags.replace("256", "6"), "x+1").err


def test_a_lower_bound_says_so_and_meets_no_rival(cli):
    polynomial = str(ac.bch_code(2, 2047, 9).generator_polynomial())
    flags = "build cyclic --q 2 --length 2047 -o c.json"
    shown = cli(f"{flags} --polynomial", polynomial).out
    assert "at least 9 symmetric errors" in shown
    assert "Gray" not in shown
    assert "Perfect" not in shown
    built = cli(f"{flags} --json --polynomial", polynomial).json
    assert (built["may_correct_more"], built["gray_bch_bits"]) == (True, None)
    cli("export c.json -o H.txt")
    shown = " ".join(cli("info H.txt").out.split())
    assert "corrects at least 9 symmetric errors (--channel symmetric --errors 9)" in shown
    assert "Gray" not in shown


def test_a_length_below_the_period_shortens(cli):
    crc = "x^8+x^7+x^6+x^3+x^2+x+1"
    assert (
        "shortened from 255" in cli(f"build cyclic --q 2 --length 40 --polynomial {crc} -o c").out
    )
    code = ac.load("c")
    assert (code.parameters, code.minimum_distance()) == ("[40,32]_2", 3)
    assert code == ac.LinearCode.from_polynomial(crc, 255, 2).shorten(range(40, 255))
    with pytest.raises(ac.InputError, match="below its period, 255, or a multiple"):
        ac.LinearCode.from_polynomial(crc, 256, 2)
    with pytest.warns(UserWarning, match="check the polynomial and the field's modulus"):
        ac.LinearCode.from_polynomial(crc, 127, 2)


def test_generator_polynomials_of_the_extreme_codes_and_of_others():
    x = ac.GF(3)["x"].gen()
    assert ac.LinearCode([0, 0, 0], 3).generator_polynomial() == 1
    assert ac.LinearCode(np.eye(3, dtype=int), 3).generator_polynomial() == x**3 - 1
    lifted = ac.LinearCode.from_polynomial("x^3 + 2*x^2 + x + 3", 7, ac.Zmod(4))
    assert str(lifted.generator_polynomial()) == "x^3 + 2*x^2 + x + 3"
    with pytest.raises(ac.InputError, match="not cyclic"):
        ac.hamming_code(2, 3).generator_polynomial()


def parity_bytes(code, data):
    word = code.encode(np.unpackbits(np.frombuffer(data, np.uint8)))
    return np.packbits(word[8 * len(data) :]).tobytes().hex()


# From bchlib 2.1.3, the kernel's own C code, for the data below.
KERNEL_PARITY = {
    (13, 4, 512): "b987e9491ce330",
    (13, 8, 512): "44ea308d8dd14ed15b9d0de095",
    (14, 8, 512): "0550bdac87196045faeb81f352a1",
    (
        14,
        24,
        1024,
    ): "44bdcdcbfd51d3c9ed7bcf3a4a94370044b7e0b86727f59aa69756e8e0cb67697805ed3831a07bc82d03",
    (15, 16, 2048): "463484afa2638dafc55ed672dffae34042c7a99e7d6a15d1c2494ebdcf13",
}


@pytest.mark.parametrize(("m", "t", "size"), KERNEL_PARITY)
def test_the_linux_kernels_parity_bytes(m, t, size):
    data = bytes((7 * i * i + i) % 251 for i in range(size))
    number = {13: 0x201B, 14: 0x402B, 15: 0x8003}[m]
    is_least_field = 8 * size + m * t >= 1 << (m - 1)
    for polynomial in (number, hex(number), str(number), *["linux"] * is_least_field):
        code = ac.bch_code(2, 8 * size + m * t, t, field_polynomial=polynomial)
        assert parity_bytes(code, data) == KERNEL_PARITY[m, t, size]


@pytest.mark.parametrize("m", range(3, 17))
def test_matlabs_default_polynomials(m):
    """galois keeps the same table. For one error the generator is the field's polynomial."""
    code = ac.bch_code(2, 2**m - 1, 1, field_polynomial="matlab")
    assert code.generator_polynomial().reverse() == galois.matlab_primitive_poly(2, m)


def test_a_field_polynomial_is_the_modulus_of_a_reed_solomon_code():
    # The example in MATLAB's manual for rsenc.
    small = ac.bch_code(8, 7, 2, field_polynomial="matlab")
    assert small.encode([2, 7, 3]).tolist() == [2, 7, 3, 3, 6, 7, 6]
    theirs = galois.ReedSolomon(63, 55)
    assert ac.bch_code(64, 63, 4, field_polynomial="matlab") == ac.LinearCode(theirs.H)


@pytest.mark.parametrize(
    ("q", "n", "polynomial"), [(2, 40, "x^7+x^3+1"), (3, 20, "x^3+x^2+2*x+1"), (4, 15, "x^2+x+a^2")]
)
def test_a_code_with_a_field_polynomial_has_its_roots_and_is_saved(q, n, polynomial, tmp_path):
    code, rng = ac.bch_code(q, n, 2, field_polynomial=polynomial), np.random.default_rng(0)
    generator, x = code.generator_polynomial().reverse(), code.alphabet["x"].gen()
    assert all(generator(x**j) % x.parent()(polynomial) == 0 for j in range(1, 5))
    ac.save(code, path := tmp_path / "c.json")
    assert json.loads(path.read_text("utf-8"))["version"] == 3
    words = code.encode(rng.integers(q, size=(30, code.dimension)))
    decoded = ac.Decoder(ac.load(path)).decode(damaged(words, q, 2, rng)[0])
    assert np.array_equal(decoded.codewords, words)


def test_an_older_file_cannot_name_a_field_polynomial(tmp_path):
    """Its unknown keys were promised to be ignored."""
    ac.save(code := ac.bch_code(2, 15, 2), path := tmp_path / "c.json")
    data = json.loads(path.read_text("utf-8")) | {"field_polynomial": [1, 0, 0, 1, 1]}
    assert ac.load(io.BytesIO(json.dumps(data).encode())) == code


@pytest.mark.parametrize(
    ("q", "n", "polynomial", "cause"),
    [
        (2, 15, "x^4+x^3+x^2+x+1", "not primitive"),
        (2, 15, "x^4+x^2+1", "not primitive"),
        (2, 31, "x^5+x^4+1", "not primitive"),
        (2, 16, 19, "a length of 15, not 16"),
        (2, 15, "x^21+x^2+1", "limit is 1048576"),
        (2, 15, 1, "no field polynomial"),
        (3, 8, 17, "no field polynomial"),
        (2, 40000, "linux", "no default polynomial"),
        (3, 8, "matlab", "defaults only for"),
        (256, 255, 0x11B, "not primitive"),
    ],
)
def test_a_bad_field_polynomial_is_refused(q, n, polynomial, cause):
    with pytest.raises(ac.InputError, match=cause):
        ac.bch_code(q, n, 1, field_polynomial=polynomial)


def test_the_oracle_agrees_on_a_run_that_does_not_start_at_one():
    field = ac.GF(7)
    x = field["x"].gen()
    code = ac.LinearCode.from_polynomial((x - 6) * (x - 4) * (x - 5) * (x - 1), 6, field)
    assert code.view(FoundSums).powers == 4
    for errors in (2, 3, 4):
        truth = oracle.corrects(code.words(), 7, oracle.asymmetric(7, wrap=True), errors)
        assert bool(ac.verify(code, ac.asymmetric_channel(7, errors, wrap=True))) == truth


def test_a_polynomial_brings_its_alphabet():
    field = ac.GF(8, modulus="x^3 + x^2 + 1")
    ours = field["x"]("(x + a) * (x + a^2)")
    theirs = galois.Poly([c.to_integer() for c in ours.list()[::-1]], field=field.galois_field)
    expected = ac.LinearCode.from_polynomial(str(ours), 7, field)
    for polynomial in (ours, theirs, ours.list()):
        code = ac.LinearCode.from_polynomial(polynomial, 7)
        assert (code.alphabet, code) == (field, expected)
    assert ac.LinearCode.from_polynomial(ac.GF(2)["x"]("x + 1"), 3, field).alphabet == field
    for polynomial in ("x + 1", [1, 1]):
        with pytest.raises(ac.InputError, match="name the alphabet"):
            ac.LinearCode.from_polynomial(polynomial, 7)


@pytest.mark.parametrize(
    ("q", "n", "printed", "ours"),
    [
        (2, 7, "x_1^3+x_1+Z(2)^0", "x^3 + x + 1"),
        (3, 11, "x_1^5+x_1^4-x_1^3+x_1^2-Z(3)^0", "x^5 + x^4 - x^3 + x^2 - 1"),
        (7, 6, "x_1^2+Z(7)^2*x_1+Z(7)^4", "x^2 + 2*x + 4"),
        (16, 15, "x^2+Z(2^2)*x+Z(2^4)^3", "(x + a) * (x + a^2)"),
        (4, 5, "x^2 + z2*x + 1", "x^2 + a*x + 1"),
    ],
)
def test_a_polynomial_as_gap_or_sage_prints_it(q, n, printed, ours):
    theirs, expected = (ac.LinearCode.from_polynomial(g, n, ac.GF(q)) for g in (printed, ours))
    assert theirs == expected
    with pytest.raises(ac.InputError, match=r"Z\(5\) is not an element"):
        ac.LinearCode.from_polynomial(printed + "+Z(5)", n, ac.GF(q))
