"""A header and a source file of C99 that encode and decode sectors as `--raw` does."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoder import SymbolEncoder
from asymcodes.algebra.codes.payload import Span, payload_bits, sector_bits, symbol_groups
from asymcodes.algebra.codes.translated import Offset
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.codes.views.gray import GrayMap
from asymcodes.algebra.decoding.choice import preferred_method
from asymcodes.algebra.decoding.erased_pages import erased_page_flips
from asymcodes.algebra.decoding.layers import Core, Cyclic, Layer, Mapped, Polar
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.codegen.c_fields import Fields
from asymcodes.codegen.c_source import CSource
from asymcodes.codegen.c_stages import StageWriter, binary_bch_of, fields_for
from asymcodes.codegen.description import code_rows, order_text
from asymcodes.codegen.text import banner
from asymcodes.codegen.vectors import sector_vectors


class PackedBch(NamedTuple):
    """Gray labels of `planes` bits on a binary BCH code, plus any `coset` under XOR."""

    cyclic: Cyclic
    planes: int
    coset: Levels | None


def packed_bch(layer: Layer) -> PackedBch | None:
    coset, planes = None, 1
    if isinstance(layer, Mapped) and isinstance(words := layer.words, Offset):
        if words.alphabet.characteristic != 2:
            return None
        coset, layer = words.word, layer.inner
    if isinstance(layer, Mapped) and isinstance(layer.words, GrayMap):
        planes, layer = layer.words.planes, layer.inner
    cyclic = binary_bch_of(layer) if isinstance(layer, Core) else None
    return None if cyclic is None else PackedBch(cyclic, planes, coset)


def c_files(code: Code, layer: Layer, name: str, vectors: int, command: str) -> dict[str, str]:
    """Each text by the end of its file's name."""
    bits = sector_bits(code)
    source = CSource(
        code=code,
        name=name,
        NAME=name.upper(),
        data_bits=bits,
        data_bytes=ceil_divide(bits, 8),
        is_scrambled=code.view(Whitening) is not None,
        has_soft_guess=isinstance(layer, Polar) and layer.planes.soft_ratios is not None,
        erased_page_flips=erased_page_flips(code, code.channel),
    )
    fields = fields_for(source, layer)
    fields.write_bch_functions()
    prices = preferred_method(code, code.channel).prices
    costs = np.minimum(prices.runs[0][0], (1 << 16) if prices.budget is None else prices.budget + 1)
    if code.reads is not None:
        source.add(source.render("readings.c.j2"))
    if (packed := packed_bch(layer)) is not None:
        _write_packed(source, fields, code, packed, costs)
    else:
        stage, symbols = StageWriter(source, fields).write(layer), len(layer.radices)
        _write_message(source, code, layer.radices)
        names = {"stage": stage, "symbols": symbols, "costs": costs, "budget": prices.budget}
        source.add(source.render("checked.c.j2", **names), 2 * (code.length + symbols))
    source.add(source.render("erased.c.j2"))
    rom, stack = sum(table.size for table in source.tables.values()), source.stack + 256
    rows = [
        *code_rows(code, layer),
        ("Order", order_text(code, bits)),
        (
            "Memory",
            f"{rom} bytes of ROM for tables, besides the code; at most {stack} bytes of stack",
        ),
        ("Again", command),
    ]
    parts = {
        "banner": banner(rows),
        "element": f"{fields.kind}_t" if "field" in source.helpers else None,
        "tables": list(source.tables.values()),
        "sections": [*source.helpers.values(), *source.stages],
    }
    texts = {end: source.render(f"ecc{end}.j2", **parts) for end in (".h", ".c")}
    if vectors:
        rows.append(("Test", f"cc {name}.c {name}_test.c -o {name}_test && ./{name}_test"))
        cases = sector_vectors(code, vectors)
        texts["_test.c"] = source.render("ecc_test.c.j2", banner=banner(rows), vectors=cases)
    return texts


def _write_packed(
    source: CSource, fields: Fields, code: Code, packed: PackedBch, costs: Array
) -> None:
    (sums, _, errors), planes, coset = packed
    words, message_bits = planes * code.length // 64 + 3, sums.length - sums.checks
    bch = fields.bch("bch", sums.bch, errors)
    scrambled = message_bits if code.view(Whitening) is not None else 0
    source.add(source.render("sector.c.j2", words=words, xor_bits=scrambled))
    mask = None
    if coset is not None:
        bits = GrayMap(planes, code.length, planes * code.length).to_outer(coset[None])[0]
        mask = np.packbits(np.pad(bits, (0, -len(bits) % 64))).view(">u8").astype(np.uint64)
    text = source.render(
        "packed.c.j2",
        bch=bch,
        planes=planes,
        words=words,
        length=sums.length,
        message_bits=message_bits,
        coset=mask,
        byte_cells=np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1),
        costs=costs,
        budget=code.channel.errors,
    )
    source.add(text, 8 * words + 8 * errors + 256 + code.length * (code.reads is not None))


def _write_message(source: CSource, code: Code, radices: Array) -> None:
    """By the rules of `streams.packing`."""
    bits, encoder = payload_bits(code), code.encoder
    words, is_scrambled = bits // 64 + 3, code.view(Whitening) is not None
    is_binary = encoder.bit_count is not None
    source.add(source.render("sector.c.j2", words=words, xor_bits=bits * is_binary * is_scrambled))
    names = {"radices": radices, "words": words}
    if is_binary:
        widths = np.log2(radices).astype(np.int64)
        source.add(source.render("message.c.j2", mode="bits", widths=widths, **names), 16 * words)
        return
    has_groups = isinstance(encoder, SymbolEncoder)
    groups = symbol_groups(radices.tolist()) if has_groups else [Span(0, len(radices), code.size)]
    limbs, keys = max(group.bits for group in groups) // 16 + 1, ceil_divide(bits + 1, 64) + 1
    text = source.render(
        "message.c.j2",
        mode="symbols" if has_groups else "number",
        groups=[(group.stop, group.bits) for group in groups],
        group_count=len(groups),
        limbs=limbs,
        keys=keys,
        **names,
    )
    source.add(text, 16 * words + 4 * limbs + 16 * keys * (not has_groups))
