"""What a release promised, in a form that can be stored and compared.

The files under `tests/release/<commit>/` were made by these functions at that commit. They stand
for what users have written and stored, and must never be made again.
"""

import dataclasses
import hashlib
import inspect
import io
from functools import cached_property

import click
import networkx as nx

import asymcodes as ac
from asymcodes.cli import group

SHORT = b"\x00\xffLevels only drop."
LONG = hashlib.shake_128(b"release").digest(66_000)

_LEAK = nx.DiGraph([(3, 2), (2, 1), (1, 0, {"cost": 2})])
_TRITS = ["000", "111", "122", "212", "221"]

CALLS = {
    "bch-binary": lambda: ac.bch_code(2, 100, 3),
    "bch-gf4": lambda: ac.bch_code(4, 40, 2),
    "bch-gf8": lambda: ac.bch_code(8, 70, 2),
    "bch-gf9": lambda: ac.bch_code(9, 30, 2),
    "coset-even-q": lambda: ac.coset_code(4, 15),
    "coset-gf4": lambda: ac.coset_code(4, 9, "hamming"),
    "coset-gf9": lambda: ac.coset_code(9, 19, "hamming"),
    "coset-gf16": lambda: ac.coset_code(16, 34, "hamming"),
    "coset-listed-outer": lambda: ac.coset_concatenation(ac.ListedCode(["000", "111"], 3)),
    "coset-long": lambda: ac.coset_code(8, 511),
    "coset-odd": lambda: ac.coset_concatenation(ac.lee_code(5, 2), odd=True),
    "coset-z6": lambda: ac.coset_code(6, 35),
    "cr": lambda: ac.constantin_rao_code(26, 2, [3, 3, 3], [1, 0, 2]),
    "cr-q8": lambda: ac.constantin_rao_code(40, 8),
    "custom-channel": lambda: ac.LinearCode(
        [[1, 1, 0], [0, 1, 1]], ac.Zmod(4), channel=ac.graph_channel(_LEAK)
    ),
    "cyclic": lambda: ac.cyclic_code(["000", "111", "122"]),
    "dual": lambda: ac.hamming_code(4, 2).dual(),
    "extended": lambda: ac.extended_code(
        ac.cyclic_code(["000", "111", "222"]), ac.cyclic_code(["210"])
    ),
    "generator": lambda: ac.LinearCode.from_generator(
        [[1, 1, 0, 1, 0, 0, 0], [0, 1, 1, 0, 1, 0, 0], [1, 1, 1, 0, 0, 1, 0]], 2
    ),
    "generator-z4": lambda: ac.LinearCode.from_generator(
        [[1, 1, 1, 1, 1, 1, 1, 1], [0, 2, 0, 2, 0, 2, 0, 2]], ac.Zmod(4)
    ),
    "group-limited": lambda: ac.GroupCode(
        8, [40], [[2 * i + 1] for i in range(10)], channel=ac.limited_magnitude_channel(8, 1, 2)
    ),
    "hamming": lambda: ac.hamming_code(2, 5),
    "hamming-gf8": lambda: ac.hamming_code(8, 3, 30),
    "lee": lambda: ac.lee_code(7, 2),
    "lee-z8": lambda: ac.lee_code(8, 2),
    "linear-z6": lambda: ac.LinearCode(
        [[4, 1, 1, 1], [1, 5, 1, 1]], 6, channel=ac.asymmetric_channel(6, 0)
    ),
    "listed-upward": lambda: ac.ListedCode(
        ["0000", "0011", "1100", "1111"], 2, channel=ac.asymmetric_channel(2, direction="up")
    ),
    "partition": lambda: ac.partition_code(13),
    "power-sum": lambda: ac.power_sum_code(7, 48, 3),
    "repeat-group": lambda: ac.repeat_code(ac.varshamov_tenengolts_code(10)),
    "repeat-linear": lambda: ac.repeat_code(ac.coset_code(5, 24), 3),
    "residue": lambda: ac.residue_code(8, 63, 2),
    "residue-magnitude-2": lambda: ac.residue_code(9, 26, 2, 2),
    "shortened": lambda: ac.coset_code(5, 24).shorten([0, 5]),
    "ternary-cyclic": lambda: ac.ternary_code(15, "cyclic"),
    "ternary-linear": lambda: ac.ternary_code(21),
    "ternary-long": lambda: ac.ternary_code(81),
    "ternary-paired": lambda: ac.ternary_concatenation(
        ac.ListedCode(_TRITS, 3), pairing=[(0, 5), (1, 4), (3, 2)]
    ),
    "vt": lambda: ac.varshamov_tenengolts_code(100, 2, 7),
    "vt-q3": lambda: ac.varshamov_tenengolts_code(12, 3),
}
"""Calls that must go on giving the same code with the same encoder."""

SEARCHES = {
    "any": {"length": 8},
    "ternary": {"length": 9, "structure": "ternary"},
    "symmetric": {"length": 6, "q": 3, "symmetries": ["(1 2 3)(4 5 6)"]},
}

JSON_COMMANDS = [
    "build coset --q 5 --length 24 -o linear.json",
    "build vt --length 8 -o group.json",
    "build lee --q 5 --redundancy 2",
    "build hamming --q 4 --redundancy 2",
    "build ternary --length 8",
    "build cr --length 8",
    "build repeat group.json",
    "build power-sum --q 5 --length 24 --errors 2",
    "build residue --q 8 --length 15 --errors 2",
    "build bch --q 2 --length 15 --errors 2",
    "build partition --length 8",
    "build record --length 8",
    "verify linear.json",
    "verify linear.json --errors 2",
    "info linear.json --weights --compare linear.json",
    "info group.json",
    "design --q 5 --length 24",
    "design --q 2 --length 2 --errors 3",
    "bounds --q 2 --length 10",
    "records --length 8",
    "search --length 6 --iterations 2 --workers 1",
    "simulate linear.json -p 0.01 --trials 10",
    "reproduce",
]


def cells(code, data):
    ac.encode_bytes(code, io.BytesIO(data), stream := io.BytesIO())
    return stream.getvalue()


def digest(code):
    return hashlib.sha256(cells(code, LONG)).hexdigest()


def shape(value):
    """The keys and types of a JSON value; a list stands for its first item."""
    if isinstance(value, dict):
        return {key: shape(item) for key, item in value.items()}
    if isinstance(value, list):
        return [shape(item) for item in value[:1]]
    return None if value is None else type(value).__name__


def _parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _class(kind, constructed):
    members = {}
    for name in dir(kind):
        member = inspect.getattr_static(kind, name)
        if name.startswith("_") or hasattr(Exception, name):
            continue
        if isinstance(member, property | cached_property):
            members[name] = "property"
        elif callable(getattr(kind, name)):
            members[name] = _parameters(getattr(kind, name))
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return {
        "bases": [
            base.__name__
            for base in kind.__mro__[1:]
            if base.__name__ in ac.__all__ or base.__module__ == "builtins"
        ],
        "call": _parameters(kind) if constructed else [],
        "fields": [field.name for field in fields if not field.name.startswith("_")],
        "members": members,
    }


def python_surface():
    constructed = {"Decoder", "GroupCode", "LinearCode", "ListedCode"}
    items = {name: getattr(ac, name) for name in ac.__all__}
    items["Record"] = type(ac.list_records()[0])
    items["FamilyParameters"] = type(ac.family_parameters("coset"))
    items["TernaryStructure"] = type(ac.ternary_structure(ac.ternary_code(6)))
    return {
        name: _class(item, name in constructed)
        if inspect.isclass(item)
        else {"bases": [], "call": _parameters(item), "fields": [], "members": {}}
        for name, item in items.items()
    }


def attributes(code):
    return sorted(name for name in vars(code) if not name.startswith("_"))


def _flag(parameter):
    default = parameter.default
    return {
        "flag": getattr(parameter, "is_flag", False),
        "required": parameter.required,
        "several": parameter.multiple or parameter.nargs != 1,
        "default": default if isinstance(default, int | float | str) and default != 0 else None,
        "choices": list(getattr(parameter.type, "choices", ())),
    }


def command_surface(command=group, path=""):
    if isinstance(command, click.Group):
        context, found = click.Context(command), {}
        for name in command.list_commands(context):
            found |= command_surface(command.get_command(context, name), f"{path} {name}".strip())
        return found
    flags = {}
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    for parameter in command.params:
        if parameter in arguments:
            flags[f"argument {arguments.index(parameter) + 1}"] = _flag(parameter)
        else:
            flags |= dict.fromkeys(parameter.opts + parameter.secondary_opts, _flag(parameter))
    return {path: flags}
