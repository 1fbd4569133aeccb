"""The attribute values that set each cluster apart.

Each pair of a cluster and a value gets Fisher's exact test, one-sided, among the clustered nodes that have
no gap in the value's column. Bonferroni's correction covers all pairs.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence, Set
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import gammaln

from hypermi.arrays import Floats, Ints, offsets_of, row_of_each
from hypermi.attributes import Attributes, attributes_of
from hypermi.errors import InputError, notify
from hypermi.io.coding import coded_objects
from hypermi.io.files import is_file
from hypermi.io.objects.edge_lists import in_fixed_order, is_missing, plain_value

FALSE_ALARM = 0.05  # the chance that attributes unrelated to the clusters give any row at all
TITLE_VALUES = 3
TITLE_SHARE = 0.1  # of its cluster, that the values of a title must cover together
TITLE_RATIO = 1.5  # how much commoner it must be there than elsewhere
TITLE_EVIDENCE = 0.25  # its log p-value, as a share of that of the first value in the title


class Findings(NamedTuple):
    """Values that are commoner in a cluster than chance allows: by cluster, and the strongest first."""

    cluster: Ints
    value: Ints
    inside: Ints  # nodes of the cluster with the value
    size: Ints  # nodes of the cluster with no gap in its column
    overall: Ints  # the same two, in all clusters
    population: Ints
    log_p: Floats  # corrected


def describe(labels: Any, attributes: Any) -> Any:
    """The values that set each cluster apart, whether or not they were used to cluster.

    Parameters
    ----------
    labels
        A result, a level, memberships, a mapping from node id, a list of sets, or a sequence. The label -1
        is no cluster.
    attributes
        A mapping from node id to its values, a frame or file with a row for each node, or a matrix of
        nodes by features whose rows are in the order of the labels.

    Returns
    -------
    pandas.DataFrame
        A row for each value that is commoner in a cluster than chance allows, the strongest of each cluster
        first: ``cluster``, ``column``, ``value``, ``count`` (its nodes in the cluster), ``share`` (of the
        cluster), ``overall_share``, ``lift`` (their ratio) and ``p_value`` (corrected for all tests).
        Shares leave out nodes with a gap in the column.

    Examples
    --------
    >>> labels = {node: node // 10 for node in range(20)}
    >>> colours = {node: {"colour": "red" if node < 10 else "blue", "odd": node % 2} for node in labels}
    >>> describe(labels, colours)[["cluster", "value", "count", "lift"]]
       cluster value  count  lift
    0        0   red     10   2.0
    1        1  blue     10   2.0
    """
    import pandas as pd

    nodes, names, belongs = _groups(labels)
    if isinstance(nodes, range) and (isinstance(attributes, Mapping) or is_file(attributes)):
        notify("the labels have no ids, so they are taken to be about the nodes 0, 1, 2 and so on")
    known = attributes_of(nodes, attributes)
    found = findings(belongs, known)
    share, overall_share = found.inside / found.size, found.overall / found.population
    columns = {
        "cluster": pd.Series(names).iloc[found.cluster].to_numpy(),
        "column": np.array(known.columns, object)[known.column_of[found.value]],
        "value": np.array(known.values, object)[found.value],
        "count": found.inside,
        "share": share,
        "overall_share": overall_share,
        "lift": share / overall_share,
        "p_value": np.exp(found.log_p),
    }
    return pd.DataFrame(columns)


def titles(labels: Ints, attributes: Attributes) -> list[str]:
    """A few values that name each cluster, or "" where nothing stands out. -1 is no cluster.

    A title whose values cover less than half of its cluster ends in an ellipsis.
    """
    found = findings(_indicator(labels), attributes)
    elsewhere = (found.overall - found.inside) / np.maximum(found.population - found.size, 1)
    shares = found.inside / found.size
    telling = shares >= np.maximum(TITLE_SHARE / TITLE_VALUES, TITLE_RATIO * elsewhere)
    chosen: list[list[str]] = [[] for _ in range(int(labels.max(initial=-1)) + 1)]
    uses, strongest, covered = Counter(attributes.values), 0.0, [0.0] * len(chosen)
    rows = (column[telling].tolist() for column in (found.cluster, found.value, found.log_p, shares))
    for cluster, value, log_p, share in zip(*rows, strict=True):
        strongest = strongest if chosen[cluster] else log_p
        if len(chosen[cluster]) < TITLE_VALUES and log_p <= TITLE_EVIDENCE * strongest:
            column, text = attributes.columns[attributes.column_of[value]], attributes.values[value]
            chosen[cluster].append(_phrase(column, text, is_shared=uses[text] > 1))
            covered[cluster] += share
    return [
        "" if share < TITLE_SHARE else ", ".join(phrases if share >= 0.5 else [*phrases, "…"])
        for phrases, share in zip(chosen, covered, strict=True)
    ]


def findings(belongs: sparse.csr_array, attributes: Attributes) -> Findings:
    """The findings for groups of nodes (nodes x groups, 0 or 1), in time linear in the entries."""
    clustered = np.flatnonzero(np.diff(belongs.indptr))
    by_group, has = belongs[clustered].T.tocsr(), attributes.matrix[clustered].astype(np.int64)
    overall, group_sizes = np.asarray(has.sum(axis=0)), np.diff(by_group.indptr)
    n_tests = max(1, int((overall > 1).sum() * (group_sizes > 1).sum()))
    pairs = (by_group @ has).tocoo()
    cluster, value, inside = (each[pairs.data > 1] for each in (pairs.row, pairs.col, pairs.data))
    if not len(inside):
        return Findings(cluster, value, inside, inside, inside, inside, np.empty(0))
    column, filled = attributes.column_of[value], (has @ _indicator(attributes.column_of)).sign()
    sizes = sparse.csr_array(by_group @ filled)
    sizes.sort_indices()
    # Where a column has one value, lacking it is all that there is to compare with.
    lone = np.bincount(attributes.column_of)[column] == 1
    size = np.where(lone, group_sizes[cluster], sizes[cluster, column])
    population = np.where(lone, len(clustered), np.asarray(filled.sum(axis=0))[column])
    counts = np.array([inside, size, overall[value], population], np.float64)
    log_p = _log_tail(counts, np.log(FALSE_ALARM / n_tests)) + np.log(n_tests)
    kept = np.flatnonzero(log_p <= np.log(FALSE_ALARM))
    kept = kept[np.lexsort((value[kept], log_p[kept], cluster[kept]))]
    return Findings(
        *(each[kept] for each in (cluster, value, inside, size, overall[value], population, log_p))
    )


def _log_tail(counts: Floats, bound: float) -> Floats:
    """The log of the hypergeometric chance of so many or more; 0 where it is surely above `bound`.

    SciPy's own takes time in proportion to the population for each entry, and underflows.
    """
    inside, size, overall, population = counts
    log_first = _log_choose(overall, inside) + _log_choose(population - overall, size - inside)
    log_first -= _log_choose(population, size)
    hopeful = (log_first <= bound) & (inside * population > size * overall)
    term, total, active, step = np.ones(len(inside)), np.ones(len(inside)), np.flatnonzero(hopeful), 0
    while len(active):
        count, drawn, marked = inside[active] + step, size[active], overall[active]
        others = population[active] - marked - drawn + count
        term[active] *= (marked - count) * (drawn - count) / ((count + 1) * (others + 1))
        total[active] += term[active]
        active, step = active[term[active] > 1e-12 * total[active]], step + 1
    return np.where(hopeful, log_first + np.log(total), 0.0)


def _log_choose(pool: Floats, chosen: Floats) -> Floats:
    return np.asarray(gammaln(pool + 1) - gammaln(chosen + 1) - gammaln(pool - chosen + 1))


def _phrase(column: str, value: str, *, is_shared: bool) -> str:
    """A value, with its column if it says little alone."""
    if value in ("yes", "no"):
        return column if value == "yes" else f"not {column}"
    if column in ("attribute", "features", "tags") and value[:1].isalpha():
        return value
    return f"{column} {value}" if is_shared or len(value) < 3 or not value[0].isalpha() else value


def _indicator(labels: Ints) -> sparse.csr_array:
    """Items by labels, with an empty row for -1."""
    labelled = labels >= 0
    shape = (len(labels), int(labels.max(initial=-1)) + 1)
    return sparse.csr_array(
        (np.ones(labelled.sum(), np.int64), labels[labelled], offsets_of(labelled)), shape
    )


def _groups(labels: Any) -> tuple[Sequence[Hashable], Sequence[Any], sparse.csr_array]:
    """The nodes, the names of the groups, and who is in which."""
    if hasattr(labels, "_clusters"):
        return labels._nodes, range(labels.n_clusters), _indicator(labels._clusters)
    if hasattr(labels, "shares") and hasattr(labels, "_nodes"):
        return labels._nodes, range(labels.shares.shape[1]), labels.shares.astype(bool).astype(np.int64)
    if isinstance(labels, str | bytes) or not hasattr(labels, "__iter__") or getattr(labels, "ndim", 1) != 1:
        raise InputError("labels must be a result, a mapping from node id, a list of sets or a sequence")
    keyed = dict(labels.items()) if hasattr(labels, "items") else None
    given = list(labels if keyed is None else keyed.values())
    try:
        if keyed is None and all(isinstance(group, Set | list) for group in given):
            sets = [in_fixed_order(set(group)) for group in given]
            members, rows = coded_objects(list(chain(*sets)))
            entries = np.ones(len(rows), np.int64), (rows, row_of_each(offsets_of(list(map(len, sets)))))
            return list(members), range(len(sets)), sparse.csr_array(entries, (len(members), len(sets)))
        distinct, codes = coded_objects(given)
    except TypeError as error:
        raise InputError(f"labels must be hashable values ({error})") from None
    names = in_fixed_order({plain_value(name) for name in distinct if not is_missing(name) and name != -1})
    number_of = {name: number for number, name in enumerate(names)}
    numbers = np.array([number_of.get(name, -1) for name in distinct], np.int64)[codes]
    return range(len(given)) if keyed is None else list(keyed), names, _indicator(numbers)
