"""What every code can do, whatever defines it."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar, NamedTuple, Protocol, Self, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel, asymmetric_channel
from asymcodes.algebra.channels.reads import Reads
from asymcodes.algebra.codes.encoder import Encoder, rank_fast, unrank_fast
from asymcodes.algebra.rings.alphabet import Alphabet, for_codes
from asymcodes.algebra.rings.inputs import words_over
from asymcodes.algebra.rings.words import Word, index_array, show_word
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.markdown import plain_text
from asymcodes.algebra.support.record import JsonObject
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import (
    MAX_LENGTH,
    Array,
    Levels,
    check_entries,
    choice,
    integer,
    integer_array,
)

_View = TypeVar("_View")
_Code = TypeVar("_Code", bound="Code")
Views: TypeAlias = dict[type, Callable[[], object]]
Encoders: TypeAlias = dict[str, Callable[[JsonObject], Encoder]]

_FIRST_KINDS = "repetition", "coset", "power-sum", "linear", "group", "concatenated", "listed"
KINDS: dict[str, type[Code]] = {}
"""Each class that a code file can name. `class X(Code, kind="x")` enters one."""


class Stored(NamedTuple):
    """A code as a file states it. `code(key)` reads a code that is part of its definition."""

    record: JsonObject
    alphabet: Alphabet
    length: int
    code: Callable[[str], Code]
    version: int


class Code(ABC):
    """An immutable set of words of one length, with a fixed map from messages to codewords.

    It has `alphabet`, `q`, `length`, the `channel` that it was designed for, and `construction`, a
    line that says how it was made. The channel is no claim that the code corrects it: `verify`
    decides that. Codes are equal when they have the same words. One made from an outer code has it
    as `outer`. One that was designed for a sector has that size in bits as `data_bits`, else None.
    One that was designed for soft readings has their `decisions` and `thresholds` in `reads`.
    """

    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind is not None:
            cls.kind = kind
            KINDS[kind] = cls

    def __init__(
        self, alphabet: Alphabet, length: int, channel: Channel | None, construction: str
    ) -> None:
        self.alphabet = for_codes(alphabet)
        self.q = alphabet.q
        self.length = integer("length", length, 1, MAX_LENGTH)
        self.channel = asymmetric_channel(self.q) if channel is None else channel
        self.construction = str(construction)
        self.data_bits: int | None = None
        self.reads: Reads | None = None
        self._default_channel = self.channel if channel is None else None
        self._made_views: dict[type, object] = {}
        self.check_channel(self.channel)

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__ or hasattr(type(self), name):
            raise AttributeError(f"a code is immutable: cannot set {name}")
        super().__setattr__(name, value)

    def check_channel(self, channel: Channel) -> None:
        """Refuse a channel that cannot carry this code's words."""
        if not isinstance(channel, Channel):
            raise InputError(f"channel must be a Channel, not {quoted(channel, 60)}")
        if channel.q != self.q:
            raise InputError(f"the code has {self.q} levels, but the channel has {channel.q}")
        for cell, span in channel.runs(self.length):
            if cell.q < self.q and cell.q <= self._highest_level(span):
                raise InputError(
                    f"the channel has {cell.q} levels in coordinates {span.start + 1}..{span.stop}"
                    ", but the code has more"
                )

    def _highest_level(self, span: slice) -> int:
        return self.q - 1

    def relabelled(self, channel: Channel | None = None, construction: str | None = None) -> Self:
        """The same code, made for another channel or described in other words."""
        if channel is not None:
            self.check_channel(channel)
        return _copy_with(
            self,
            channel=self.channel if channel is None else channel,
            construction=self.construction if construction is None else construction,
        )

    @cached_property
    def size(self) -> int:
        """The exact number of codewords."""
        return self._count()

    @property
    def dimension(self) -> int | None:
        """k for a linear code that is free over its alphabet; else None."""
        return None

    @property
    def rate(self) -> float:
        """log_q(size) / length."""
        return math.log(self.size, self.q) / self.length if self.size else 0.0

    @property
    def redundant_bits(self) -> float:
        """The redundancy in bits: log2 of the number of all words, less log2(size)."""
        return max(self.length * math.log2(self.q) - math.log2(self.size), 0.0)

    @property
    def parameters(self) -> str:
        """`[n,k]_q` if the code has a dimension, else `(n,size)_q`."""
        if self.dimension is not None:
            return f"[{self.length},{self.dimension}]_{self.q}"
        return f"({self.length},{brief(self.size)})_{self.q}"

    @property
    def rough_bits(self) -> float:
        """About log2(size), even where the exact size is costly. It only guides choices."""
        return math.log2(max(self.size, 1))

    def view(self, kind: type[_View]) -> _View | None:
        """The code seen as one of `codes.views`, or None. It follows from the definition."""
        if kind not in self._made_views:
            make = self._views().get(kind)
            self._made_views[kind] = None if make is None else make()
        return cast(_View | None, self._made_views[kind])

    def _views(self) -> Views:
        return {}

    @cached_property
    def original_encoder(self) -> Encoder:
        """The encoder of a code file that names none. For each kind it is fixed for ever."""
        return self._original_encoder()

    @cached_property
    def encoder(self) -> Encoder:
        return self.original_encoder

    @property
    def encoder_names(self) -> list[str]:
        """Of the encoders that this code can have, the original one first."""
        return [self.original_encoder.name, *self._other_encoders()]

    def with_encoder(self, name: str, parameters: JsonObject | None = None) -> Self:
        """The same words, under another map from messages."""
        encoder = self.original_encoder
        if choice("the encoder", name, self.encoder_names) != encoder.name:
            encoder = self._other_encoders()[name](parameters or JsonObject({}))
        return _copy_with(self, encoder=encoder)

    @abstractmethod
    def _original_encoder(self) -> Encoder: ...

    def _other_encoders(self) -> Encoders:
        return {}

    @abstractmethod
    def definition(self) -> dict[str, Any]:
        """What fixes the words, besides alphabet and length: JSON values, arrays and codes."""

    @classmethod
    @abstractmethod
    def from_definition(cls, stored: Stored) -> Code:
        """The inverse of `definition`. It must check whatever it takes from the file."""

    @property
    def format_version(self) -> int:
        """The first version of the code file that can hold the definition."""
        return 1 if self.kind in _FIRST_KINDS else 2

    @abstractmethod
    def _count(self) -> int: ...

    @abstractmethod
    def _contains(self, words: Levels) -> Array:
        """For each row of valid levels, whether it is a codeword."""

    def _messages(self, codewords: Levels) -> Array:
        return index_array(rank_fast(self.encoder, codewords), self.size)

    def contains(self, words: ArrayLike) -> Any:
        """Whether `words` are codewords: shape (..., n) gives booleans of shape (...)."""
        array = words_over(self.alphabet, "words", words, self.length)
        found = self._contains(array.reshape(-1, self.length))
        return bool(found[0]) if array.ndim == 1 else found.reshape(array.shape[:-1])

    def __contains__(self, word: object) -> bool:
        if isinstance(word, str) and word.isascii() and word.isdigit():
            word = list(map(int, word))
        try:
            array = words_over(self.alphabet, "word", word, self.length)
        except InputError:
            return False
        return array.ndim == 1 and bool(self._contains(array[None])[0])

    def encode(self, messages: ArrayLike) -> Levels:
        """The codewords of `messages`, integers in 0..size-1: shape (...) gives (..., n)."""
        array = integer_array("messages", messages)
        flat = array.ravel()
        extremes = [int(flat.min()), int(flat.max())] if flat.size else []
        for extreme in extremes:
            if not 0 <= extreme < self.size:
                raise InputError(
                    f"a message must be in 0..{brief(self.size - 1)}, not {brief(extreme)}"
                )
        words = unrank_fast(self.encoder, index_array(flat, self.size), self.length)
        return words.reshape(*array.shape, self.length)

    def unencode(self, codewords: ArrayLike) -> Any:
        """The messages of `codewords`, of shape (..., n). It only inverts `encode`."""
        array = words_over(self.alphabet, "codewords", codewords, self.length)
        rows = array.reshape(-1, self.length)
        if not (found := self._contains(rows)).all():
            raise InputError(f"word {int(np.argmin(found))} is not a codeword; use a Decoder")
        self.encoder.remark()
        return shaped(self._messages(rows), array.shape[:-1])

    def words(self) -> Iterator[Word]:
        """The codewords as tuples, lazily, in the order of their messages."""
        for batch in word_batches(self):
            yield from map(tuple, batch.tolist())

    def word_array(self) -> Levels:
        """All codewords, as an array of shape (size, n), if they fit in memory."""
        check_entries("the list of codewords", self.size, self.length)
        return np.concatenate([np.zeros((0, self.length), np.uint8), *word_batches(self)])

    def minimum_distance(
        self,
        metric: str = "hamming",
        *,
        seconds: float | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> int | None:
        """The exact minimum distance in the `metric` "hamming", "lee" or "asymmetric".

        It is None for a code of fewer than two words. Where the exact value is too costly,
        `UnknownDistanceError` gives a lower bound. The search in a linear code stops after a fixed
        amount of work, or else after `seconds`. It calls `progress(lower, upper)` with its bounds
        so far.
        """
        with loading:
            from asymcodes.algebra.analysis.distance import minimum_distance

        return minimum_distance(self, metric, seconds, progress)

    def shorten(self, positions: int | Iterable[int]) -> Code:
        """The shortened code: the codewords that are 0 at these `positions`, with those removed."""
        return _operations().shorten(self, positions)

    def puncture(self, positions: int | Iterable[int]) -> Code:
        """The punctured code: the codewords with these `positions` deleted.

        Like the other derived codes, it is linear if this one is. Its channel has as many of this
        code's errors as it is proved to correct, which may be none.
        """
        return _operations().puncture(self, positions)

    def extend(self) -> Code:
        """The extended code: one more cell makes each word sum to zero in the alphabet."""
        return _operations().extend(self)

    def translate(self, word: ArrayLike) -> Code:
        """With `word` added to each codeword, in the alphabet. For a linear code, a coset."""
        return _operations().translate(self, word)

    def cosets(self) -> Iterator[Code]:
        """An iterator over the cosets of a linear or group code, starting with the code itself."""
        return _operations().cosets(self)

    def __eq__(self, other: object) -> bool:
        with loading:
            from asymcodes.algebra.analysis.equivalence import same_words

        return same_words(self, other) if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.q, self.length))

    def __repr__(self) -> str:
        return f"<{self.parameters} code over {self.alphabet}: {self.construction}>"

    def _repr_markdown_(self) -> str:
        title = f"**{plain_text(self.parameters)} code over {self.alphabet}**"
        lines = [f"{title}: {plain_text(self.construction)}", self._markdown_detail()]
        return "\n\n".join(filter(None, lines))

    def _markdown_detail(self) -> str:
        if self.size * self.length > 512:
            return ""
        return " ".join(f"`{show_word(word, self.q <= 10)}`" for word in self.words())


class _Operations(Protocol):
    def shorten(self, code: Code, positions: int | Iterable[int]) -> Code: ...
    def puncture(self, code: Code, positions: int | Iterable[int]) -> Code: ...
    def extend(self, code: Code) -> Code: ...
    def translate(self, code: Code, word: ArrayLike) -> Code: ...
    def cosets(self, code: Code) -> Iterator[Code]: ...


def _operations() -> _Operations:
    """They prove what they make, so they live in a layer above."""
    with loading:
        from asymcodes.constructions.operations import single

    return single


def _copy_with(code: _Code, **attributes: object) -> _Code:
    other = copy.copy(code)
    other.__dict__.update(attributes)
    return other


def for_sector(code: Code, data_bits: int | None) -> Code:
    """The same code, with the size of its sector recorded."""
    return _copy_with(code, data_bits=data_bits)


def with_reads(code: Code, reads: Reads | None) -> Code:
    """The same code, for cells that give these soft readings."""
    return _copy_with(code, reads=reads)


def word_batches(code: Code, count: int | None = None) -> Iterator[Levels]:
    """All codewords, or the first `count`, in message order, a few megabytes at a time."""
    count = code.size if count is None else count
    step = max(1, min(1 << 16, (1 << 22) // code.length))
    for start in range(0, count, step):
        offsets = index_array(np.arange(min(step, count - start)), code.size)
        yield code.encoder.unrank(offsets + start)


def shaped(rows: Array, batch: tuple[int, ...]) -> Any:
    """Give per-word results the batch's shape back; a lone number becomes a Python int."""
    if not batch:
        return int(rows[0]) if rows.ndim == 1 else rows[0]
    return rows.reshape((*batch, *rows.shape[1:]))
