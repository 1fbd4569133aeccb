"""``hypermi cluster``."""

from __future__ import annotations

from typing import Annotated, Any, Literal

import typer

import hypermi
from hypermi.cli import options
from hypermi.cli.execution import run_keywords
from hypermi.cli.files import check_files
from hypermi.cli.inputs import Input, takes_input
from hypermi.cli.options import output_flag
from hypermi.cli.terminal import say
from hypermi.errors import InputError

# The solver behind each method, and which of the flags that not all methods share it takes.
METHODS = {
    "auto": ("cluster", {"model", "initial", "fixed", "effort", "repeats", "attributes"}),
    "anneal": ("anneal", {"model", "steps", "restarts"}),
    "propagate": ("propagate", {"initial", "fixed", "effort", "repeats", "attributes"}),
}


@takes_input
def cluster(
    source: Input,
    context: typer.Context,
    n_clusters: Annotated[
        str | None,
        typer.Option(
            "-k",
            "--n-clusters",
            metavar="N",
            help="Exactly N clusters, or the best of a range such as 2-12. By default it is chosen.",
        ),
    ] = None,
    model: options.Model = None,
    method: Annotated[
        Literal["auto", "anneal", "propagate"],
        typer.Option(
            metavar="NAME",
            help="auto, anneal (the paper's algorithm; needs -k) or propagate (belief propagation).",
        ),
    ] = "auto",
    repeats: options.Repeats = None,
    attributes: options.Attributes = None,
    describe: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="A table with a row for each node, only to say what sets each cluster apart."
        ),
    ] = None,
    shuffles: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Test the result against N shuffles of the data; 19 can give p = 0.05."
        ),
    ] = None,
    truth: options.Truth = None,
    fixed: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Pins: nodes with one label end together, others apart."),
    ] = None,
    initial: Annotated[
        str | None, typer.Option(metavar="FILE", help="Labels to try as one more start.")
    ] = None,
    effort: options.Effort = None,
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="For anneal: steps in each chain; 20000 by default.")
    ] = None,
    restarts: Annotated[
        int | None, typer.Option(metavar="N", help="For anneal: chains to run; 50 by default.")
    ] = None,
    seed: options.Seed = 0,
    output: options.Output = "-",
    output_format: options.OutputFormat = "auto",
    confidence: options.Confidence = False,
    levels: Annotated[
        bool,
        output_flag(
            "--levels", help="Find groups within groups: adds the columns level_1 (coarsest) and on."
        ),
    ] = False,
    overlap: Annotated[
        str | None,
        output_flag(
            "--overlap", metavar="OUT", help="Also write all the groups of each node, with its shares."
        ),
    ] = None,
    edge_clusters: Annotated[
        str | None, output_flag("--edge-clusters", metavar="OUT", help="Also write the cluster of each edge.")
    ] = None,
    report: Annotated[
        str | None, output_flag("--report", metavar="FILE", help="Also write a self-contained HTML page.")
    ] = None,
    raw_ids: options.RawIds = False,
    time_limit: options.TimeLimit = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    quiet: options.Quiet = False,
) -> None:
    """Find the communities: CSV on standard output, and a summary on standard error."""
    from hypermi.attributes import attributes_of
    from hypermi.cli.findings import Findings, Wanted
    from hypermi.cli.label_flags import labels_from, truth_from
    from hypermi.cli.outputs import Destination, check_raw_ids
    from hypermi.cli.stages import Stages
    from hypermi.writers.destination import check_page_name

    number = options.number_or_range(n_clusters)
    keywords = _for_method(
        method,
        number,
        model=model,
        repeats=repeats,
        attributes=attributes,
        initial=initial,
        fixed=fixed,
        effort=effort,
        steps=steps,
        restarts=restarts,
    )
    stages = Stages(time_limit, timed=1 + levels + (shuffles is not None))
    destination = Destination.of_result(output, output_format, raw_ids, confidence)
    more = {"--overlap": overlap, "--edge-clusters": edge_clusters}
    memberships = {
        flag: Destination.of_memberships(path, raw_ids, by_edge=flag == "--edge-clusters")
        for flag, path in more.items()
        if path is not None
    }
    check_raw_ids(destinations := [destination, *memberships.values()])
    tables = {"--attributes": attributes, "--describe": None if describe == attributes else describe}
    check_files(
        {**source.files, **tables, "--truth": truth, "--fixed": fixed, "--initial": initial},
        {"the result": output, **more, "--report": report, "--checkpoint": checkpoint},
    )
    if report is not None:
        check_page_name(report)

    H = source.load()
    for place in destinations:
        place.check(H)
    known = truth_from(truth, H, source.encoding)
    if fixed is not None:
        keywords["fixed"] = labels_from(fixed, H, source.encoding, strict=True)
    if initial is not None:
        keywords["initial"] = labels_from(initial, H, source.encoding)
    if attributes is not None:
        keywords["attributes"] = attributes_of(H, attributes, encoding=source.encoding)
    described_by = keywords.get("attributes")
    if tables["--describe"] is not None:
        described_by = attributes_of(H, describe, encoding=source.encoding)
    wanted = Wanted(
        confidence=confidence,
        levels=levels,
        shuffles=shuffles,
        memberships=memberships,
        report=report,
        command=["hypermi", *context.obj],
        truth=known,
        described_by=described_by,
        quiet=quiet,
    )

    solve = getattr(hypermi, METHODS[method][0])
    with run_keywords(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, quiet=quiet) as running:
        try:
            result = stages.search(
                lambda: solve(H, number, seed=seed, time_limit=stages.share(), **keywords, **running)
            )
        except KeyboardInterrupt:
            say("Interrupted before there was a result: nothing was written.")
            raise
        later = {name: value for name, value in running.items() if name != "checkpoint"}
        later |= {"seed": seed} | ({} if effort is None else {"effort": effort})
        Findings(H, result, wanted, stages, later).deliver(destination)


def _for_method(method: str, number: int | range | None, **flags: Any) -> dict[str, Any]:
    """The flags that were given, all of which must apply to the method."""
    given = {name: value for name, value in flags.items() if value is not None}
    if given.get("model") == "auto":  # each method's own default
        del given["model"]
    for name in given:
        if name not in METHODS[method][1]:
            takers = " or ".join(other for other, (_, names) in METHODS.items() if name in names)
            raise InputError(f"--{name} does not apply to --method {method}; it goes with --method {takers}")
    if method == "anneal" and not isinstance(number, int):
        raise InputError("--method anneal needs an exact number of clusters, such as -k 9")
    return given
