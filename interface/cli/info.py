"""`asymcodes info`."""

import math
from typing import Any

import click

from asymcodes.algebra.analysis.bounds.upper import is_plain_drops
from asymcodes.algebra.analysis.complement import word_without_complement
from asymcodes.algebra.analysis.covering import radius_within
from asymcodes.algebra.analysis.distance import Distances
from asymcodes.algebra.analysis.enumerators import weight_distribution
from asymcodes.algebra.analysis.symmetry import automorphisms, coordinate_permutation
from asymcodes.algebra.channels import asymmetric_channel, symmetric_channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode, span_of
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.codes.views import FoundSums, PowerSums, Whitening
from asymcodes.algebra.proof.detection import detected_text, most_detected
from asymcodes.algebra.rings.cyclic import polynomial_name
from asymcodes.algebra.rings.words import show_word
from asymcodes.algebra.support.errors import LimitError, UndecidedError
from asymcodes.algebra.support.integers import brief, counted, decimal_string, first_few
from asymcodes.cli import options, summary
from asymcodes.cli.display import print_fields, print_json, status_line
from asymcodes.constructions.assessment import assess
from asymcodes.constructions.pairing import ternary_structure
from asymcodes.constructions.table import recorded_cell

Section = tuple[dict[str, Any], summary.Rows]
Ranges = dict[str, tuple[int, float]]
"""For each metric, the least and the most that the minimum distance can be."""
_CHEAP_COVERING = 1 << 26
_CHEAP_LISTING = 1 << 21
_CHEAP_SEARCH = 1 << 31
_METRICS = {"hamming": "Hamming", "lee": "Lee", "asymmetric": "asymmetric"}
_CHEAP_SHARE = 1 / 64


@click.command("info")
@click.argument("file")
@click.option("--weights", is_flag=True, help="Add the weight distribution.")
@click.option(
    "--compare",
    cls=options.InputOption,
    metavar="OTHER",
    help="Say whether the code in OTHER is the same up to the order of coordinates.",
)
@click.option(
    "--seconds",
    type=float,
    metavar="S",
    help="Search this long for a linear code's distance. Default: a second or two.",
)
@options.file_options
@options.json_option
def command(
    file: str,
    weights: bool,
    compare: str | None,
    seconds: float | None,
    reading: options.FileOptions,
    as_json: bool,
) -> None:
    """Show the parameters, minimum distances and structure of the code in FILE.

    For a binary code this includes whether it is ternary under some pairing of its coordinates.
    Coordinates count from 1 in the text, and from 0 in JSON.
    """
    code = reading.load(file)
    parts: list[Section] = [({}, [("Size", summary.size_text(code)), ("Made", code.construction)])]
    parts.append(({}, summary.reads_rows(code)))
    ranges = _distance_ranges(code, seconds)
    parts += [
        _proof(code, ranges),
        _distances(code, ranges),
        _cyclic(code, ranges),
        _detection(code, ranges),
        _covering(code),
        _symmetries(code),
        ({}, summary.check_matrix_rows(code)),
    ]
    if code.q == 2 and code.length > 1:
        parts += [_ternary(code), _complements(code, ranges)]
    if isinstance(code, ListedCode):
        parts.append(_span(code))
    if weights:
        parts.append(_weights(code))
    if compare:
        parts.append(_comparison(code, reading.load_other(compare)))
    if as_json:
        print_json(summary.code_json(code) | {k: v for keys, _ in parts for k, v in keys.items()})
    else:
        print_fields(summary.title(code), [row for _, rows in parts for row in rows])


def _proof(code: Code, ranges: Ranges) -> Section:
    try:
        result = assess(code)
    except UndecidedError as error:
        return {"channel": str(code.channel), "corrects": None}, [("Undecided", str(error))]
    verdict = result.verdict
    keys, rows = summary.packing(result)
    gray_keys, gray_rows = summary.gray_rival(result) if verdict else ({}, [])
    is_behind = gray_rows and code.redundant_bits > (result.least_gray_bch_bits or 0) + 1e-6
    if is_behind and _may_correct_more(code, ranges):
        # Its rival would be for fewer errors than it may well correct.
        gray_rows = []
    if code.view(Whitening) is not None:
        # Such a code is chosen for its failure rate, of which its worst case says little.
        rows = []
        gray_rows = [("Meant for", "measured cells; `simulate --measured` tries it on them")]
    rows = [*summary.verdict_rows(verdict), *rows, *gray_rows]
    return summary.verdict_json(verdict) | keys | gray_keys, rows


def _may_correct_more(code: Code, ranges: Ranges) -> bool:
    errors = code.channel.errors
    if code.channel == symmetric_channel(code.q, errors):
        return ranges["hamming"][1] > 2 * errors + 2
    return is_plain_drops(code.channel) and ranges["asymmetric"][1] > errors + 1


def _standing(code: Code, errors: int) -> summary.Rows:
    """The cell of the table of bounds, where that is instant."""
    cell = recorded_cell(code.q, code.length, errors)
    if cell is None or not is_plain_drops(code.channel):
        return []
    limit = "which is optimal" if cell.optimal else f"and none has more than {cell.upper}"
    text = f"for {counted(errors, 'drop')} our best has {counted(cell.lower, 'word')}, {limit}"
    return [("Others", f"{text} (cited)" if cell.cited else text)]


def _distance_ranges(code: Code, seconds: float | None) -> Ranges:
    with status_line() as show:

        def progress(lower: int, upper: int) -> None:
            show(f"the Hamming distance is in {lower}..{upper}")

        distances = Distances(code, seconds, progress, _CHEAP_SEARCH)
        return {metric: distances.range_of(metric) for metric in _METRICS}


def _distances(code: Code, ranges: Ranges) -> Section:
    exact: dict[str, int | None] = dict.fromkeys(_METRICS)
    if code.size < 2:
        return {"distance": exact, "distance_at_least": {}}, _standing(code, code.channel.errors)
    bounds, shown = {}, []
    for metric, (least, upper) in ranges.items():
        if least == upper:
            exact[metric] = least
            shown.append(f"{_METRICS[metric]} {least}")
        else:
            bounds[metric] = least
            end = "" if upper == math.inf else f" and at most {upper}"
            shown.append(f"{_METRICS[metric]} at least {least}{end}")
    rows: summary.Rows = [("Distance", ", ".join(shown))]
    most = ranges["asymmetric"][0] - 1
    if most > code.channel.errors:
        text = f"that distance corrects {most} asymmetric errors (verify --errors {most})"
        rows.append(("In fact", text))
    rows += _standing(code, max(most, code.channel.errors))
    return {"distance": exact, "distance_at_least": bounds}, rows


def _cyclic(code: Code, ranges: Ranges) -> Section:
    """What was recognised in a code that came as a matrix."""
    if (
        not isinstance(code, LinearCode)
        or code.view(PowerSums) is not None
        or code.checks.generator is None
    ):
        return {}, []
    polynomial, sums = code.generator_polynomial(), code.view(FoundSums)
    shown = polynomial_name(code.alphabet, [each.to_integer() for each in polynomial])
    text = f"the multiples of {shown}, with x^i in cell i"
    keys = {"generator_polynomial": str(polynomial), "bch_bound": sums and sums.powers + 1}
    if sums is not None:
        text += f"; {sums.powers} consecutive roots"
    rows: summary.Rows = [("Cyclic", text)]
    least, most = ((int(min(end, code.length)) - 1) // 2 for end in ranges["hamming"])
    if least and code.channel != (stronger := symmetric_channel(code.q, least)):
        flags = f"--channel symmetric --errors {least}"
        rows.append(("", f"it corrects {'at least ' * (least < most)}{stronger} ({flags})"))
    return keys, rows


def _detection(code: Code, ranges: Ranges) -> Section:
    if code.size < 2:
        return {}, []
    least, upper = ranges["hamming"]
    symmetric: tuple[float, bool] = least - 1, least == upper
    if not (symmetric[1] or isinstance(code, LinearCode)):
        symmetric = most_detected(code, symmetric_channel(code.q), least - 1)
    drops = symmetric
    # In a binary linear code, the lightest word can drop to 0.
    if code.q > 2 or not isinstance(code, LinearCode):
        known = max(int(symmetric[0]), ranges["lee"][0] - 1, ranges["asymmetric"][0] - 1)
        drops = most_detected(code, asymmetric_channel(code.q), known)
    text = detected_text(*symmetric, "error")
    if drops[0] > symmetric[0]:
        text += f", or {detected_text(*drops, 'asymmetric error')}"
    counts = {"symmetric": symmetric[0], "asymmetric": "all" if drops[0] == math.inf else drops[0]}
    return {"detects": counts}, [("Detects", text)]


def _covering(code: Code) -> Section:
    try:
        radius = radius_within(code, _CHEAP_COVERING) if code.size else None
    except LimitError:
        radius = None
    return {"covering_radius": radius}, [] if radius is None else [("Covering", f"radius {radius}")]


def _symmetries(code: Code) -> Section:
    try:
        order = automorphisms(code, _CHEAP_SHARE).order
    except LimitError:
        return {"automorphisms": None}, []
    text = f"a permutation automorphism group of order {brief(order)}"
    return {"automorphisms": decimal_string(order)}, [("Symmetry", text)]


def _ternary(code: Code) -> Section:
    try:
        structure = ternary_structure(code)
    except LimitError as error:
        is_for_cells = code.view(Whitening) is not None
        return {"ternary": None}, [] if is_for_cells else [("Ternary", f"not decided: {error}")]
    if structure is None:
        return {"ternary": False}, [("Ternary", "no, under any pairing of coordinates")]
    keys: dict[str, Any] = {"ternary": True, "pairing": structure.pairing}
    pairs = first_few((f"({i + 1},{j + 1})" for i, j in structure.pairing), 12, " ")
    text = f"yes, with the pairs {pairs}"
    text += "".join(f"; generalized, with coordinate {i + 1} a bit" for i in structure.unpaired)
    rows: summary.Rows = [("Ternary", text)]
    if 0 < code.size <= 1 << 16:
        keys["outer"] = words = list(structure.outer().words())
        listing = first_few(map(show_word, words), 24, " ")
        rows.append(("Outer code", f"{counted(len(words), 'word')}: {listing}"))
    return keys, rows


def _complements(code: Code, ranges: Ranges) -> Section:
    try:
        is_closed = code.size > 0 and word_without_complement(code, _CHEAP_LISTING) is None
    except LimitError:
        return {"self_complementary": None}, []
    if not is_closed:
        return {"self_complementary": False}, []
    text = f"self-complementary, with {counted(code.size // 2, 'pair')}"
    if ranges["asymmetric"][0] > 1:
        text += ", which span a quantum code for one amplitude-damping error"
        text += " (export --what quantum-states)"
    return {"self_complementary": True}, [("Pairs", text)]


def _span(code: ListedCode) -> Section:
    """Whether the words happen to be closed under the alphabet's arithmetic."""
    if pow(code.q, code.length, code.size) or code.size > 1 << 16 or code.length > 256:
        return {}, []
    span = span_of(code.alphabet, code.word_array(), "the span")
    if span.size != code.size:
        return {}, []
    return {}, [("Linear", f"the words are a {summary.title(span)}; read them --as generator")]


def _weights(code: Code) -> Section:
    counts = weight_distribution(code)
    text = ", ".join(f"A{weight}={brief(count)}" for weight, count in enumerate(counts) if count)
    return {"weight_distribution": list(map(decimal_string, counts))}, [("Weights", text)]


def _comparison(code: Code, other: Code) -> Section:
    order = coordinate_permutation(code, other)
    if order is None:
        text = "differs from the other code in every order of coordinates"
    elif order == tuple(range(code.length)):
        text = "has the same words as the other code"
    else:
        text = "equals the other code when read in the order " + " ".join(str(i + 1) for i in order)
    return {"permutation": order}, [("Compared", text)]
