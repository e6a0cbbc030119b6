"""Programs written against a release keep working, and what it stored still opens."""

import hashlib
import io
import json
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
import released
from cells import RRAM8
from release import calls_36bcd90, calls_de71e93

HERE = Path(__file__).parent
RELEASES = {"de71e93": calls_de71e93, "36bcd90": calls_36bcd90}
each_release = pytest.mark.parametrize("release", RELEASES)


@cache
def stored(release, name):
    return json.loads((HERE / release / name).read_bytes())


def each_name(names_of):
    pairs = [(release, name) for release in RELEASES for name in sorted(names_of(release))]
    return pytest.mark.parametrize(("release", "name"), pairs)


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


@each_release
def test_names_and_signatures(release):
    surface = released.python_surface()
    for name, then in stored(release, "python.json").items():
        now = surface[name]
        assert set(then["bases"]) <= set(now["bases"]), name
        assert now["fields"][: len(then["fields"])] == then["fields"], name
        check_call(now["call"], then["call"], name)
        for member, call in then["members"].items():
            if call == "property":
                assert now["members"][member] == "property", (name, member)
            else:
                check_call(now["members"][member], call, (name, member))


@each_release
def test_commands_and_flags(release):
    surface = released.command_surface()
    for command, flags in stored(release, "flags.json").items():
        for name, then in flags.items():
            now, where = surface[command][name], (command, name)
            if where == ("design", "--measured"):
                # It may now be repeated, and once means what it did.
                then = then | {"several": True}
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


@each_release
def test_json_keys_and_statuses(release, cli):
    np.savetxt("counts.csv", RRAM8, "%d", ",")
    for line, then in stored(release, "keys.json").items():
        run = cli(f"{line} --json")
        assert run.status == then["status"], line
        check_shape(released.shape(run.json), then["keys"], line)


@each_release
def test_the_codes_that_searches_found_keep_their_words(release):
    def digest(code):
        return hashlib.sha256(code.word_array().tobytes()).hexdigest()

    searched = stored(release, "searched.json")
    for then in searched["record"]:
        assert ac.record_code(*then["key"]).size >= then["size"]
        assert digest(ac.record_code(*then["key"], size=then["size"])) == then["sha256"], then
    for then in searched["partition"]:
        assert digest(ac.partition_code(then["length"])) == then["sha256"], then


def check_encoder(code, then):
    assert (str(code.size), str(code.channel)) == (then["size"], then["channel"])
    assert code.encode(then["messages"]).tolist() == then["codewords"]
    assert code.unencode(then["codewords"]).tolist() == then["messages"]
    assert released.digest(code) == then["long_file_sha256"]


@each_name(lambda release: stored(release, "codes.json"))
def test_a_stored_code_opens_its_data_also_when_saved_again(release, name, tmp_path):
    folder = HERE / release / "codes"
    code = ac.load(folder / f"{name}.json")
    check_encoder(code, stored(release, "codes.json")[name])
    ac.save(code, tmp_path / "again.json")
    for each in (code, ac.load(tmp_path / "again.json")):
        assert ac.decode_bytes(each, folder / f"{name}.npy", back := io.BytesIO())
        assert back.getvalue() == released.SHORT
    ac.encode_bytes(code, io.BytesIO(released.SHORT), tmp_path / "cells.npy")
    assert np.array_equal(np.load(tmp_path / "cells.npy"), np.load(folder / f"{name}.npy"))


@each_name(lambda release: RELEASES[release].CALLS)
def test_a_call_gives_the_encoder_that_it_gave(release, name):
    code, then = RELEASES[release].CALLS[name](), stored(release, "codes.json")[name]
    check_encoder(code, then)
    assert [key for key in then["attributes"] if not hasattr(code, key)] == []


@each_name(lambda release: RELEASES[release].SEARCHES)
def test_a_stored_checkpoint_resumes(release, name, tmp_path):
    path = shutil.copy(HERE / release / "checkpoints" / f"{name}.json", tmp_path)
    arguments = RELEASES[release].SEARCHES[name]
    result = ac.search_code(**arguments, iterations=1, workers=1, checkpoint=path)
    words = ["".join(map(str, word)) for word in result.code.words()]
    then = stored(release, "checkpoints.json")[name]
    assert words == then or len(words) > len(then)
    assert json.loads(Path(path).read_bytes())["tasks"] == 5


@each_name(lambda release: [path.name for path in (HERE / release / "exports").iterdir()])
def test_a_stored_export_reads_back(release, name):
    path = HERE / release / "exports" / name
    code, back = RELEASES[release].CALLS[path.stem](), ac.load(path)
    assert back.alphabet == code.alphabet
    assert back.parity_check_matrix.tolist() == code.parity_check_matrix.tolist()


@pytest.mark.parametrize("name", stored("36bcd90", "certificates.json"))
def test_a_stored_certificate_proves_its_bound(name, cli):
    run = cli("bounds --json --check", HERE / "36bcd90" / "certificates" / name)
    then = stored("36bcd90", "certificates.json")[name]
    assert run.status == 0
    assert then.items() <= run.json.items()
