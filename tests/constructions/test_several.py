import galois
import numpy as np
import pytest

import asymcodes as ac
import oracle


@pytest.mark.parametrize(("n", "parameters"), [(5, "[10,3]_3"), (6, "[12,4]_3")])
def test_the_papers_three_codes(n, parameters):
    code = ac.repeat_code(ac.coset_code(3, n))
    assert (code.parameters, code.channel.errors) == (parameters, 3)
    assert oracle.minimum_distance(list(code.words()), 3, "asymmetric") == 4


def test_a_long_repetition_is_proved_without_listing():
    code = ac.repeat_code(ac.coset_code(8, 20000), 3)
    assert (code.dimension, code.channel.errors) == (19995, 5)
    assert ac.verify(code).method == "outer"


@pytest.mark.parametrize(("q", "n", "t"), [(3, 8, 2), (5, 4, 2), (5, 7, 2), (5, 9, 3), (7, 6, 3)])
def test_power_sums(q, n, t):
    code = ac.power_sum_code(q, n, t)
    assert ac.verify(code).method == "power-sums"
    assert n - code.dimension <= t * (1 if n < q else 2)
    assert oracle.corrects(code.words(), q, oracle.asymmetric(q, wrap=True), t)


@pytest.mark.parametrize(
    "build",
    [
        lambda: ac.power_sum_code(5, 12, 2),
        lambda: ac.power_sum_code(7, 9, 4),
        lambda: ac.bch_code(2, 15, 2),
        lambda: ac.bch_code(3, 12, 2),
        lambda: ac.bch_code(4, 12, 1),
        lambda: ac.bch_code(8, 10, 2),
        lambda: ac.bch_code(9, 11, 1),
    ],
)
def test_the_algebraic_proof_never_claims_more_than_syndromes(build):
    code, proved = build(), 0
    q = code.q
    for t in range(1, 5):
        channels = [ac.symmetric_channel(q, t), ac.lee_channel(q, t)]
        for how in ({}, {"wrap": True}, {"direction": "up"}):
            channels.append(ac.asymmetric_channel(q, t, **how))
            channels.append(ac.limited_magnitude_channel(q, t, min(2, q - 1), **how))
        for channel in channels:
            try:
                ac.verify(code, channel, method="power-sums")
            except ac.UndecidedError:
                continue
            proved += 1
            assert ac.verify(code, channel, method="syndromes")
    assert proved >= 8


@pytest.mark.slow
@pytest.mark.parametrize(("q", "m", "t"), [(2, 6, 2), (3, 2, 2)])
def test_bch_codes_are_those_of_galois(q, m, t):
    theirs = galois.BCH(q**m - 1, d=2 * t + 1, field=galois.GF(q), extension_field=galois.GF(q**m))
    assert np.array_equal(ac.bch_code(q, q**m - 1, t).generator_matrix, theirs.G)


@pytest.mark.parametrize(("q", "n", "t", "magnitude"), [(4, 7, 1, 1), (4, 6, 2, 1), (6, 5, 1, 2)])
def test_residue_codes(q, n, t, magnitude):
    code = ac.residue_code(q, n, t, magnitude)
    assert code.size == (q // (magnitude + 1)) ** n * code.outer.size
    assert oracle.corrects(code.words(), q, oracle.limited(q, magnitude, wrap=True), t)


def test_a_users_outer_code_for_residues():
    code = ac.residue_code(8, 3, 1, 3, ac.ListedCode(["000", "111", "222", "333"], 4))
    assert oracle.corrects(code.words(), 8, oracle.limited(8, 3))
    with pytest.raises(ac.NotCorrectingError):
        ac.residue_code(8, 3, 1, 1, ac.ListedCode(["000", "011"], 2))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ac.power_sum_code(6, 10, 2), "prime"),
        (lambda: ac.power_sum_code(3, 10, 3), "above the number of errors"),
        (lambda: ac.power_sum_code(251, 100_000, 3), "the limit is"),
        (lambda: ac.residue_code(8, 10, 2, 2), "must divide"),
        (lambda: ac.residue_code(8, 10, 2, 3), "prime"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ac.InputError, match=cause):
        call()


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_the_dimension_of_a_bch_code_is_its_rank(q):
    for n in range(1, 28):
        for t in (1, 2, 5):
            code = ac.bch_code(q, n, t)
            assert code.dimension == ac.LinearCode(code.checks.matrix, code.alphabet).dimension


@pytest.mark.slow
def test_very_many_copies_end_in_an_answer():
    code = ac.repeat_code(ac.coset_code(5, 4), 20_000)
    assert ac.verify(code)
    assert not ac.verify(code, code.channel.with_errors(40_000))
    with pytest.raises(ac.UndecidedError):
        ac.verify(code, ac.asymmetric_channel(5, 39_999, wrap=True), method="outer")
