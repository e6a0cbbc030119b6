"""A cell of the table of linear codes."""

from __future__ import annotations

from asymcodes.algebra.analysis.bounds.packing import sphere_packing_bound
from asymcodes.algebra.analysis.bounds.upper import quick_bound
from asymcodes.algebra.channels import asymmetric_channel, symmetric_channel
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.constructions.design.offers import Proved, Request, best_of, proved_offers
from asymcodes.constructions.design.ranking import largest_code, largest_code_beside
from asymcodes.constructions.families import binary, quadratic, repeat, symmetric
from asymcodes.constructions.records.linear import linear_record_for
from asymcodes.constructions.table.cells import LinearCell, bound_command

_RECORD = "linear record"
_SYMMETRIC = [module.FAMILY for module in (symmetric, binary, quadratic, repeat)]


def linear_cell(q: int, length: int, errors: int) -> LinearCell:
    """The upper bound is that on all codes, since q^k is a code's size.

    Counting syndromes would give less, but holds only where errors wrap around.
    """
    flags = f"--q {q} --length {length} --errors {errors}"
    channel, rival_channel = asymmetric_channel(q, errors), symmetric_channel(q, errors)
    bound = quick_bound(length, channel)
    upper = _floor_log(q, bound.size)
    if record := linear_record_for(q, length, errors):
        # The tests prove the records. Padded codes, which `design` also tries, do not beat them.
        code = record.code(length)
        best = largest_code_beside(Proved(_RECORD, code, (code.size, True, True, True)))
        lower, lower_by = _dimension(best)
    else:
        lower, lower_by = _dimension(largest_code(length, channel, linear=True) if upper else None)
    rival_upper = _floor_log(q, sphere_packing_bound(rival_channel, length))
    rival_upper = min(rival_upper, max(length - 2 * errors, 0))
    offers = [family.offers for family in _SYMMETRIC if family.offers and rival_upper]
    rivals = proved_offers(Request(q, length, rival_channel, True, offers), only_best=True)
    rival, rival_by = _dimension(best_of(rivals))
    return LinearCell(
        q=q,
        length=length,
        errors=errors,
        lower=lower,
        upper=upper,
        lower_by=lower_by,
        upper_by=bound.name,
        cited=False,
        command=f"asymcodes design {flags} --linear",
        found_by=record.command if record and lower_by == _RECORD else None,
        computed=upper,
        upper_command=bound_command(flags, bound),
        published=None,
        published_by=None,
        symmetric=rival,
        symmetric_by=rival_by,
        symmetric_upper=rival_upper,
    )


def _floor_log(q: int, size: int) -> int:
    return ceil_log(q, size + 1) - 1


def _dimension(best: Proved | None) -> tuple[int, str]:
    return (0, "a single word") if best is None else (best.code.dimension or 0, best.name)
