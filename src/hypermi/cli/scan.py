"""``hypermi scan``."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

import hypermi
from hypermi.cli import options
from hypermi.cli.execution import run_keywords
from hypermi.cli.files import check_files
from hypermi.cli.inputs import Input, takes_input
from hypermi.cli.saving import Saving
from hypermi.cli.terminal import say
from hypermi.errors import Interrupted, counted

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph
    from hypermi.result import Result

MOST_BY_DEFAULT = 20


@takes_input
def scan(
    source: Input,
    n_clusters: Annotated[
        str | None,
        typer.Option(
            "-k",
            "--n-clusters",
            metavar="A-B",
            help=f"The numbers of clusters; 1-{MOST_BY_DEFAULT} by default.",
        ),
    ] = None,
    model: options.Model = None,
    code: options.Code = "bayes",
    repeats: options.Repeats = None,
    attributes: options.Attributes = None,
    truth: options.Truth = None,
    effort: options.Effort = None,
    seed: options.Seed = 0,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the table here: .csv, .tsv, .parquet or .xlsx.",
            show_default=False,
        ),
    ] = "-",
    time_limit: options.TimeLimit = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    quiet: options.Quiet = False,
) -> None:
    """Give the description length for each number of clusters, as CSV on standard output."""
    from hypermi.attributes import attributes_of
    from hypermi.cli.label_flags import truth_from
    from hypermi.cli.summary import wrote
    from hypermi.labels import nodes_in_edges
    from hypermi.writers.tables import table_format, write_table

    asked = options.number_or_range(n_clusters)
    table_format(output)
    inputs = {**source.files, "--attributes": attributes, "--truth": truth}
    check_files(inputs, {"the table": output, "--checkpoint": checkpoint})
    H = source.load()
    known = truth_from(truth, H, source.encoding)
    most = int(nodes_in_edges(H).sum())
    numbers = (
        range(asked, asked + 1)
        if isinstance(asked, int)
        else asked or range(1, min(max(most, 1), MOST_BY_DEFAULT) + 1)
    )
    table = None if attributes is None else attributes_of(H, attributes, encoding=source.encoding)
    flags = {"model": model, "effort": effort, "repeats": repeats, "attributes": table}
    given: dict[str, Any] = {name: value for name, value in flags.items() if value is not None}

    def finish(found: Any, known: Mapping[Hashable, Any] | None) -> None:
        write = partial(write_table, _table(H, found, known))
        with Saving() as saving:
            written = [output] if saving.write(output, write) else []
            if not quiet:
                say(*_verdict(H, found, numbers, most), *wrote(written))

    try:
        with run_keywords(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, quiet=quiet) as running:
            found = hypermi.scan(H, numbers, code=code, seed=seed, time_limit=time_limit, **given, **running)
    except Interrupted as interruption:
        if interruption.result:
            finish(interruption.result, None)
        raise
    finish(found, known)


def _table(
    H: Hypergraph, found: Mapping[int, Result], truth: Mapping[Hashable, Any] | None
) -> dict[str, Any]:
    import numpy as np

    from hypermi.scoring import agreement

    results = [found[number] for number in sorted(found)]
    table = {"clusters": np.array(sorted(found))}
    table |= {name: np.array([getattr(one, name) for one in results], object) for name in ("method", "model")}
    for name in ("entropy", "description_length", "bits_saved"):
        table[name] = np.round([getattr(one, name) for one in results], 3) + 0.0  # the sum turns -0 into 0
    if truth is not None:
        scores = [agreement(H, one, truth) for one in results]
        table |= {name: np.round([getattr(one, name) for one in scores], 4) + 0.0 for name in ("ari", "ami")}
    return table


def _verdict(H: Hypergraph, found: Any, numbers: range, most: int) -> list[str]:
    from hypermi.cli.summary import STOPPED, fit

    best: Result = found.best
    lines = list({STOPPED[one.stopped] for one in found.values() if one.stopped})
    merit = f"saving {best.bits_saved:z,.1f} bits"
    if best.code == "paper":
        merit = f"with a length of {best.description_length:,.1f} bits in the paper's code"
    lines.append(f"Best: {counted(best.n_clusters, 'cluster')}, {merit}")
    lines += fit(H, best)
    if len(found) < len(numbers):  # stopped early, so there is nothing to conclude
        return lines
    if best.code == "bayes" and best.n_clusters > 1 and best.bits_saved <= 0:
        lines.append("No structure found: each number in this range costs more than a single cluster.")
    elif len(numbers) > 1 and best.n_clusters == 1:
        lines.append("No structure found: no number in this range does better than a single cluster.")
    elif len(numbers) > 1 and best.n_clusters in (numbers[0], numbers[-1]) and 2 < best.n_clusters < most:
        lines.append("That is an end of the range; a wider -k may do better.")
    return lines
