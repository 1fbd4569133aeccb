"""``hypermi cluster``."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import hypermi
from hypermi.cli import options
from hypermi.cli.execution import run_keywords
from hypermi.cli.files import check_files
from hypermi.cli.inputs import Input, takes_input
from hypermi.cli.terminal import say
from hypermi.errors import InputError, Interrupted, notify

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph
    from hypermi.result import Result

OUTPUT = "Output"

# The solver behind each method, and which of the flags that not all methods share it takes.
METHODS = {
    "auto": ("cluster", {"model", "initial", "fixed", "effort"}),
    "anneal": ("anneal", {"model", "steps", "restarts"}),
    "propagate": ("propagate", {"initial", "fixed", "effort"}),
}


def _output_flag(*names: str, metavar: str | None = None, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=OUTPUT, show_default=False)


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
    output: Annotated[
        str,
        _output_flag(
            "--output",
            "-o",
            metavar="FILE",
            help="Write here: .csv, .tsv, .json, .parquet, .xlsx or .hif.json; add .gz to compress.",
        ),
    ] = "-",
    output_format: Annotated[
        str,
        _output_flag(
            "--output-format", metavar="NAME", help="csv, tsv, json, parquet, xlsx or hif, whatever the name."
        ),
    ] = "auto",
    confidence: Annotated[
        bool, _output_flag("--confidence", help="Add a column: how sure each label is, from 0 to 1.")
    ] = False,
    report: Annotated[
        str | None, _output_flag("--report", metavar="FILE", help="Also write a self-contained HTML page.")
    ] = None,
    raw_ids: Annotated[
        bool,
        _output_flag(
            "--raw-ids", help="Put no apostrophe before ids that a spreadsheet would run as formulas."
        ),
    ] = False,
    time_limit: options.TimeLimit = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    quiet: options.Quiet = False,
) -> None:
    """Find the communities: CSV on standard output, and a summary on standard error."""
    from hypermi.cli.label_flags import labels_from, truth_from
    from hypermi.cli.summary import summary
    from hypermi.writers.destination import check_page_name
    from hypermi.writers.results import check_ids_fit, result_format

    number = options.number_or_range(n_clusters)
    keywords = _for_method(
        method,
        number,
        model=model,
        initial=initial,
        fixed=fixed,
        effort=effort,
        steps=steps,
        restarts=restarts,
    )
    destination = Destination(output, result_format(output, output_format), raw_ids)
    check_files(
        {**source.files, "--truth": truth, "--fixed": fixed, "--initial": initial},
        {"the result": output, "--report": report, "--checkpoint": checkpoint},
    )
    if report is not None:
        check_page_name(report)
    H = source.load()
    check_ids_fit(H, destination.format)
    known = truth_from(truth, H, source.encoding)
    if fixed is not None:
        keywords["fixed"] = labels_from(fixed, H, source.encoding, strict=True)
    if initial is not None:
        keywords["initial"] = labels_from(initial, H, source.encoding)

    solve = getattr(hypermi, METHODS[method][0])
    result = None
    try:
        with run_keywords(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, quiet=quiet) as running:
            result = solve(H, number, seed=seed, time_limit=time_limit, **keywords, **running)
        posterior = hypermi.posterior(H, result) if confidence else None
    except KeyboardInterrupt as interruption:
        if result is None and isinstance(interruption, Interrupted):
            result = interruption.result
        _rescue(H, result, destination, quiet, {"--confidence": confidence, "--report": report is not None})
        raise
    destination.save(H, result, posterior)
    if not quiet:
        say(*summary(H, result, known))
    if report is not None:
        hypermi.report(H, result, report, truth=known, command=["hypermi", *context.obj], posterior=posterior)
    if not quiet and (written := [path for path in (output, report) if path not in (None, "-")]):
        say(f"Wrote {' and '.join(map(str, written))}")


@dataclass(frozen=True)
class Destination:
    """Where and how the result is written."""

    path: str
    format: str
    raw_ids: bool

    def __post_init__(self) -> None:
        if self.raw_ids and self.format not in ("csv", "tsv"):
            raise InputError(f"--raw-ids applies to CSV and TSV; in {self.format} ids are always as they are")

    def save(self, H: Hypergraph, result: Result, posterior: Any = None) -> None:
        """Write the result. If its reader has gone, as `head` does, the other outputs are still due."""
        with suppress(BrokenPipeError):
            result.save(
                self.path, format=self.format, hypergraph=H, posterior=posterior, raw_ids=self.raw_ids
            )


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


def _rescue(
    H: Hypergraph, result: Result | None, destination: Destination, quiet: bool, extras: dict[str, bool]
) -> None:
    """After Ctrl-C, write the labels and start nothing that takes time."""
    from hypermi.cli.summary import summary

    if result is None:
        say("Interrupted before there was a result: nothing was written.")
        return
    destination.save(H, result)
    if skipped := [flag for flag, asked in extras.items() if asked]:
        notify(f"interrupted, so {' and '.join(skipped)} left out")
    if not quiet:
        say(*summary(H, result, None))
