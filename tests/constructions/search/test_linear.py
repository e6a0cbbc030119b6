"""The search for long linear codes."""

import base64
import itertools
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac
import oracle
from asymcodes.constructions.search.kernels import columns as kernels
from asymcodes.constructions.search.linear.exact import prove
from asymcodes.constructions.search.linear.problem import make_column_problem
from asymcodes.constructions.search.linear.tasks import Workspace

QUICK = {"iterations": 1, "workers": 1}


def channels(q, t):
    """Each beside the oracle's costs with wrap-around."""
    return {
        "drops": (ac.asymmetric_channel(q, t), oracle.asymmetric(q, wrap=True)),
        "rises": (ac.asymmetric_channel(q, t, direction="up"), oracle.asymmetric(q, True, True)),
        "limited": (ac.limited_magnitude_channel(q, t, 1), oracle.limited(q, 1, wrap=True)),
        "lee": (ac.lee_channel(q, t), oracle.lee(q)),
        "symmetric": (ac.symmetric_channel(q, t), oracle.symmetric(q)),
    }


def has_distinct_syndromes(columns, q, cost, t):
    patterns = np.array(list(oracle.ball((0,) * len(columns), q, cost, t)))
    return len(np.unique(patterns @ np.array(columns) % q, axis=0)) == len(patterns)


def longest_by_hand(q, r, cost, t):
    def longest(columns, rest):
        rest = [c for c in rest if has_distinct_syndromes([*columns, c], q, cost, t)]
        below = (longest([*columns, c], rest[i + 1 :]) for i, c in enumerate(rest))
        return max(below, default=len(columns))

    return longest([], oracle.space(q, r))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 6, 7, 8, 9, 255, 256])
def test_packed_addition_in_every_digit(q):
    rows = 63 // make_column_problem(q, 1, None).width
    space = Workspace(make_column_problem(q, rows, None))
    a, b = np.random.default_rng(q).integers(q, size=(2, 50, rows))
    pairs = zip(space.packed(a), space.packed(b), strict=True)
    sums = np.array([kernels._plus(space.sums, x, y) for x, y in pairs])
    assert np.array_equal(space.digits(sums), (a + b) % q)


@settings(max_examples=40)
@given(st.integers(2, 9), st.integers(1, 3), st.sampled_from(list(channels(3, 1))), st.data())
def test_the_kernel_takes_just_the_columns_that_the_oracle_takes(q, t, kind, data):
    channel, cost = channels(q, t)[kind]
    r = data.draw(st.integers(1, 4))
    problem = make_column_problem(q, r, channel)
    space, columns = Workspace(problem), []
    rng = np.random.default_rng(data.draw(st.integers(0, 99)))
    for column in rng.integers(q, size=(8, r)):
        points = np.array([[0] * r] * problem.is_affine + columns).reshape(-1, r)
        fits = kernels.extensions(
            space.sums, space.ball, space.packed(points), space.packed(column[None])
        )
        assert bool(len(fits)) == has_distinct_syndromes([*columns, column], q, cost, t)
        columns += [column] * len(fits)


@pytest.mark.parametrize(
    ("q", "r", "t", "kind"),
    [
        (2, 7, 2, "drops"),
        (3, 6, 3, "rises"),
        (4, 4, 3, "drops"),
        (6, 3, 2, "drops"),
        (6, 4, 3, "drops"),
        (9, 2, 2, "limited"),
        (8, 3, 2, "lee"),
        (5, 5, 2, "symmetric"),
    ],
)
def test_a_found_code_is_free_and_has_distinct_syndromes(q, r, t, kind):
    channel, cost = channels(q, t)[kind]
    code = ac.search_linear_code(q, r, channel, **QUICK).code
    assert (code.channel, code.dimension) == (channel, code.length - r)
    assert has_distinct_syndromes(np.array(code.parity_check_matrix).T, q, cost, t)


@pytest.mark.parametrize(
    ("q", "r", "t", "kind"),
    [
        (2, 4, 2, "drops"),
        (3, 2, 1, "lee"),
        (3, 3, 2, "drops"),
        (4, 2, 2, "drops"),
        (4, 2, 3, "drops"),
        (5, 2, 2, "limited"),
        (6, 2, 2, "drops"),
        (5, 2, 2, "lee"),
    ],
)
def test_the_exact_search_from_nothing_agrees_with_trying_all_sets(q, r, t, kind):
    channel, cost = channels(q, t)[kind]
    problem = make_column_problem(q, r, channel)
    proof = prove(problem, problem.find_of(np.zeros((0, r))), np.inf, lambda: None)
    assert proof.best.size == proof.upper_bound == longest_by_hand(q, r, cost, t)
    assert has_distinct_syndromes(problem.columns_of(proof.best), q, cost, t)


def test_an_exact_search_that_runs_out_of_time_claims_only_the_counting_bound():
    channel = ac.asymmetric_channel(3, 2)
    result = ac.search_linear_code(3, 7, channel, exact=True, seconds=0.01, workers=1)
    # 1 + 64 + 64 * 65 / 2 patterns fit into 3^7 syndromes.
    assert (result.optimal, result.upper_bound) == (False, 64)


def test_workers_do_not_change_the_course_and_a_checkpoint_resumes(tmp_path):
    def search(name, **more):
        channel = ac.asymmetric_channel(3, 3)
        return ac.search_linear_code(3, 6, channel, seed=3, checkpoint=tmp_path / name, **more)

    first = search("a", iterations=6, workers=1)
    search("b", iterations=6, workers=2)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    again = search("a", iterations=3, workers=1)
    assert (again.code.length, again.found_at) == (first.code.length, first.found_at)
    assert json.loads((tmp_path / "a").read_bytes())["tasks"] == 9


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda find: {"size": find["size"] + 1}, "stated length"),
        (lambda find: {"generators": find["generators"][1:]}, "wrong shape"),
        (lambda find: {"generators": [[7] * 3] * 3}, "not below 3"),
        (lambda find: {"words": base64.b64encode(bytes(3 * find["size"] + 3)).decode()}, "correct"),
    ],
)
def test_a_damaged_checkpoint_is_refused(tmp_path, change, message):
    path, channel = tmp_path / "state.json", ac.asymmetric_channel(3, 2)
    ac.search_linear_code(3, 3, channel, checkpoint=path, **QUICK)
    state = json.loads(path.read_bytes())
    path.write_text(json.dumps(state | {"best": state["best"] | change(state["best"])}), "utf-8")
    with pytest.raises(ac.InputError, match=message):
        ac.search_linear_code(3, 3, channel, checkpoint=path, **QUICK)


def test_a_start_is_never_lost_and_may_have_fewer_checks():
    start = next(r for r in ac.linear_records() if (r.q, r.errors, r.redundancy) == (4, 3, 9))
    for r in (9, 10):
        result = ac.search_linear_code(4, r, start.code().channel, start=start.code(), **QUICK)
        assert result.code.length >= start.length + r - 9


def test_ctrl_c_keeps_the_best_code():
    calls = itertools.count()

    def progress(_length, _done):
        if next(calls) == 1:
            raise KeyboardInterrupt

    result = ac.search_linear_code(5, 2, workers=1, progress=progress)
    assert (result.stopped, result.code.parameters) == ("interrupted", "[24,22]_5")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--linear --q 4", "give --redundancy"),
        ("--linear --redundancy 3 --length 9", "no --length"),
        ("--redundancy 3 --length 9", "add --linear"),
        ("--q 4", "give --length"),
        ("--linear --redundancy 3 --symmetry ~", "no --structure or --symmetry"),
        ("--linear --q 4 --redundancy 22", "up to 21 checks"),
        ("--linear --q 4 --redundancy 9 --exact", "exact search takes at most"),
        ("--linear --q 4 --redundancy 2 --errors 0", "errors must be at least 1"),
        ("--linear --q 4 --redundancy 2 --errors 4 --iterations 1 --workers 1", "more redundancy"),
        ("--linear --q 4 --redundancy 2 --start field.json", "linear over Z4"),
        ("--linear --q 5 --redundancy 1 --start coset.json", "has 2 checks"),
        ("--linear --q 5 --redundancy 2 --errors 2 --start coset.json", "does not correct"),
    ],
)
def test_bad_requests(cli, flags, message):
    ac.save(ac.hamming_code(4, 2), "field.json")
    ac.save(ac.coset_code(5, 24), "coset.json")
    run = cli(f"search {flags}")
    assert run.status == 2
    assert message in run.err


def test_the_command_reports_the_proof_and_the_record(cli):
    found = cli("search --linear --q 3 --errors 2 --redundancy 4 --exact --workers 1 --json").json
    assert [found[key] for key in ("length", "optimal", "upper_bound", "record")] == [8, True, 8, 8]
