"""The polar code for 8-level cells, beside bchlib, GNU Radio's polar decoder and an LDPC code.

The last two get only the lowest bit plane of the same noisy blocks, but are credited with the data
of all three. GNU Radio is looked for under the system's Python.
"""

import io
import subprocess
import sys
from pathlib import Path

import ldpc
import numpy as np
import scipy.sparse
from bch import ROUNDS, seconds, theirs
from measure import fastest, print_setting

import asymcodes as ac
from asymcodes.algebra.analysis.simulation import random_codewords
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.support.cores import usable_cores

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from cells import RRAM8

CELLS, LENGTH, BLOCKS = ac.Noise(RRAM8 / 288), 4096, 4096
GNU_RADIO = """
import io, sys, time
import numpy as np
from gnuradio import blocks, fec, gr
given = np.load(io.BytesIO(sys.stdin.buffer.read()))
ratios, frozen = given["ratios"], given["frozen"].tolist()
length = ratios.shape[1]
decoder = fec.polar_decoder_sc.make(length, length - len(frozen), frozen, [0] * len(frozen))
graph, sink = gr.top_block(), blocks.vector_sink_b()
graph.connect(blocks.vector_source_f((-ratios).ravel().tolist()), fec.decoder(decoder, 4, 1), sink)
start = time.perf_counter()
graph.run()
taken = time.perf_counter() - start
assert len(sink.data()) == len(ratios) * (length - len(frozen)) and not any(sink.data())
print(taken / len(ratios))
"""
rng = np.random.default_rng(0)


def lowest_plane(count: int) -> np.ndarray:
    """Log-likelihood ratios of the lowest bit of random levels, with the sign that is right."""
    levels, table = rng.integers(8, size=(count, LENGTH)), CELLS.probabilities + 1e-12
    ratios = np.log(table[::2].sum(axis=0) / table[1::2].sum(axis=0))
    return np.asarray(ratios[CELLS.apply(levels, rng)] * (1 - levels % 2 * 2))


def gnu_radio(code: ac.Code) -> float | None:
    """Seconds a block, for our own frozen bits."""
    frozen = np.flatnonzero(~code.view(PolarPlanes).free[0])
    np.savez(given := io.BytesIO(), ratios=lowest_plane(1000), frozen=frozen)
    done = subprocess.run(
        ["/usr/bin/python3", "-c", GNU_RADIO],
        input=given.getvalue(),
        capture_output=True,
        check=False,
    )
    return None if done.returncode else float(done.stdout.split()[-1])


def sparse_checks(checks: int) -> scipy.sparse.csr_matrix:
    """Three ones in each column, in rows that are filled evenly, and no cycle of length 4."""
    shares_column, weights, rows = np.eye(checks, dtype=bool), np.zeros(checks), []
    for _ in range(LENGTH):
        own: list[int] = []
        for _ in range(3):
            own.append(
                int(np.argmin(weights + rng.random(checks) + 99 * shares_column[own].any(axis=0)))
            )
        shares_column[np.ix_(own, own)] = True
        weights[own] += 1
        rows += own
    columns = np.repeat(np.arange(LENGTH), 3)
    return scipy.sparse.csr_matrix((np.ones(len(rows), np.uint8), (rows, columns)))


def belief_propagation(checks: int, count: int) -> tuple[int, float]:
    """The blocks lost, and the seconds a block, for serial normalised min-sum."""
    matrix, lost, taken = sparse_checks(checks), 0, 0.0
    settings = {"max_iter": 50, "ms_scaling_factor": 0.8, "schedule": "serial"}
    decoder = ldpc.BpDecoder(matrix, error_rate=0.1, **settings)
    for ratios in lowest_plane(count):
        errors = (ratios < 0).astype(np.uint8)
        syndrome = matrix @ errors % 2
        decoder.update_channel_probs(1 / (1 + np.exp(np.abs(ratios))))
        taken += seconds(lambda syndrome=syndrome: decoder.decode(syndrome))
        lost += not np.array_equal(decoder.decoding, errors)
    return lost, taken / count


def polar(failure: float) -> ac.Code:
    return ac.design_measured(CELLS, LENGTH, failure).code


if __name__ == "__main__":
    print_setting("numpy", "numba", "bchlib", "ldpc")
    code = polar(1e-9)
    size, decoder = (code.size.bit_length() - 1) / 8, ac.Decoder(code)
    words = random_codewords(code, BLOCKS, rng)
    messages, received = code.unencode(words), CELLS.apply(words, rng)
    assert np.array_equal(decoder.decode(received).messages, messages)
    peer, peer_bytes = theirs(1024, 40, 14)
    jobs = (lambda: decoder.decode(received).messages), peer["decode, 40 errors"]
    ours, other = np.min([[seconds(job) for job in jobs] for _ in range(3 * ROUNDS)], axis=0)
    fast, slow = BLOCKS * size / ours / 1e6, peer_bytes / other / 1e6
    print(f"Decoding on {usable_cores()} cores: {fast:.0f} MB/s")
    print(f"bchlib, 40 errors: {slow:.1f} MB/s; ratio {fast / slow:.1f}")
    print(f"Encoding: {BLOCKS * size / fastest(lambda: code.encode(messages)) / 1e6:.0f} MB/s")
    print(f"One block a call: {fastest(lambda: decoder.decode(received[0]).messages) * 1e6:.0f} µs")
    if (taken := gnu_radio(code)) is not None:
        print(f"GNU Radio: {size / taken / 1e6:.2f} MB/s")
    for failure in (1e-3, 1e-9):
        frozen = (~polar(failure).view(PolarPlanes).free[0]).sum()
        print(f"Polar at {failure:g}: {frozen} check bits in the lowest plane")
    for checks in (1500, 1600, 1700, 2370):
        lost, taken = belief_propagation(checks, 5000)
        print(f"LDPC, {checks} checks: {lost} of 5000 lost; {size / taken / 1e6:.2f} MB/s")
