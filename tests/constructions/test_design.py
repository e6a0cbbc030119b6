import itertools
from functools import partial

import pytest

import asymcodes as ac
import oracle
from asymcodes.constructions.families.other_groups import abelian_groups
from asymcodes.constructions.families.symmetric import symmetric_code

CHANNELS = {
    "one": lambda q: (ac.asymmetric_channel(q), oracle.asymmetric(q)),
    "wrap": lambda q: (ac.asymmetric_channel(q, wrap=True), oracle.asymmetric(q, wrap=True)),
    "two up": lambda q: (
        ac.asymmetric_channel(q, 2, direction="up"),
        oracle.asymmetric(q, up=True),
    ),
    "three": lambda q: (ac.asymmetric_channel(q, 3), oracle.asymmetric(q)),
    "limited": lambda q: (ac.limited_magnitude_channel(q, 2), oracle.limited(q, 1)),
    "lee": lambda q: (ac.lee_channel(q), oracle.lee(q)),
    "symmetric": lambda q: (ac.symmetric_channel(q), oracle.symmetric(q)),
}


def builds(q, n):
    """Every `build` that can be asked for q and n."""
    calls = [partial(ac.coset_code, q, n, outer) for outer in ("lee", "hamming")]
    calls += [partial(f, q, r, n) for f in (ac.lee_code, ac.hamming_code) for r in range(1, 6)]
    calls += [partial(ac.varshamov_tenengolts_code, n, q, g) for g in range(n + 1)]
    groups = itertools.chain(*map(abelian_groups, range(n + 1, n + 4)))
    calls += [partial(ac.constantin_rao_code, n, q, group) for group in groups]
    for t in (1, 2, 3):
        calls += [partial(f, q, n, t) for f in (ac.power_sum_code, ac.bch_code, ac.residue_code)]
        calls += [partial(ac.residue_code, q, n, t, 2), partial(ac.record_code, n, q, t)]
    if q == 2:
        calls += [partial(ac.ternary_code, n, outer) for outer in ("linear", "cyclic")]
        calls += [partial(ac.partition_code, n), partial(ac.record_code, n, structure="ternary")]
    for times in (times for times in (2, 3) if n % times == 0):
        calls += [partial(ac.repeat_code, code, times) for code in builds(q, n // times)]
    codes = []
    for call in calls:
        try:
            codes.append(call())
        except ac.InputError:
            continue
    return codes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "n"), [(2, 5), (2, 8), (2, 12), (2, 19), (3, 4), (3, 8), (4, 6), (5, 4), (6, 5), (8, 15)]
)
def test_design_is_never_smaller_than_a_build_nor_larger_than_a_bound(q, n):
    codes = [code for code in builds(q, n) if code.size > 1]
    for make in CHANNELS.values():
        channel, cost = make(q)
        result = ac.design(q, n, channel, linear=True)
        best = result.candidates[0].code if result.candidates else None
        sizes = best.size if best else 1, result.code.size if result.code else 1
        for code in codes:
            if code.size > sizes[code.dimension is not None]:
                assert not ac.verify(code, channel), (channel, code)
        assert sizes[0] <= result.bound.size
        for code in {best, result.code} - {None}:
            assert (code.q, code.length, code.channel) == (q, n, channel)
            if code.size < 1200:
                assert oracle.corrects(code.words(), q, cost, channel.errors)


def test_the_headline_answers(cli):
    assert int(cli("design --q 8 --length 15 --json").json["size"]) >= 8**15 // 16
    assert cli("design --q 2 --length 14 -o best.json").status == 0
    assert list(ac.load("best.json").words()) == list(ac.record_code(14).words())
    assert cli("design --q 8 --length 4096 --linear --json").json["dimension"] == 4091


def test_where_nothing_applies(cli):
    run = cli("design --q 2 --length 3 --errors 3 -o none.json")
    assert run.status == 1
    assert "Nearest: the [3,1]_2 code for 2 asymmetric errors" in run.out
    assert "asymcodes search --q 2 --length 3 --errors 3" in run.out


def test_other_channels():
    result = ac.design(3, 5, ac.ternary_channel())
    assert oracle.corrects(result.code.words(), 3, oracle.ternary)
    assert "| Construction |" in result._repr_markdown_()
    assert ac.design(4, 3, ac.asymmetric_channel(4, 0)).code.size == 64
    with pytest.raises(ac.InputError, match="has 3 levels"):
        ac.design(4, 5, ac.ternary_channel())


@pytest.mark.parametrize(("q", "n"), [(6, 5), (12, 4), (10, 4)])
def test_symmetric_codes_without_a_field(q, n):
    code = symmetric_code(q, n, 1)
    assert code.size > q
    assert oracle.corrects(code.words(), q, oracle.symmetric(q))


def test_long_codes_with_wrap_around_take_the_smallest_group_that_holds():
    assert ac.design(6, 64, ac.asymmetric_channel(6, wrap=True)).code.size == 6**64 // 72
