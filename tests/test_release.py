"""A program written against release 0.1.0 keeps working: the interface may grow, but not change.

release-0.1.0.json is what this file prints, when run as a program, with that release installed.
"""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import pytest
import typer

import hypermi as hm
from hypermi.cli.app import COMMANDS, application

STORED = Path(__file__).with_name("release-0.1.0.json")
EDGES = [[1, 2, 3], [1, 2], [2, 3], [4, 5, 6], [4, 5], [5, 6]] * 3

# Users get these from the package, and never construct them.
RETURNED = {"Result", "Scan", "Compression", "datasets.Dataset"}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def parameters(function):
    """Each parameter as its kind and place, and its default."""
    return {
        each.name: [each.kind.name, place if each.kind.name in POSITIONAL else None, default_of(each)]
        for place, each in enumerate(inspect.signature(function).parameters.values())
    }


def default_of(parameter):
    is_required = parameter.default is parameter.empty and not parameter.kind.name.startswith("VAR")
    return "required" if is_required else repr(parameter.default)


def public_members():
    for prefix in ("", "datasets.", "generate.", "plot."):
        module = getattr(hm, prefix[:-1]) if prefix else hm
        yield from ((prefix + name, getattr(module, name)) for name in module.__all__)


def instances():
    """Some attributes exist only on an object."""
    return {
        "Hypergraph": hm.Hypergraph(EDGES),
        "HypergraphClustering": hm.HypergraphClustering(2).fit([[1, 0], [1, 0], [0, 1], [0, 1]]),
        "Compression": hm.compress(EDGES, [0, 0, 0, 1, 1, 1]),
        "Restart": hm.anneal(EDGES, 2, steps=10, restarts=1).restarts[0],
        "datasets.Dataset": hm.datasets.load("recipes"),
    }


def python_interface():
    found, members, objects = {}, dict(public_members()), instances()
    for name, member in (members | {"Restart": type(objects["Restart"])}).items():
        found[name] = {}
        if not inspect.isclass(member):
            found[name] = parameters(member) if callable(member) else {}
            continue
        if name not in {*RETURNED, "Restart"} and not issubclass(member, Exception):
            found[name] = parameters(member)
        ours = [base for base in member.__mro__ if base.__module__.startswith("hypermi")]
        for base in member.__mro__[:-1]:
            if base.__module__ == "builtins":
                found[f"{name} is a {base.__name__}"] = {}
        attributes = {each for base in ours for each in vars(base)}
        attributes |= set(getattr(objects.get(name), "__dict__", ()))
        if dataclasses.is_dataclass(member):
            attributes |= {field.name for field in dataclasses.fields(member)}
        for each in sorted(each for each in attributes if not each.startswith(("_", "set_"))):
            value = getattr(member, each, None)
            found[f"{name}.{each}"] = parameters(value) if inspect.isfunction(value) else {}
    return found | {f"datasets.NAMES has {name}": {} for name in hm.datasets.NAMES}


def choices_of(parameter):
    annotation = parameter.type_descriptor.annotation
    return typing.get_args(annotation) if typing.get_origin(annotation) is typing.Literal else ()


def command_interface(command, name):
    """Each flag as the number of its values, its choices and its default. An argument goes by its place."""
    found, places = {name: {}}, iter(range(len(command.params)))
    for each in command.params:
        is_argument = each.param_type_name == "argument"
        default = "required" if each.required else repr(each.default)
        for flag in [f"argument {next(places)}"] if is_argument else each.opts + each.secondary_opts:
            found[name][flag] = [0 if getattr(each, "is_flag", False) else each.nargs, default]
            found[name] |= {f"{flag} {choice}": [] for choice in choices_of(each)}
    for subcommand, inner in getattr(command, "commands", {}).items():
        found |= command_interface(inner, f"{name} {subcommand}")
    return found


def interface():
    return python_interface() | command_interface(typer.main.get_command(application([*COMMANDS])), "hypermi")


def breaches(released, current):
    for name, old in released.items():
        if name not in current:
            yield f"{name} is gone"
            continue
        new = current[name]
        yield from (f"{name}: {part} was {old[part]}" for part in old if new.get(part) != old[part])
        yield from (f"{name} now needs {part}" for part in new.keys() - old if "required" in new[part])


def test_nothing_of_the_release_has_gone_or_changed():
    assert list(breaches(json.loads(STORED.read_text(encoding="utf-8")), interface())) == []


@pytest.mark.parametrize(
    ("function", "breaks"),
    [
        (lambda a, b=1, d=0, *, e=0, c=2: None, False),
        (lambda a, b=1: None, True),
        (lambda a, b=1, *, c=3: None, True),
        (lambda a, *, b=1, c=2: None, True),
        (lambda a, d=0, b=1, *, c=2: None, True),
        (lambda a, b=1, *, c=2, d: None, True),
    ],
)
def test_only_additions_pass(function, breaks):
    released = {"f": parameters(lambda a, b=1, *, c=2: None)}
    assert any(breaches(released, {"f": parameters(function)})) == breaks
    assert any(breaches(released, {}))


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(parts)}" for name, parts in interface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
