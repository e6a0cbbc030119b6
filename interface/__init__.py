"""Error-correcting codes for asymmetric channels: build, prove, export, encode and decode.

The names in `__all__` are the public API. The modules behind them may change between releases.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from asymcodes.algebra.support.threads import loading as _loading

__version__ = "0.1.0"

# Names load on first use, so that the command line starts without numpy, galois or sympy.
_MODULES = {
    "algebra.rings.alphabet": ["GF", "Alphabet", "Zmod"],
    "algebra.channels": [
        "Channel",
        "asymmetric_channel",
        "graph_channel",
        "lee_channel",
        "limited_magnitude_channel",
        "product_channel",
        "symmetric_channel",
        "ternary_channel",
    ],
    "algebra.codes.base": ["Code"],
    "algebra.codes.concatenated": ["ConcatenatedCode"],
    "algebra.codes.group": ["GroupCode"],
    "algebra.codes.linear": ["LinearCode"],
    "algebra.codes.listed": ["ListedCode"],
    "algebra.analysis.bounds.packing": ["is_optimal_linear", "is_perfect"],
    "algebra.analysis.bounds.upper": ["Bound", "upper_bounds"],
    "algebra.decoding": ["DecodeResult", "Decoder"],
    "algebra.analysis.covering": ["covering_radius"],
    "algebra.analysis.enumerators": ["weight_distribution"],
    "algebra.analysis.symmetry": ["automorphism_group", "coordinate_permutation"],
    "algebra.support.errors": [
        "InputError",
        "LimitError",
        "MissingExtraError",
        "UndecidedError",
        "UnknownDistanceError",
    ],
    "algebra.analysis.metrics": [
        "asymmetric_distance",
        "excess",
        "limited_magnitude_distance",
        "weight",
    ],
    "algebra.proof": ["NotCorrectingError", "Verdict", "Witness", "verify"],
    "algebra.proof.detection": ["detects"],
    "algebra.proof.confusion": ["confusion_graph"],
    "algebra.analysis.simulation": ["SimulationPoint", "simulate"],
    "algebra.analysis.symbolic": [
        "generic_codeword",
        "parity_equations",
        "weight_enumerator",
        "macwilliams_transform",
    ],
    "algebra.rings.elements": ["Element"],
    "algebra.rings.polynomial_rings": ["PolynomialRing", "Polynomial"],
    "algebra.channels.noise": ["Noise"],
    "algebra.analysis.failure": ["failure_bound"],
    "constructions.families.coset": ["coset_code", "coset_concatenation"],
    "constructions.families.cyclic": ["cyclic_code", "extended_code"],
    "constructions.design.ranking": ["Candidate", "Design", "design"],
    "constructions.parameters": ["family_parameters"],
    "constructions.families.groups": [
        "systematic_subcode",
        "constantin_rao_code",
        "varshamov_tenengolts_code",
    ],
    "constructions.families.outer": ["hamming_code", "lee_code"],
    "constructions.pairing": ["ternary_structure"],
    "constructions.families.partition": ["partition_code"],
    "constructions.records": ["list_records", "record_code"],
    "constructions.records.linear": ["linear_records"],
    "constructions.search": ["SearchResult", "search_code"],
    "constructions.search.linear": ["search_linear_code"],
    "constructions.families.symmetric": ["bch_code"],
    "constructions.families.power_sum": ["power_sum_code"],
    "constructions.families.repeat": ["repeat_code"],
    "constructions.families.residue": ["residue_code"],
    "constructions.families.ternary": ["bits_to_trits", "ternary_code", "ternary_concatenation"],
    "constructions.operations.concatenation": ["concatenate", "induced_channel"],
    "constructions.congruences": ["congruence_code"],
    "constructions.operations.pairs": ["direct_sum", "intersection", "plotkin_sum"],
    "constructions.families.berger": ["berger_code", "bose_lin_code"],
    "constructions.families.gray": ["gray_code"],
    "constructions.families.bands": ["band_code"],
    "constructions.families.sidon": ["sidon_code"],
    "constructions.families.splitter": ["splitter_code"],
    "constructions.families.binary": ["goppa_code"],
    "constructions.families.quadratic": ["quadratic_residue_code"],
    "constructions.families.multilevel": ["multilevel_code"],
    "constructions.design.measured": ["design_measured", "MeasuredDesign", "MeasuredCandidate"],
    "constructions.assessment": ["assess"],
    "constructions.baselines": ["baseline_codes"],
    "constructions.table": ["bounds_table"],
    "constructions.paper": ["reproduce_paper"],
    "formats.certificates": ["certify_bound", "check_certificate"],
    "formats.noise": ["measured_noise"],
    "constructions.families.polar": ["polar_code"],
    "streams.sectors": ["decode_sectors", "encode_sectors"],
    "plots.allocation": ["plot_allocation"],
    "formats.allocation": ["allocate"],
    "formats.code_file.writing": ["save"],
    "formats.reader": ["load"],
    "exports": ["export"],
    "plots.graphs": ["plot_channel", "plot_confusion_graph"],
    "plots.curves": ["plot_error_rates", "plot_rates"],
    "plots.noise": ["plot_noise"],
    "streams.files": ["StreamReport", "decode_bytes", "encode_bytes"],
}
_HOME = {name: module for module, names in _MODULES.items() for name in names}

if _TYPE_CHECKING:
    from asymcodes.algebra.analysis.bounds.packing import is_optimal_linear, is_perfect
    from asymcodes.algebra.analysis.bounds.upper import Bound, upper_bounds
    from asymcodes.algebra.analysis.covering import covering_radius
    from asymcodes.algebra.analysis.enumerators import weight_distribution
    from asymcodes.algebra.analysis.failure import failure_bound
    from asymcodes.algebra.analysis.metrics import (
        asymmetric_distance,
        excess,
        limited_magnitude_distance,
        weight,
    )
    from asymcodes.algebra.analysis.simulation import SimulationPoint, simulate
    from asymcodes.algebra.analysis.symbolic import (
        generic_codeword,
        macwilliams_transform,
        parity_equations,
        weight_enumerator,
    )
    from asymcodes.algebra.analysis.symmetry import automorphism_group, coordinate_permutation
    from asymcodes.algebra.channels import (
        Channel,
        asymmetric_channel,
        graph_channel,
        lee_channel,
        limited_magnitude_channel,
        product_channel,
        symmetric_channel,
        ternary_channel,
    )
    from asymcodes.algebra.channels.noise import Noise
    from asymcodes.algebra.codes.base import Code
    from asymcodes.algebra.codes.concatenated import ConcatenatedCode
    from asymcodes.algebra.codes.group import GroupCode
    from asymcodes.algebra.codes.linear import LinearCode
    from asymcodes.algebra.codes.listed import ListedCode
    from asymcodes.algebra.decoding import Decoder, DecodeResult
    from asymcodes.algebra.proof import (
        NotCorrectingError,
        Verdict,
        Witness,
        verify,
    )
    from asymcodes.algebra.proof.confusion import confusion_graph
    from asymcodes.algebra.proof.detection import detects
    from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
    from asymcodes.algebra.rings.elements import Element
    from asymcodes.algebra.rings.polynomial_rings import Polynomial, PolynomialRing
    from asymcodes.algebra.support.errors import (
        InputError,
        LimitError,
        MissingExtraError,
        UndecidedError,
        UnknownDistanceError,
    )
    from asymcodes.constructions.assessment import assess
    from asymcodes.constructions.baselines import baseline_codes
    from asymcodes.constructions.congruences import congruence_code
    from asymcodes.constructions.design.measured import (
        MeasuredCandidate,
        MeasuredDesign,
        design_measured,
    )
    from asymcodes.constructions.design.ranking import Candidate, Design, design
    from asymcodes.constructions.families.bands import band_code
    from asymcodes.constructions.families.berger import berger_code, bose_lin_code
    from asymcodes.constructions.families.binary import goppa_code
    from asymcodes.constructions.families.coset import coset_code, coset_concatenation
    from asymcodes.constructions.families.cyclic import cyclic_code, extended_code
    from asymcodes.constructions.families.gray import gray_code
    from asymcodes.constructions.families.groups import (
        constantin_rao_code,
        systematic_subcode,
        varshamov_tenengolts_code,
    )
    from asymcodes.constructions.families.multilevel import multilevel_code
    from asymcodes.constructions.families.outer import hamming_code, lee_code
    from asymcodes.constructions.families.partition import partition_code
    from asymcodes.constructions.families.polar import polar_code
    from asymcodes.constructions.families.power_sum import power_sum_code
    from asymcodes.constructions.families.quadratic import quadratic_residue_code
    from asymcodes.constructions.families.repeat import repeat_code
    from asymcodes.constructions.families.residue import residue_code
    from asymcodes.constructions.families.sidon import sidon_code
    from asymcodes.constructions.families.splitter import splitter_code
    from asymcodes.constructions.families.symmetric import bch_code
    from asymcodes.constructions.families.ternary import (
        bits_to_trits,
        ternary_code,
        ternary_concatenation,
    )
    from asymcodes.constructions.operations.concatenation import concatenate, induced_channel
    from asymcodes.constructions.operations.pairs import direct_sum, intersection, plotkin_sum
    from asymcodes.constructions.pairing import ternary_structure
    from asymcodes.constructions.paper import reproduce_paper
    from asymcodes.constructions.parameters import family_parameters
    from asymcodes.constructions.records import list_records, record_code
    from asymcodes.constructions.records.linear import linear_records
    from asymcodes.constructions.search import SearchResult, search_code
    from asymcodes.constructions.search.linear import search_linear_code
    from asymcodes.constructions.table import bounds_table
    from asymcodes.exports import export
    from asymcodes.formats.allocation import allocate
    from asymcodes.formats.certificates import certify_bound, check_certificate
    from asymcodes.formats.code_file.writing import save
    from asymcodes.formats.noise import measured_noise
    from asymcodes.formats.reader import load
    from asymcodes.plots.allocation import plot_allocation
    from asymcodes.plots.curves import plot_error_rates, plot_rates
    from asymcodes.plots.graphs import plot_channel, plot_confusion_graph
    from asymcodes.plots.noise import plot_noise
    from asymcodes.streams.files import StreamReport, decode_bytes, encode_bytes
    from asymcodes.streams.sectors import decode_sectors, encode_sectors
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME:
            raise AttributeError(f"module 'asymcodes' has no attribute {name!r}")
        with _loading:
            globals()[name] = value = getattr(_import_module(f"asymcodes.{_HOME[name]}"), name)
        return value


def __dir__() -> list[str]:
    return sorted(__all__)


__all__ = [
    "GF",
    "Alphabet",
    "Bound",
    "Candidate",
    "Channel",
    "Code",
    "ConcatenatedCode",
    "DecodeResult",
    "Decoder",
    "Design",
    "Element",
    "GroupCode",
    "InputError",
    "LimitError",
    "LinearCode",
    "ListedCode",
    "MeasuredCandidate",
    "MeasuredDesign",
    "MissingExtraError",
    "Noise",
    "NotCorrectingError",
    "Polynomial",
    "PolynomialRing",
    "SearchResult",
    "SimulationPoint",
    "StreamReport",
    "UndecidedError",
    "UnknownDistanceError",
    "Verdict",
    "Witness",
    "Zmod",
    "allocate",
    "assess",
    "asymmetric_channel",
    "asymmetric_distance",
    "automorphism_group",
    "band_code",
    "baseline_codes",
    "bch_code",
    "berger_code",
    "bits_to_trits",
    "bose_lin_code",
    "bounds_table",
    "certify_bound",
    "check_certificate",
    "concatenate",
    "confusion_graph",
    "congruence_code",
    "constantin_rao_code",
    "coordinate_permutation",
    "coset_code",
    "coset_concatenation",
    "covering_radius",
    "cyclic_code",
    "decode_bytes",
    "decode_sectors",
    "design",
    "design_measured",
    "detects",
    "direct_sum",
    "encode_bytes",
    "encode_sectors",
    "excess",
    "export",
    "extended_code",
    "failure_bound",
    "family_parameters",
    "generic_codeword",
    "goppa_code",
    "graph_channel",
    "gray_code",
    "hamming_code",
    "induced_channel",
    "intersection",
    "is_optimal_linear",
    "is_perfect",
    "lee_channel",
    "lee_code",
    "limited_magnitude_channel",
    "limited_magnitude_distance",
    "linear_records",
    "list_records",
    "load",
    "macwilliams_transform",
    "measured_noise",
    "multilevel_code",
    "parity_equations",
    "partition_code",
    "plot_allocation",
    "plot_channel",
    "plot_confusion_graph",
    "plot_error_rates",
    "plot_noise",
    "plot_rates",
    "plotkin_sum",
    "polar_code",
    "power_sum_code",
    "product_channel",
    "quadratic_residue_code",
    "record_code",
    "repeat_code",
    "reproduce_paper",
    "residue_code",
    "save",
    "search_code",
    "search_linear_code",
    "sidon_code",
    "simulate",
    "splitter_code",
    "symmetric_channel",
    "systematic_subcode",
    "ternary_channel",
    "ternary_code",
    "ternary_concatenation",
    "ternary_structure",
    "upper_bounds",
    "varshamov_tenengolts_code",
    "verify",
    "weight",
    "weight_distribution",
    "weight_enumerator",
]
