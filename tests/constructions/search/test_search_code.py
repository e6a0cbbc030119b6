import itertools
import sys

import networkx as nx
import pytest

import oracle
from asymcodes.algebra import channels
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.support.errors import InputError, LimitError, MissingExtraError
from asymcodes.constructions.families.groups import varshamov_tenengolts_code
from asymcodes.constructions.families.partition import partition_code
from asymcodes.constructions.search import ball_space, exact, search_code
from cases import needs_exact


def search(*arguments, iterations=2, **settings):
    return search_code(*arguments, iterations=iterations, workers=1, **settings)


def largest(length, q, cost, errors):
    """The optimal size, from all pairs of words."""
    words = oracle.space(q, length)
    apart = nx.empty_graph(words)
    pairs = itertools.combinations(words, 2)
    apart.add_edges_from(pair for pair in pairs if oracle.corrects(pair, q, cost, errors))
    return nx.max_weight_clique(apart, weight=None)[1]


# OEIS A010101 and A010238.
OPTIMA = {1: [1, 2, 2, 4, 6, 12, 18, 36, 62], 2: [1, 1, 2, 2, 2, 4, 4, 7, 12, 18]}


@pytest.mark.parametrize(
    ("errors", "length", "size"),
    [(t, n, size) for t, sizes in OPTIMA.items() for n, size in enumerate(sizes, 1)],
)
def test_the_known_optima_are_reached(errors, length, size):
    result = search(length, 2, channels.asymmetric_channel(2, errors))
    assert result.code.size == size
    assert oracle.corrects(result.code.words(), 2, errors=errors)
    assert (result.optimal, result.upper_bound) == (False, None)


@needs_exact
@pytest.mark.parametrize(
    ("length", "channel", "cost"),
    [
        (3, channels.asymmetric_channel(3), oracle.asymmetric(3)),
        (3, channels.asymmetric_channel(3, 0), oracle.asymmetric(3)),
        (3, channels.asymmetric_channel(4, 2, direction="up"), oracle.asymmetric(4, up=True)),
        (2, channels.asymmetric_channel(6, wrap=True), oracle.asymmetric(6, wrap=True)),
        (2, channels.limited_magnitude_channel(6, 1, 2), oracle.limited(6, 2)),
        (2, channels.lee_channel(7), oracle.lee(7)),
        (5, channels.symmetric_channel(2), oracle.symmetric(2)),
        (3, channels.ternary_channel(), oracle.ternary),
    ],
    ids=lambda value: None if callable(value) else str(value),
)
def test_search_and_proof_agree_with_brute_force_on_any_channel(length, channel, cost):
    result = search(length, channel.q, channel, exact=True)
    assert oracle.corrects(result.code.words(), channel.q, cost, channel.errors)
    assert result.code.channel == channel
    assert result.optimal
    assert (
        result.code.size == result.upper_bound == largest(length, channel.q, cost, channel.errors)
    )


def test_a_mixed_alphabet_is_searched():
    channel = channels.product_channel([channels.asymmetric_channel(2), channels.lee_channel(5)])
    words = list(search(2, 5, channel).code.words())
    assert oracle.corrects(words, [2, 5], [oracle.asymmetric(2), oracle.lee(5)])
    assert len(words) == 2


@needs_exact
@pytest.mark.slow
@pytest.mark.parametrize(
    ("length", "structure", "size"),
    [
        (8, "any", 36),
        (12, "cyclic", 336),
        (2, "ternary", 2),
        (7, "ternary", 16),
        (8, "cyclic", 29),
        (10, "cyclic", 98),
    ],
)
def test_exact_proves_the_optimum_of_each_structure(length, structure, size):
    result = search(length, structure=structure, exact=True)
    assert (result.code.size, result.upper_bound, result.optimal) == (size, size, True)
    assert oracle.corrects(result.code.words(), 2)


@needs_exact
def test_exact_betters_a_poor_code(monkeypatch):
    monkeypatch.setattr("asymcodes.constructions.search.director.Director.run", lambda *_: None)
    result = search(6, start=ListedCode(["000000"], 2), exact=True)
    assert (result.code.size, result.optimal, result.found_at) == (12, True, None)
    assert oracle.corrects(result.code.words(), 2)


@needs_exact
@pytest.mark.parametrize("seconds", [0.001, 1.5])
def test_exact_out_of_time_gives_a_bound_and_no_claim(seconds):
    result = search(10, exact=True, seconds=seconds)
    assert not result.optimal
    assert result.upper_bound > 112 >= result.code.size


@needs_exact
def test_interrupting_the_solver_keeps_the_code(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    prove = exact.prove
    monkeypatch.setattr(exact, "prove", lambda *given: prove(*given[:3], interrupt))
    result = search(10, exact=True, iterations=1)
    assert (result.stopped, result.optimal) == ("interrupted", False)
    assert oracle.corrects(result.code.words(), 2)


@pytest.mark.parametrize(("length", "size"), [(9, 55), (10, 105)])
def test_ternary_codes_are_closed_under_swapping_00_with_11(length, size):
    words = set(search(length, structure="ternary").code.words())
    assert len(words) == size
    assert oracle.corrects(words, 2)
    for word, i in itertools.product(words, range(length % 2, length, 2)):
        assert (*word[:i], 1 - word[i + 1], 1 - word[i], *word[i + 2 :]) in words


def test_prescribed_symmetries_hold():
    words = set(search(7, symmetries=["(1 2 3)(4 5 6)", "~"], iterations=8).code.words())
    assert oracle.corrects(words, 2)
    assert {(c, a, b, f, d, e, g) for a, b, c, d, e, f, g in words} == words
    assert {tuple(1 - bit for bit in word) for word in words} == words


def test_a_start_is_improved():
    start = partition_code(10)
    result = search(10, start=start, iterations=1)
    assert result.code.size > start.size
    assert oracle.corrects(result.code.words(), 2)


def test_a_start_that_cannot_be_improved_is_kept():
    start = search(9, structure="ternary").code
    result = search(9, structure="ternary", start=start, seed=5, iterations=1)
    assert result.found_at is None
    assert list(result.code.words()) == list(start.words())


def test_a_start_that_is_ternary_under_another_pairing_is_reordered():
    start = varshamov_tenengolts_code(9)
    with pytest.warns(UserWarning, match="reordered"):
        result = search(9, structure="ternary", start=start, iterations=1)
    assert result.code.size >= start.size == 52
    assert oracle.corrects(result.code.words(), 2)


def test_a_graph_too_large_for_memory_still_gives_a_maximal_code(monkeypatch):
    monkeypatch.setattr(ball_space, "MAX_EDGES", 0)
    words = list(search(6, start=ListedCode(["010101"], 2), iterations=1, seed=1).code.words())
    assert oracle.corrects(words, 2)
    assert not any(oracle.corrects([*words, word], 2) for word in oracle.space(2, 6))


def test_the_iteration_that_found_a_code_finds_it_again():
    first = search(10, 2, channels.asymmetric_channel(2, 3), iterations=5, seed=3)
    again = search(10, 2, channels.asymmetric_channel(2, 3), iterations=first.found_at, seed=3)
    assert list(first.code.words()) == list(again.code.words())


@pytest.mark.parametrize(
    ("arguments", "settings", "error", "message"),
    [
        ((0,), {}, InputError, "length must be at least 1"),
        ((22,), {}, LimitError, "words to search"),
        ((10**12,), {}, LimitError, "length"),
        ((20, 2, channels.symmetric_channel(2, 3)), {}, LimitError, "error balls"),
        ((20,), {"exact": True}, LimitError, "exact search"),
        ((4, 2, channels.asymmetric_channel(3)), {}, InputError, "3 levels, but q is 2"),
        ((4, 2, "asymmetric"), {}, InputError, "must be a Channel"),
        ((4, 3), {"structure": "ternary"}, InputError, "binary codes"),
        ((4,), {"structure": "linear"}, InputError, "structure must be"),
        ((4,), {"seconds": 0}, InputError, "seconds must be"),
        ((4,), {"seconds": float("nan")}, InputError, "seconds must be"),
        ((4,), {"iterations": 0}, InputError, "iterations must be"),
        ((4,), {"seed": -1}, InputError, "seed must be"),
        ((4,), {"scheduler": "tcp://127.0.0.1:1"}, InputError, "not both"),
        ((1,), {"symmetries": ["~"]}, InputError, "no code with these symmetries"),
        ((4,), {"start": ListedCode(["000"], 2)}, InputError, "has length 3"),
        ((3,), {"start": ListedCode(["000", "001"], 2)}, InputError, "does not correct"),
        ((2,), {"start": ListedCode(["00"], 2), "structure": "ternary"}, InputError, "not ternary"),
        ((2,), {"start": ListedCode(["01"], 2), "symmetries": ["(1 2)"]}, InputError, "symmetries"),
    ],
)
def test_bad_input_is_refused(arguments, settings, error, message):
    with pytest.raises(error, match=message):
        search(*arguments, **settings)


@pytest.mark.parametrize(
    ("module", "settings", "extra"),
    [
        ("ortools.sat.python.cp_model", {"exact": True}, "exact"),
        ("distributed", {"scheduler": "unused"}, "cluster"),
    ],
)
def test_a_missing_extra_names_the_install_command(monkeypatch, module, settings, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MissingExtraError, match=rf"pip install .*\[{extra}\]"):
        search_code(6, **settings)
