"""Reading a code file. Everything in it is checked."""

from __future__ import annotations

from asymcodes.algebra.channels.noise import checked_thresholds
from asymcodes.algebra.channels.reads import MOST_SOFT_READINGS, Reads
from asymcodes.algebra.codes.base import Code, Stored, for_sector, with_reads
from asymcodes.algebra.codes.kinds import KINDS
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.record import JsonObject
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, integer, level_array
from asymcodes.formats.code_file import VERSION, Json, check_depth
from asymcodes.formats.code_file.channels import read_channel


def code_from_dict(data: Json) -> Code:
    record = JsonObject(data)
    record.choice("format", ["asymcodes"])
    if (version := record.integer("version", 1)) > VERSION:
        raise InputError(
            f"this code file has version {brief(version)}, from a later release; "
            f"this release reads up to version {VERSION}, so upgrade asymcodes"
        )
    code = _read_code(record, version, 1)
    if version >= 3 and "data_bits" in data:
        code = for_sector(code, record.integer("data_bits", 1, 8 * code.length))
    if version >= 3 and "reads" in data:
        code = with_reads(code, _read_reads(record.record("reads"), code.q))
    planes, count = code.view(PolarPlanes), len(code.reads.decisions) if code.reads else 0
    if planes and planes.soft_ratios and planes.soft_ratios[0].shape[1] != count:
        raise InputError('the code file is inconsistent: "soft_ratios" do not fit "reads"')
    return code


def _read_reads(record: JsonObject, q: int) -> Reads:
    decisions = level_array(record.name("decisions"), record.array("decisions", 1), q)
    count = integer("the number of soft readings", len(decisions), q + 1, MOST_SOFT_READINGS)
    if record.is_null("thresholds"):
        return Reads(tuple(decisions.tolist()), None)
    return Reads(
        tuple(decisions.tolist()), checked_thresholds(record.get("thresholds", list), count)
    )


def _read_code(record: JsonObject, version: int, depth: int) -> Code:
    check_depth(depth)
    alphabet = _read_alphabet(record.record("alphabet"))
    length = record.integer("length", 1, MAX_LENGTH)

    def part(key: str) -> Code:
        return _read_code(record.record(key), version, depth + 1)

    kind = KINDS[record.choice("kind", list(KINDS))]
    code = kind.from_definition(Stored(record, alphabet, length, part, version))
    if (code.alphabet, code.length) != (alphabet, length):
        raise InputError(
            f"the code file is inconsistent: {record.name('length')} and {record.name('alphabet')} "
            f"say {length} over {alphabet}, but the definition gives {code.length} over "
            f"{code.alphabet}"
        )
    # This line gets printed, so it must not drive a terminal.
    construction = "".join(c if c.isprintable() else " " for c in record.get("construction", str))
    code = code.relabelled(read_channel(record.record("channel")), construction)
    return _with_stored_encoder(code, record, version)


def _with_stored_encoder(code: Code, record: JsonObject, version: int) -> Code:
    # Version 1 let a file hold other keys, under this name too.
    if version == 1 and not isinstance(record.data.get("encoder"), dict):
        return code
    stored = record.record("encoder")
    if version == 1 and stored.data.get("name") not in code.encoder_names[1:]:
        return code
    name = stored.choice("name", code.encoder_names)
    if version == 1:
        raise InputError(f"the code file is inconsistent: the encoder {name!r} needs version 2")
    return code.with_encoder(name, stored)


def _read_alphabet(record: JsonObject) -> Alphabet:
    q, name = record.integer("q", 2, MAX_Q), record.get("name", str)
    if name not in (f"GF({q})", f"Z{q}"):
        raise InputError(
            f"the code file is inconsistent: {record.name('q')} is {q}, "
            f"but {record.name('name')} is {quoted(name)}"
        )
    alphabet = GF(q) if name.startswith("GF") else Zmod(q)
    if alphabet.degree > 1:
        return GF(q, modulus=record.get("polynomial", str))
    if not record.is_null("polynomial"):
        raise InputError(f"the code file is inconsistent: {alphabet} has no polynomial")
    return alphabet
