"""SystemVerilog for a code: combinational for one error, and clocked for BCH codes."""

from __future__ import annotations

from asymcodes.algebra.channels.steps import most_cells
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.decoding.layers import Layer
from asymcodes.algebra.support.errors import LimitError
from asymcodes.codegen import verilog_clocked, verilog_one_error
from asymcodes.codegen.c import packed_bch
from asymcodes.codegen.description import code_rows
from asymcodes.codegen.text import banner, environment


def verilog_files(
    code: Code, layer: Layer, name: str, vectors: int, command: str
) -> dict[str, str]:
    """Each text by the end of its file's name."""
    if code.view(Whitening) is not None:
        raise LimitError(
            "it scrambles its data, which only the C does; `design --measured --worst-data` gives "
            "codes that do not"
        )
    packed, cells = packed_bch(layer), most_cells(code.channel)
    if cells == 1 and (packed is None or verilog_one_error.is_small(code)):
        kind, (names, rows) = "one_error", verilog_one_error.circuit(code, layer, vectors)
    elif packed is not None and packed.coset is None:
        kind, (names, rows) = "clocked", verilog_clocked.circuit(code, packed, vectors)
    else:
        raise LimitError(
            "it is neither a code for one error, nor a binary BCH code under any labels"
        )
    rows = [*code_rows(code, layer), *rows, ("Again", command)]
    templates = environment(code=code, name=name, **names)
    texts = {".sv": templates.get_template(f"{kind}.sv.j2").render(banner=banner(rows))}
    if vectors:
        rows.append(
            ("Test", f"iverilog -g2012 -o {name}_tb {name}.sv {name}_tb.sv && vvp {name}_tb")
        )
        texts["_tb.sv"] = templates.get_template(f"{kind}_tb.sv.j2").render(banner=banner(rows))
    return texts
