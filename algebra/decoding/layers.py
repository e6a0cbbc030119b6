"""A code as layers of plans, from which generated C encodes and decodes.

The innermost layer is a `Core`. Each layer only guesses a word. Since at most one codeword is
within the budget, any guess that is then checked gives the same verdict as `Decoder`.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.steps import most_cells
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.check_digits import CheckDigitCode, DigitPlan
from asymcodes.algebra.codes.encoder import SymbolEncoder
from asymcodes.algebra.codes.encoders.check_cells import CheckCellPlan, CheckCells
from asymcodes.algebra.codes.encoders.linear import ParityPlan, RowReduction
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.translated import Offset, Translation
from asymcodes.algebra.codes.views import (
    Checksummed,
    Concatenation,
    GrayLabels,
    Image,
    PolarPlanes,
    PowerSums,
    Stages,
)
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.codes.views.gray import GrayMap
from asymcodes.algebra.codes.views.induced import BlockErrors
from asymcodes.algebra.codes.views.stages import Digit
from asymcodes.algebra.decoding.methods.cancellation import Cancellation
from asymcodes.algebra.decoding.methods.ring_sums import RingSumDecoding
from asymcodes.algebra.decoding.patching import PatchPlan
from asymcodes.algebra.decoding.syndrome_table import SyndromePlan, syndrome_plan
from asymcodes.algebra.proof.patterns import Patterns, Steps
from asymcodes.algebra.proof.strategies.cancellation import ByCancellation
from asymcodes.algebra.proof.strategies.image import ByImage
from asymcodes.algebra.proof.strategies.outer_code import ByOuterCode
from asymcodes.algebra.proof.strategies.power_sums import ByFoundSums, ByPowerSums
from asymcodes.algebra.proof.strategies.ring_sums import ByRingSums
from asymcodes.algebra.proof.strategies.stages import ByStages
from asymcodes.algebra.rings.words import keys_are_exact
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work

MAX_PATTERNS = 1 << 15
MAX_MATRIX_ENTRIES = 1 << 21
MAX_BLOCK_ENTRIES = 1 << 16


class Cyclic(NamedTuple):
    """The multiples of the generator of `sums`, with the message first.

    With the `argument` "bch" there are at most `most` errors of any value, and with "down" or "up"
    at most so many steps in that direction.
    """

    sums: PowerSums
    argument: str
    most: int

    @property
    def is_binary_bch(self) -> bool:
        """Whether its roots are the first powers of a primitive element, over GF(2)."""
        if not (self.sums.is_packed and self.argument == "bch" and self.most):
            return False
        bch = self.sums.bch
        return bch.offset == 0 and math.gcd(bch.stride, len(bch.field.exp)) == 1


class Core(NamedTuple):
    """A code of symbols in these `radices`. Without a `guess` it has no error to correct."""

    code: Code
    radices: Array
    encoder: Cyclic | ParityPlan | CheckCellPlan | DigitPlan
    guess: Cyclic | PatchPlan | SyndromePlan | None

    @property
    def length(self) -> int:
        return self.code.length


class Mapped(NamedTuple):
    """The words of `inner`, under a map."""

    length: int
    words: Offset | GrayMap
    inner: Layer

    @property
    def radices(self) -> Array:
        return self.inner.radices


class SameBlocks(NamedTuple):
    """So many blocks of `width` cells, each taken as its value in base q.

    `members[symbol, place]` is a block, and `places` gives that place back. `readings` has the
    symbol that each received block is taken for, and `sources[block, symbol]` the member of that
    symbol that can have become it.
    """

    blocks: int
    width: int
    members: Array
    places: Array
    readings: Levels
    sources: Array


class Blocks(NamedTuple):
    """Each symbol of `inner` becomes a block. The message is its message, then the places."""

    length: int
    q: int
    runs: tuple[SameBlocks, ...]
    inner: Layer

    @property
    def radices(self) -> Array:
        places = [np.full(run.blocks, run.members.shape[1]) for run in self.runs]
        return np.concatenate([self.inner.radices, *(each[each > 1] for each in places)])


class PlaneLayer(NamedTuple):
    """A plane without `decisions` has only the word 0, and one without a `core` has no checks."""

    digit: Digit
    dimension: int
    decisions: Levels | None
    core: Core | None


class Planes(NamedTuple):
    """A multilevel code, as in `Stages`."""

    length: int
    levels: Levels
    labels: Levels
    planes: tuple[PlaneLayer, ...]

    @property
    def radices(self) -> Array:
        return np.repeat([p.digit.radix for p in self.planes], [p.dimension for p in self.planes])


class Polar(NamedTuple):
    """A multilevel polar code. Its guess is the very one of `Decoder`, as it has no budget."""

    planes: PolarPlanes

    @property
    def length(self) -> int:
        return len(self.planes.word)

    @property
    def radices(self) -> Array:
        return np.full(int(self.planes.free.sum()), 2)


Layer: TypeAlias = Core | Mapped | Blocks | Planes | Polar


def layers_of(code: Code, channel: Channel) -> Layer:
    """For a code that is known to correct the channel. `LimitError` says why there are none."""
    if isinstance(code, LinearCode | CheckDigitCode):
        return _core(code, channel)
    if (stages := code.view(Stages)) is not None:
        return _planes(code, channel, stages)
    if (planes := code.view(PolarPlanes)) is not None:
        if Cancellation.of(code, channel) is not None:
            return Polar(planes)
        # Within a channel's budget, soft readings go by their hard decisions.
        ratios = ByCancellation(code, channel, planes).ratios
        return Polar(replace(planes, ratios=ratios, soft_ratios=None, most_errors=channel.errors))
    if (blocks := code.view(Concatenation)) is not None and code.encoder.name == "mixed-radix":
        return _blocks(code, channel, blocks)
    image = code.view(GrayLabels) or code.view(Image)
    if isinstance(image, GrayLabels | Translation) and code.encoder.name == "outer":
        proof = ByImage(code, channel, image)
        # Another argument may have proved the code where this one does not.
        proof.prove(Work(), 0)
        return Mapped(code.length, image.plan, layers_of(image.outer, proof.outer_channel))
    raise LimitError(f"its encoder, {code.encoder.name!r}, has no plan")


def _planes(code: Code, channel: Channel, stages: Stages) -> Planes:
    decisions, planes = ByStages(code, channel, stages).decisions, []
    for index, (plane, own) in enumerate(zip(stages.planes, stages.codes, strict=True)):
        core = _core(own, own.channel) if own is not None and plane.errors else None
        table = None if own is None else decisions[index]
        planes.append(PlaneLayer(stages.digits[index], plane.dimension, table, core))
    return Planes(code.length, stages.levels, stages.labels, tuple(planes))


def _blocks(code: Code, channel: Channel, view: Concatenation) -> Blocks:
    if view.positions is not None:
        raise LimitError("its blocks are not cells in a row")
    if any(run.partition.labels.size * view.outer.q > MAX_BLOCK_ENTRIES for run in view.runs):
        raise LimitError(f"the table of its blocks would pass {MAX_BLOCK_ENTRIES} entries")
    proof = ByOuterCode(code, channel, view)
    proof.prove(Work(), 0)
    errors, induced = proof.block_errors
    pairs = zip(view.runs, errors, strict=True)
    runs = tuple(_run(run.blocks, block, view.outer.q) for run, block in pairs)
    return Blocks(code.length, code.q, runs, layers_of(view.outer, induced))


def _run(count: int, block: BlockErrors, symbols: int) -> SameBlocks:
    partition = block.partition
    sizes = partition.sizes[:symbols]
    if sizes.min() < sizes.max() or sizes.max() > 256:
        raise LimitError("its inner codes are not of one size, of at most 256 words")
    members = partition.member(*np.indices((symbols, int(sizes[0]))))
    sources, _ = block.sources(*np.indices((partition.labels.size, symbols)))
    return SameBlocks(count, partition.width, members, partition.places, block.reading, sources)


def _core(code: Code, channel: Channel) -> Core:
    encoder = code.encoder
    if not isinstance(encoder, SymbolEncoder) or not len(encoder.radices):
        raise LimitError("it holds no message")
    cyclic = _cyclic(code, channel)
    if cyclic is not None and isinstance(encoder, RowReduction):
        return Core(code, encoder.radices, cyclic, cyclic if cyclic.most else None)
    plan = matrix_plan(code)
    if not most_cells(channel):
        return Core(code, encoder.radices, plan, None)
    return Core(code, encoder.radices, plan, cyclic or _other_guess(code, channel))


def _cyclic(code: Code, channel: Channel) -> Cyclic | None:
    for kind in (ByPowerSums, ByFoundSums):
        proof = kind.of(code, channel)
        try:
            if proof is not None and proof.view.checks < code.length:
                return Cyclic(proof.view, *proof.argument)
        except LimitError:
            continue
    return None


def matrix_plan(code: Code) -> ParityPlan | CheckCellPlan | DigitPlan:
    """The encoder of a `Core`'s code, without any use of a polynomial."""
    encoder = code.encoder
    if isinstance(code, CheckDigitCode):
        assert isinstance(encoder.plan, DigitPlan)
        return encoder.plan
    assert isinstance(code, LinearCode)
    _check_entries(code.length * code.checks.height * code.alphabet.degree**2)
    if isinstance(encoder, CheckCells):
        return encoder.plan
    if isinstance(encoder, RowReduction) and isinstance(
        plan := RowReduction(code.checks).plan, ParityPlan
    ):
        return plan
    free = code.encoder.information_set
    if free is None or code.dimension is None:
        raise LimitError("its encoder is not systematic")
    _check_entries(code.length * len(free))
    pivots = np.setdiff1d(np.arange(code.length), free)
    parity = linear_checksum(code.alphabet, code.encoder.generator_rows()[:, pivots].T)
    return ParityPlan(parity, free, pivots)


def _check_entries(count: int) -> None:
    if count > MAX_MATRIX_ENTRIES:
        raise LimitError(
            f"its matrix would have {count} entries; the limit is {MAX_MATRIX_ENTRIES}"
        )


def _other_guess(code: Code, channel: Channel) -> PatchPlan | SyndromePlan:
    if (proof := ByRingSums.of(code, channel)) is not None:
        try:
            plan = RingSumDecoding(code, channel, proof.view).corrector()
            assert isinstance(plan, PatchPlan)
            return plan
        except LimitError:
            pass
    if isinstance(code, CheckDigitCode):
        # Only the whole group code has a checksum, so that must correct the channel.
        ByImage(code, channel, code.encoder).prove(Work(), 0)  # type: ignore[arg-type]
        code = code.outer
    view = code.view(Checksummed)
    assert view is not None
    steps = Steps(view, code.length, channel)
    if steps.pattern_count > MAX_PATTERNS:
        raise LimitError(f"its table of syndromes would pass {MAX_PATTERNS} error patterns")
    if not keys_are_exact(view.checksum.moduli):
        raise LimitError("its syndromes do not fit in 64 bits")
    return syndrome_plan(view.checksum, Patterns(view.checksum, steps))
