"""Every count of a run, computed once from the size of the data and the user's `effort`.

Small data is searched harder, because that costs little. All amounts are counts, never seconds, so a result
does not depend on the machine.
"""

import math
from typing import NamedTuple, TypeVar

from hypermi.beliefs.averaging import Schedule
from hypermi.quotient.graph import Quotient
from hypermi.search.moves import Budget
from hypermi.search.optimising import MUCH_DOUBT, SURE

T = TypeVar("T")

SMALL = 12_000  # incidences up to which an effort of 1 tries everything
LARGE = 600_000  # and from which one start on all threads is enough
ROUGHNESS = 4  # how much more work one of the paper's counts gets when it is searched alone


class Settings(NamedTuple):
    """How much of everything the driver does."""

    resolutions: tuple[float, ...]  # of Louvain's method: one start for each
    random_counts: tuple[int, ...]  # the clusters of each random start
    n_blind: int  # how many of those run even if modularity has found much
    cooling: int  # the sweeps of a random start
    n_best: int  # the best starts of a batch go on to the other models
    warm_starts: int  # propagations from the best solutions
    catch_up: float  # the share of the best saving that a model needs on a start, to stay in the race
    least_doubt: float  # beliefs are propagated if the doubt is this share of the saving
    retries: int  # the most runs that follow a propagation from labels, with alike clusters joined
    cold_starts: int  # propagations from noise into exactly two clusters; else a third as many
    screened: bool  # whether propagations from noise run only where the non-backtracking walk shows structure
    little: float  # of the labels' own entropy: a smaller saving may be only a part of the structure
    outline: float  # beliefs are refined if the search has less than this share of their saving
    perturbations: int  # the most rounds of iterated local search
    patience: int  # and how many in a row may gain nothing
    sampling_rounds: int  # of `posterior`
    search: Budget
    beliefs: Schedule


def settings_for(graph: Quotient, effort: float, *, rough: bool = False) -> Settings:
    """`rough` is for one of the paper's counts alone, whose many local optima call for more starts."""
    size = len(graph.members)
    depth = effort * min(1.0, SMALL * (ROUGHNESS if rough else 1) / size)  # 1: try everything

    def scaled(count: float, least: int = 0, most: float = math.inf) -> int:
        return int(min(max(least, count * depth), most))

    n_starts = max(scaled(4, least=1), round(min(effort, effort**0.6) * (2 if size < LARGE else 1)))
    n_blind = scaled(12 if rough else 6) * (depth >= 0.4)
    catch_up = 1.0 - 0.6 * min(depth, 1.0) ** 2
    is_huge = size >= LARGE * effort
    return Settings(
        resolutions=_cycled((2.0, 1.0, 4.0, 12.0, 1.5, 0.6), n_starts),
        random_counts=_cycled((4, 6, 2, 8, 3, 5), max(n_blind, 1)),
        n_blind=n_blind,
        cooling=scaled(24, least=10, most=96),
        n_best=scaled(4 if rough else 2, least=2),
        warm_starts=min(n_starts, scaled(2, least=2)),
        catch_up=min(catch_up, 0.985),
        least_doubt=min(0.003 * size / SMALL, MUCH_DOUBT) / effort ** (1 if effort > 1 else 2.5),
        retries=scaled(4, most=12),
        cold_starts=scaled(12, least=2),
        screened=depth < 0.25,
        little=0.1 * min(effort, 1.0) ** 2,
        outline=min(0.5 * effort, 1.0),
        perturbations=scaled(12 if rough else 2),
        patience=scaled(4 if rough else 1, least=1),
        sampling_rounds=scaled(72, least=3, most=24),
        search=Budget(
            tolerance=min(0.002 / depth, 0.005 / effort),
            round_tolerance=min(0.002 / depth**3, 0.08 / min(effort, effort**2)),
            rounds=max(scaled(8, most=12), min(math.floor(2.5 * effort**0.5), 12)),
            sweeps=min(round(6 * effort**0.3), 12) or 1,
            polishing=0 if is_huge else min(int(10 * effort**2), 20),
            hot_sweeps=scaled(4, least=1, most=4),
            merged=0.25 if depth >= 0.25 else 0.5,
            patience=scaled(2, most=2),
            unpaid=scaled(60, least=1),
            probed=round(15_000 * effort),
            probe_below=math.inf if is_huge else SURE,
        ),
        beliefs=Schedule(
            tolerance=min(0.001 / depth, 0.02),
            rounds=scaled(64, least=16, most=128),
            blind_rounds=15,
            catch_up=max(catch_up, 0.75) if depth >= 0.2 else 1.02,
            n_slots=8 if depth >= 0.4 else 4,
            few_clusters=16 if depth >= 0.25 else 4,
            most_dense=scaled(300, least=8, most=64),
        ),
    )


def _cycled(values: tuple[T, ...], count: int) -> tuple[T, ...]:
    return tuple(values[i % len(values)] for i in range(count))
