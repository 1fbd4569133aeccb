"""Clustering Magic: the Gathering cards by the draft pools that hold them."""

from collections import Counter
from collections.abc import Hashable, Mapping
from statistics import median
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from hypermi import datasets, plot
from hypermi.datasets.loading import attribution
from hypermi.errors import InputError, counted, notify
from hypermi.experiments import published
from hypermi.experiments.findings import NOT_PUBLISHED, Findings, Table
from hypermi.experiments.lengths import (
    HEADER,
    Lengths,
    chosen,
    draw_lengths,
    in_bits,
    length_trials,
    lengths_of,
)
from hypermi.experiments.panels import panels
from hypermi.experiments.session import Session
from hypermi.experiments.trials import CLUSTER, CORRECTED, Effort, Trial, run_trials
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.labels import nodes_in_edges
from hypermi.reading import read
from hypermi.result import Result
from hypermi.scoring import agreement

STAND_IN = "mtg-DSK-pools"
COLOURS = {"W": "white", "U": "blue", "B": "black", "R": "red", "G": "green"}
UNSCORED = "~other"  # the tilde sorts its row last, and is not shown
MIXED = "mixed colours"  # a cluster where none has a majority
LEAST_KNOWN = 0.2  # the share of cards that a table of colours must list; any two sets share a few
SHOWN = (5, 8)
NUMBERS = range(1, 10)


class Pools(NamedTuple):
    """Draft pools, with the name of each card in them and the colour of each mono-coloured one."""

    hypergraph: Hypergraph
    names: Mapping[Hashable, str]
    colours: Mapping[Hashable, str]
    counts: Mapping[Hashable, int]  # the pools that hold each card
    notes: list[str]


def cards(
    session: Session,
    *,
    data: str | None = None,
    drafts: str | None = None,
    colours: str | None = None,
    runs: int = 10,
    steps: int = published.CARD_STEPS,
) -> Findings:
    """Five and eight clusters scored on the mono-coloured cards, and the length of each number."""
    pools = _stand_in(data) if drafts is None and colours is None else _from_drafts(drafts, colours)
    H, effort = pools.hypergraph, Effort(runs, steps)
    trials = [*length_trials("pools", NUMBERS), *(Trial("pools", CLUSTER, number) for number in (5, None))]
    results = run_trials(session, {"pools": H}, trials, effort)
    lengths = lengths_of(H, results, "pools", NUMBERS)
    found = {f"chain, {number} clusters": results[Trial("pools", CORRECTED, number)] for number in SHOWN}
    free = results[Trial("pools", CLUSTER, None)]
    found |= {
        "cluster, told 5": results[Trial("pools", CLUSTER, 5)],
        f"cluster, chooses {free.n_clusters}": free,
    }
    heading = f"{counted(len(pools.names), 'card')} in {counted(H.n_edges, 'pool')}"
    curves, axes = panels(1, 2, (4.6, 3.1), f"Choosing the number of clusters for {heading}")
    draw_lengths(axes, lengths, "", {})
    usual = median(pools.counts[card] for card in pools.colours)
    return Findings(
        tables=[_scores(pools, found, f"{heading}; chains: {effort}"), _lengths_table(lengths)],
        figures={"": _confusions(pools, found, f"{heading}; chains: {effort}"), "-lengths": curves},
        records=[
            {"card": name, "colour": pools.colours.get(card, ""), "pools": pools.counts[card]}
            | {method: r.labels[card] for method, r in found.items()}
            for card, name in sorted(pools.names.items(), key=lambda item: item[1])
        ],
        notes=[
            *(_misplaced_note(pools, method, r) for method, r in found.items()),
            f"The median mono-coloured card is in {usual:,.0f} pools.",
            f"On Dominaria United, the paper's code picks {published.CARD_CLUSTERS_CHOSEN}.",
            *pools.notes,
        ],
    )


def misplaced(labels: Mapping[Hashable, int], colours: Mapping[Hashable, str]) -> dict[Hashable, str]:
    """Each scored card outside the clusters that are mostly of its colour, with the colour of its cluster."""
    sizes = Counter(labels[card] for card in colours)
    tally = Counter((labels[card], colour) for card, colour in colours.items())
    leading = {cluster: colour for (cluster, colour), count in tally.items() if 2 * count > sizes[cluster]}
    homes = {card: leading.get(labels[card], MIXED) for card in colours}
    return {card: home for card, home in homes.items() if home != colours[card]}


def _stand_in(data: str | None) -> Pools:
    try:
        dataset = datasets.load(STAND_IN, data=data)
    except InputError as error:
        raise InputError(f"{error}. Or give any 17Lands draft file: --drafts FILE --colours FILE") from error
    note = "Duskmourn stands in for the paper's Dominaria United, so the two are not the same cards."
    return _pools(dataset.hypergraph, dataset.node_names, dataset.labels, [note, attribution(dataset)])


def _from_drafts(drafts: str | None, colours: str | None) -> Pools:
    from hypermi.io.formats.drafts import read_card_colours

    if drafts is None or colours is None:
        raise InputError("--drafts and --colours go together: a 17Lands draft file, and its cards' colours")
    identities = read_card_colours(colours)  # first, as the drafts may take minutes
    H = read(drafts, "17lands")
    names = {card: str(card) for card, used in zip(H.nodes, nodes_in_edges(H), strict=True) if used}
    # 17Lands names a card with two faces by its front.
    identities = {name.split(" // ")[0]: colour for name, colour in identities.items()} | identities
    known = {card: identities[name] for card, name in names.items() if name in identities}
    pools = _pools(H, names, known, ["Draft pools: 17Lands. Licence: CC BY 4.0."])
    if len(known) < LEAST_KNOWN * len(names) or len(set(pools.colours.values())) < 2:
        raise InputError(f"{colours} has the colours of too few cards of {drafts}; is it for another set?")
    if unknown := [name for card, name in names.items() if card not in known]:
        notify(f"{colours} lacks {counted(len(unknown), 'card')}, such as {unknown[0]!r}: not scored")
    return pools


def _pools(
    H: Hypergraph, names: Mapping[Hashable, str], identities: Mapping[Hashable, Hashable], notes: list[str]
) -> Pools:
    colours = {card: COLOURS[str(identity)] for card, identity in identities.items() if identity in COLOURS}
    counts = np.bincount(incidences_of(H).members, minlength=H.n_nodes).tolist()
    return Pools(H, names, colours, dict(zip(H.nodes, counts, strict=True)), notes)


def _scores(pools: Pools, found: Mapping[str, Result], caption: str) -> Table:
    rows = [
        [
            method,
            str(published.MISPLACED_CARDS.get(r.n_clusters, NOT_PUBLISHED))
            if r.method == "anneal"
            else NOT_PUBLISHED,
            str(len(misplaced(r.labels, pools.colours))),
            f"{agreement(pools.hypergraph, r, pools.colours).ari:.3f}",
        ]
        for method, r in found.items()
    ]
    title = f"Scored on the {len(pools.colours):,} mono-coloured of {caption}"
    return Table(title, ["method", "misplaced in the paper", "misplaced", "ARI"], rows)


def _misplaced_note(pools: Pools, method: str, r: Result) -> str:
    strays = misplaced(r.labels, pools.colours)
    named = sorted(
        f"{pools.names[card]} ({pools.colours[card]}, with {home}, in {counted(pools.counts[card], 'pool')})"
        for card, home in strays.items()
    )
    return f"Misplaced by {method}: {'; '.join(named) or 'none'}."


def _lengths_table(lengths: list[Lengths]) -> Table:
    rows = [[str(row.clusters), *in_bits(row[1:])] for row in lengths]
    rows.append(["shortest at", *(str(chosen(lengths, column).clusters) for column in Lengths._fields[1:])])
    return Table("Bits under the paper's code, but for the last column", ["clusters", *HEADER], rows)


def _confusions(pools: Pools, found: Mapping[str, Result], title: str) -> Figure:
    figure, axes = panels(2, 2, (4.4, 2.8), title)
    truth = {card: pools.colours.get(card, UNSCORED) for card in pools.names}
    for ax, (method, r) in zip(axes, found.items(), strict=True):
        plot.confusion(r, truth, ax=ax)
        ax.set_title(f"{method}: {len(misplaced(r.labels, pools.colours))} misplaced", fontsize="medium")
        ax.set_yticklabels([label.get_text().lstrip("~") for label in ax.get_yticklabels()])
        ax.set_ylabel("colour")
    return figure
