import numpy as np
import pytest

import asymcodes as ac
import oracle

PAPER_5_3 = """00000 00011 00022 01100 01111 01122 02200 02211 02222 10101 10112 10120 11201 11212
11220 12001 12012 12020 21010 21021 21002 22110 22121 22102 20210 20221 20202"""
PAPER_MATRIX = [[1, 1, 1, 1, 1, 2, 2, 2, 2, 2], [0, 1, 2, 3, 4, 0, 1, 2, 3, 4]]
REPETITION = ac.LinearCode.from_generator([[1, 1, 1]], 3)
TETRACODE = ac.LinearCode.from_generator([[0, 1, 1, 1], [1, 0, 1, 2]], 3)


def corrects_one_drop(code):
    """With wrap-around, which includes without."""
    return oracle.corrects(code.words(), code.q, oracle.asymmetric(code.q, wrap=True))


def distinct_syndromes(code):
    """Over Z_q, one drop with wrap-around is corrected if the columns are distinct and nonzero."""
    columns = set(map(tuple, code.parity_check_matrix.T.tolist()))
    return len(columns) == code.length and all(map(any, columns))


def test_the_papers_listing_word_for_word():
    listed = ac.ListedCode(["000", "111", "222"], 3)
    lifts = [ac.coset_concatenation(outer, odd=True) for outer in (REPETITION, listed)]
    for code in (*lifts, ac.coset_code(3, 5)):
        assert sorted(code.words()) == sorted(oracle.parse(PAPER_5_3))


@pytest.mark.parametrize(
    ("outer", "odd", "parameters"),
    [
        (REPETITION, True, "[5,3]_3"),
        (REPETITION, False, "[6,4]_3"),
        (TETRACODE, True, "[7,5]_3"),
        (TETRACODE, False, "[8,6]_3"),
    ],
)
def test_the_papers_ternary_examples(outer, odd, parameters):
    code = ac.coset_concatenation(outer, odd=odd)
    assert code.parameters == parameters
    assert corrects_one_drop(code)
    assert ac.is_perfect(code, ac.asymmetric_channel(3, wrap=True)) == (code.length == 8)


def test_the_papers_example_over_five_levels():
    code = ac.coset_concatenation(ac.LinearCode(PAPER_MATRIX, 5))
    assert code.parameters == "[20,18]_5"
    assert distinct_syndromes(code)
    assert ac.verify(code, ac.asymmetric_channel(5, wrap=True))
    assert ac.lee_code(5, 2, 10).parity_check_matrix.tolist() == PAPER_MATRIX


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 255, 256])
def test_the_least_redundancy_at_every_length(q):
    edges = {n for r in (1, 2, 3) for n in range(q**r - 2**r - 2, q**r + 3) if 2 <= n < 5000}
    for n in sorted(edges | set(range(2, 40))):
        code = ac.coset_code(q, n)
        r = next(r for r in range(1, 9) if q**r > n)
        assert (code.length, code.dimension, code.alphabet) == (n, n - r, ac.Zmod(q))
        assert code.information_set is not None
        if q > 7 or n < 60:
            assert len(set(map(tuple, code.checks.matrix.T.tolist())) - {(0,) * r}) == n
        if code.size < 2000:
            assert corrects_one_drop(code)


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, 4, 5, 8, 9, 16, 27, 32, 64, 128, 243, 256])
def test_hamming_outer_codes_over_every_kind_of_field(q):
    wrap = ac.asymmetric_channel(q, wrap=True)
    for n in (2, 3, 4, 5, 6, 2 * q + 1, 2 * q + 2, 2 * q + 3):
        code = ac.coset_code(q, n, "hamming")
        r = 1 if n == 2 else 2 if n <= 2 * q + 2 else 3
        assert (code.size, code.dimension) == (q ** (n - r), None if q == 4 else n - r)
        assert ac.verify(code, wrap)
        if code.size < 5000:
            assert corrects_one_drop(code)
        elif q < 100:
            assert ac.verify(code, wrap, method="outer")


def test_plain_field_cosets_fail_in_characteristic_two():
    checks = np.repeat(ac.hamming_code(8, 2, 3).parity_check_matrix, 2, axis=1)
    code = ac.LinearCode(checks)
    assert not ac.verify(code)
    assert not oracle.corrects(code.words(), 8)


def test_a_nonlinear_outer_code():
    outer = ac.ListedCode(["001", "120", "313"], 5)
    for odd in (False, True):
        code = ac.coset_concatenation(outer, odd=odd)
        assert code.size == 5 ** (3 - odd) * 3
        assert corrects_one_drop(code)


def test_a_failing_outer_code_is_refused_with_the_witness():
    with pytest.raises(ac.NotCorrectingError, match="R_5") as caught:
        ac.coset_concatenation(ac.ListedCode(["00", "14"], 5))
    witness = caught.value.witness
    assert all(witness.received in oracle.ball(x, 5, oracle.lee(5), 1) for x in witness.codewords)
    with pytest.raises(ac.InputError, match="q > 2"):
        ac.coset_code(2, 8)


def test_every_short_outer_code_over_an_extension_field_is_lifted_rightly_or_refused():
    outcomes = set()
    for q in (4, 8, 9):
        for entry in range(q):
            try:
                code = ac.coset_concatenation(ac.LinearCode([[1, entry]], ac.GF(q)))
            except ac.NotCorrectingError:
                outcomes.add("refused")
            else:
                outcomes.add("lifted")
                assert corrects_one_drop(code)
    assert "refused" in outcomes


@pytest.mark.parametrize(("q", "r"), [(3, 3), (4, 2), (4, 3), (5, 2), (6, 2), (8, 2), (9, 2)])
def test_lee_codes_at_every_length(q, r):
    full = (q**r - (1 if q % 2 else 2**r)) // 2
    assert ac.lee_code(q, r).length == full
    for m in range(r, full + 1):
        code = ac.lee_code(q, r, m)
        columns = np.asarray(code.checks.matrix.T, dtype=int)
        assert code.dimension == m - r
        assert len({tuple(sign * h % q) for h in columns for sign in (1, -1)}) == 2 * m
    with pytest.raises(ac.InputError, match="the length must be in"):
        ac.lee_code(q, r, full + 1)


@pytest.mark.parametrize(("q", "r"), [(2, 4), (3, 3), (4, 2), (9, 2)])
def test_hamming_codes_at_every_length(q, r):
    for m in range(r + 1, (q**r - 1) // (q - 1) + 1):
        code = ac.hamming_code(q, r, m)
        assert code.dimension == m - r
        assert code.minimum_distance() >= 3
    assert ac.is_perfect(code, code.channel)


def test_a_large_redundancy_needs_a_length():
    assert ac.lee_code(7, 40, 50).parameters == "[50,10]_7"
    assert ac.verify(ac.hamming_code(7, 40, 50))
    with pytest.raises(ac.LimitError, match="the limit is"):
        ac.lee_code(7, 40)
