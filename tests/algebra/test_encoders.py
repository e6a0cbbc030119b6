"""A kept generator, and the record of the encoder in the code file."""

import itertools
import json
import warnings

import numpy as np
import pytest
from hypothesis import given, settings

import asymcodes as ac
import oracle
import strategies
from asymcodes.formats.code_file.reading import code_from_dict
from asymcodes.formats.code_file.writing import code_to_dict

PARITY_FIRST = [
    [1, 1, 0, 1, 0, 0, 0],
    [0, 1, 1, 0, 1, 0, 0],
    [1, 1, 1, 0, 0, 1, 0],
    [1, 0, 1, 0, 0, 0, 1],
]


@settings(max_examples=200)
@given(strategies.matrices(600))
def test_a_kept_generator_encodes_m_as_m_times_g_or_is_refused(drawn):
    alphabet, rows = drawn
    q, field, length = alphabet.q, alphabet.is_field, rows.shape[1]
    orders = [len(oracle.span([row], length, q, field)) for row in rows]
    if 1 in orders or np.prod(orders) != len(oracle.span(rows, length, q, field)):
        with pytest.raises(ac.InputError, match="dependent"):
            ac.LinearCode.from_generator(rows, alphabet, keep=True)
        return
    kept = ac.LinearCode.from_generator(rows, alphabet, keep=True)
    messages = np.array(list(itertools.product(*map(range, orders))), int)
    expected = [[oracle.dot(m, column, q, field) for column in rows.T] for m in messages]
    for code in (kept, code_from_dict(json.loads(json.dumps(code_to_dict(kept))))):
        assert code.message_radices == tuple(orders)
        assert code.encode(messages).tolist() == expected == code.word_array().tolist()
        assert np.array_equal(code.unencode(expected), messages)
        decoder = ac.Decoder(code, ac.asymmetric_channel(q, 0))
        assert np.array_equal(decoder.decode(expected).messages, messages)


def test_a_message_in_scrambled_positions_is_decoded():
    rows = np.array(PARITY_FIRST)[[2, 0, 3, 1]]
    code = ac.LinearCode.from_generator(rows, 2, keep=True)
    assert code.information_set == (5, 3, 6, 4)
    messages = np.random.default_rng(0).integers(2, size=(500, 4))
    received = (messages @ rows + np.eye(7, dtype=int)[np.arange(500) % 7]) % 2
    result = ac.Decoder(code, ac.symmetric_channel(2)).decode(received)
    assert np.array_equal(result.messages, messages)


def test_one_remark_where_the_mapping_differs():
    code = ac.LinearCode.from_generator(PARITY_FIRST, 2)
    with pytest.warns(UserWarning, match="keep=True"):
        assert code.encode([1, 0, 1, 1]).tolist() == [1, 0, 1, 1, 1, 0, 0]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        code.encode([1, 0, 1, 1])
        ac.LinearCode.from_generator(code.generator_matrix).encode([1, 0, 1, 1])
        code.dual().encode([1, 0, 1])


def test_the_flag(cli, tmp_path):
    np.savetxt(tmp_path / "G.txt", PARITY_FIRST, fmt="%d")
    flags = "G.txt --as generator --q 2"
    run = cli(f"encode {flags}", stdin=b"1 0 1 1")
    assert (run.out, "--keep-generator" in run.err) == ("1 0 1 1 1 0 0\n", True)
    run = cli(f"encode {flags} --keep-generator", stdin=b"1 0 1 1")
    assert (run.out, run.err) == ("1 0 0 1 0 1 1\n", "")
    assert cli(f"decode {flags} --keep-generator", stdin=b"1 0 0 0 0 1 1").out == "1 0 1 1\n"
    assert "--keep-generator" in cli(f"decode {flags}", stdin=b"1 0 0 0 0 1 1").err
    assert "needs a generator" in cli("info G.txt --as parity-check --q 2 --keep-generator").err
    cli("build hamming --q 2 --redundancy 3 -o code.json")
    assert "fixes its own encoder" in cli("info code.json --keep-generator").err


def test_a_file_has_the_lowest_version_that_says_all_of_it():
    kept = ac.LinearCode.from_generator(PARITY_FIRST, 2, keep=True)
    other_field = ac.LinearCode([[1, 2]], ac.GF(8, modulus="x^3 + x^2 + 1"))
    assert code_to_dict(ac.coset_code(5, 24))["version"] == 1
    for code in (kept, ac.repeat_code(kept), other_field):
        data = code_to_dict(code)
        assert data["version"] == 2
        assert list(code_from_dict(data).words()) == list(code.words())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 1}, "needs version 2"),
        ({"encoder": {"name": "mine"}}, "must be one of row-reduction, generator"),
        ({"encoder": {"name": "generator"}}, 'lacks "encoder.generator"'),
        ({"encoder": {"name": "generator", "generator": [[1] * 6 + [0]]}}, "must be codewords"),
        ({"encoder": {"name": "generator", "generator": [[1, 1]]}}, "must be codewords"),
        ({"encoder": {"name": "generator", "generator": PARITY_FIRST[:3]}}, "too few"),
        ({"encoder": None}, "must be an object"),
    ],
)
def test_a_damaged_record_is_refused(change, message):
    data = code_to_dict(ac.LinearCode.from_generator(PARITY_FIRST, 2, keep=True))
    with pytest.raises(ac.InputError, match=message):
        code_from_dict(data | change)


BCH = ac.bch_code(2, 63, 2)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: BCH, "block-lexicographic"),
        (lambda: BCH.shorten([0]), "block-lexicographic"),
        (lambda: BCH.extend(), "block-lexicographic"),
        (lambda: ac.goppa_code(60, 2), "block-lexicographic"),
        (lambda: ac.sidon_code(2, 40, 2), "block-lexicographic"),
        (
            lambda: ac.direct_sum(ac.goppa_code(30, 2), ac.hamming_code(2, 5)),
            "block-lexicographic",
        ),
        (lambda: ac.goppa_code(20, 2), "outer-list"),
        (lambda: ac.goppa_code(53, 6), "outer-list"),
    ],
    ids=["BCH", "shortened", "extended", "Goppa", "Sidon", "sum", "small", "low rate"],
)
def test_inner_codes_of_unequal_sizes_over_each_kind_of_outer_code(make, name):
    outer = make()
    code = ac.concatenate(outer, [["00", "11"], ["01"]], 2)
    assert code.encoder.name == name
    if isinstance(outer, ac.LinearCode):
        weights = enumerate(ac.weight_distribution(outer))
        assert code.size == sum(count * 2 ** (outer.length - w) for w, count in weights)
    messages = [0, code.size // 3, code.size - 1]
    words = code_from_dict(json.loads(json.dumps(code_to_dict(code)))).encode(messages)
    assert code.unencode(words).tolist() == messages


def test_a_file_that_names_the_list_of_a_large_outer_code_is_numbered_by_it():
    inner = [["00", "11"], ["01"], ["10"]]
    code = ac.concatenate(ac.bch_code(3, 17, 1).extend(), inner, 2)
    data = code_to_dict(code) | {"encoder": {"name": "outer-list"}}
    listed = code_from_dict(data)
    # The 2^18 words over the outer word of zeros come first, with the places as their bits.
    bits = [int(bit) for bit in f"{123456:018b}"]
    assert listed.encode(123456).tolist() == np.repeat(bits, 2).tolist()
    assert listed.size == code.size
    assert code_to_dict(listed)["encoder"] == {"name": "outer-list"}
