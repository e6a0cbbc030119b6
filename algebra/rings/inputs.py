"""Users' matrices, messages and words as levels, minding the field that they may carry."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod, tables
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_prime, is_prime_power
from asymcodes.algebra.support.validation import (
    MAX_Q,
    Array,
    Levels,
    integer,
    integer_array,
    level_array,
    special_entries,
)


def _is_galois_array(value: object) -> bool:
    # By name, as another thread may be half way through importing galois.
    bases = type(value).__mro__
    return any(b.__name__ == "FieldArray" and b.__module__.startswith("galois") for b in bases)


def _field_of(galois_class: Any) -> Alphabet:
    field = GF(galois_class.order)
    p, label = field.characteristic, int(galois_class.irreducible_poly)
    return GF(field.q, modulus=[label // p**i % p for i in range(field.degree + 1)])


def _fields_in(values: object) -> list[Alphabet]:
    """The fields of the galois arrays in nested lists, the largest first."""
    classes = {type(entry) for entry in special_entries(values) if _is_galois_array(entry)}
    return sorted(set(map(_field_of, classes)), key=lambda field: (-field.q, repr(field)))


def _check_subfield(name: str, field: Alphabet, alphabet: Alphabet) -> None:
    """Only the prime field has the same labels in every field that holds it."""
    if field not in (alphabet, Zmod(alphabet.characteristic)):
        theirs, ours = (
            f"{each.name} modulo {each.polynomial}" if each.degree > 1 else each.name
            for each in (field, alphabet)
        )
        raise InputError(
            f"{name} must be over {ours}, not {theirs}; give plain integers if levels are meant"
        )


def own_alphabet(values: object) -> Alphabet | None:
    """The field that the values carry, or None for plain numbers."""
    fields = _fields_in(values)
    for field in fields[1:]:
        _check_subfield("all entries", field, fields[0])
    return fields[0] if fields else None


def resolve_alphabet(alphabet: Alphabet | int | None, values: object = None) -> Alphabet:
    """The alphabet that was named, or that a galois array carries. Never a guess."""
    own = own_alphabet(values)
    if alphabet is None:
        if own is None:
            raise InputError("name the alphabet, as GF(q) or Zmod(q), or pass a galois array")
        return own
    if not isinstance(alphabet, Alphabet):
        q = integer("the alphabet's size", alphabet, 2, MAX_Q)
        if own is not None and own.q == q:
            return own
        if own is None and is_prime_power(q) and not is_prime(q):
            raise InputError(f"q = {q} could mean GF({q}) or Zmod({q}); pass one of them")
        alphabet = Zmod(q)
    if own is not None and own != alphabet:
        raise InputError(f"the array is over {own}, not {alphabet}")
    return alphabet


def labels_over(alphabet: Alphabet, name: str, values: object) -> Array:
    """The values as integers, refusing those of another field. Their range is not checked."""
    if alphabet.is_field:
        for field in _fields_in(values):
            _check_subfield(name, field, alphabet)
    return integer_array(name, values)


def words_over(alphabet: Alphabet, name: str, values: object, length: int) -> Levels:
    """One word, or a batch of shape (..., length)."""
    return level_array(name, labels_over(alphabet, name, values), alphabet.q, length)


def signed_levels(alphabet: Alphabet, values: Array) -> Levels:
    """For values in -(q-1)..q-1, where -x stands for the negative of level x."""
    sizes = np.abs(values.astype(np.int16)).astype(np.uint8)
    return np.where(values < 0, tables(alphabet).negative[sizes], sizes)


def matrix_over(alphabet: Alphabet, name: str, values: object) -> Levels:
    """A private copy of a matrix as levels. A flat list is one row, and entries may be negative."""
    array = labels_over(alphabet, name, values)
    if array.ndim not in (1, 2) or array.shape[-1] == 0:
        raise InputError(f"{name} must have rows and at least one column, not shape {array.shape}")
    array = np.atleast_2d(array)
    least, most = int(array.min(initial=0)), int(array.max(initial=0))
    if -alphabet.q < least < 0:
        if most < alphabet.q:
            return np.ascontiguousarray(signed_levels(alphabet, array))
        # Let the message name an entry that is too large, not a negative one.
        array = np.maximum(array, 0)
    return np.array(level_array(name, array, alphabet.q), order="C")
