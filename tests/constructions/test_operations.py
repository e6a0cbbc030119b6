"""Derived codes and the user's own concatenations, against their definitions."""

import itertools
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac
import oracle
import strategies
from asymcodes.algebra.decoding.methods.blocks import OuterThenBlocks
from asymcodes.formats.code_file.reading import code_from_dict
from asymcodes.formats.code_file.writing import code_to_dict


def check(derived, words, data, is_linear=False):
    """The right words, a channel that holds, true verdicts, and a file that reads back."""
    words, q = sorted(set(words)), derived.q
    assert sorted(derived.words()) == words
    assert isinstance(derived, ac.LinearCode) or not is_linear
    assert ac.verify(derived)
    assert oracle.corrects(words, q, errors=derived.channel.errors)
    assert np.array_equal(
        derived.encode(derived.unencode(derived.word_array())), derived.word_array()
    )
    again = code_from_dict(json.loads(json.dumps(code_to_dict(derived))))
    assert list(again.words()) == list(derived.words())
    channel, cost = data.draw(strategies.channels(q, derived.length))
    holds = oracle.corrects(words, q, cost, channel.errors)
    assert ac.verify(derived, channel).corrects == holds
    if holds and words:
        received = list(oracle.ball(words[-1], q, cost, channel.errors))
        assert (ac.Decoder(derived, channel).decode(received).codewords == words[-1]).all()


def without(word, positions):
    return tuple(level for i, level in enumerate(word) if i not in positions)


@pytest.mark.slow
@pytest.mark.parametrize("kind", strategies.KINDS)
@settings(max_examples=25)
@given(data=st.data())
def test_operations_on_one_code(kind, data):
    code, words = data.draw(
        strategies.KINDS[kind].filter(lambda c: c[0].length > 1 and 0 < len(c[1]) < 300)
    )
    rng, is_linear = strategies.rng_of(data.draw), isinstance(code, ac.LinearCode)
    add = oracle.arithmetic(code.q, code.alphabet.is_field)[0]
    positions = set(rng.integers(code.length, size=min(2, code.length - 1)).tolist())
    check(code.puncture(positions), [without(w, positions) for w in words], data, is_linear)
    shortened = [without(w, positions) for w in words if not any(w[i] for i in positions)]
    if is_linear:
        assert sorted(code.shorten(positions).words()) == shortened
    elif shortened:
        check(code.shorten(positions), shortened, data)
    ones = [1] * (code.length + 1)
    longer = [(*w, s) for w in words for s in range(code.q)]
    extended = [w for w in longer if oracle.dot(ones, w, code.q, code.alphabet.is_field) == 0]
    check(code.extend(), extended, data, is_linear)
    shift = rng.integers(code.q, size=code.length).tolist()
    if shift not in code:
        check(code.translate(shift), [tuple(map(add, w, shift)) for w in words], data)


@pytest.mark.slow
@settings(max_examples=100)
@given(data=st.data())
def test_operations_on_two_codes(data):
    rng = strategies.rng_of(data.draw)
    alphabet, n = (
        data.draw(st.sampled_from([ac.GF(2), ac.GF(3), ac.GF(4), ac.Zmod(4), ac.Zmod(6)])),
        3,
    )
    q, add = alphabet.q, oracle.arithmetic(alphabet.q, alphabet.is_field)[0]

    def some_code():
        if rng.integers(3):
            return ac.LinearCode(rng.integers(q, size=(2, n)), alphabet)
        return ac.ListedCode(np.unique(rng.integers(q, size=(3, n)), axis=0), alphabet)

    code, other = some_code(), some_code()
    is_linear = isinstance(code, ac.LinearCode) and isinstance(other, ac.LinearCode)
    pairs = list(itertools.product(code.words(), other.words()))
    check(ac.direct_sum(code, other), [u + v for u, v in pairs], data, is_linear)
    check(ac.plotkin_sum(code, other), [(*u, *map(add, u, v)) for u, v in pairs], data, is_linear)
    if common := [u for u, v in pairs if u == v]:
        check(ac.intersection(code, other), common, data, is_linear)
    else:
        with pytest.raises(ac.InputError, match="in common"):
            ac.intersection(code, other)


@pytest.mark.slow
@settings(max_examples=40)
@given(st.one_of(strategies.linear_codes(70), strategies.group_codes()))
def test_cosets_partition_the_space(drawn):
    code = drawn[0]
    cosets = list(code.cosets())
    assert cosets[0] == code
    assert sorted(w for coset in cosets for w in coset.words()) == oracle.space(code.q, code.length)


def test_long_codes_keep_their_proofs_and_decoders():
    bch, vt = ac.bch_code(2, 1000, 12), ac.varshamov_tenengolts_code(200)
    for code in (
        bch.shorten([3, 999]),
        bch.extend(),
        bch.translate([1] + [0] * 999),
        ac.direct_sum(bch, bch),
    ):
        assert code.channel == bch.channel
        word = next(itertools.islice(code.words(), 5, None))
        received = np.array(word) ^ (np.arange(code.length) % 80 == 79) * (
            np.arange(code.length) < 990
        )
        assert tuple(ac.Decoder(code).decode(received).codewords) == word
    for code in (
        vt.shorten(7),
        vt.extend(),
        ac.intersection(vt, ac.congruence_code("x1 = x2", length=200)),
    ):
        assert ac.verify(code).channel.errors == 1
    assert ac.hamming_code(2, 10).puncture(0).channel.errors == 0
    with pytest.raises(ac.LimitError, match="would list"):
        vt.puncture(0)


@pytest.mark.slow
def test_a_concatenation_of_any_disjoint_inner_codes():
    verdicts = []

    @settings(max_examples=200)
    @given(data=st.data())
    def run(data):
        verdicts.append(check_concatenation(data))

    run()
    assert min(verdicts.count(True), verdicts.count(False)) >= 10


def check_concatenation(data):
    """The verdict of the proof by the outer code, or None if that does not decide."""
    rng = strategies.rng_of(data.draw)
    q, symbols, length = (int(rng.integers(*span)) for span in [(2, 4), (2, 4), (1, 4)])
    outer, outer_words = data.draw(strategies.listed_codes(symbols, length))

    def inner_codes():
        space = oracle.space(q, int(rng.integers(2, 7 - q)))
        labels = rng.integers(symbols * int(rng.choice([1, 3, 6])), size=len(space))
        labels[rng.choice(len(space), symbols, replace=False)] = range(symbols)
        return [
            [w for w, label in zip(space, labels, strict=True) if label == s]
            for s in range(symbols)
        ]

    is_shared = rng.integers(2)
    inner = [inner_codes()] * length if is_shared else [inner_codes() for _ in range(length)]
    code = ac.concatenate(outer, inner[0] if is_shared else inner, q)
    words = sorted(
        sum(blocks, ())
        for word in outer_words
        for blocks in itertools.product(*(inner[i][s] for i, s in enumerate(word)))
    )
    assert sorted(code.words()) == words == sorted(code_from_dict(code_to_dict(code)).words())
    near = oracle.ball(words[0], q, oracle.symmetric(q), 1)
    assert code.contains(list(near)).tolist() == [word in words for word in near]
    channel, cost = data.draw(strategies.cells(q, int(rng.integers(1, 3))))
    holds = oracle.corrects(words, q, cost, channel.errors)
    assert ac.verify(code, channel).corrects == holds
    try:
        assert ac.verify(code, channel, method="outer").corrects == holds
    except ac.UndecidedError:
        return None
    if holds:
        correct = OuterThenBlocks.of(code, channel).corrector()
        balls = {r: w for w in words for r in oracle.ball(w, q, cost, channel.errors)}
        received = [*balls, *near]
        found, errors = correct(np.array(received, np.uint8))
        got = [tuple(w) if e >= 0 else None for w, e in zip(found.tolist(), errors, strict=True)]
        assert got == [balls.get(r) for r in received]
    return holds


def test_our_constructions_are_instances():
    pairs = [[(a, (a + s) % 5) for a in range(5)] for s in range(5)]
    outer, ours = ac.lee_code(5, 4), ac.coset_code(5, 624)
    code = ac.concatenate(outer, pairs, 5)
    assert code == ours == ac.concatenate(outer, pairs, 5, linear=True)
    assert ac.verify(code).method == "outer"
    assert ac.induced_channel(code) == ac.lee_channel(5) == ac.induced_channel(ours)
    trits, bit = [["00", "11"], ["01"], ["10"]], [["0"], ["1"], []]
    odd = ac.ternary_code(301)
    assert ac.concatenate(odd.outer, [bit] + [trits] * 150, 2) == odd


def test_inner_codes_that_leave_words_out():
    code = ac.concatenate(ac.bch_code(2, 500, 3), [["00"], ["77"]], 8)
    assert ac.verify(code, ac.asymmetric_channel(8, 55))
    halves = ac.LinearCode([[1, 1, 0], [0, 1, 1]], 2)
    linear = ac.concatenate(ac.hamming_code(2, 3), [["000"], ["111"]], 2, linear=True)
    assert (linear.parameters, linear.minimum_distance()) == ("[21,4]_2", 9)
    assert (
        ac.concatenate(ac.hamming_code(2, 3), [halves, halves.translate([1, 0, 0])]).size == 2**11
    )


@pytest.mark.parametrize(
    ("inner", "keywords", "message"),
    [
        ([["00", "11"], ["11"]], {"q": 2}, "0 and 1 share the word 11"),
        ([["00"], ["111"]], {"q": 2}, "length 3"),
        ([["00"]], {"q": 2}, "2 symbols"),
        ([["00"], ["12"]], {"q": 2}, "inner code 1"),
        ([["00"], ["11"]], {}, "give q"),
        ([[["0"], ["1"]]] * 2, {"q": 2}, "2 positions"),
        ([["0" * 30], ["1" * 30]], {"q": 2}, "more than"),
        ([["01"], ["11"]], {"q": 2, "linear": True}, "not linearly"),
        (["00", "11"], {"q": 2}, "collection of words"),
    ],
)
def test_bad_inner_codes(inner, keywords, message):
    with pytest.raises(ac.InputError, match=message):
        ac.concatenate(ac.hamming_code(2, 2), inner, **keywords)


def test_codes_of_any_kind_over_two_fields_never_mix():
    conway, other = ac.GF(8), ac.GF(8, modulus="x^3 + x^2 + 1")
    mine, theirs = (ac.ListedCode([[field.gen()]], field) for field in (conway, other))
    for operation in (ac.intersection, ac.direct_sum, ac.plotkin_sum):
        with pytest.raises(ac.InputError, match="are over"):
            operation(mine, theirs)
    with pytest.raises(ac.InputError, match="inner code 0: it is over"):
        ac.concatenate(ac.ListedCode(["0"], 2), [theirs, []], conway)
    assert ac.intersection(mine, ac.ListedCode([[2], [3]], 8)).size == 1


@pytest.mark.filterwarnings("error")
def test_an_operation_says_if_it_loses_a_decoder_for_noise():
    cells = ac.Noise(0.96 * np.eye(4) + 0.01)
    for code in (ac.polar_code(cells, 9, 6), ac.multilevel_code(4, 15, [2, 1])):
        with pytest.warns(UserWarning, match="only within its own channel"):
            code.extend()
        with pytest.warns(UserWarning, match="only within its own channel"):
            code.translate([1] * code.length)
        with pytest.warns(UserWarning, match="only within its own channel"):
            ac.direct_sum(ac.coset_code(4, 6), code)
    assert ac.coset_code(4, 6).extend().length == 7


def test_a_translate_by_zero_is_equal_however_large_the_code():
    code = ac.varshamov_tenengolts_code(200)
    assert code.translate([0] * 200) == code != code.translate([1] + [0] * 199)
