"""One contract for every kind of code, then what is special to linear codes."""

import collections
import itertools
import pickle

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac
import oracle
import strategies
from asymcodes.algebra.support.work import Work


@pytest.mark.parametrize("kind", strategies.KINDS)
@settings(max_examples=60)
@given(data=st.data())
def test_contract(kind, data):
    code, words = data.draw(strategies.KINDS[kind])
    listing = list(code.words())
    assert code.size == len(words)
    assert sorted(listing) == sorted(words)
    if code.q**code.length < 5000:
        space, members = oracle.space(code.q, code.length), set(words)
        assert code.contains(space).tolist() == [x in members for x in space]
    if isinstance(code, ac.LinearCode):
        messages = np.array(list(itertools.product(*map(range, code.message_radices))), dtype=int)
    else:
        messages = np.arange(code.size)
    assert list(map(tuple, code.encode(messages).tolist())) == listing
    assert np.array_equal(code.unencode(code.word_array()), messages)
    weights = collections.Counter(sum(a > 0 for a in word) for word in words)
    assert ac.weight_distribution(code) == [weights[w] for w in range(code.length + 1)]
    assert list(pickle.loads(pickle.dumps(code)).words()) == listing


@pytest.mark.slow
@settings(max_examples=300)
@given(strategies.matrices())
def test_linear_algebra_over_fields_and_rings(case):
    alphabet, matrix = case
    q, n, field = alphabet.q, matrix.shape[1], alphabet.is_field
    kernel, span = oracle.kernel(matrix, n, q, field), oracle.span(matrix, n, q, field)
    code = ac.LinearCode(matrix, alphabet)
    generator = np.asarray(code.generator_matrix)
    assert oracle.span(generator, n, q, field) == kernel
    assert sorted(code.dual().words()) == span
    assert sorted(ac.LinearCode.from_generator(matrix, alphabet).words()) == span
    # A module is free exactly when it needs no more generators than its size demands.
    primes = [p for p in (2, 3, 5) if q % p == 0 and not field]
    torsion = [sum(all(p * a % q == 0 for a in x) for x in kernel) for p in primes]
    k = round(np.log(len(kernel)) / np.log(q))
    free = q**k == len(kernel) and torsion == [p**k for p in primes]
    assert code.dimension == (k if free else None)
    message = [radix - 1 for radix in code.message_radices]
    assert code.encode(message).tolist() == [oracle.dot(message, c, q, field) for c in generator.T]
    word = np.arange(n) % q
    assert code.syndrome(word).tolist() == [oracle.dot(row, word, q, field) for row in matrix]
    if n > 1:
        assert sorted(code.shorten([0]).words()) == [x[1:] for x in kernel if x[0] == 0]
    if code.information_set is not None:
        form, order = code.systematic_form()
        assert np.array_equal(form[:, :k], np.eye(k))
        assert np.array_equal(form, generator[:, list(order)])


@pytest.mark.slow
@pytest.mark.parametrize("q", [6, 10, 12, 30])
def test_matrices_without_a_unit(q):
    rng, n = np.random.default_rng(q), 2 if q == 30 else 3
    space = np.array(oracle.space(q, n))
    for _ in range(250):
        matrix = rng.choice([a for a in range(q) if np.gcd(a, q) > 1], size=(rng.integers(1, 4), n))
        kernel = space[~(space @ matrix.T % q).any(axis=1)]
        assert sorted(ac.LinearCode(matrix, q).word_array().tolist()) == kernel.tolist()
        projection = ac.LinearCode(matrix, q).checks.projection([0], Work())
        values = np.arange(q, dtype=np.uint8)[:, None]
        assert np.flatnonzero(projection.extends(values)).tolist() == sorted(set(kernel[:, 0]))
        assert projection.extend(values[kernel[-1:, 0]])[0].tolist() in kernel.tolist()


def test_rings_are_not_fields():
    assert list(ac.LinearCode([[2]], ac.Zmod(8)).words()) == [(0,), (4,)]
    code = ac.LinearCode([[2, 3]], ac.Zmod(6))
    assert (code.dimension, code.information_set) == (1, None)
    with pytest.raises(ac.InputError, match="no systematic form"):
        code.systematic_form()


@pytest.mark.slow
def test_matrices_come_as_galois_arrays_over_fields_only():
    assert type(ac.hamming_code(8, 2).generator_matrix) is galois.GF(8)
    assert type(ac.lee_code(8, 2).parity_check_matrix) is np.ndarray
    code = ac.coset_code(9, 20, "hamming")
    assert not (code.generator_matrix @ code.parity_check_matrix.T).any()


def test_a_code_is_immutable():
    checks = np.array([[1, 1, 1]], np.uint8)
    code = ac.LinearCode(checks, 3)
    checks[0, 0] = 0
    code.parity_check_matrix[0, 1] = 0
    assert code.parity_check_matrix.tolist() == [[1, 1, 1]]
    for name in ("length", "size", "channel"):
        with pytest.raises(AttributeError):
            setattr(code, name, 1)
    assert not hasattr(code, "__len__")


@pytest.mark.parametrize("entry", [256, 5, -1, 0.9, float("nan"), "1", None, 2**70])
def test_levels_are_checked_before_they_are_cast(entry):
    code = ac.coset_code(5, 4)
    for call in (code.syndrome, code.contains, lambda word: code.encode(word[1:])):
        with pytest.raises(ac.InputError):
            call([0, 0, 0, entry])
    assert [0, 0, 0, entry] not in code


def test_negative_matrix_entries_are_negatives_in_the_alphabet():
    assert ac.LinearCode([[-1, -3]], ac.GF(9)).parity_check_matrix.tolist() == [[2, 6]]
    assert ac.LinearCode([[-1, -3]], ac.Zmod(9)).parity_check_matrix.tolist() == [[8, 6]]


def test_bad_definitions_are_refused():
    with pytest.raises(ac.InputError, match=r"GF\(4\) or Zmod\(4\)"):
        ac.LinearCode([[1, 1]], 4)
    with pytest.raises(ac.InputError, match="unequal lengths"):
        ac.ListedCode(["01", "011"], 2)
    with pytest.raises(ac.InputError, match="words 1 and 3 are the same"):
        ac.ListedCode(["01", "10", "01"], 2)


def test_long_codes_stay_implicit():
    code = ac.coset_code(8, 32767)
    assert code.size == 8**32762
    assert next(code.words()) == (0,) * 32767
    assert "32762" in repr(code)
    with pytest.raises(ac.LimitError):
        code.generator_matrix  # noqa: B018
    with pytest.raises(ac.LimitError):
        code.word_array()


@pytest.mark.parametrize(
    "build",
    [
        lambda: ac.varshamov_tenengolts_code(100),
        lambda: ac.constantin_rao_code(63, 2),
        lambda: ac.constantin_rao_code(68, 2),
        lambda: ac.constantin_rao_code(40, 8),
        lambda: ac.ternary_code(100),
        lambda: ac.ternary_code(101),
        lambda: ac.coset_code(4, 100, "hamming"),
        lambda: ac.residue_code(8, 100, 3),
        lambda: ac.repeat_code(ac.ternary_code(90)),
    ],
)
def test_ranking_without_listing(build):
    code = build()
    messages = [0, 1, code.size // 3, 2**40, code.size - 1]
    words = code.encode(messages)
    assert code.contains(words).all()
    assert code.unencode(words).tolist() == messages
    assert code.unencode(code.encode(code.size - 1)) == code.size - 1
    with pytest.raises(ac.InputError, match="must be in 0"):
        code.encode(code.size)


def test_macwilliams_on_a_code_too_large_to_list():
    code = ac.coset_code(5, 124)
    weights = ac.weight_distribution(code)
    assert sum(weights) == code.size
    # Two coordinates carry a word exactly when their columns are proportional: 31 sets of 4.
    assert weights[:3] == [1, 0, 31 * 6 * 4]


def test_weights_of_a_group_code_by_counting():
    code = ac.varshamov_tenengolts_code(21)
    assert (
        ac.weight_distribution(code)
        == np.bincount(code.word_array().sum(axis=1, dtype=int), minlength=22).tolist()
    )


@given(strategies.listed_codes(), strategies.listed_codes(2, 4), st.randoms())
def test_equivalence_up_to_coordinate_order(first, second, random):
    code, words = first
    order = random.sample(range(code.length), code.length)
    for other in (ac.ListedCode(np.array(words)[:, order], code.q), second[0]):
        target = set(other.words()) if other.q == code.q else None
        orders = itertools.permutations(range(code.length))
        good = [p for p in orders if {tuple(x[i] for i in p) for x in words} == target]
        assert ac.coordinate_permutation(code, other) in (good or [None])


@given(st.data())
def test_codes_are_equal_when_their_words_are(data):
    pairs = [data.draw(st.one_of(*strategies.KINDS.values())) for _ in range(2)]
    (code, words), (other, others) = pairs
    same = (code.q, code.length, sorted(words)) == (other.q, other.length, sorted(others))
    assert (code == other) == same
    if words:
        assert code == ac.ListedCode(words, code.q)


def test_large_codes_are_compared_by_their_definitions():
    for build in (ac.ternary_code, ac.constantin_rao_code, lambda n: ac.coset_code(8, n)):
        assert build(200) == build(200) != build(199)
    assert ac.coset_code(5, 124).dual().dual() == ac.coset_code(5, 124)
    assert ac.coset_code(5, 100) != ac.coset_code(5, 124).shorten(range(24))
    assert ac.varshamov_tenengolts_code(100, 2, 1) != ac.varshamov_tenengolts_code(100, 2, 2)


def test_a_lone_value_serves_as_a_list_of_one():
    assert ac.coset_code(5, 24).shorten(3).parameters == "[23,21]_5"
    assert ac.constantin_rao_code(8, group=9, residue=3).size == 29
    assert len(ac.simulate(ac.coset_code(3, 5), 0.1, trials=5)) == 1
