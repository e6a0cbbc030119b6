"""Encoding and decoding, beside a plain copy, galois and komm."""

import galois
import komm
import numpy as np
from measure import fastest, print_setting

import asymcodes as ac
from asymcodes.algebra.analysis.simulation import random_codewords

rng = np.random.default_rng(0)
CELLS = 200_000 * 124


def with_drops(words: np.ndarray, count: int) -> np.ndarray:
    """Lower `count` different cells of each word by one level."""
    received, rows = words.copy(), np.arange(len(words))
    for _ in range(count):
        left = rows
        while left.size:
            cells = rng.integers(words.shape[1], size=left.size)
            able = (received[left, cells] == words[left, cells]) & (words[left, cells] > 0)
            received[left[able], cells[able]] -= 1
            left = left[~able]
    return received


def measure(name: str, code: ac.Code, cells: int = CELLS) -> tuple[float, float]:
    """Print a row, and return the ns a cell to encode, and to decode to messages."""
    words = random_codewords(code, cells // code.length, rng)
    messages = code.unencode(words)
    received = with_drops(words, code.channel.errors)
    decoder = ac.Decoder(code)
    assert np.array_equal(decoder.decode(received).messages, messages)
    repeats = 200 if isinstance(code, ac.LinearCode) and code.channel.errors == 1 else 3
    copy = fastest(words.copy, 200)
    encode = fastest(lambda: code.encode(messages), repeats)
    decode = fastest(lambda: decoder.decode(received).messages, repeats)
    ns = 1e9 / words.size
    print(
        f"| {name}, {code.parameters} | {encode * ns:.2f} | {encode / copy:.1f} "
        f"| {decode * ns:.2f} | {decode / copy:.1f} |"
    )
    return encode * ns, decode * ns


def headline() -> None:
    """The [124,121]_5 code and its peers, taking turns so that a busy host slows all alike."""
    code, hamming = ac.coset_code(5, 124), komm.HammingCode(7)
    messages = rng.integers(5, size=(200_000, code.dimension), dtype=np.uint8)
    generator, words = code.generator_matrix, code.encode(messages)
    elements = type(generator)(messages)
    received = with_drops(words, 1)
    decoder = ac.Decoder(code)
    bits = rng.integers(2, size=(200_000, hamming.dimension))
    table = komm.SyndromeTableDecoder(hamming)
    noisy = with_drops(hamming.encode(bits), 1)
    assert np.array_equal(elements @ generator, words)
    assert np.array_equal(decoder.decode(received).messages, messages)
    assert np.array_equal(table.decode(noisy), bits)
    jobs = {
        "galois": (lambda: elements @ generator, 2, words.size),
        "komm": (lambda: table.decode(noisy), 2, noisy.size),
        "copy": (words.copy, 100, words.size),
        "encode": (lambda: code.encode(messages), 100, words.size),
        "decode": (lambda: decoder.decode(received).messages, 100, words.size),
    }
    rounds = [{k: fastest(job, n) / size for k, (job, n, size) in jobs.items()} for _ in range(8)]
    ns = {name: min(times[name] for times in rounds) * 1e9 for name in jobs}
    for ours, peer in (("encode", "galois"), ("decode", "komm")):
        print(
            f"{ours}: {ns[ours]:.3f} ns a cell, {ns[ours] / ns['copy']:.1f} copies; "
            f"{peer}: {ns[peer]:.1f} ns, {ns[peer] / ns[ours]:.0f} times as long"
        )


def galois_bch(q: int, degree: int, errors: int) -> float:
    field = galois.GF(q)
    code = galois.BCH(
        q**degree - 1, d=2 * errors + 1, field=field, extension_field=galois.GF(q**degree)
    )
    messages = field.Random((2000, code.k), seed=0)
    received = field(with_drops(np.asarray(code.encode(messages)), errors))
    assert np.array_equal(code.decode(received), messages)
    return fastest(lambda: code.decode(received), 2) * 1e9 / received.size


if __name__ == "__main__":
    print_setting("numpy", "numba", "galois", "komm")
    headline()
    print("| Code | Encode, ns a cell | in copies | Decode, ns a cell | in copies |")
    measure("coset", ac.coset_code(5, 24))
    measure("coset over Z8", ac.coset_code(8, 511))
    measure("coset over Z8", ac.coset_code(8, 262143))
    measure("coset over GF(9)", ac.coset_code(9, 182, "hamming"))
    measure("ternary", ac.ternary_code(100), CELLS // 4)
    measure("Constantin-Rao", ac.constantin_rao_code(512, 8), CELLS // 4)
    power_sum = measure("power-sum, 3 errors", ac.power_sum_code(5, 124, 3), CELLS // 4)[1]
    bch = measure("BCH, 3 errors", ac.bch_code(2, 255, 3), CELLS // 4)[1]
    residue = measure("residue, 3 errors", ac.residue_code(8, 255, 3), CELLS // 4)[1]
    binary_peer = galois_bch(2, 8, 3)
    for peer, theirs, name, ours in [
        ("galois BCH(124) over GF(5)", galois_bch(5, 3, 3), "decoding power-sum", power_sum),
        ("galois BCH(255, 231)", binary_peer, "decoding BCH", bch),
        ("galois BCH(255, 231)", binary_peer, "decoding residue", residue),
    ]:
        print(f"| {name} | {peer} | {theirs:.1f} | {theirs / ours:.0f} |")
