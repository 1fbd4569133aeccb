"""`hierarchy` on thirteen real sets, beside multilevel Infomap, Paris and graph-tool's nested model.

A cell gives the ARI of a tool's best level, picked afterwards, and in brackets the levels that it offered.
Cuts are at the true number of groups, or at the finest level if that has fewer. hypermi's figures are means
over the seeds, and peers run once; the nested model only with --slow-peers, on the smaller sets. Memory is
the peak of a process that reads a planted tree of two levels, clusters it and finds its levels.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

import numpy as np

import hypermi as hm
from benchmarks import inputs, memory, nested_peers
from benchmarks.inputs import Case, labels_of
from benchmarks.levels_memory import levels_from_file
from benchmarks.measuring import SEEDS, Unavailable, print_table, print_targets, seconds, timed

COARSE = "node-labels-coarse.txt"
MOST_FOR_NESTED_MODEL = 25_000  # incidences of distinct edges
BEST, CUT, NESTED = "best level", "cut", "nested model"


class Score(NamedTuple):
    ari: float
    n_levels: int | None = None

    def __str__(self) -> str:
        return f"{self.ari:.3f}" + (f" ({self.n_levels})" if self.n_levels else "")


Tool = Callable[[Case], Score]
Row = dict[str, Score]


def main(quick: bool = False) -> None:
    fine, coarse, times, skipped = {}, {}, {}, {}
    hm.hierarchy(hm.generate.nested(1000, (4, 5))[0])  # compiles or loads the kernels
    for name in ("thiers-2012",) if quick else inputs.REAL:
        case = inputs.labelled(name)
        runs, spent = zip(*(_timed_run(case, seed) for seed in SEEDS[: 1 if quick else None]), strict=True)
        times[name] = np.median(spent, axis=0)
        tools = {tool: _mean_of([run[tool] for run in runs]) for tool in runs[0]} | _peers(case, skipped)
        fine[name] = {tool: score(case) for tool, score in tools.items()}
        try:
            above = inputs.labelled(name, labels=COARSE)
        except FileNotFoundError:
            continue
        coarse[name] = {tool: score(above) for tool, score in tools.items()}
    _print_scores("ARI (levels)", fine)
    _print_scores("against coarse labels", coarse)
    for tool, reason in skipped.items():
        print(f"{tool} was skipped: {reason}.\n")
    rows = [[name, *map(seconds, spent), f"{spent[1] / spent[0]:.2f}"] for name, spent in times.items()]
    print_table(["time", "cluster", "hierarchy", "one cut", "hierarchy over cluster"], rows)
    ratios = [nesting / flat for flat, nesting, _ in times.values()]
    best, cut = (mean(row[tool].ari for row in fine.values()) for tool in (BEST, CUT))
    small, large = _planted(2 * 10**4 if quick else 10**6)
    print_targets(
        ("the best level has a mean ARI of 0.41 or more", f"{best:.3f}", best >= 0.41),
        ("the cut has 0.38 or more", f"{cut:.3f}", cut >= 0.38),
        (
            "at most 1.5 times the time of `cluster`, as a geometric mean",
            f"{geometric_mean(ratios):.2f} times; at most {max(ratios):.2f}",
            geometric_mean(ratios) <= 1.5,
        ),
        (
            "no more bytes an incidence at ten times the size",
            f"{large:.0f} after {small:.0f}",
            large <= small,
        ),
    )


def _timed_run(case: Case, seed: int) -> tuple[dict[str, Tool], tuple[float, float, float]]:
    """What hypermi offers, and the seconds for the flat result, its hierarchy and a cut."""
    H = hm.Hypergraph(case.edges)
    result, flat = timed(hm.cluster, H, seed=seed)
    tree, nesting = timed(hm.hierarchy, H, result, seed=seed)
    tools = {"flat": _best_of([labels_of(result)], counted=False)}
    tools |= {BEST: _best_of([labels_of(level) for level in tree.levels]), CUT: _cuts_of(tree)}
    return tools, (flat, nesting, timed(tree.cut, max(1, tree.levels[-1].n_clusters - 1))[1])


def _mean_of(runs: list[Tool]) -> Tool:
    def score(case: Case) -> Score:
        aris, counts = zip(*(run(case) for run in runs), strict=True)
        return Score(mean(aris), counts[0] and round(mean(counts)))

    return score


def _best_of(levels: list[np.ndarray], *, counted: bool = True) -> Tool:
    return lambda case: Score(max(map(case.ari, levels)), len(levels) if counted else None)


def _cuts_of(tree: hm.Hierarchy) -> Tool:
    return lambda case: Score(case.ari(labels_of(tree.cut(min(case.n_classes, tree.levels[-1].n_clusters)))))


def _peers(case: Case, skipped: dict[str, Unavailable]) -> dict[str, Tool]:
    """Peers see each distinct edge once, which suits them better than the repeats do."""
    edges = [list(edge) for edge in dict.fromkeys(tuple(sorted(edge)) for edge in case.edges)]

    def paris() -> Tool:
        cut = nested_peers.paris(edges)
        return lambda scored: Score(scored.ari(cut(scored.n_classes)))

    runs = {"Infomap": lambda: _best_of(nested_peers.infomap(edges, SEEDS[0])), "Paris, cut": paris}
    if sum(map(len, edges)) <= MOST_FOR_NESTED_MODEL:
        runs[NESTED] = lambda: _best_of(nested_peers.nested_model(edges, SEEDS[0]))
    tools = {}
    for name, run in runs.items():
        try:
            tools[name] = run()
        except Unavailable as reason:
            skipped[name] = reason
    return tools


def _print_scores(heading: str, rows: dict[str, Row]) -> None:
    """The last rows are means: over all sets, and over those on which every tool ran."""
    tools = list(max(rows.values(), key=len))
    table = [[name, *(row.get(tool, "") for tool in tools)] for name, row in rows.items()]
    full = [row for row in rows.values() if len(row) == len(tools)]
    means = {"mean": list(rows.values())} | ({"mean where all ran": full} if len(full) < len(rows) else {})
    for title, among in means.items():
        ran = [tool for tool in tools if all(tool in row for row in among)]
        table.append([title, *(Score(mean(row[t].ari for row in among)) if t in ran else "" for t in tools)])
    print_table([heading, *tools], table)


def _planted(size: int) -> list[float]:
    """Print planted trees of this size and of ten times it, and return their peak bytes an incidence."""
    rows, peaks = [], []
    for n_incidences in (size, 10 * size):
        H, _ = hm.generate.nested(n_incidences // 25, (5, 10), mean_degree=25, seed=SEEDS[0])
        with tempfile.TemporaryDirectory() as folder:
            hm.write(H, path := Path(folder, "edges.txt"))
            (counts, flat, nesting, flat_peak), peak = memory.in_fresh_process(levels_from_file, path)
        peaks.append(peak / H.n_incidences)
        figures = seconds(flat), seconds(nesting), f"{flat_peak / H.n_incidences:.0f}", f"{peaks[-1]:.0f}"
        rows.append([f"{n_incidences:,}", " > ".join(map(str, counts)), *figures])
    header = [
        "5 groups of 10, incidences",
        "levels",
        "cluster",
        "hierarchy",
        "bytes each, flat",
        "with levels",
    ]
    print_table(header, rows)
    return peaks
