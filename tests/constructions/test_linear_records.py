"""The linear records, free subcodes, and the table of linear codes."""

import html
import itertools
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import asymcodes as ac
import oracle
from asymcodes.algebra.analysis.bounds.upper import quick_bound
from asymcodes.algebra.codes.subcode import FreeSubcode
from asymcodes.constructions.design.ranking import largest_code
from greedy_lengths import GREEDY

RECORDS = {(r.q, r.errors, r.redundancy): r for r in ac.linear_records()}


def sums_differ(columns, q, errors):
    """Whether the sums of up to `errors` columns differ, with each used fewer than q times."""
    places = q ** np.arange(columns.shape[1])
    by_count = [np.zeros((int(count == 0), len(places)), np.uint8) for count in range(errors)]
    numbers = [np.zeros(1, np.int64)]
    for column in columns:
        earlier = list(by_count)
        for uses, (count, sums) in itertools.product(range(1, q), enumerate(earlier)):
            if count + uses <= errors:
                more = (sums + (uses * column).astype(np.uint8)) % q
                numbers.append(more @ places)
                if count + uses < errors:
                    by_count[count + uses] = np.vstack([by_count[count + uses], more])
    return bool(np.diff(np.sort(np.concatenate(numbers))).all())


def test_the_sums_agree_with_the_error_balls():
    rng, answers = np.random.default_rng(0), set()
    for q, errors in [(2, 2), (3, 2), (3, 3), (4, 2), (4, 4)] * 12:
        checks = rng.integers(q, size=(4, 4))
        truth = oracle.corrects(
            oracle.kernel(checks.tolist(), 4, q), q, oracle.asymmetric(q, wrap=True), errors
        )
        assert sums_differ(checks.T, q, errors) == truth
        answers.add(truth)
    assert answers == {False, True}


def slow_if_large(key):
    is_large = math.comb(RECORDS[key].length, key[1]) > 1 << 20
    return pytest.param(key, marks=[pytest.mark.slow] * is_large, id=str(key))


@pytest.mark.parametrize("key", [slow_if_large(key) for key in RECORDS])
def test_every_record_is_a_code_within_the_upper_bound(key):
    q, errors, r = key
    code, n = RECORDS[key].code(), RECORDS[key].length
    assert (code.length, code.dimension) == (n, n - r)
    assert sums_differ(np.array(code.parity_check_matrix, np.int64).T, q, errors)
    assert code.size <= ac.upper_bounds(n, ac.asymmetric_channel(q, errors, wrap=True))[0].size
    for length in range(r + 1, n + 1, 7):
        assert q ** (length - r) <= quick_bound(length, code.channel).size


def test_the_records_grow_with_each_check_to_about_128_cells():
    for q, errors in itertools.product((3, 4, 5, 7, 8), (2, 3, 4)):
        kind = [record for key, record in RECORDS.items() if key[:2] == (q, errors)]
        assert kind[-1].length >= 120
        for shorter, longer in itertools.pairwise(kind):
            assert longer.redundancy == shorter.redundancy + 1
            assert longer.length > shorter.length


@pytest.mark.parametrize(("q", "errors"), GREEDY)
def test_the_records_do_not_shrink(q, errors):
    least, lengths = GREEDY[q, errors]
    for r, length in enumerate(lengths, least):
        assert RECORDS[q, errors, r].length >= length


@pytest.mark.slow
@pytest.mark.parametrize(("q", "errors"), GREEDY)
def test_design_reaches_the_records(q, errors):
    least, lengths = GREEDY[q, errors]
    for r in range(least, least + len(lengths)):
        n = RECORDS[q, errors, r].length
        assert (
            ac.design(q, n, ac.asymmetric_channel(q, errors), linear=True).code.dimension >= n - r
        )


@pytest.mark.parametrize(
    "key",
    [pytest.param((3, 2, 6), marks=pytest.mark.slow), (4, 3, 5), (5, 4, 6), (8, 2, 3)],
    ids=str,
)
def test_the_command_of_a_record_finds_it_again(cli, key):
    for line in f"{RECORDS[key].command} -o c.json".split(" && "):
        assert cli(line.removeprefix("asymcodes "), "--workers=1").status == 0
    assert np.array_equal(ac.load("c.json").checks.matrix, RECORDS[key].code().checks.matrix)


def test_a_shortened_record_encodes_decodes_and_exports(cli):
    assert cli("build linear-record --q 4 --length 30 --errors 3 -o c.json").status == 0
    code, rng = ac.load("c.json"), np.random.default_rng(0)
    messages = rng.integers(1, 4, size=(100, 21))
    words = code.encode(messages)
    assert np.array_equal(words[:, :21], messages)
    for word in words:
        word[rng.choice(21, 3, replace=False)] -= 1
    assert np.array_equal(ac.Decoder(code).decode(words).messages, messages)
    assert len(cli("export c.json --format csv").out.splitlines()) == 9


def test_the_records_are_listed(cli):
    listed = cli("records --linear --q 4 --errors 3 --length 9 --json").json["records"]
    assert [each["redundancy"] for each in listed] == [5]
    assert RECORDS[4, 3, 5].command in cli("records --linear --commands").out
    assert "no linear record" in cli("build linear-record --q 6 --length 9 --errors 3").err


@given(st.sampled_from([4, 6, 8, 9, 12]), st.data())
def test_the_free_subcode_is_a_largest_one(q, data):
    n = data.draw(st.integers(1, 3))
    rows = data.draw(st.lists(st.lists(st.integers(0, q - 1), min_size=n, max_size=n), min_size=1))
    words = set(oracle.kernel(rows, n, q))
    subcode = FreeSubcode(ac.LinearCode(rows, ac.Zmod(q)))
    assert set(subcode.words()) <= words
    # Times q/p, a code has p^k words for the k of its part at the prime p.
    primes = [p for p in (2, 3) if q % p == 0]
    sizes = {p: len({tuple(x * q // p % q for x in word) for word in words}) for p in primes}
    assert subcode.dimension == min(round(math.log(size, p)) for p, size in sizes.items())


def test_design_takes_the_free_subcode_of_a_long_code_and_says_why(cli):
    run = cli("design --q 4 --length 1000 --errors 3 --linear -o c.json")
    assert "[1000,980]_4" in run.out
    assert "but not free" in " ".join(run.out.split())
    code = ac.load("c.json")
    word = code.encode([3] * 980)
    received = word.copy()
    received[5] -= 3
    # A word of the larger code alone is no codeword, and is too far from every one.
    basis = np.array(code.outer.generator_matrix, np.uint8)
    stranger = basis[~code.contains(basis)][0]
    result = ac.Decoder(code).decode([received, stranger])
    assert result.errors.tolist() == [3, -1]
    assert np.array_equal(result.codewords[0], word)


@pytest.mark.parametrize(("q", "n"), [(2, 9), (3, 5), (4, 4), (4, 12), (5, 3), (6, 4), (8, 17)])
def test_the_table_has_the_codes_of_design_below_its_bounds(q, n):
    for cell in ac.bounds_table(q, n, [1, 2, 3], linear=True):
        result = ac.design(q, n, ac.asymmetric_channel(q, cell.errors), linear=True)
        assert cell.lower == (result.code.dimension if result.code else 0)
        assert all(each.code.size < q ** (cell.upper + 1) for each in result.candidates)
        assert cell.symmetric <= min(cell.lower, cell.symmetric_upper)


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, 4, 5, 7, 8])
def test_no_padded_code_beats_a_short_cell_of_the_table(q):
    for cell in ac.bounds_table(q, range(2, 13), [2, 3, 4], linear=True):
        best = largest_code(cell.length, ac.asymmetric_channel(q, cell.errors), linear=True)
        assert cell.lower == (best.code.dimension if best else 0)


def test_the_bound_is_not_that_for_wrap_around():
    # The repetition code corrects 2 drops, though 10 patterns do not fit into its 9 syndromes.
    assert oracle.corrects([(x, x, x) for x in range(3)], 3, errors=2)
    (cell,) = ac.bounds_table(3, 3, 2, linear=True)
    assert (cell.lower, cell.upper) == (1, 1)


def test_the_table_in_every_form(cli):
    line = "table --linear --q 4 --length 9 --errors 3"
    (cell,) = json.loads(cli(line, "--json").out)["cells"]
    assert (cell["lower"], cell["lower_by"], cell["symmetric"]) == ("4", "linear record", 1)
    for form in ("text", "latex", "html"):
        text = cli(line, "--format", form).out
        assert all(part in text for part in ("dimension of a linear code", " (1)", "In brackets"))
    assert "symmetric_upper" in cli(line, "--format", "csv").out
    assert "4–5 (1)" in html.unescape(ac.bounds_table(4, 9, 3, linear=True)._repr_markdown_())
