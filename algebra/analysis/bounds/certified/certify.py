"""The certificate for one length: a shipped one, or else a new one."""

from __future__ import annotations

from asymcodes.algebra.analysis.bounds.certified.document import from_bytes
from asymcodes.algebra.analysis.bounds.certified.proof import (
    Certificate,
    certificate_for,
    check_limits,
    find_flaw,
)
from asymcodes.algebra.analysis.bounds.certified.shipped import shipped_bytes
from asymcodes.algebra.support.threads import loading


def certify(q: int, length: int, errors: int) -> Certificate:
    """It has passed the check."""
    check_limits(q, length, errors)
    data = shipped_bytes(q, errors)
    lemmas = {lemma.length: lemma for lemma in from_bytes(data).lemmas} if data else {}
    if length not in lemmas:
        with loading:
            from asymcodes.algebra.analysis.bounds.certified.solver import find_lemma

        shorter = {n: lemma.size for n, lemma in lemmas.items()}
        lemmas[length] = find_lemma(q, length, errors, shorter)
    certificate = certificate_for(q, errors, length, lemmas)
    if flaw := find_flaw(certificate):
        raise AssertionError(f"our own certificate fails its check ({flaw}); please report this")
    return certificate
