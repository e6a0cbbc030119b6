"""The ternary construction and the group codes."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac
import oracle
import strategies
from asymcodes.algebra.codes.encoders import blocks
from asymcodes.constructions.families.other_groups import abelian_groups

CR = [10, 16, 32, 52, 94, 172, 316, 586, 1096, 2048, 3856]
CYCLIC = [12, 16, 29, 53, 98, 154, 336, 612, 1200, 2144, 3952]


@pytest.mark.parametrize("n", range(6, 17))
def test_the_papers_sizes_and_the_exported_words(n, cli):
    for family, sizes in (("cr", CR), ("ternary --outer cyclic", CYCLIC)):
        assert cli(f"build {family} --length {n} -o c.json --json").json["size"] == str(
            sizes[n - 6]
        )
        assert cli("export c.json --what words -o words.txt").status == 0
        words = np.loadtxt("words.txt", dtype=int)
        assert words.shape == (sizes[n - 6], n)
        assert oracle.corrects(words, 2)


@pytest.mark.parametrize("n", range(2, 16))
@pytest.mark.parametrize("listed", [True, False])
def test_linear_outer_codes(n, listed, monkeypatch):
    if not listed:
        monkeypatch.setattr(blocks, "LISTED_SIZE", 0)
    code = ac.ternary_code(n)
    words = list(code.words())
    assert sorted(words) == oracle.ternary_image(code.outer.words(), n % 2)
    assert code.unencode(words).tolist() == list(range(code.size))
    assert oracle.corrects(words, 2)


def test_long_linear_outer_codes_are_counted_exactly():
    code = ac.ternary_code(1000)
    assert ac.verify(code).method == "outer"
    assert code.size == ac.weight_enumerator(code.outer).subs({"X": 2, "Y": 1})
    odd = ac.ternary_code(201)
    checks = odd.outer.checks.matrix.T.astype(int)
    elements = [checks[0], *(sign * h for h in checks[1:] for sign in (-1, 1))]
    assert odd.size == ac.GroupCode(2, [3] * checks.shape[1], elements).size


@settings(max_examples=200)
@given(st.data())
def test_any_outer_code_is_lifted_exactly_when_it_corrects(data):
    rng = strategies.rng_of(data.draw)
    bits, trits = int(rng.integers(3)), int(rng.integers(1, 4))
    levels = [2] * bits + [3] * trits
    words = sorted(set(map(tuple, rng.integers(levels, size=(3, len(levels))).tolist())))
    order = rng.permutation(bits + 2 * trits).tolist()
    pairing = list(zip(order[bits::2], order[bits + 1 :: 2], strict=True))
    costs = [oracle.asymmetric(2)] * bits + [oracle.ternary] * trits
    outer = ac.ListedCode(words, 3)
    if not oracle.corrects(words, levels, costs):
        with pytest.raises(ac.NotCorrectingError):
            ac.ternary_concatenation(outer, bits)
        return
    assert sorted(ac.ternary_concatenation(outer, bits).words()) == oracle.ternary_image(
        words, bits
    )
    code = ac.ternary_concatenation(outer, bits, pairing=pairing)
    assert oracle.corrects(code.words(), 2)
    assert sorted(set(map(tuple, ac.bits_to_trits(code.word_array(), pairing).tolist()))) == words


def test_the_lemmas_conditions_are_checked():
    zero = ac.cyclic_code(["000", "111", "222"])
    assert ac.ternary_concatenation(ac.extended_code(zero, ac.cyclic_code(["210"])), 1).size == 16
    with pytest.raises(ac.NotCorrectingError, match="less than 2 apart"):
        ac.extended_code(zero, ac.ListedCode(["110"], 3))
    with pytest.raises(ac.NotCorrectingError, match="the part `one`"):
        ac.extended_code(zero, ac.cyclic_code(["120", "210", "100"]))


@pytest.mark.parametrize(
    ("q", "n"), [(2, 7), (2, 8), (2, 11), (3, 3), (3, 5), (4, 3), (6, 3), (5, 4)]
)
def test_every_group_and_residue(q, n):
    sizes = []
    for group in (*abelian_groups(n + 1), [n + 1], [n + 3]):
        elements = list(itertools.product(*map(range, group)))
        for residue in elements:
            code = ac.constantin_rao_code(n, q, group, residue)
            words = oracle.group_code(q, group, elements[1 : n + 1], residue)
            assert (code.size, list(code.words())) == (len(words), words)
            assert oracle.corrects(words, q)
            sizes += [code.size] * (len(elements) == n + 1)
    assert ac.constantin_rao_code(n, q).size == max(sizes)


def test_the_size_of_a_long_vt_code():
    def necklaces(n):  # OEIS A000016
        odd = [d for d in range(1, n + 1, 2) if n % d == 0]
        phi = [sum(math.gcd(i, d) == 1 for i in range(d)) for d in odd]
        return sum(f * 2 ** (n // d) for f, d in zip(phi, odd, strict=True)) // (2 * n)

    for n in (100, 1000, 4094):
        assert ac.varshamov_tenengolts_code(n).size == necklaces(n + 1)


def pairings(items):
    if len(items) < 2:
        yield []
        return
    if len(items) % 2:
        yield from pairings(items[1:])
    for partner in items[1:]:
        for rest in pairings([i for i in items[1:] if i != partner]):
            yield [(items[0], partner), *rest]


def is_ternary(words, pairing):
    def swapped(x, pair):
        return tuple(1 - a if i in pair else a for i, a in enumerate(x))

    return all(swapped(x, p) in words for x in words for p in pairing if x[p[0]] == x[p[1]])


@settings(max_examples=150)
@given(st.data())
def test_recognising_ternary_codes(data):
    rng = strategies.rng_of(data.draw)
    odd = int(rng.integers(2))
    image = oracle.ternary_image(rng.integers([2] * odd + [3] * 3, size=(3, 3 + odd)).tolist(), odd)
    words = set(map(tuple, np.array(image)[rng.integers(2) :, rng.permutation(6 + odd)].tolist()))
    code = ac.ListedCode(sorted(words), 2)
    structure = ac.ternary_structure(code)
    assert (structure is not None) == any(is_ternary(words, p) for p in pairings(range(6 + odd)))
    if structure is not None:
        assert is_ternary(words, structure.pairing)
        assert len(oracle.ternary_image(structure.outer().words(), odd)) == len(words)


def test_group_codes_pair_each_element_with_its_negative():
    assert ac.ternary_structure(ac.varshamov_tenengolts_code(1000, residue=7)).pairing[3] == (
        3,
        996,
    )
    assert ac.ternary_structure(ac.constantin_rao_code(7)) is None
    assert len(ac.ternary_structure(ac.ternary_code(1001)).pairing) == 500
