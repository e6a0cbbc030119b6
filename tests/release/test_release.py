"""Programs written against a release keep working, and what it stored still opens."""

import hashlib
import io
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
import released

FOLDER = Path(__file__).parent / "de71e93"


def stored(name):
    return json.loads((FOLDER / name).read_bytes())


CODES = stored("codes.json")


def check_call(now, then, where):
    """Old arguments keep their names, places and defaults; new ones are optional."""
    positional = [p for p in then if p[1] != "KEYWORD_ONLY"]
    assert [p[:2] for p in now[: len(positional)]] == [p[:2] for p in positional], where
    defaults = {name: default for name, _, default in now}
    for name, _, default in then:
        assert name in defaults, where
        assert default in (None, defaults[name]), where
    old = {name for name, _, _ in then}
    assert [name for name in defaults if name not in old and defaults[name] is None] == [], where


def test_names_and_signatures():
    surface = released.python_surface()
    for name, then in stored("python.json").items():
        now = surface[name]
        assert set(then["bases"]) <= set(now["bases"]), name
        assert now["fields"][: len(then["fields"])] == then["fields"], name
        check_call(now["call"], then["call"], name)
        for member, call in then["members"].items():
            if call == "property":
                assert now["members"][member] == "property", (name, member)
            else:
                check_call(now["members"][member], call, (name, member))


def test_commands_and_flags():
    surface = released.command_surface()
    for command, flags in stored("flags.json").items():
        for name, then in flags.items():
            now, where = surface[command][name], (command, name)
            for key in ("flag", "several", "default"):
                assert now[key] == then[key], where
            assert then["required"] or not now["required"], where
            assert set(then["choices"]) <= set(now["choices"]), where
        added = surface[command].keys() - flags.keys()
        assert [name for name in added if surface[command][name]["required"]] == []


def check_shape(now, then, where):
    if isinstance(then, dict):
        for key in then:
            check_shape(now[key], then[key], f"{where}: {key}")
    elif isinstance(then, list):
        assert isinstance(now, list), where
        if then:
            check_shape(now[0], then[0], where)
    elif then is not None:
        assert now == then, where


def test_json_keys_and_statuses(cli):
    for line, then in stored("keys.json").items():
        run = cli(f"{line} --json")
        assert run.status == then["status"], line
        check_shape(released.shape(run.json), then["keys"], line)


def test_the_codes_that_searches_found_keep_their_words():
    def digest(code):
        return hashlib.sha256(code.word_array().tobytes()).hexdigest()

    searched = stored("searched.json")
    for then in searched["record"]:
        assert ac.record_code(*then["key"]).size >= then["size"]
        assert digest(ac.record_code(*then["key"], size=then["size"])) == then["sha256"], then
    for then in searched["partition"]:
        assert digest(ac.partition_code(then["length"])) == then["sha256"], then


def check_encoder(code, name):
    then = CODES[name]
    assert (str(code.size), str(code.channel)) == (then["size"], then["channel"])
    assert code.encode(then["messages"]).tolist() == then["codewords"]
    assert code.unencode(then["codewords"]).tolist() == then["messages"]
    assert released.digest(code) == then["long_file_sha256"]


@pytest.mark.parametrize("name", CODES)
def test_a_stored_code_opens_its_data_also_when_saved_again(name, tmp_path):
    code = ac.load(FOLDER / "codes" / f"{name}.json")
    check_encoder(code, name)
    ac.save(code, tmp_path / "again.json")
    for each in (code, ac.load(tmp_path / "again.json")):
        assert ac.decode_bytes(each, FOLDER / "codes" / f"{name}.npy", back := io.BytesIO())
        assert back.getvalue() == released.SHORT
    ac.encode_bytes(code, io.BytesIO(released.SHORT), tmp_path / "cells.npy")
    cells = np.load(FOLDER / "codes" / f"{name}.npy")
    assert np.array_equal(np.load(tmp_path / "cells.npy"), cells)


@pytest.mark.parametrize("name", released.CALLS)
def test_a_call_gives_the_encoder_that_it_gave(name):
    code = released.CALLS[name]()
    check_encoder(code, name)
    assert [key for key in CODES[name]["attributes"] if not hasattr(code, key)] == []


@pytest.mark.parametrize("name", released.SEARCHES)
def test_a_stored_checkpoint_resumes(name, tmp_path):
    path = shutil.copy(FOLDER / "checkpoints" / f"{name}.json", tmp_path)
    result = ac.search_code(**released.SEARCHES[name], iterations=1, workers=1, checkpoint=path)
    words = ["".join(map(str, word)) for word in result.code.words()]
    then = stored("checkpoints.json")[name]
    assert words == then or len(words) > len(then)
    assert json.loads(Path(path).read_bytes())["tasks"] == 5


@pytest.mark.parametrize("path", sorted((FOLDER / "exports").iterdir()), ids=lambda path: path.name)
def test_a_stored_export_reads_back(path):
    code = released.CALLS[path.stem]()
    assert ac.load(path).parity_check_matrix.tolist() == code.parity_check_matrix.tolist()
