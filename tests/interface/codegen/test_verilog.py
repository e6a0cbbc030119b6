"""The generated SystemVerilog: linted, synthesized, simulated beside the library, and proved."""

import re
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.base import for_sector
from asymcodes.constructions.gray_bch import GrayBch
from programs import run

ONE_ERROR = {
    **{f"coset {q}": lambda q=q: ac.coset_code(q, 11) for q in (3, 4, 5, 6, 8, 16)},
    "coset for a word": lambda: for_sector(ac.coset_code(8, 24), 64),
    "Hamming coset 4": lambda: ac.coset_code(4, 9, "hamming"),
    "Hamming 2": lambda: ac.hamming_code(2, 4),
    "Hamming 4": lambda: ac.hamming_code(4, 3, 9),
    "Hamming 9": lambda: ac.hamming_code(9, 2, 5),
    "Lee": lambda: ac.lee_code(8, 2, 12),
    "splitter": lambda: ac.splitter_code(11, 9, 2),
    "residues": lambda: ac.residue_code(8, 12, 1),
    "residues 6": lambda: ac.residue_code(6, 7, 1),
    "Gray": lambda: ac.gray_code(8, 7, 1),
    "BCH": lambda: ac.bch_code(2, 20, 1),
}
CLOCKED = {
    "BCH word": lambda: ac.bch_code(2, 78, 2),
    "one beat": lambda: GrayBch(8, 5, 15, 2).for_noise(False),
    "odd bits": lambda: for_sector(ac.bch_code(2, 63, 5), 29),
    "Gray word": lambda: for_sector(ac.gray_code(8, 29, 3), 64),
    "Gray 16": lambda: GrayBch(16, 24, 96, 4).for_noise(False),
    "Gray padded": lambda: GrayBch(4, 70, 127, 5).for_noise(False),
    "BCH sector": lambda: ac.bch_code(2, 4200, 8, field_polynomial="linux"),
    "Gray sector": lambda: for_sector(ac.gray_code(8, 1383, 4), 4096),
}


def cases(codes, *quick):
    return [pytest.param(name, marks=[pytest.mark.slow] * (name not in quick)) for name in codes]


def simulate(folder, *files):
    run("iverilog", "-g2012", "-o", "sim", *files, cwd=folder)
    return run("vvp", "sim", cwd=folder).decode()


def lint_and_synthesize(folder):
    run("verilator", "--lint-only", "-Wall", "ecc.sv", cwd=folder)
    script = "read_verilog -sv ecc.sv; synth -noabc; check -assert; "
    script += "select -assert-none t:*LATCH* t:*latch*"
    run("yosys", "-q", "-p", script, cwd=folder)


def number(levels, width):
    return sum(int(level) << width * i for i, level in enumerate(levels))


def data_of(code, word, width):
    """As docs/firmware.md says: the message's bits, or else its symbols, the first highest."""
    message = code.unencode(word)
    if code.q == 1 << width:
        value = number(message[::-1], width) if isinstance(code, ac.LinearCode) else message
        spare = code.size.bit_length() - 1 - (code.data_bits or code.size.bit_length() - 1)
        return None if value % (1 << spare) else value >> spare
    if not isinstance(code, ac.LinearCode):
        message = [*code.outer.unencode(word % 2), *(word // 2)]
    return number(message[::-1], width)


@pytest.mark.parametrize("name", cases(ONE_ERROR, "coset 5", "residues"))
def test_every_change_of_one_cell(name, tmp_path):
    """With a bench of its own, as the generated one could share a fault."""
    code, rng = ONE_ERROR[name](), np.random.default_rng(0)
    ac.export(code, tmp_path / "ecc.sv", vectors=24)
    assert simulate(tmp_path, "ecc.sv", "ecc_tb.sv").startswith("PASS")
    width, decoder, lines, expected = (code.q - 1).bit_length(), ac.Decoder(code), [], []
    for word in code.encoder.unrank(np.array([int(code.size * x) for x in rng.random(60)], object)):
        if (data := data_of(code, word, width)) is None or len(lines) > 1500:
            continue
        for cell, level in np.ndindex(code.length, 1 << width):
            received = word.copy()
            received[cell] = level
            result = decoder.decode(received) if level < code.q else None
            found = (
                data_of(code, result.codewords, width) if result and result.errors >= 0 else None
            )
            read = number(received, width)
            lines.append(f"data = 128'd{data}; read = 80'd{read}; #1 show;")
            expected.append(
                [
                    number(word, width),
                    int(found is None),
                    found or 0,
                    int(found is not None and result.errors > 0),
                ]
            )
    data_bits = int(re.search(r"\[(\d+):0\] data", (tmp_path / "ecc.sv").read_text("ascii"))[1]) + 1
    bench = f"""module bench;
        logic [{data_bits - 1}:0] data; wire [{data_bits - 1}:0] out; wire corrected, failed;
        logic [{width * code.length - 1}:0] read; wire [{width * code.length - 1}:0] cells;
        ecc_encode encoder(data, cells); ecc_decode decoder(read, out, corrected, failed);
        task show; $display("%0d %0d %0d %0d", cells, failed, failed ? 0 : out, corrected); endtask
        initial begin {chr(10).join(lines)} end
    endmodule"""
    (tmp_path / "bench.sv").write_text(bench, "ascii")
    got = simulate(tmp_path, "ecc.sv", "bench.sv").splitlines()
    assert [list(map(int, line.split())) for line in got] == expected
    assert sum(row[3] for row in expected) > 5 * code.length
    lint_and_synthesize(tmp_path)


@pytest.mark.parametrize("name", cases(CLOCKED, "Gray word"))
def test_the_clocked_circuits_under_random_stalls(name, tmp_path):
    code = CLOCKED[name]()
    ac.export(code, tmp_path / "ecc.sv", vectors=4 if code.length > 1000 else 40)
    bench = (tmp_path / "ecc_tb.sv").read_text("ascii")
    assert all(f"// {kind}\n" in bench for kind in ("clean", "correctable", "uncorrectable"))
    assert simulate(tmp_path, "ecc.sv", "ecc_tb.sv").startswith("PASS")
    lint_and_synthesize(tmp_path)


def test_the_generated_bench_can_fail(tmp_path):
    ac.export(CLOCKED["BCH word"](), tmp_path / "ecc.sv", vectors=4)
    text = (tmp_path / "ecc.sv").read_text("ascii")
    (tmp_path / "ecc.sv").write_text(text.replace("roots != degree", "1'b0"), "ascii")
    with pytest.raises(AssertionError, match="FAIL"):
        simulate(tmp_path, "ecc.sv", "ecc_tb.sv")


PROOF = """
module proof(input [9:0] data, input [2:0] at, input drops, output holds);
  wire [13:0] cells;
  wire [9:0] out;
  wire corrected, failed;
  wire is_error = drops && at < 7 && cells[2*at +: 2] != 0;
  ecc_encode encoder(data, cells);
  ecc_decode decoder(cells - ({13'b0, is_error} << 2*at), out, corrected, failed);
  assign holds = out == data && !failed && corrected == is_error;
endmodule
"""


def test_yosys_proves_a_coset_code_for_all_data_and_all_drops(tmp_path):
    ac.export(ac.coset_code(4, 7), tmp_path / "ecc.sv")
    (tmp_path / "proof.sv").write_text(PROOF, "ascii")
    script = "read_verilog -sv ecc.sv proof.sv; prep -flatten -top proof; memory; "
    script += "sat -prove holds 1 -verify"
    assert b"SUCCESS" in run("yosys", "-p", script, cwd=tmp_path)
    (tmp_path / "proof.sv").write_text(PROOF.replace("cells - (", "cells + ("), "ascii")
    with pytest.raises(AssertionError, match="proof did fail"):
        run("yosys", "-q", "-p", script, cwd=tmp_path)


@pytest.mark.parametrize(
    "text", ["a\nendmodule", "verilator lint_on NONSENSE " * 9, "`define x */ /*"]
)
def test_the_users_text_stays_in_its_comment(text, tmp_path):
    ac.export(ac.coset_code(3, 5).relabelled(construction=text), tmp_path / "ecc.sv")
    run("verilator", "--lint-only", "-Wall", "ecc.sv", cwd=tmp_path)


def test_a_whitened_code_is_refused_with_the_flag_for_one_that_is_not(cli):
    ac.save(GrayBch(4, 20, 40, 2).for_noise(True), "c.json")
    assert "--worst-data" in cli("export c.json -o ecc.sv").err
    assert not Path("ecc.sv").exists()
