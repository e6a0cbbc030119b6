import itertools
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.support.errors import InputError
from asymcodes.constructions.families.groups import constantin_rao_code
from asymcodes.constructions.families.partition import partition_code
from asymcodes.constructions.records import list_records, record_code
from asymcodes.constructions.records.packing import pack_values, unpack_values
from asymcodes.formats.reader import load

RECORDS = {(r.length, r.q, r.errors, r.structure): r for r in list_records()}


def drops(word, errors):
    """The error ball, by the definition. It is quicker than the oracle's on long words."""
    ball = {word}
    for _ in range(errors):
        ball |= {(*w[:i], w[i] - 1, *w[i + 1 :]) for w in ball for i in range(len(w)) if w[i]}
    return ball


@pytest.mark.parametrize("key", RECORDS, ids=str)
def test_every_record_is_a_code_of_its_stated_size(key):
    length, q, errors, structure = key
    code = record_code(*key)
    words = list(code.words())
    assert (code.length, code.q, code.channel) == (length, q, asymmetric_channel(q, errors))
    assert len(set(words)) == code.size == RECORDS[key].size
    if code.size < 3000:
        assert oracle.corrects(words, q, errors=errors)
    else:
        received = [bytes(w) for word in words for w in drops(word, errors)]
        assert len(set(received)) == len(received)
    if structure == "ternary":
        assert sorted(words) == oracle.ternary_image(code.outer.words(), length % 2)


def test_the_records_cover_their_ranges():
    wanted = {(2, 1, "any"): 20, (2, 1, "ternary"): 20, (2, 2, "any"): 16, (2, 3, "any"): 16}
    wanted |= {(3, 1, "any"): 9, (4, 1, "any"): 7}
    assert set(RECORDS) >= {(n, *kind) for kind, top in wanted.items() for n in range(2, top + 1)}


def test_no_record_is_below_a_published_size_or_a_code_that_it_includes():
    for (length, q, errors, structure), record in RECORDS.items():
        assert record.size >= (record.published or 1)
        rivals = [(length - 1, q, errors, structure), (length, q, errors, "ternary")]
        assert all(record.size >= RECORDS[key].size for key in rivals if key in RECORDS)
        if errors == 1:
            # Binary group codes are ternary, by pairing each element with its negative.
            assert record.size >= constantin_rao_code(length, q, [length + 1]).size
        if (q, errors, structure) == (2, 1, "any"):
            assert record.size >= partition_code(length).size


@pytest.mark.parametrize(
    ("structure", "sizes"),
    [
        ("any", [112, 198, 379, 703, 1293, 2292, 4281]),
        ("ternary", [105, 180, 351, 624, 1248, 2144, 4017]),
    ],
)
def test_the_binary_records_do_not_shrink(structure, sizes):
    for length, size in zip(itertools.count(10), sizes):
        assert RECORDS[length, 2, 1, structure].size >= size


@pytest.mark.parametrize(
    "key", [(10, 2, 1, "any"), (13, 2, 1, "ternary"), (5, 3, 1, "any")], ids=str
)
def test_the_command_of_a_record_finds_it_again(cli, key):
    assert (
        cli(RECORDS[key].command.removeprefix("asymcodes ") + " --workers 1 -o c.json").status == 0
    )
    assert list(load("c.json").words()) == list(record_code(*key).words())


@given(st.sets(st.integers(0, 5000), min_size=1))
def test_packing_round_trips(values):
    assert unpack_values(pack_values(np.array(list(values)))).tolist() == sorted(values)


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ((21, 2, 1, "any"), "lengths 2 to 20 have one"),
        ((6, 7, 1, "any"), "no length has"),
        ((6, 2, 1, "cyclic"), "structure must be"),
        ((6.0, 2, 1, "any"), "length must be an integer"),
    ],
)
def test_a_missing_record_is_refused(key, message):
    with pytest.raises(InputError, match=message):
        record_code(*key)


def test_serving_codes_imports_nothing_heavy():
    script = (
        "import sys; from asymcodes.cli import main\n"
        "for line in 'records', 'build record --length 12', 'build partition --length 12',"
        " 'build record --length 12 --structure ternary': assert main(line.split()) == 0\n"
        "sys.exit(bool({'numba', 'galois'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
