"""Polar codes beside their definitions: the words, the decoder, and the code file."""

import json

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.polar import PolarCode
from asymcodes.algebra.decoding.methods.cancellation import CancellationGuess
from cells import RRAM8, made_up
from strategies import any_planes

CELLS = ac.Noise(RRAM8 / 288)


def joined(left, right):
    odd = len(left) - len(right)
    return left[:odd] + [a ^ b for a, b in zip(left[odd:], right, strict=True)] + right


def transform(bits):
    half = (len(bits) + 1) // 2
    return bits if len(bits) == 1 else joined(transform(bits[:half]), transform(bits[half:]))


def cancelled(ratios, free, ties):
    if not any(free):
        return [0] * len(free)
    if all(free):
        ties += [ratio == 0 for ratio in ratios]
        return [int(ratio < 0) for ratio in ratios]
    half, odd = (len(free) + 1) // 2, len(free) % 2
    pairs = list(zip(ratios[odd:half], ratios[half:], strict=True))
    checks = [min(abs(a), abs(b)) * (-1 if a * b < 0 else 1) for a, b in pairs]
    left = cancelled(ratios[:odd] + checks, free[:half], ties)
    sums = [b - a if bit else b + a for (a, b), bit in zip(pairs, left[odd:], strict=True)]
    return joined(left, cancelled([max(-127, min(x, 127)) for x in sums], free[half:], ties))


def by_position(planes, cells):
    return np.asarray(cells)[..., planes.cells]


def decoded(planes, received, erased):
    received, erased = by_position(planes, received), by_position(planes, erased)
    labels, ties, word = [0] * len(received), [], planes.word.tolist()
    for plane, table in enumerate(planes.ratios):
        cells = zip(labels, received, word, erased, strict=True)
        ratios = [
            0 if gone else int(table[low, read]) * (-1) ** (offset >> plane & 1)
            for low, read, offset, gone in cells
        ]
        bits = cancelled(ratios, planes.free[plane].tolist(), ties)
        labels = [
            x | (b << plane ^ w) & 1 << plane for x, b, w in zip(labels, bits, word, strict=True)
        ]
    return planes.levels[labels].tolist(), not any(ties)


SHAPES = (2, 1), (3, 1), (4, 2), (7, 2), (8, 3), (20, 4), (64, 3), (256, 8)


@pytest.mark.parametrize("seed", range(16))
def test_the_encoder_is_systematic_and_keeps_the_frozen_bits_zero(seed):
    rng = np.random.default_rng(seed)
    planes = any_planes(rng, *SHAPES[seed % 8], n := int(rng.integers(1, 70)))
    code, bits = (
        PolarCode(planes),
        rng.integers(2, size=(int(rng.choice([1, 33])), planes.free.sum())),
    )
    messages = [int("".join(map(str, row)), 2) for row in bits]
    words = code.encode(np.array(messages, object))
    assert code.unencode(words).tolist() == messages
    rows = np.array([transform(unit) for unit in np.eye(n, dtype=int).tolist()])
    labels = np.argmax(by_position(planes, words)[..., None] == planes.levels, axis=2) ^ planes.word
    own = [labels >> plane & 1 for plane in range(len(planes.free))]
    assert np.array_equal(
        np.hstack([x[:, free] for x, free in zip(own, planes.free, strict=True)]), bits
    )
    inverse = np.rint(np.linalg.inv(rows)).astype(int) % 2
    for plane, free in zip(own, planes.free, strict=True):
        assert not (plane @ inverse % 2)[:, ~free].any()


def test_a_plane_exports_as_a_linear_code(tmp_path):
    planes = any_planes(np.random.default_rng(5), 4, 2, 11)
    words = planes.labels[PolarCode(planes).word_array()]
    words[:, planes.cells] ^= planes.word
    for plane in range(2):
        ac.export(PolarCode(planes), tmp_path / "H.txt", what="parity-check", plane=plane)
        own = set(map(tuple, (words >> plane & 1).tolist()))
        assert set(ac.load(tmp_path / "H.txt").words()) == own


def test_at_a_power_of_two_the_transform_is_arikans():
    kernel = np.array([[1, 0], [1, 1]])
    rows = [transform(unit) for unit in np.eye(8, dtype=int).tolist()]
    assert np.array_equal(rows, np.kron(kernel, np.kron(kernel, kernel)))


@pytest.mark.parametrize("seed", range(24))
def test_the_vectors_decode_as_the_definition_does(seed):
    """Small tables make ties, and large ones saturate."""
    rng = np.random.default_rng(seed)
    (q, count), n = SHAPES[seed % 8], int(rng.integers(1, 100))
    planes = any_planes(rng, q, count, n, int(rng.choice([2, 40, 127])))
    received = rng.integers(q, size=(rng.choice([1, 31, 35]), n)).astype(np.uint8)
    erased = rng.random(received.shape) < (0.02 if seed % 3 == 0 else 0)
    words, found = CancellationGuess(planes, planes.ratios)(
        received, erased if seed % 3 == 0 else None
    )
    expected = [decoded(planes, *pair) for pair in zip(received, erased, strict=True)]
    assert by_position(planes, words).tolist() == [word for word, _ in expected]
    assert found.tolist() == [is_clear or seed % 3 > 0 for _, is_clear in expected]


def test_without_noise_the_heaviest_rows_are_free():
    code = ac.polar_code(ac.Noise(np.eye(2)), 64, 7)
    assert code.minimum_distance() == 32
    assert ac.verify(code, ac.symmetric_channel(2, 15), method="cancellation")


def test_random_cells_and_erased_pages_are_refused():
    code = ac.polar_code(CELLS, 1000, 2200)
    received = np.random.default_rng(0).integers(8, size=(200, 1000))
    received[0], received[1] = 0, 7
    result = ac.decode_sectors(code, received)
    assert len(result.failed) == 200
    assert [(page.block, page.level) for page in result.erased] == [(0, 0), (1, 7)]


def test_a_burst_of_erasures_is_spread_out(tmp_path):
    code = ac.polar_code(ac.Noise([[0.99, 0.01], [0.05, 0.95]]), 1024, 800)
    sent = np.tile(code.encode(code.size // 3), (62, 1))
    erased = (np.arange(1024) - 16 * np.arange(62)[:, None]) // 64 == 0
    assert np.array_equal(ac.Decoder(code).decode(sent, erased).codewords, sent)
    ac.save(code, path := tmp_path / "code.json")
    assert ac.load(path) == code
    del (stored := json.loads(path.read_text("ascii")))["cells"]
    path.write_text(json.dumps(stored), "ascii")
    plain = ac.load(path)
    sent = np.tile(plain.encode(code.size // 3), (62, 1))
    assert (ac.Decoder(plain).decode(sent, erased).errors < 0).mean() > 0.5


def test_a_level_that_is_mostly_misread_still_decodes_without_errors():
    cells = ac.Noise([[1, 0, 0, 0], [0.7, 0.3, 0, 0], [0, 0.6, 0.4, 0], [0, 0, 0, 1]])
    code = ac.polar_code(cells, 77, 150)
    messages = [0, 12345, code.size - 1]
    assert ac.Decoder(code).decode(code.encode(messages)).messages.tolist() == messages


def test_verify_claims_only_what_is_proved():
    code = ac.polar_code(ac.measured_noise(RRAM8), 1000, 1500)
    assert code.channel.errors > 2
    assert ac.verify(code).method == "cancellation"
    with pytest.raises(ac.UndecidedError):
        ac.verify(code, ac.symmetric_channel(8, 100))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda f: f["planes"].extend(f["planes"]), "1 to 2 entries"),
        (lambda f: f["planes"][0]["frozen"].append(9), "positions 0..8"),
        (lambda f: f["planes"][0]["frozen"].append(0), "twice"),
        (lambda f: f["planes"][1]["ratios"].pop(), "must be 2 × 4"),
        (lambda f: f["planes"][0].update(ratios=[[1, -128, 1, -1]]), "from -127"),
        (lambda f: f["planes"][0].update(ratios=[[1, -(2**63), 1, -1]]), "from -127"),
        (lambda f: f.update(levels=[0, 1, 1, 3]), "twice"),
        (lambda f: f.update(cells=[0] * 9), "each of 0..8 once"),
        (lambda f: f.update(word=[4] * 9), "levels 0..3"),
        (lambda f: [p.update(frozen=list(range(9))) for p in f["planes"]], "every bit"),
        (lambda f: [p.update(soft_ratios=p["ratios"]) for p in f["planes"]], "do not fit"),
        (lambda f: f.update(reads={"decisions": [0, 1, 2, 3], "thresholds": None}), "at least 5"),
    ],
)
def test_a_damaged_code_file_is_refused(tmp_path, change, cause):
    ac.save(ac.polar_code(ac.Noise(made_up(4, 0.01)), 9, 8), path := tmp_path / "code.json")
    change(stored := json.loads(path.read_text("ascii")))
    path.write_text(json.dumps(stored), "ascii")
    with pytest.raises(ac.InputError, match=cause):
        ac.load(path)


@pytest.mark.parametrize(
    ("arguments", "more", "cause"),
    [
        ((ac.Noise(made_up(6, 0.01)), 9, 8), {}, "not 6"),
        ((CELLS, 9, 28), {}, "at most 27"),
        ((CELLS, 9, 8), {"levels": [0, 0]}, "twice"),
        ((CELLS, 9, 8), {"levels": [0, 8]}, "0..7"),
        ((CELLS, 1 << 18, 8), {}, "at most 131072"),
        ((RRAM8, 9, 8), {}, "must come from measured_noise"),
    ],
)
def test_bad_arguments_are_named(arguments, more, cause):
    with pytest.raises(ac.InputError, match=cause):
        ac.polar_code(*arguments, **more)
