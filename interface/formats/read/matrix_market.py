"""MatrixMarket, with QDistRnd's `% Field:` line."""

import re

import numpy as np

from asymcodes.algebra.rings.alphabet import GF, Alphabet, modulus_of, tables
from asymcodes.algebra.rings.conway import conway_powers
from asymcodes.algebra.rings.formulas.reading import parse_polynomial
from asymcodes.algebra.rings.inputs import signed_levels
from asymcodes.algebra.rings.sparse import sparse_matrix
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.delimited import split_rows
from asymcodes.formats.read.entries import real_value, values_of
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import MAX_MATRIX_ROWS, Grid, Table, check_levels, check_shape
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.source import blank, position
from asymcodes.formats.read.structured import array_table

BANNER = re.compile(r"^[ \t]*+%%?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"^[ \t]*+%++[ \t]*+Field:(.*)", re.IGNORECASE | re.MULTILINE)
_EXPONENTS = re.compile(r"^%++ *+exponents: of a root of ([^,\n]++)", re.MULTILINE)
_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("integer", "unsigned-integer", "real", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def matrix_market_table(text: str, banner: re.Match[str], facts: Facts) -> Table:
    layout, entry_type, symmetry = _read_banner(banner[1].lower().split())
    records = _read_field_line(text, facts)
    facts.has_field_line = records is not None
    text = strip_comments(_FIELD.sub(blank, text), facts)
    grid = Grid.of(text, split_rows(text, "\n", " "))
    if not len(grid.ids) or grid.widths[0] != (2 if layout == "array" else 3):
        raise InputError("the MatrixMarket line of sizes is missing or incomplete")
    sizes = values_of(grid)[grid.ids[: grid.widths[0]]].tolist()
    check_shape(sizes[0], sizes[1], grid.place(0), is_sparse=layout == "coordinate")
    if sizes[0] > max(MAX_MATRIX_ROWS, len(grid.widths)):
        # Only a word list may be taller, and its rows need entries to differ.
        raise LimitError(f"the matrix has {sizes[0]} rows; the limit is {MAX_MATRIX_ROWS}")
    if symmetry != "general" and sizes[0] != sizes[1]:
        raise InputError(f"{grid.place(0)}: a {symmetry} matrix must be square")
    body = grid.without(slice(0, len(sizes)))
    if layout == "array":
        rows, columns = _array_places(body, sizes, symmetry)
    else:
        rows, columns, body = _coordinates(body, sizes, entry_type == "pattern", facts)
    body.refuse((columns > rows) & (symmetry != "general"), "above the diagonal")
    if facts.is_measured:
        values = np.array(list(map(real_value, body.vocabulary)))[body.ids]
    else:
        values = _levels(body, layout, entry_type == "pattern", records, facts)
    if symmetry != "general":
        is_below = rows != columns
        mirrored = values[is_below] * (1 if symmetry == "symmetric" else -1)
        if not facts.is_measured:
            mirrored = signed_levels(facts.alphabet(), mirrored)
        values = np.append(values, mirrored)
        rows, columns = np.append(rows, columns[is_below]), np.append(columns, rows[is_below])
    return array_table(sparse_matrix(values, rows, columns, sizes[:2]))


def _levels(
    body: Grid, layout: str, is_pattern: bool, records: dict[str, str] | None, facts: Facts
) -> Array:
    entries = Table(values_of(body)[body.ids, None], lambda i, _: body.place(i))
    if facts.q is None:
        facts.state("q", 2, "MatrixMarket's default, GF(2)")
        facts.remarks.append(
            f"the file has no `% Field:` line, which means GF(2); {option('q', 'Q')} overrides that"
        )
        if (np.abs(entries.values) > 1).any():
            raise InputError(
                f"the file has no `% Field:` line, and is not binary; give {option('q', 'Q')}"
            )
    if is_pattern:
        return entries.values[:, 0]
    if records is None:
        return _plain_levels(entries, facts.alphabet(), layout, facts).astype(np.int16)
    return _field_levels(entries, facts.alphabet(), records, facts).astype(np.int16)


def _read_banner(words: list[str]) -> list[str]:
    if "complex" in words:
        raise InputError(
            "this MatrixMarket file is of type complex, which QDistRnd uses for a quantum "
            "stabilizer code; only classical codes are read"
        )
    if len(words) != 4 or any(word not in known for word, known in zip(words, _WORDS, strict=True)):
        raise InputError(f"the MatrixMarket type {quoted(' '.join(words), 60)} is not known")
    return words[1:]


def _read_field_line(text: str, facts: Facts) -> dict[str, str] | None:
    """State the field, and give the line's further records, such as `Format: PowerInt`."""
    lines = list(_FIELD.finditer(text))
    if not lines:
        return None
    if lines[1:]:
        raise InputError(f"{position(text, lines[1].start())}: a second `% Field:` line")
    name, *rest = re.split(r"(?<=\s)(\w++(?:\(x\))?):", lines[0][1])
    facts.state_alphabet((name.split() or [""])[0], position(text, lines[0].start()))
    records = {key: value.strip() for key, value in zip(rest[::2], rest[1::2], strict=True)}
    if records.get("Format", "").startswith("VectorInt") and "PrimitiveP(x)" in records:
        facts.say_modulus("the `% Field:` line", records["PrimitiveP(x)"])
    if comment := _EXPONENTS.search(text):
        records.setdefault("PrimitiveP(x)", comment[1])
    return records


def _check_count(body: Grid, count: int, width: int) -> None:
    body.refuse(body.widths != width, f"each entry must have {width} numbers", body.starts)
    if len(body.widths) != count:
        cause = "; it may be cut short" if len(body.widths) < count else ""
        raise InputError(
            f"the file has {len(body.widths)} entries, not the number it states{cause}"
        )


def _array_places(body: Grid, sizes: list[int], symmetry: str) -> tuple[Array, Array]:
    height, skip = sizes[0], int(symmetry == "skew-symmetric")
    side = height - skip
    _check_count(body, height * sizes[1] if symmetry == "general" else side * (side + 1) // 2, 1)
    if symmetry == "general":
        columns, rows = np.divmod(np.arange(len(body.ids)), height or 1)
    else:
        columns, rows = np.triu_indices(height, skip)
    return rows, columns


def _coordinates(
    body: Grid, sizes: list[int], is_pattern: bool, facts: Facts
) -> tuple[Array, Array, Grid]:
    """The rows and columns of the entries, and their values. Only counts may be given in parts."""
    width = 2 if is_pattern else 3
    _check_count(body, sizes[2], width)
    is_value = np.arange(len(body.ids)) % width == 2
    places = body.without(is_value)
    numbers = values_of(places)[places.ids].reshape(-1, 2)
    if (outside := (numbers < 1) | (numbers > sizes[:2])).any():
        line, which = divmod(int(np.argmax(outside)), 2)
        raise InputError(f"{body.place(line * width + which)}: not in 1..{sizes[which]}")
    rows, columns = numbers.astype(np.int64).T - 1
    keys = rows * sizes[1] + columns
    order = np.argsort(keys, kind="stable")
    if (repeats := order[1:][np.diff(keys[order]) == 0]).size and not facts.is_measured:
        raise InputError(f"{body.place(int(repeats.min()) * width)}: this entry is given twice")
    ones = Grid(["1"], np.zeros_like(rows), np.ones_like(rows), lambda i: body.place(i * width))
    return rows, columns, ones if is_pattern else body.without(~is_value)


def _plain_levels(entries: Table, alphabet: Alphabet, layout: str, facts: Facts) -> Array:
    if alphabet.degree > 1:
        if layout == "coordinate" and (entries.values <= 0).any():
            raise InputError(
                f"the entries look like exponents; if so, add the line `% Field: {alphabet}`"
            )
        facts.remarks.append("without a `% Field:` line, entries are read as levels, not exponents")
    return check_levels(entries, alphabet, facts.kind != "words")[:, 0]


def _field_levels(entries: Table, field: Alphabet, records: dict[str, str], facts: Facts) -> Array:
    values = entries.values[:, 0]
    notation = (records.get("Format", "").split() or ["PowerInt" if field.degree > 1 else ""])[0]
    if notation in ("", "AdditiveInt"):
        return np.asarray(values % field.characteristic, dtype=np.uint8)
    if notation == "VectorInt":
        reduced = np.where(values < 0, values % field.characteristic, values)
        return check_levels(entries._replace(values=reduced[:, None]), field, False)[:, 0]
    if notation != "PowerInt":
        raise InputError(f"the `% Field:` line has the unknown Format {quoted(notation)}")
    powers = _powers(field, records.get("PrimitiveP(x)"), facts)
    return np.where(values == -1, np.uint8(0), powers[(values % (field.q - 1)).astype(np.int64)])


def _powers(field: Alphabet, polynomial: str | None, facts: Facts) -> Array:
    """What the exponents stand for: powers of a root of the polynomial, or of the modulus."""
    text = polynomial or field.polynomial
    if text is None:
        return conway_powers(field)
    try:
        wanted = modulus_of(GF(field.q, modulus=text)) if field.degree > 1 else _linear(text, field)
    except InputError:
        wanted = (1,)
    table, conway = tables(field), conway_powers(field).tolist()
    # The field's own generator first; else the root with the least exponent, as QDistRnd takes.
    for root in [field.characteristic % field.q, *conway]:
        if root and table.value(wanted, root) == 0 and len(table.powers(root)) == field.q - 1:
            if field.other_modulus is None and conway.index(root) > 1:
                facts.remarks.append(
                    f"took a^{conway.index(root)} as the root of {text:.60}, to label levels"
                )
            return np.array(table.powers(root), np.uint8)
    raise InputError(f"{text:.60} is not a primitive polynomial of {field.name}")


def _linear(text: str, field: Alphabet) -> tuple[int, ...]:
    terms = parse_polynomial(text, field.q)
    return (terms.get(0, 0), terms[1]) if max(terms, default=0) == 1 else (1,)
