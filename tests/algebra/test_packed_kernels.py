"""The kernels on packed bits, held equal to plain versions on lengths round each vector's edge."""

from random import Random

import numba
import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.views import GrayLabels
from asymcodes.algebra.kernels import binary_bch, bit_vectors, bits, fields, plain, runtime
from asymcodes.algebra.rings.linalg import Reduction
from asymcodes.algebra.rings.locators import prime_power_field

EDGES = [n + d for n in (32, 64, 128, 256, 320) for d in (-1, 0, 1)]


@pytest.mark.skipif(not runtime.USES_VECTORS, reason="only the plain versions run here")
def test_each_vector_operation():
    rng = np.random.default_rng(0)

    def results(module, cells, words):
        @numba.njit
        def run(cells, words):
            found = [module.pack_word(cells, 3, 6), module.load_word(cells, 5)]
            found.extend(module.carryless_dot(words, words, 3, 12))
            module.unpack_word(words[0], cells, 70, 4, 3)
            module.store_word(cells, 141, words[1])
            module.xor_into(cells[150:], cells, 1, 2)
            return found

        return run(cells, words), cells.tolist()

    cells, words = (
        rng.integers(256, size=300, dtype=np.uint8),
        rng.integers(2**64, size=20, dtype=np.uint64),
    )
    assert results(bit_vectors, cells.copy(), words) == results(plain, cells.copy(), words)


@pytest.mark.parametrize("count", [1, 7, 8, 9, 17, 64, 65])
def test_bits_symbols_and_numbers(count):
    rng = np.random.default_rng(count)
    for width in range(1, 9):
        widths = np.array([width] * count + [9 - width] * 9 + [3])
        symbols = rng.integers(2**widths, size=(5, len(widths))).astype(np.uint8)
        texts = ["".join(f"{s:0{w}b}" for s, w in zip(row, widths, strict=True)) for row in symbols]
        total, runs = int(widths.sum()), bits.runs_of_widths(widths)
        rows = bits.rows_of_symbols(symbols, runs)
        numbers, data = bits.numbers_of_rows(rows, total), bits.bytes_of_rows(rows, total)
        assert numbers.tolist() == [int(text, 2) for text in texts]
        assert data.tolist() == np.packbits(list(map(int, "".join(texts)))).tolist()
        for back in (bits.rows_of_numbers(numbers, total), bits.rows_of_bytes(data.data, 5, total)):
            assert np.array_equal(bits.symbols_of_rows(back, runs), symbols)


@pytest.mark.slow
@pytest.mark.parametrize("has_tables", [True, False])
@pytest.mark.parametrize("n", EDGES)
def test_binary_bch_codes_against_their_matrices(n, has_tables, monkeypatch):
    rng = np.random.default_rng(n)
    monkeypatch.setattr(runtime, "BYTES_PER_THREAD", 64)
    if not has_tables:
        monkeypatch.setattr(binary_bch, "MAX_TABLE_BYTES", 0)
        monkeypatch.setattr(fields, "MAX_SIEVE_BYTES", 0)
    for t in (1, 2, n // 16, n // 8):
        code = ac.bch_code(2, n, t)
        messages = rng.integers(2, size=(70, code.dimension), dtype=np.uint8)
        words = code.checks.reduction.solutions(messages)
        assert np.array_equal(code.encode(messages), words)
        counts = np.arange(70) % (t + 1)
        received = words ^ (np.argsort(rng.random(words.shape), axis=1) < counts[:, None])
        assert code.contains(received).tolist() == (counts == 0).tolist()
        result = ac.Decoder(code).decode(received)
        assert (result.messages.tolist(), result.errors.tolist()) == (
            messages.tolist(),
            counts.tolist(),
        )


@pytest.mark.slow
@pytest.mark.parametrize("q", [2, 4, 8, 256])
@pytest.mark.parametrize("n", [31, 63, 64, 65, 129])
def test_packed_encoders_against_their_numbering(q, n):
    codes = [
        ac.gray_code(q, n, 3),
        ac.gray_code(q, n, 2, ac.bch_code(2, n * (q.bit_length() - 1) - 2, 2)),
    ]
    codes.append(ac.direct_sum(codes[0], codes[1]))
    if q > 2:
        codes += [ac.residue_code(q, n, 2), ac.power_sum_code(q, n, 3), ac.coset_code(q, n)]
    for code in codes:
        encoder, size = code.encoder, code.encoder.bit_count
        rows = bits.rows_of_bytes(np.random.default_rng(n).bytes(size), 8, size)
        numbers, words = bits.numbers_of_rows(rows, size), encoder.encode_bits(rows)
        assert np.array_equal(words, encoder.unrank(numbers))
        assert bits.numbers_of_rows(encoder.message_bits(words), size).tolist() == numbers.tolist()
        if (labels := code.view(GrayLabels)) is not None:
            assert not code.outer.syndrome(labels.to_outer(words)).any()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("degree", "length"), [(4, 15), (6, 63), (7, 65), (12, 4095), (16, 40_000)]
)
def test_the_sieve_finds_the_roots_that_trying_each_does(degree, length):
    rng, field = np.random.default_rng(0), prime_power_field(2, degree)
    sieves = (
        fields.make_sieve(field.tables, 9, length),
        fields.make_sieve(field.tables._replace(p=3), 9, length),
    )
    for count in range(10):
        exponents, poly = rng.integers(len(field.exp), size=count), np.eye(1, 10, dtype=np.int64)[0]
        for e in exponents:
            poly ^= field.multiply(np.roll(poly, 1), field.exp[e])
        for sieve in sieves:
            roots = np.zeros(10, np.int64)
            found = fields.find_roots(
                field.tables, sieve, poly, count, length, fields.sieve_scratch(sieve), roots
            )
            assert sorted(roots[:found]) == sorted({e for e in exponents.tolist() if e < length})


@pytest.mark.slow
@pytest.mark.parametrize(
    "build",
    [
        lambda: ac.gray_code(8, 100, 3),
        lambda: ac.power_sum_code(8, 100, 3),
        lambda: ac.residue_code(6, 100, 3),
    ],
)
def test_a_level_out_of_range_is_found_where_it_is(build):
    code, received = build(), np.zeros((50_000, 100), np.uint8)
    received[49_000, 99] = code.q
    with pytest.raises(ac.InputError, match=r"\[49000, 99\]"):
        ac.Decoder(code).decode(received)


@pytest.mark.parametrize(("q", "length", "errors"), [(2, 600, 30), (3, 400, 30), (4, 500, 30)])
def test_many_checks_written_down_equal_those_eliminated(q, length, errors):
    checks = ac.bch_code(q, length, errors).checks
    quick, plain = checks.reduction, Reduction(checks.alphabet, checks.matrix)
    assert len(plain.pivots) >= 200
    assert np.array_equal(quick.pivots, plain.pivots)
    assert np.array_equal(quick.pivot_rows, plain.pivot_rows)


@pytest.mark.parametrize("width", [1, 62, 63, 64, 65, 127, 128, 12187])
def test_many_numbers_come_back_from_their_bits(width):
    rng = Random(width)
    count = 2 * bits.CHUNK_BYTES // (width // 64 + 1) + 3
    numbers = [0, (1 << width) - 1, *(rng.getrandbits(width) for _ in range(count))]
    rows = bits.rows_of_numbers(np.array(numbers, object), width)
    assert bits.numbers_of_rows(rows, width).tolist() == numbers
    assert bits.numbers_of_rows(rows[:0], width).tolist() == []
