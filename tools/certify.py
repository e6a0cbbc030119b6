"""Make the shipped certificates for q levels and t errors, at every length up to the last.

    python tools/certify.py 2 3 24

A stored lemma stays if the new one is no better, so that no bound ever rises.
"""

import argparse
from pathlib import Path

from asymcodes.algebra.analysis.bounds.certified import shipped
from asymcodes.algebra.analysis.bounds.certified.document import from_bytes, to_bytes
from asymcodes.algebra.analysis.bounds.certified.proof import Certificate, find_flaw
from asymcodes.algebra.analysis.bounds.certified.solver import find_lemma
from asymcodes.algebra.support.atomic import atomic_write


def extend(q: int, errors: int, lengths: range) -> None:
    path = Path(shipped.__file__).with_name(shipped.file_name(q, errors))
    stored = from_bytes(path.read_bytes()).lemmas if path.exists() else ()
    lemmas = {lemma.length: lemma for lemma in stored}
    for length in lengths:
        shorter = {n: lemma.size for n, lemma in lemmas.items() if n < length}
        found = find_lemma(q, length, errors, shorter)
        if length not in lemmas or found.size < lemmas[length].size:
            lemmas[length] = found
        certificate = Certificate(q, errors, tuple(lemmas[n] for n in sorted(lemmas)))
        if flaw := find_flaw(certificate):
            raise SystemExit(f"not written: {flaw}")
        with atomic_write(path) as stream:
            stream.write(to_bytes(certificate))
        print(f"q = {q}, t = {errors}, n = {length}: {lemmas[length].size}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "q", "errors", "last":
        parser.add_argument(name, type=int)
    parser.add_argument("--first", type=int, default=1)
    given = parser.parse_args()
    extend(given.q, given.errors, range(given.first, given.last + 1))
