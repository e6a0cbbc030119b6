"""`--raw`: one sector in each block, by the mapping in docs/encoding.md."""

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.base import for_sector
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.constructions.gray_bch import for_flips

MASK = (1 << 64) - 1
LEAKY = ac.Noise(np.eye(4) * 0.9 + np.roll(np.eye(4), -1, axis=1) * 0.1)


def splitmix(index):
    x = (index + 1) * 0x9E3779B97F4A7C15 & MASK
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & MASK
    x = (x ^ x >> 27) * 0x94D049BB133111EB & MASK
    return x ^ x >> 31


def whitened(code):
    return WhitenedCode(code, "modular").relabelled(code.channel)


def as_the_manual_says(code, sector, bits, block, radices, is_whitened):
    """For a message of one group of symbols in these radices."""
    carried = code.size.bit_length() - 1
    number = int.from_bytes(sector) >> (-bits % 8) << (carried - bits)
    if is_whitened and set(radices) == {2}:
        words = -(-carried // 64)
        key = sum(splitmix(block * words + i) << 64 * (words - 1 - i) for i in range(words))
        return code.encode(number ^ key >> (-carried % 64))
    symbols = []
    for radix in radices[::-1]:
        number, symbol = divmod(number, radix)
        symbols.insert(0, symbol)
    if is_whitened:
        keys = [splitmix(block * len(radices) + i) for i in range(len(radices))]
        symbols = [(s + key) % r for s, key, r in zip(symbols, keys, radices, strict=True)]
    if isinstance(code, ac.LinearCode):
        return code.encode(symbols)
    for symbol, radix in zip(symbols, radices, strict=True):
        number = number * radix + symbol
    return code.encode(number)


CASES = {
    "BCH": (lambda: ac.bch_code(2, 40, 2), 24, [2] * 28, False),
    "coset": (lambda: for_sector(ac.coset_code(5, 12), 21), 21, [5] * 10, False),
    "Gray": (lambda: for_sector(for_flips(8, 31, 2).for_noise(True), 72), 72, [2] * 79, True),
    "planes": (lambda: ac.multilevel_code(4, 15, [2, 1], LEAKY), 16, [2] * 18, True),
    "ternary": (lambda: whitened(ac.bch_code(3, 13, 1)), 8, [3] * 7, True),
    "tiny": (lambda: ac.hamming_code(2, 3), 4, [2] * 4, False),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("block", [0, 5, 2**40 + 1, MASK - 2])
def test_the_mapping_is_that_of_the_manual_and_any_block_decodes_alone(name, block):
    make, bits, radices, is_whitened = CASES[name]
    code, rng, size = make(), np.random.default_rng(1), -(-bits // 8)
    sectors = [(int.from_bytes(rng.bytes(size)) & -(1 << -bits % 8)).to_bytes(size) for _ in "abc"]
    cells = ac.encode_sectors(code, b"".join(sectors), block)
    for i, (sector, row) in enumerate(zip(sectors, cells, strict=True)):
        expected = as_the_manual_says(code, sector, bits, block + i, radices, is_whitened)
        assert np.array_equal(row, expected)
        row[np.argmax(row > 0)] -= 1
        assert ac.decode_sectors(code, row, block + i).data == sector


def test_stored_sectors_are_pinned():
    cells = ac.encode_sectors(CASES["planes"][0](), b"ok", 7)
    assert "".join(map(str, cells[0])) == "333110203331000"
    cells = ac.encode_sectors(whitened(ac.residue_code(6, 7, 1)), b"!", 7)
    assert "".join(map(str, cells[0])) == "5105310"


def test_the_size_of_a_sector_is_saved(tmp_path):
    ac.save(CASES["coset"][0](), tmp_path / "c.json")
    assert ac.load(tmp_path / "c.json").data_bits == 21
    text = (tmp_path / "c.json").read_text("utf-8")
    (tmp_path / "c.json").write_text(text.replace('"data_bits": 21', '"data_bits": 30'), "utf-8")
    with pytest.raises(ac.InputError, match="can carry only 23"):
        ac.encode_sectors(ac.load(tmp_path / "c.json"), b"abcd")


def test_a_miscorrection_into_the_unused_bits_is_a_failure():
    code = CASES["BCH"][0]()
    result = ac.decode_sectors(code, code.encode([1] * 28), 3)
    assert (bool(result), result.failed, result.data) == (False, (3,), bytes(3))


@pytest.mark.parametrize("output", ["cells.npy", "cells.txt"])
def test_a_failed_block_is_named_and_the_rest_are_recovered(cli, tmp_path, output):
    ac.save(CASES["Gray"][0](), tmp_path / "c.json")
    data = np.random.default_rng(0).bytes(9 * 5)
    (tmp_path / "data").write_bytes(data)
    assert (
        "5 sectors of 9 bytes in 5 blocks"
        in cli(f"encode c.json data --raw --block 10 -o {output}").err
    )
    cells = np.load(output) if output.endswith("npy") else np.loadtxt(output, np.uint8)
    cells[1] = cells[1, ::-1]
    cells[3] = 0
    cells[3, 4] = 1
    np.save("aged.npy", cells)
    run = cli("decode c.json aged.npy --raw --block 10 -o back")
    assert run.status == 1
    assert "did not decode: sectors 11, 13" in run.err
    assert "sector 13 is an erased page: all cells are at level 0, with 1 flip" in run.err
    assert (tmp_path / "back").read_bytes() == data[:9] + bytes(9) + data[18:27] + bytes(9) + data[
        36:
    ]


def test_an_erased_page_is_told_from_damage_and_from_data(cli):
    code = ac.bch_code(2, 300, 4)
    ac.save(code, "c.json")
    page, damaged = np.ones(300, np.uint8), code.encode(np.ones(code.dimension, int))
    page[[5, 200]] = damaged[:5] = 0
    np.savetxt("cells.txt", [page, damaged, 0 * page], "%d")
    lines = cli("decode c.json cells.txt").err.splitlines()
    assert lines[1:] == ["block 1 is an erased page: all cells are at level 1, with 2 flips"]


def test_an_erased_page_that_happens_to_decode_is_still_reported():
    code = whitened(ac.hamming_code(3, 3))
    result = ac.decode_sectors(code, [[0] * 13, [2] * 13])
    assert [(page.level, page.flips) for page in result.erased] == [(0, 0), (2, 0)]


def test_stuck_cells_are_marked_in_text(cli, tmp_path):
    ac.save(ac.bch_code(2, 40, 2), "c.json")
    row = cli("encode c.json --raw", stdin=b"abc").out.split()
    row[:4] = "????"
    assert cli("decode c.json --raw", stdin=" ".join(row).encode()).out == "abc"


@pytest.mark.parametrize(
    ("line", "data", "cause"),
    [
        ("encode c.json --raw", bytes(7), "no whole number"),
        ("encode c.json --raw", bytes(3) + b"\x00\x00\x01", "sector 1 has more"),
        ("encode c.json --raw --bytes", b"", "give one"),
        ("encode c.json --block 1", b"", "--raw"),
        (f"encode c.json --raw --block {MASK}", bytes(6), "2^64"),
        ("decode c.json --raw --codewords", b"", "give one"),
        ("decode c.json --raw", b"1 2 3", "12"),
    ],
)
def test_bad_input_writes_nothing(cli, tmp_path, line, data, cause):
    ac.save(CASES["coset"][0](), "c.json")
    for more in ([], ["-o", "out"]):
        run = cli(line, *more, stdin=data)
        assert (run.status, run.out, cause in run.err) == (2, "", True), run.err
    assert not (tmp_path / "out").exists()


def test_no_sectors_give_no_blocks():
    code = CASES["Gray"][0]()
    assert ac.decode_sectors(code, ac.encode_sectors(code, b"")).data == b""


@pytest.mark.parametrize("q", [2, 8, 13, 50, 256])
def test_a_dump_with_a_byte_for_each_cell_decodes(cli, tmp_path, monkeypatch, q):
    monkeypatch.setattr("asymcodes.streams.cells.PIECE_BYTES", 1000)
    ac.save(ac.coset_code(q, 37) if q > 2 else ac.hamming_code(2, 6, 37), "c.json")
    size = len(ac.decode_sectors(ac.load("c.json"), [0] * 37).data)
    data = np.random.default_rng(q).bytes(size * 90)
    (tmp_path / "data").write_bytes(data)
    for how in ("--bytes", "--raw"):
        assert cli(f"encode c.json data {how} -o cells.npy").status == 0
        cells = np.load("cells.npy")
        cells[:, 5] -= cells[:, 5] > 0
        cells.tofile("cells.bin")
        assert cli(f"decode c.json cells.bin {how} -o back").status == 0
        assert (tmp_path / "back").read_bytes() == data
    cut = cli("decode c.json --raw -o none", stdin=cells.tobytes()[:-1])
    assert (cut.status, "no whole number of blocks of 37" in cut.err) == (2, True)
    if q < 256:
        cells[70, 2] = q
        wrong = cli("decode c.json --raw -o none", stdin=cells.tobytes())
        assert f"block 71, cell 3: {q} is not a level" in wrong.err
    assert not (tmp_path / "none").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_text_is_no_dump_whatever_its_comments(cli, encoding):
    ac.save(ac.coset_code(256, 4), "c.json")
    text = "# Прочитанные ячейки памяти\r\n0 0 0 0\r\n"
    assert cli("decode c.json --codewords", stdin=text.encode(encoding)).out == "0 0 0 0\n"


def test_a_dump_of_other_bytes_than_levels_is_named(cli):
    ac.save(ac.coset_code(8, 9), "c.json")
    assert "cell 1: 255 is not a level" in cli("decode c.json", stdin=b"\xff" * 9).err
    assert cli("decode c.json --codewords", stdin=bytes(9)).out.split() == ["0"] * 9


def test_a_wrong_first_number_is_suspected(cli, tmp_path):
    ac.save(for_sector(whitened(ac.coset_code(8, 20)), 48), "c.json")
    (tmp_path / "data").write_bytes(bytes(600))
    assert "holds text" in cli("encode c.json data --raw --block 1000 -o cells.bin").err
    assert "give --block" in cli("decode c.json cells.bin --raw -o back").err
    assert "note" not in cli("decode c.json cells.bin --raw --block 1000 -o back").err
