"""A C stage for each layer of a code: its functions encode_STAGE, extract_STAGE and guess_STAGE."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from asymcodes.algebra.codes.check_digits import DigitPlan
from asymcodes.algebra.codes.encoders.check_cells import CheckCellPlan
from asymcodes.algebra.codes.encoders.linear import ParityPlan
from asymcodes.algebra.codes.translated import Offset
from asymcodes.algebra.codes.views import Checksum
from asymcodes.algebra.decoding.layers import Blocks, Core, Cyclic, Layer, Mapped, Planes, Polar
from asymcodes.algebra.decoding.methods.ring_sums import RingLocator
from asymcodes.algebra.decoding.patching import PatchPlan
from asymcodes.algebra.decoding.syndrome_table import SyndromePlan
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.codegen.c_fields import Fields
from asymcodes.codegen.c_source import CSource


def cores_of(layer: Layer) -> Iterator[Core]:
    if isinstance(layer, Core):
        yield layer
    elif isinstance(layer, Planes):
        yield from (plane.core for plane in layer.planes if plane.core is not None)
    elif not isinstance(layer, Polar):
        yield from cores_of(layer.inner)


def binary_bch_of(core: Core) -> Cyclic | None:
    """If it both encodes and decodes on packed bits."""
    plan = core.encoder
    return plan if isinstance(plan, Cyclic) and plan.is_binary_bch else None


def fields_for(source: CSource, layer: Layer) -> Fields:
    sizes, codes = [0], []
    for core in cores_of(layer):
        if isinstance(core.guess, Cyclic):
            sizes.append(len(core.guess.sums.field.log))
        elif isinstance(core.guess, PatchPlan) and isinstance(core.guess.locate, RingLocator):
            sizes.append(len(core.guess.locate.ring.field.log))
        if (cyclic := binary_bch_of(core)) is not None:
            codes.append((cyclic.sums.bch, cyclic.most))
    return Fields(source, max(sizes), codes)


class StageWriter:
    def __init__(self, source: CSource, fields: Fields) -> None:
        self._source, self._fields = source, fields
        self._names: set[str] = set()

    def write(self, layer: Layer, name: str = "code") -> str:
        """The layer's stage, after those within it; the result is its name."""
        if isinstance(layer, Core):
            return self._core(layer, name)
        if isinstance(layer, Planes):
            return self._planes(layer)
        if isinstance(layer, Polar):
            return self._polar(layer)
        inner = self.write(layer.inner, "outer")
        return (
            self._mapped(layer, inner) if isinstance(layer, Mapped) else self._blocks(layer, inner)
        )

    def _start(self, name: str, title: str) -> str:
        name += str(len(self._names)) * (name in self._names)
        self._names.add(name)
        self._source.add(f"/* ---- {title} ---- */")
        return name

    def _add(self, template: str, macro: str, arrays: int, *arguments: Any, **names: Any) -> None:
        self._source.add(self._source.macro(f"{template}.c.j2", macro, *arguments, **names), arrays)

    def _arithmetic(self, alphabet: Alphabet, operation: str) -> str:
        """The name of the function for "plus" or "minus" on levels."""
        q, p, table = alphabet.q, alphabet.characteristic, tables(alphabet)
        name = f"{operation}_{'gf' if alphabet.is_field else 'z'}{q}"
        values = table.add if operation == "plus" else table.add[:, table.negative]

        def make() -> str:
            needs_table = p > 2 and alphabet.degree > 1
            self._add(
                "encoders", "arithmetic", 0, operation, name, q, p, values if needs_table else None
            )
            return name

        return self._source.once(name, make)

    def _sums(self, name: str, checksum: Checksum, comment: str) -> str:
        """The name of a function that gives a word's sums, less the target."""
        moduli, digits = checksum.moduli, checksum.digits
        basis, target = checksum.basis % moduli, -checksum.target % moduli
        length, degree, _ = basis.shape

        def make() -> str:
            names: dict[str, Any] = {"columns": None, "basis": basis, "target": target}
            if (moduli == 2).all() and len(moduli) < 64:
                places = 1 << np.arange(len(moduli))
                names |= {"columns": basis @ places, "target": target @ places}
            largest = int(moduli.max()) * (1 + length * degree * int(digits.max()))
            text = self._source.render(
                "sums.c.j2",
                function=name,
                comment=comment,
                length=length,
                degree=degree,
                moduli=moduli,
                digits=digits if degree > 1 else None,
                may_overflow=largest >= 1 << 32,
                **names,
            )
            self._source.add(text)
            return name

        key = basis.shape, *(part.astype(np.int64).tobytes() for part in (basis, target, moduli))
        return self._source.once(key, make)

    def _core(self, core: Core, name: str) -> str:
        count, length = len(core.radices), core.length
        title = {"code": "The code", "outer": "The outer code"}.get(name, f"The code of {name}")
        stage = self._start(name, f"{title}: {count} message symbols, in a word of {length}")
        if (cyclic := binary_bch_of(core)) is not None:
            bch, words = self._fields.bch(stage, cyclic.sums.bch, cyclic.most), length // 64 + 3
            arrays = 16 * words + 4 * cyclic.most
            self._add("encoders", "binary_bch", arrays, stage, bch, length, count, words)
            return stage
        if isinstance(divisor := core.guess or core.encoder, Cyclic):
            self._division(stage, divisor)
        self._encoder(stage, core)
        if isinstance(core.guess, Cyclic):
            self._power_sums(stage, core.guess)
        elif isinstance(core.guess, SyndromePlan):
            self._syndromes(stage, core.guess)
        elif core.guess is not None:
            self._ring_sums(stage, core.guess)
        else:
            self._add("guesses", "nothing", 0, stage)
        return stage

    def _division(self, stage: str, cyclic: Cyclic) -> None:
        sums = cyclic.sums
        multiples = tables(sums.alphabet).multiply[:, sums.generator[1:]]
        plus = self._arithmetic(sums.alphabet, "plus") if sums.checks > 1 else ""
        shape = sums.length - sums.checks, sums.checks
        minus = self._arithmetic(sums.alphabet, "minus")
        self._add("encoders", "division", 0, stage, *shape, multiples, plus, minus)

    def _encoder(self, stage: str, core: Core) -> None:
        plan = core.encoder
        if isinstance(plan, Cyclic):
            self._add("encoders", "by_division", 0, stage, len(core.radices))
        elif isinstance(plan, ParityPlan):
            rank, degree = len(plan.parity.moduli), plan.parity.digits.shape[1]
            comment = "The check symbols of a message."
            sums = rank and self._sums(f"parity_{stage}", plan.parity, comment)
            p = plan.parity.period
            self._add("encoders", "parity", 4 * rank, stage, plan, sums, degree, p)
        elif isinstance(plan, CheckCellPlan):
            self._check_cells(stage, plan)
        elif isinstance(plan, DigitPlan):
            sums = self._sums(f"sums_{stage}", plan.checksum, "The sums of a word.")
            shape = len(plan.checksum.digits), core.length, core.radices
            arrays = 4 * len(plan.checksum.moduli)
            self._add("encoders", "check_digits", arrays, stage, plan, *shape, sums)

    def _check_cells(self, stage: str, plan: CheckCellPlan) -> None:
        sums = self._sums(f"sums_{stage}", plan.sums, "The power sums of a word.")
        to_cells = self._sums(f"checks_{stage}", plan.to_cells, "The check cells for such sums.")
        comment = "Multiples of the last symbols, from the sums of a codeword."
        from_sums = len(plan.radices) and self._sums(f"rest_{stage}", plan.from_sums, comment)
        arrays, q = 20 * len(plan.cells), len(plan.sums.digits)
        self._add("encoders", "check_cells", arrays, stage, plan, q, sums, to_cells, from_sums)

    def _syndromes(self, stage: str, plan: SyndromePlan) -> None:
        table, rank = plan.table, len(plan.checksum.moduli)
        if rank == 0:
            self._add("guesses", "nothing", 0, stage)
            return
        order = np.argsort(table.keys, kind="stable")
        cells, steps, parents = table.moves[order].T
        parents = np.argsort(order)[parents]
        self._add(
            "guesses",
            "syndromes",
            4 * rank,
            stage,
            self._sums(f"sums_{stage}", plan.checksum, "The syndrome of a word."),
            rank=rank,
            weights=table.weights,
            keys=table.keys[order],
            cells=cells,
            steps=steps,
            parents=parents if steps[parents].any() else None,
            outcomes=table.outcomes & 255,
            costs=np.where(table.outcomes < 0, table.budget + 1, table.outcomes >> 8),
            budget=table.budget,
        )

    def _power_sums(self, stage: str, cyclic: Cyclic) -> None:
        sums, argument, most = cyclic
        period = len(sums.field.exp)
        self._add(
            "guesses",
            "power_sums",
            sums.checks + 4 * (most + 1) + self._fields.kind.itemsize * 6 * (most + 1),
            stage,
            self._fields.field(sums.field),
            q=sums.alphabet.q,
            length=sums.length,
            checks=sums.checks,
            minus=self._arithmetic(sums.alphabet, "minus"),
            argument=argument,
            most=most,
            count=2 * most if argument == "bch" else most,
            offset=sums.offset % period,
            stride=sums.stride % period,
            first=(sums.offset + sums.stride) % period,
        )

    def _ring_sums(self, stage: str, plan: PatchPlan) -> None:
        locate, rank = plan.locate, len(plan.checksum.moduli)
        assert isinstance(locate, RingLocator)
        ring, t, sign = locate.ring, locate.errors, locate.direction or 1
        self._add(
            "guesses",
            "ring_sums",
            8 * rank + (t + 2) * (8 + 6 * self._fields.kind.itemsize),
            stage,
            self._fields.field(ring.field),
            self._sums(f"sums_{stage}", plan.checksum, "The power sums of a word."),
            rank=rank,
            q=ring.q,
            p=ring.field.p,
            width=ring.field.degree,
            length=locate.length - locate.has_total,
            t=t,
            powers=[(j, m, -sign * pow(j, -1, ring.q) % ring.q) for j, m in locate.moduli],
            series=ring.artin_hasse(t),
            roots=ring.teichmuller,
            direction=locate.direction,
            has_total=locate.has_total,
        )

    def _mapped(self, layer: Mapped, inner: str) -> str:
        words = layer.words
        if isinstance(words, Offset):
            stage = self._start("coset", "A coset: one fixed word is added to every codeword")
            plus, minus = (self._arithmetic(words.alphabet, each) for each in ("plus", "minus"))
            self._add("layers", "coset", 0, stage, inner, words.word, plus, minus)
        else:
            stage = self._start("labels", "Gray labels, whose bits form a word of the outer code")
            self._add("layers", "labels", 3 * words.bits, stage, inner, *words)
        return stage

    def _blocks(self, layer: Blocks, inner: str) -> str:
        stage = self._start("blocks", "Concatenation: each outer symbol becomes a block of cells")
        runs, first = [], 0
        for run in layer.runs:
            runs.append(run._asdict() | {"first": first, "has_places": run.members.shape[1] > 1})
            first += run.blocks
        taken = len(layer.inner.radices)
        self._add("layers", "blocks", 3 * first, stage, inner, layer.q, runs, first, taken)
        return stage

    def _polar(self, layer: Polar) -> str:
        stage = self._start("polar", "The polar code: each bit of the labels is a plane")
        planes, n = layer.planes, layer.length
        steps, ends = planes.schedule
        soft = planes.soft_ratios and np.vstack(planes.soft_ratios)
        tables = {"hard": np.vstack(planes.ratios), "soft": soft, "steps": steps, "ends": ends}
        self._add("polar", "polar", 4 * n + int(planes.starts[-1]), stage, planes, **tables)
        return stage

    def _planes(self, layer: Planes) -> str:
        planes, first, word = [], 0, np.zeros(layer.length, np.int64)
        for index, (digit, dimension, decisions, core) in enumerate(layer.planes):
            planes.append(
                digit._asdict()
                | {"length": digit.length if dimension else 0, "first": first}
                | {"decisions": decisions, "stage": core and self.write(core, f"plane{index}")}
            )
            first += dimension
            word += digit.place * digit.offsets.astype(np.int64)
        stage = self._start("levels", "The multilevel code: each digit of the labels is a plane")
        shape = layer.length, layer.levels, layer.labels, word if word.any() else None
        self._add("layers", "multilevel", 4 * layer.length, stage, *shape, planes)
        return stage
