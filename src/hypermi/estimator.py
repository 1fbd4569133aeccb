"""`cluster` as a scikit-learn estimator."""

from numbers import Integral
from typing import Any, Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_non_negative, validate_data

from hypermi.core.incidences import Incidences
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph
from hypermi.solvers.clustering import cluster

__all__ = ["HypergraphClustering"]


class HypergraphClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Cluster the rows of a nodes × edges matrix: each column is an edge of the rows that are not zero in it.

    Parameters
    ----------
    n_clusters, model, effort, time_limit, n_jobs, repeats
        As for `cluster`.
    random_state
        The seed, or a NumPy ``RandomState`` to draw one from. None draws one from NumPy's global state.

    Attributes
    ----------
    labels_ : ndarray of shape (n_nodes,)
        Clusters from 0, largest first; -1 for a row that shares no column with another.
    n_clusters_ : int
    result_ : Result
        The whole result; its node ids are the row numbers.

    Examples
    --------
    >>> X = np.kron(np.eye(2), np.ones((3, 8)))
    >>> HypergraphClustering(2).fit_predict(X).tolist()
    [0, 0, 0, 1, 1, 1]
    """

    def __init__(
        self,
        n_clusters: int | range | None = None,
        *,
        model: str = "auto",
        effort: float = 1.0,
        time_limit: float | None = None,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = None,
        repeats: str = "auto",
    ) -> None:
        self.n_clusters = n_clusters
        self.model = model
        self.effort = effort
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.repeats = repeats

    def fit(self, X: Any, y: Any = None, *, attributes: Any = None) -> Self:
        """Find the clusters of `X`, a dense or sparse array or a frame of shape (n_nodes, n_edges).

        `attributes` are as for `cluster`, with the row numbers as node ids.
        """
        try:
            X = validate_data(self, X, accept_sparse="csc", ensure_min_samples=2)
            check_non_negative(X, type(self).__name__)
            seed = self.random_state
            if not isinstance(seed, Integral):
                seed = check_random_state(seed).randint(2**31 - 1)
        except ValueError as error:
            raise InputError(str(error)) from error
        self.result_ = cluster(
            _hypergraph_of(X),
            self.n_clusters,
            model=self.model,
            repeats=self.repeats,
            attributes=attributes,
            effort=self.effort,
            time_limit=self.time_limit,
            seed=seed,
            n_jobs=self.n_jobs,
        )
        self.labels_ = self.result_._clusters.astype(np.intp)
        self.n_clusters_ = self.result_.n_clusters
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.positive_only = True
        return tags


def _hypergraph_of(X: Any) -> Hypergraph:
    """Rows stay in order whatever the matrix holds: here, unlike in a file, its layout is not in doubt."""
    columns = sparse.csc_array(X, copy=True)
    columns.sum_duplicates()
    columns.eliminate_zeros()
    if counts := int(np.count_nonzero(columns.data != 1)):
        notify(f"{counted(counts, 'cell')} other than 0 or 1 taken as 1: a node is in an edge or it is not")
    return Hypergraph(Incidences(np.arange(columns.shape[0]), columns.indptr, columns.indices))
