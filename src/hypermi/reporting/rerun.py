"""How to get a result again, in a shell and in Python."""

import os
import re
import shlex
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.result import Result

SOLVERS = {"search": "cluster", "anneal": "anneal", "propagate": "propagate"}
STREAMS = ("standard input", "open file")  # what `read` calls sources that have no path
NOT_RECORDED = {
    "fixed": "the same pins",
    "initial": "the same starting labels",
    "schedule": "the same schedule",
    "attributes": "the same attributes of the nodes",
}
PLAIN_ON_WINDOWS = re.compile(r"--?[\w-]*|[\w./\\][\w./\\:-]*")
UNLIKE_IN_DOUBLE_QUOTES = re.compile('[$`%!"\u201c-\u201e]|\\\\$')  # to Command Prompt and PowerShell


def shell_lines(command: Sequence[Any]) -> dict[str, str]:
    """The arguments, quoted for each of this system's shells that needs a line of its own."""
    if isinstance(command, str | bytes) or not isinstance(command, Sequence):
        raise InputError("command must be a list of arguments, such as ['hypermi', 'cluster', 'edges.txt']")
    arguments = [str(argument) for argument in command]
    if not _on_windows():
        return {"a shell": shlex.join(arguments)}
    prompt = " ".join(map(_for_command_prompt, arguments))
    if not any(UNLIKE_IN_DOUBLE_QUOTES.search(argument) for argument in arguments):
        return {"Command Prompt or PowerShell": prompt}
    return {"Command Prompt": prompt, "PowerShell": " ".join(map(_for_powershell, arguments))}


def _on_windows() -> bool:
    return sys.platform == "win32"


def _for_command_prompt(argument: str) -> str:
    if PLAIN_ON_WINDOWS.fullmatch(argument):
        return argument
    # Quotes do not stop %NAME% or !NAME!, so those signs stand outside them, behind a caret. Within quotes,
    # a quote is doubled, and so are the backslashes before one.
    return "".join(
        f"^{part}"
        if part in ("%", "!")
        else '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", part).replace('"', '""') + '"'
        for part in re.findall(r"[%!]|[^%!]+", argument) or [""]
    )


def _for_powershell(argument: str) -> str:
    if PLAIN_ON_WINDOWS.fullmatch(argument):
        return argument
    return "'" + re.sub("(['\u2018-\u201b])", r"\1\1", argument) + "'"  # it takes curly quotes for plain ones


def python_lines(H: Hypergraph, r: Result, hierarchy: Any, memberships: Any, significance: Any) -> str:
    """A script that reads the data and calls the solvers as before; comments say what it cannot know."""
    lines = ["import hypermi as hm", "", *_reading(H), *_solving(r)]
    options = ", ".join(_keywords(search_options(r)))
    if memberships:
        lines.append("M = hm.memberships(H, r)")
    if hierarchy or significance:
        lines.append("# With the result's own effort and seed; change them if you gave others.")
    if hierarchy:
        lines.append(f"T = hm.hierarchy(H, r, {options})")
    if significance:
        lines.append(f"S = hm.significance(H, r, shuffles={len(significance.bits_saved)}, {options})")
    return "\n".join(lines)


def search_options(r: Result) -> dict[str, Any]:
    """The keywords of a result's search that later searches take too."""
    return {"effort": r._call.get("effort", 1.0), "seed": r.seed}


def _reading(H: Hypergraph) -> list[str]:
    source = incidences_of(H).source
    counts = f"{counted(H.n_nodes, 'node')}, {counted(H.n_edges, 'edge')}"
    if not source.name:
        return [f"# H is the hypergraph that you built: {counts}."]
    is_stream = source.name in STREAMS
    arguments = ["file" if is_stream else _literal(source.name), *_keywords(source.options)]
    return [
        *([f"# Set file to the data, which came through a stream ({source.name})."] if is_stream else []),
        f"H = hm.read({', '.join(arguments)})",
        f"# Repeat here any filter or projection: H had {counts}.",
    ]


def _solving(r: Result) -> list[str]:
    options = {**(r._call or {"n_clusters": r.n_clusters}), "seed": r.seed}
    function = options.pop("function", SOLVERS[r.method])
    if function == "assign":
        return ["# Set earlier to the result that the new nodes were placed in.", "r = hm.assign(H, earlier)"]
    if function != "anneal":
        options.setdefault("repeats", r.repeats)  # a stored result may be older than that keyword
    missing = [name for name in NOT_RECORDED if options.pop(name, None)]
    arguments = ["H", *_keywords(options), *(f"{name}={name}" for name in missing)]
    choice = f"[{r.n_clusters}]" if function == "scan" else ""
    return [
        *(f"# Set {name} to {NOT_RECORDED[name]} as before." for name in missing),
        f"r = hm.{function}({', '.join(arguments)}){choice}",
    ]


def _keywords(options: Mapping[str, Any]) -> list[str]:
    return [f"{name}={_literal(value)}" for name, value in options.items() if value is not None]


def _literal(value: Any) -> str:
    """A recorded value as Python source."""
    if isinstance(value, Mapping) and value.keys() == {"start", "stop", "step"}:
        return repr(range(value["start"], value["stop"], value["step"]))
    return repr(os.fspath(value) if isinstance(value, os.PathLike) else value)
