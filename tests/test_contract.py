"""What every family's codes must do, on every kind of channel."""

import contextlib
import io
import pickle

import networkx as nx
import numpy as np
import pytest

import asymcodes as ac
import oracle
from asymcodes.algebra.codes.kinds import KINDS
from asymcodes.algebra.codes.subcode import FreeSubcode
from asymcodes.algebra.decoding.method import METHODS
from asymcodes.algebra.proof.detection.arguments import ARGUMENTS, Question
from asymcodes.algebra.proof.strategy import STRATEGIES
from asymcodes.algebra.support.work import Work
from asymcodes.constructions.catalogue import families
from cases import case

BUILT_IN_KINDS = set(KINDS)
EXAMPLES = {f"{f.name} {i}": code for f in families() for i, code in enumerate(f.examples())}
DERIVED = {
    "extension 0": ac.varshamov_tenengolts_code(6).extend(),
    "extension 1": ac.coset_code(3, 4).extend(),
    "translate 0": ac.constantin_rao_code(4, 3).translate([1, 0, 2, 0]),
    "translate 1": ac.coset_code(3, 5).translate([1, 0, 0, 0, 0]),
    "shortening 0": ac.bch_code(2, 11, 2).shorten([0, 1]),
    "free subcode 0": FreeSubcode(ac.power_sum_code(4, 7, 3)),
    "sum 0": ac.direct_sum(ac.varshamov_tenengolts_code(4), ac.ternary_code(5)),
    "sum 1": ac.direct_sum(ac.coset_code(3, 2), ac.coset_code(3, 3)),
}
CODES = EXAMPLES | DERIVED
every_code = pytest.mark.parametrize("code", CODES.values(), ids=CODES)


def channels(q, n, errors):
    """Each beside the oracle's own costs."""
    for wrap, up in [(False, False), (True, False), (False, True)]:
        how = {"wrap": wrap, "direction": "up" if up else "down"}
        yield ac.asymmetric_channel(q, errors, **how), oracle.asymmetric(q, wrap, up)
    for size in {1, min(2, q - 1)}:
        yield ac.limited_magnitude_channel(q, errors, size), oracle.limited(q, size)
    yield ac.lee_channel(q, errors), oracle.lee(q)
    yield ac.symmetric_channel(q, errors), oracle.symmetric(q)
    if q == 3:
        yield ac.ternary_channel(errors), oracle.ternary
    leak = ac.graph_channel(nx.DiGraph([(q - 1, 0)]), errors)
    yield leak, lambda a, b: 0 if a == b else 1 if (a, b) == (q - 1, 0) else None
    halves = [(ac.asymmetric_channel(q), 1), (ac.asymmetric_channel(q, direction="up"), n - 1)]
    costs = [oracle.asymmetric(q)] + [oracle.asymmetric(q, up=True)] * (n - 1)
    yield ac.product_channel(halves, errors), costs


def test_every_family_has_examples():
    assert {name.rsplit(" ", 1)[0] for name in EXAMPLES} == {each.name for each in families()}


def test_every_kind_of_code_and_strategy_and_method_has_an_example():
    assert {code.kind for code in CODES.values()} >= BUILT_IN_KINDS
    for kind in [*STRATEGIES, *METHODS]:
        assert any(kind.of(code, code.channel) for code in CODES.values()), kind


@every_code
def test_size_membership_and_numbering(code):
    space = oracle.space(code.q, code.length)
    members = [word for word, inside in zip(space, code.contains(space), strict=True) if inside]
    assert len(members) == code.size > 1
    for name in set(code.encoder_names) - {"generator"}:
        other = code.with_encoder(name)
        words = other.word_array()
        assert len(set(other.words())) == other.size
        assert set(other.words()) <= set(members)
        assert other.encoder.rank(words).tolist() == list(range(other.size))
        assert np.array_equal(other.encode(other.unencode(words)), words)
    assert sorted(code.words()) == members
    assert abs(code.rough_bits - np.log2(code.size)) < 4


@every_code
def test_saving_and_storing(code, tmp_path):
    ac.save(code, tmp_path / "code.json")
    data = bytes(range(40))
    ac.encode_bytes(code, io.BytesIO(data), cells := io.BytesIO())
    for back in (ac.load(tmp_path / "code.json"), pickle.loads(pickle.dumps(code))):
        assert (type(back), back.channel, back.encoder.name) == (
            type(code),
            code.channel,
            code.encoder.name,
        )
        assert back == code
        assert list(back.words()) == list(code.words())
        assert ac.decode_bytes(back, io.BytesIO(cells.getvalue()), out := io.BytesIO())
        assert out.getvalue() == data


def check_decoding(correct, words, q, cost, errors):
    """On every received word: the one codeword that can produce it, or a flag."""
    expected = {
        received: (word, spent)
        for word in words
        for received, spent in oracle.ball(word, q, cost, errors).items()
    }
    space = oracle.space(q, len(words[0]))
    for each in correct:
        codewords, counts = each(np.array(space, np.uint8))
        got = zip(map(tuple, codewords.tolist()), counts.tolist(), strict=True)
        assert list(got) == [expected.get(word, (word, -1)) for word in space]


def check_decoding_beyond(correct, words, q, cost, errors):
    """All of the channel's errors, and otherwise a codeword or a flag."""
    for word in words:
        codewords, _ = correct(np.array(list(oracle.ball(word, q, cost, errors)), np.uint8))
        assert set(map(tuple, codewords.tolist())) == {word}
    codewords, counts = correct(np.array(oracle.space(q, len(words[0])), np.uint8))
    assert set(map(tuple, codewords[counts >= 0].tolist())) == set(words)


@pytest.mark.parametrize(
    "code", [case(c, slow=c.q**c.length > 650, name=name) for name, c in CODES.items()]
)
@pytest.mark.filterwarnings("ignore:this decoder corrects")
def test_whatever_is_proved_is_true_and_decodes(code):
    words = list(code.words())
    assert ac.verify(code)
    for errors in sorted({1, code.channel.errors, code.channel.errors + 1}):
        for channel, cost in channels(code.q, code.length, errors):
            truth = oracle.corrects(words, code.q, cost, errors)
            verdict = ac.verify(code, channel)
            assert verdict.corrects == truth, channel
            if not truth:
                for word in verdict.witness.codewords:
                    assert word in words
                    assert verdict.witness.received in oracle.ball(word, code.q, cost, errors)
            methods = list(correctors(code, channel)) if truth else []
            check_strategies(code, channel, truth, {method.needs for method, _ in methods})
            if truth:
                check_methods(code, channel, words, cost, methods)


@pytest.mark.parametrize(
    "code", [case(c, slow=c.q**c.length > 300, name=name) for name, c in CODES.items()]
)
def test_detection(code):
    """Every argument that decides is right, not only the first."""
    words = list(code.words())
    for errors in (1, 2, 3, "all"):
        budget = code.length * code.q if errors == "all" else errors
        for channel, cost in channels(code.q, code.length, budget):
            truth = oracle.detects(words, code.q, cost, budget)
            verdict = ac.detects(code, channel, errors=errors)
            assert bool(verdict) is verdict.detects is truth, channel
            if not truth:
                sent, received = verdict.witness.codewords
                assert sent != received == verdict.witness.received
                assert {sent, received} <= set(words)
                assert received in oracle.ball(sent, code.q, cost, budget)
            for name, argument in ARGUMENTS:
                with contextlib.suppress(ac.LimitError):
                    found = argument(Question(code, channel, errors == "all", 1 << 22))
                    assert found is None or isinstance(found, str) == truth, (name, channel)


def check_strategies(code, channel, truth, decoded_views):
    """Each strategy that decides is right. Where one proves, a method for its view decodes."""
    for kind in STRATEGIES:
        strategy = kind.of(code, channel)
        if strategy is None or (kind.needs is ac.Code and code.size > 64):
            continue
        try:
            found = strategy.prove(Work(), 0)
        except ac.LimitError:
            continue
        assert isinstance(found, str) == truth, (kind, channel)
        assert not truth or kind.needs in decoded_views, (kind, channel)


def correctors(code, channel):
    for kind in METHODS:
        method = kind.of(code, channel) if "levels" in kind.inputs else None
        if method is not None and not (kind.needs is ac.Code and code.size > 64):
            with contextlib.suppress(ac.LimitError):
                method.cost(1)
                yield method, method.corrector()


def check_methods(code, channel, words, cost, methods):
    decoder = ac.Decoder(code, channel)

    def chosen(rows):
        result = decoder.decode(rows)
        return result.codewords, result.errors

    exact = []
    for method, correct in [(decoder._method, chosen), *methods]:
        if method.is_bounded_distance:
            exact.append(correct)
        else:
            check_decoding_beyond(correct, words, code.q, cost, channel.errors)
    check_decoding(exact, words, code.q, cost, channel.errors)


@pytest.mark.parametrize("family", [f for f in families() if f.build], ids=lambda f: f.name)
def test_every_family_has_its_command(family, cli):
    run = cli(f"build {family.name} --help")
    assert run.status == 0
    assert [option.name for option in family.options if f"--{option.name} " not in run.out] == []


@every_code
def test_erasures(code):
    """Against the codewords that agree with the cells that are left."""
    rng, words, decoder = np.random.default_rng(0), np.array(list(code.words())), ac.Decoder(code)
    sent = words[rng.integers(len(words), size=40)]
    erased = rng.random(sent.shape).argsort(axis=1) < rng.integers(1, code.length, (40, 1))
    try:
        result = decoder.decode(np.where(erased, -1, sent), erasures=erased)
    except ac.InputError as error:
        assert "cannot decode erasures" in str(error)  # noqa: PT017
        assert not isinstance(code, ac.LinearCode)
        return
    is_determined = [
        ((words == word) | mask).all(axis=1).sum() == 1
        for word, mask in zip(sent, erased, strict=True)
    ]
    decoded = result.errors == 0
    assert np.array_equal(result.codewords[decoded], sent[decoded])
    assert (decoded | (result.errors == -1)).all()
    assert (decoded <= is_determined).all()
    if code.kind in ("gray", "translate") or isinstance(code, ac.LinearCode):
        assert decoded.tolist() == is_determined
