"""Checks what the page is asked to show, and puts its parts together."""

import base64
import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from importlib import resources
from typing import Any

import jinja2
import numpy as np
from scipy import sparse

import hypermi
from hypermi import verdict
from hypermi.atomic import FilePath, atomic_path, check_writable
from hypermi.attributes import Attributes, attributes_of
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph
from hypermi.overlap import Memberships
from hypermi.plot import style
from hypermi.plot.partition import Partition, rows_for
from hypermi.plot.tree import levels_over
from hypermi.reporting import pictures, rerun, sections
from hypermi.reporting.groups import Groups
from hypermi.reporting.index import Index, index_of
from hypermi.reporting.known import Known
from hypermi.reporting.members import DOUBTFUL_BELOW, Members
from hypermi.result import Result
from hypermi.writers.destination import check_page_name

MAX_BYTES = 9_500_000  # the index gets what the other parts, all bounded, leave of this
SCRIPTS = ("parts.js", "lists.js", "treemap.js", "explorer.js")


def report(
    H: Any,
    result: Result,
    path: FilePath,
    *,
    truth: Any = None,
    command: Sequence[str] | None = None,
    posterior: Any = None,
    hierarchy: Any = None,
    memberships: Any = None,
    significance: Any = None,
    attributes: Any = None,
) -> None:
    """Write one HTML page about a result. It needs no other file and no network.

    The page says who is in each group and subgroup, which nodes bridge clusters or are doubtful, which model
    won, what was read and how to get the result again. It stays under 10 MB: of a very large hypergraph it
    lists the most typical members of each cluster, and says so.

    Parameters
    ----------
    H
        The hypergraph that was clustered.
    result
        Its result.
    path
        The file to write. It is replaced whole or not at all.
    truth
        Known labels to compare with, in any form. They may cover only some nodes.
    command
        The command line that gave the result, as a list of arguments that starts with the program.
    posterior
        What ``hypermi.posterior(H, result)`` returned, if it has been computed already.
    hierarchy, memberships
        What ``hypermi.hierarchy`` and ``hypermi.memberships`` returned, or False to do without. By default
        they run here, the former only past 36 clusters, and neither for a result that was stopped early.
    significance
        What ``hypermi.significance(H, result)`` returned.
    attributes
        What is known about the nodes, to title the groups with; by default what they were clustered with.

    Raises
    ------
    InputError
        If `result` or another argument does not belong to `H`, or the file cannot be written.
    """
    check_page_name(path)
    check_writable(path)
    shells = {} if command is None else rerun.shell_lines(command)
    if significance is not None and not hasattr(significance, "p_value"):
        raise InputError(
            f"significance must be what hypermi.significance returns, not {type(significance).__name__}"
        )
    partition = _partition_of(H, result)
    H = partition.H
    attributes = _attributes(H, result, attributes)
    members = Members(
        partition, _checked_posterior(partition, result, posterior), _shares(H, result, memberships)
    )
    hierarchy = _hierarchy(H, result, hierarchy)
    groups = Groups(members, [] if hierarchy is None else levels_over(H, hierarchy), attributes)
    known = None if truth is None else Known(groups, truth)
    render = partial(
        _render,
        r=result,
        groups=groups,
        source=sections.what_was_read(partition),
        said={
            "no_structure": verdict.no_structure(H, result, flags=command is not None),
            "nesting": verdict.nesting(result, hierarchy),
            "significance": verdict.significance(significance),
            "rival": verdict.rival(result),
            "attributes": verdict.attributes(result),
            "repeats": verdict.repeats(H, result, flags=command is not None),
        },
        cohesion=sections.cohesion(partition),
        types=sections.edge_types(groups),
        pure=sections.pure_share(groups.overview),
        pairs=sections.closest_pairs(groups),
        bridges=sections.bridges(groups),
        doubts=sections.doubts(groups),
        known=known,
        misplaced=sections.misplaced(groups, known) if known else None,
        pictures=pictures.pictures(groups, result, known),
        shells=shells,
        python=rerun.python_lines(H, result, hierarchy, memberships, significance),
    )
    page = render(index=index_of(groups, known, room=MAX_BYTES - len(render(index=Index()))))
    with atomic_path(path) as temporary:
        temporary.write_bytes(page)


def _partition_of(H: Any, result: Result) -> Partition:
    """The result laid over `H`, which must be the very hypergraph that its figures hold for."""
    if not isinstance(result, Result):
        raise InputError(
            f"result must be a Result, as hypermi.cluster returns it, not {type(result).__name__}"
        )
    partition = Partition(H, result)
    # Only attributes give a cluster to a node in no edge.
    held = partition.clusters >= 0 if result._attributes is not None else partition.degrees > 0
    if extra := int(np.count_nonzero(result._clusters >= 0) - np.count_nonzero(held)):
        cause = f"it clusters {counted(extra, 'node')} that the edges do not hold"
    else:
        try:
            entropy = hypermi.entropy(partition.H, partition.clusters, model=result.model)
        except InputError as error:
            cause = str(error)
        else:
            if math.isclose(entropy, result.entropy, rel_tol=1e-6, abs_tol=1e-3):
                return partition
            cause = f"its entropy is {result.entropy:,.1f} bits, but {entropy:,.1f} on these edges"
    raise InputError(
        f"the result does not belong to this hypergraph: {cause}; "
        "pass the hypergraph that was clustered, after any filter or projection"
    )


def _hierarchy(H: Hypergraph, result: Result, given: Any) -> Any:
    """The levels to show: those given or, of too many clusters to take in, the ones found now."""
    if given is None and result.n_clusters > verdict.MANY_CLUSTERS and not result.stopped:
        return hypermi.hierarchy(H, result, **rerun.search_options(result))
    return None if given is False else given


def _shares(H: Hypergraph, result: Result, given: Any) -> sparse.csr_array | None:
    """The share of each of ``H.nodes`` in each cluster, if nodes that bridge clusters are to be shown."""
    if given is False or (given is None and (result.n_clusters == 1 or result.stopped)):
        return None
    memberships = hypermi.memberships(H, result) if given is None else given
    if not isinstance(memberships, Memberships):
        raise InputError(
            f"memberships must be what hypermi.memberships returns, not {type(memberships).__name__}"
        )
    shares = rows_for(H, memberships._nodes, memberships.shares)
    if shares.shape[1] != result.n_clusters or shares.nnz != memberships.shares.nnz:
        raise InputError("the memberships are not those of this result; pass hypermi.memberships(H, result)")
    return shares


def _attributes(H: Hypergraph, result: Result, given: Any) -> Attributes | None:
    """The attributes of ``H.nodes`` to title groups with: those given, else the result's own."""
    if given is not None:
        return attributes_of(H, given)
    own = result._attributes
    return own and replace(own, matrix=rows_for(H, result._nodes, own.matrix))


def _checked_posterior(partition: Partition, result: Result, given: Any) -> sparse.csr_array:
    if given is None:
        given = hypermi.posterior(partition.H, result)
    shape = partition.H.n_nodes, partition.n_clusters
    if getattr(given, "shape", None) != shape:
        raise InputError(
            f"posterior must be an array of shape {shape}, as hypermi.posterior(H, result) returns it"
        )
    posterior: sparse.csr_array = sparse.csr_array(given, dtype=float)
    if not ((posterior.data >= 0) & (posterior.data <= 1 + 1e-6)).all():
        raise InputError("posterior must hold probabilities, from 0 to 1")
    return posterior


def _render(**parts: Any) -> bytes:
    folder = resources.files("hypermi.reporting") / "templates"
    sheet, *scripts = ((folder / name).read_text("utf-8") for name in ("page.css", *SCRIPTS))
    script = "\n".join(['"use strict";', *scripts])
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hypermi.reporting"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=counted, number=_number, percent=_percent, bits="{:,.1f}".format)
    environment.globals.update(
        palette=style.PALETTE, doubtful_below=DOUBTFUL_BELOW, version=hypermi.__version__
    )
    # The page's policy lets only this script run, whatever the ids hold.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = environment.get_template("page.html").render(script=script, digest=digest, sheet=sheet, **parts)
    return page.encode("utf-8", "backslashreplace")


def _number(value: float) -> str:
    """A count, or a sum of weights."""
    return f"{value:,.0f}" if value % 1 == 0 or value >= 100 else f"{value:.3g}"


def _percent(share: float) -> str:
    if 0 < share < 0.001:
        return "<0.1%"
    return f"{share:.1%}" if 0 < share < 0.0995 or 0.995 <= share < 0.9995 else f"{share:.0%}"
