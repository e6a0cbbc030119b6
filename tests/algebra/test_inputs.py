"""Arguments from Python mean what they say, or are refused."""

import itertools

import galois
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import asymcodes as ac
import oracle
import strategies

HUGE = [2**63 + 3, 2**64 - 1, 2**64 + 5, -(2**63) - 2]


@pytest.mark.parametrize("number", HUGE)
def test_large_integers_do_not_wrap(number):
    assert ac.constantin_rao_code(6, residue=[number]).residue == (number % 7,)
    assert ac.GroupCode(2, [7], [[number], [1]]).elements.tolist() == [[number % 7], [1]]
    with pytest.raises(ac.InputError, match="levels"):
        ac.LinearCode([[1, number]], 5)


def test_uint64_arrays_are_exact():
    numbers = np.array([[2**63 + 3], [2**64 - 1], [2**53 + 1]], np.uint64)
    for weights in (numbers, numbers[2:], list(numbers)):
        code = ac.GroupCode(2, [7], weights, numbers[0])
        assert code.elements.tolist() == [[int(row[0]) % 7] for row in weights]
        assert code.residue == (4,)
    long = ac.varshamov_tenengolts_code(100)
    assert long.unencode(long.encode(numbers[:, 0])).tolist() == numbers[:, 0].tolist()


@pytest.mark.parametrize("kind", [np.uint8, np.int8, np.uint64])
@pytest.mark.parametrize(
    "build",
    [
        lambda n: ac.repeat_code(ac.ListedCode(["000", "111"], 2), n(100)),
        lambda n: ac.residue_code(n(8), n(127), n(2), n(1)),
        lambda n: ac.bch_code(n(4), n(127), n(3)),
        lambda n: ac.coset_code(n(7), n(127)),
        lambda n: ac.lee_code(n(7), n(3), n(127)),
        lambda n: ac.hamming_code(n(8), n(4), n(127)),
        lambda n: ac.varshamov_tenengolts_code(n(127), n(3), n(100)),
        lambda n: ac.power_sum_code(n(11), n(127), n(2)),
        lambda n: ac.ternary_concatenation(ac.hamming_code(3, 6, 300), n(1)),
        lambda n: ac.record_code(n(11), n(2), n(1), "ternary"),
    ],
)
def test_numpy_integers_count_as_their_values(build, kind):
    code, expected = build(kind), build(int)
    assert (code.parameters, code.channel) == (expected.parameters, expected.channel)


def uses(code):
    word, decoder = code.encode([1] * code.dimension), ac.Decoder(code)
    yield word[: code.dimension], code.encode
    for function in (code.contains, code.unencode, code.syndrome, decoder.decode):
        yield word, function
    yield word, lambda row: ac.LinearCode(row, code.alphabet)
    yield word, lambda row: ac.LinearCode.from_generator(row, code.alphabet)
    yield word, lambda row: ac.ListedCode([row], code.alphabet)


@pytest.mark.slow
def test_a_mask_is_not_dropped():
    code = ac.hamming_code(5, 2)
    others = [(np.ones(3, int), ac.weight), (np.ones(3, int), lambda x: ac.GroupCode(2, [5], x))]
    for values, function in [*uses(code), *others]:
        function(np.ma.array(values, mask=False))
        masked = np.ma.array(values, mask=np.arange(len(values)) == 1)
        for form in (masked, [masked], list(masked)):
            with pytest.raises(ac.InputError, match="masked"):
                function(form)
    with pytest.raises(ac.InputError, match="masked"):
        ac.hamming_code(5, np.ma.array(2, mask=True))


def test_arrays_of_another_field_are_not_misread():
    other, code = galois.GF(8, irreducible_poly="x^3 + x^2 + 1"), ac.hamming_code(8, 2)
    for values, function in uses(code):
        function(galois.GF(8)(values))
        for form in (other(values), [other(values)], list(other(values)), galois.GF(16)(values)):
            with pytest.raises(ac.InputError, match=r"GF\(8\)"):
                function(form)
    assert other(code.encode([1] * 7)) not in code
    assert code.encode(galois.GF(2)([1] * 7)).tolist() == code.encode([1] * 7).tolist()


def test_a_matrix_keeps_its_own_field(tmp_path):
    other = galois.GF(8, irreducible_poly="x^3 + x^2 + 1")
    checks = other([[1, 2, 5, 7], [0, 1, 6, 3]])
    ac.save(ac.LinearCode(checks), tmp_path / "code.json")
    code = ac.load(tmp_path / "code.json")
    assert type(code.generator_matrix) is other
    assert not (other(code.encode(other([[3, 4], [7, 1]]))) @ checks.T).any()
    assert code != ac.LinearCode(checks.tolist(), ac.GF(8))


def test_a_flat_list_is_one_row():
    assert ac.LinearCode([1, 2, -1], 5).parity_check_matrix.tolist() == [[1, 2, 4]]
    assert sorted(ac.LinearCode.from_generator([1, 1], 3).words()) == [(0, 0), (1, 1), (2, 2)]
    assert ac.GroupCode(2, [5], [1, 2, 3, 4]) == ac.varshamov_tenengolts_code(4)


RISES = [
    ac.asymmetric_channel(4, direction="up"),
    ac.asymmetric_channel(4, wrap=True, direction="up"),
    ac.limited_magnitude_channel(4, direction="up"),
    ac.graph_channel(nx.DiGraph([(0, 1), (1, 2), (2, 3)])),
]


@pytest.mark.parametrize("channel", RISES, ids=str)
def test_a_code_for_rises_stays_one(channel):
    code = ac.LinearCode(ac.coset_code(4, 6).parity_check_matrix, ac.Zmod(4), channel=channel)
    assert ac.repeat_code(code).channel == ac.asymmetric_channel(4, 3, direction="up")
    # Only a rise can move this word, and two are beyond the channel.
    assert ac.simulate(ac.ListedCode(["00"], 4, channel=channel), 1.0, trials=9)[0].failures == 9


def test_each_cell_of_a_product_keeps_its_direction():
    down, up = ac.asymmetric_channel(2), ac.asymmetric_channel(2, direction="up")
    channel = ac.product_channel([(down, 2), (up, 2)])
    # With the right noise each half of these words is safe, or breaks at once.
    safe, exposed = (ac.ListedCode([word], 2, channel=channel) for word in ("0011", "1100"))
    assert [ac.simulate(code, 1.0, trials=9)[0].failures for code in (safe, exposed)] == [0, 9]
    shortened = ac.LinearCode([1, 1, 1, 1], 2, channel=channel).shorten([0, 1])
    assert shortened.channel == ac.product_channel([(up, 2)])


def check_systematic_form(code, words):
    k, q = code.dimension, code.q
    sets = itertools.combinations(range(code.length), k or 0)
    exists = k is not None and any(
        len({tuple(w[i] for i in s) for w in words}) == q**k for s in sets
    )
    if not exists:
        with pytest.raises(ac.InputError, match="no systematic form"):
            code.systematic_form()
        return
    matrix, order = code.systematic_form()
    assert np.array_equal(matrix[:, :k], np.eye(k))
    assert oracle.span(matrix[:, np.argsort(order)], code.length, q) == words


def test_an_information_set_needs_no_unit():
    checks = [[4, 1, 1, 1], [1, 5, 1, 1]]
    code = ac.LinearCode(checks, 6)
    assert len(code.systematic_form()[1]) == 4
    check_systematic_form(code, oracle.kernel(checks, 4, 6))


@settings(max_examples=200)
@given(strategies.linear_codes(2000, [ac.Zmod(q) for q in (6, 6, 10, 12, 30)]))
def test_a_systematic_form_is_found_where_there_is_one(case):
    check_systematic_form(*case)
